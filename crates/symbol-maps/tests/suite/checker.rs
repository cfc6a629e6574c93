//! The checker accepts a right solution, and rejects each kind of wrong one.

use std::f64::consts::TAU;

use symbol_maps::{
    Budget, Decimal, Drawing, Instance, Options, Solution, Violation, solve, verify,
};

/// Two unit disks through each other's centres, the second on top, after some `damage`.
fn stacking(damage: impl FnOnce(&mut Solution)) -> Result<f64, Violation> {
    let disks =
        [Some([0, 0, 1]), Some([1, 0, 1]), None].map(|row| row.map(|row| row.map(Decimal::from)));
    let mut solution = Solution::default();
    (solution.order, solution.visible) = (vec![0, 1], vec![TAU * 2.0 / 3.0, TAU, 0.0]);
    solution.base = Some(TAU * 4.0 / 3.0);
    damage(&mut solution);
    verify(&Instance::with_gaps(&disks).unwrap(), &Options::default(), &solution)
}

/// A drawing of a far disk, and of three that share a face if their `radius` exceeds 5.
fn physical(radius: &str, above: &[[usize; 2]]) -> Result<f64, Violation> {
    let disks = [[5, 0], [-3, 4], [-3, -4], [99, 0]]
        .map(|[x, y]| [x.into(), y.into(), radius.parse().unwrap()]);
    let (instance, mut options) = (Instance::new(&disks).unwrap(), Options::default());
    options.drawing = Drawing::Physical;
    let mut solution = solve(&instance, &options, &Budget::default()).unwrap().solution.unwrap();
    solution.above = Some(above.to_vec());
    verify(&instance, &options, &solution)
}

#[test]
fn measures_a_right_solution() {
    assert!((stacking(|_| {}).unwrap() - TAU * 5.0 / 3.0).abs() < 1e-12);
}

#[test]
fn rejects_each_fault_of_a_stacking() {
    assert!(matches!(
        stacking(|s| s.order.truncate(1)),
        Err(Violation::Count { field: "order", .. })
    ));
    assert!(matches!(
        stacking(|s| s.visible.push(0.0)),
        Err(Violation::Count { field: "visible", .. })
    ));
    assert_eq!(stacking(|s| s.order[1] = 2), Err(Violation::NoSuchDisk(2)));
    assert_eq!(stacking(|s| s.order[1] = 3), Err(Violation::NoSuchDisk(3)));
    assert_eq!(stacking(|s| s.order[1] = 0), Err(Violation::Repeated(0)));
    assert!(matches!(stacking(|s| s.order.reverse()), Err(Violation::Visible { disk: 0, .. })));
    assert!(matches!(stacking(|s| s.visible[1] += 1e-4), Err(Violation::Visible { disk: 1, .. })));
    assert!(matches!(stacking(|s| s.base = Some(TAU)), Err(Violation::Base { .. })));
}

#[test]
fn rejects_each_fault_of_a_physical_drawing() {
    assert_eq!(physical("5", &[[0, 4]]), Err(Violation::NoSuchDisk(4)));
    assert_eq!(physical("5", &[[0, 3]]), Err(Violation::Apart(0, 3)));
    assert_eq!(physical("5", &[[0, 1], [1, 0]]), Err(Violation::OrderedTwice(1, 0)));
    assert_eq!(physical("5", &[[0, 1], [2, 0]]), Err(Violation::Unordered(1, 2)));
    let circle = [[0, 1], [1, 2], [2, 0]];
    assert_eq!(physical("5.00000000000000000001", &circle), Err(Violation::Circle([0, 1, 2])));
    assert!(!matches!(physical("5", &circle), Err(Violation::Circle(_))));
}
