//! Mid-size instances in disguise: no run's bound cuts off another's value.

use planopt_conformance::{Invariance, Objective};

use crate::BINARY;

fn holds(generate: &str, variant: &str, instances: u32) {
    Invariance { binary: BINARY, generate, radius_factor: 1, variant, objective: Objective::Most }
        .holds(instances);
}

#[test]
fn four_positions() {
    holds("-n 180 --map-width 280 --map-height 220", "--model 4p", 1);
}

#[test]
fn four_sliders() {
    holds("-n 90 --map-width 180 --map-height 130", "--model 4s", 1);
}

#[test]
fn conflict_free_labels() {
    holds("-n 200 --map-width 330 --map-height 260", "--objective conflict-free", 1);
}
