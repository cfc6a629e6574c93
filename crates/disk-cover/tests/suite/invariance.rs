//! Mid-size instances in disguise: no run's bound cuts off another's value.

use planopt_conformance::{Invariance, Objective};

use crate::BINARY;

fn holds(generate: &str) {
    holds_for(generate, "", Objective::Fewest, 2);
}

fn holds_for(generate: &str, variant: &str, objective: Objective, instances: u32) {
    Invariance { binary: BINARY, generate, radius_factor: 1, variant, objective }.holds(instances);
}

#[test]
fn ample_sites() {
    holds("-n 500 --disks 500 --covered");
}

#[test]
fn scarce_sites() {
    holds("-n 300 --disks 150 --covered");
}

#[test]
fn a_budget() {
    holds_for("-n 300 --disks 200 --weighted", "--budget 14 --weight weight", Objective::Most, 1);
}

#[test]
fn costs_and_two_disks_over_each_point() {
    let variant = "--cost cost --times 2 --partial --colors none";
    holds_for("-n 150 --disks 150 --weighted", variant, Objective::Fewest, 1);
}

#[test]
fn the_least_conflicts() {
    holds_for("-n 40 --disks 60 --covered", "--least-conflicts --colors 1", Objective::Fewest, 1);
}
