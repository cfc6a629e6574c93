//! The checker accepts a right solution, and rejects each kind of wrong one.

use disk_cover::{Choice, Decimal, Instance, Options, Solution, Violation, verify};

/// Checks a choice from two disks that touch, each with a point on its rim.
fn check(chosen: &[[usize; 2]]) -> Result<f64, Violation> {
    let points = [[-3, 4], [15, 0]].map(|point| point.map(Decimal::from));
    let disks = [[0, 0, 5], [10, 0, 5]].map(|disk| disk.map(Decimal::from));
    let mut solution = Solution::default();
    solution.chosen = chosen.iter().map(|&[disk, color]| Choice { disk, color }).collect();
    verify(&Instance::new(&points, &disks).unwrap(), &Options::default(), &solution)
}

#[test]
fn counts_the_disks() {
    assert_eq!(check(&[[1, 2], [0, 0]]), Ok(2.0));
}

#[test]
fn rejects_each_fault() {
    assert_eq!(check(&[[0, 0], [2, 1]]), Err(Violation::NoSuchDisk(2)));
    assert_eq!(check(&[[0, 0], [1, 1], [0, 2]]), Err(Violation::Repeated(0)));
    assert_eq!(
        check(&[[0, 0], [1, 3]]),
        Err(Violation::NoSuchColor { disk: 1, color: 3, last: 2 })
    );
    assert_eq!(check(&[[0, 1], [1, 1]]), Err(Violation::Conflict(0, 1)));
    assert_eq!(check(&[[0, 0]]), Err(Violation::Uncovered(1)));
}

#[test]
fn holds_a_cover_to_the_built_disks() {
    let disks = [[0, 0, 5], [50, 0, 5]].map(|disk| disk.map(Decimal::from));
    let mut instance = Instance::new(&[[0, 0].map(Decimal::from)], &disks).unwrap();
    assert!(instance.build(2, None).is_err());
    instance.build(1, Some(2)).unwrap();
    let check = |chosen: &[[usize; 2]]| {
        let mut solution = Solution::default();
        solution.chosen = chosen.iter().map(|&[disk, color]| Choice { disk, color }).collect();
        verify(&instance, &Options::default(), &solution)
    };
    assert_eq!(check(&[[0, 0], [1, 2]]), Ok(2.0));
    assert_eq!(check(&[[0, 0]]), Err(Violation::BuiltLeftOut(1)));
    assert_eq!(check(&[[0, 0], [1, 0]]), Err(Violation::Recolored { disk: 1, fixed: 2, color: 0 }));
}
