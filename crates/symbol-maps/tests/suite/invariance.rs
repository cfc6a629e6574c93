//! Mid-size instances in disguise: no run's bound cuts off another's value.

use planopt_conformance::{Invariance, Objective};

use crate::BINARY;

fn holds(generate: &str, variant: &str, instances: u32) {
    Invariance {
        binary: BINARY,
        generate,
        radius_factor: 4,
        variant,
        objective: Objective::Longest,
    }
    .holds(instances);
}

#[test]
fn the_total_of_a_stacking() {
    holds("-n 70 --clusters 2", "", 2);
}

#[test]
fn the_total_of_a_physical_drawing() {
    holds("-n 50 --clusters 2", "--drawing physical", 1);
}

#[test]
fn the_least_of_a_physical_drawing() {
    holds("-n 100 --clusters 2", "--drawing physical --objective min", 3);
}
