//! The checker accepts a right solution, and rejects each kind of wrong one.

use std::f64::consts::TAU;

use symbol_maps::{Decimal, Instance, Options, Solution, Violation, verify};

/// Two unit disks through each other's centres, the second on top, after some `damage`.
fn check(damage: impl FnOnce(&mut Solution)) -> Result<f64, Violation> {
    let instance =
        Instance::new(&[[0, 0, 1], [1, 0, 1]].map(|row| row.map(Decimal::from))).unwrap();
    let mut solution = Solution::default();
    (solution.order, solution.visible) = (vec![0, 1], vec![TAU * 2.0 / 3.0, TAU]);
    solution.base = Some(TAU * 4.0 / 3.0);
    damage(&mut solution);
    verify(&instance, &Options::default(), &solution)
}

#[test]
fn measures_a_right_solution() {
    assert!((check(|_| {}).unwrap() - TAU * 5.0 / 3.0).abs() < 1e-12);
}

#[test]
fn rejects_each_fault() {
    assert!(matches!(check(|s| s.order.truncate(1)), Err(Violation::Count { field: "order", .. })));
    assert!(matches!(
        check(|s| s.visible.push(0.0)),
        Err(Violation::Count { field: "visible", .. })
    ));
    assert_eq!(check(|s| s.order[1] = 2), Err(Violation::NoSuchDisk(2)));
    assert_eq!(check(|s| s.order[1] = 0), Err(Violation::Repeated(0)));
    assert!(matches!(check(|s| s.order.reverse()), Err(Violation::Visible { disk: 0, .. })));
    assert!(matches!(check(|s| s.visible[1] += 1e-4), Err(Violation::Visible { disk: 1, .. })));
    assert!(matches!(check(|s| s.base = Some(TAU)), Err(Violation::Base { .. })));
}
