//! Mid-size instances in disguise: no run's bound cuts off another's value.

use planopt_conformance::{Invariance, Objective};

use crate::BINARY;

fn holds(generate: &str) {
    Invariance {
        binary: BINARY,
        generate,
        radius_factor: 1,
        variant: "",
        objective: Objective::Fewest,
    }
    .holds(2);
}

#[test]
fn ample_sites() {
    holds("-n 500 --disks 500 --covered");
}

#[test]
fn scarce_sites() {
    holds("-n 300 --disks 150 --covered");
}
