//! Mid-size instances in disguise: no run's bound cuts off another's value.

use planopt_conformance::{Invariance, Objective};

use crate::BINARY;

fn holds(generate: &str, variant: &str) {
    Invariance { binary: BINARY, generate, radius_factor: 1, variant, objective: Objective::Most }
        .holds(2);
}

#[test]
fn uniform_points() {
    holds("-n 45", "");
}

#[test]
fn balanced_classes() {
    holds("-n 41", "--balanced");
}

#[test]
fn collinear_points() {
    holds("-n 45 --side 9", "");
}
