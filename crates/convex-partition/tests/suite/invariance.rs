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
fn uniform_points() {
    holds("-n 70");
}

#[test]
fn collinear_points() {
    holds("-n 50 --side 20");
}
