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

/// Two disks that touch at a point. The first also holds a point of its own, and one point is in neither.
fn check_variant(
    change: impl Fn(&mut Options),
    chosen: &[[usize; 2]],
    uncovered: Option<&[usize]>,
) -> Result<f64, Violation> {
    let points = [[0, 0], [5, 0], [99, 0]].map(|point| point.map(Decimal::from));
    let disks = [[0, 0, 5], [10, 0, 5]].map(|disk| disk.map(Decimal::from));
    let mut instance = Instance::new(&points, &disks).unwrap();
    instance.set_weights(&[1, 10, 100].map(Decimal::from)).unwrap();
    instance.set_costs(&["0.1", "0.2"].map(|cost| cost.parse().unwrap())).unwrap();
    let mut options = Options::default();
    options.partial = true;
    change(&mut options);
    let mut solution = Solution::default();
    solution.chosen = chosen.iter().map(|&[disk, color]| Choice { disk, color }).collect();
    solution.uncovered = uncovered.map(<[usize]>::to_vec);
    verify(&instance, &options, &solution)
}

#[test]
fn values_and_rejects_the_variants() {
    let both = [[0, 0], [1, 0]];
    assert_eq!(check_variant(|_| (), &[[0, 0]], Some(&[2])), Ok(0.1));
    assert_eq!(check_variant(|_| (), &[[1, 0]], None), Err(Violation::Uncovered(0)));
    assert_eq!(check_variant(|_| (), &[[0, 0]], Some(&[])), Err(Violation::Mislisted(2)));
    assert_eq!(check_variant(|_| (), &[[0, 0]], Some(&[1, 2])), Err(Violation::Mislisted(1)));

    let plain = |options: &mut Options| options.ignores_colors = true;
    assert_eq!(check_variant(plain, &both, None), Ok(0.3));
    let colored = Violation::NoSuchColor { disk: 0, color: 1, last: 0 };
    assert_eq!(check_variant(plain, &[[0, 1]], None), Err(colored));
    assert_eq!(check_variant(|options| options.least_conflicts = true, &both, None), Ok(1.0));

    let twice = |options: &mut Options| options.times = 2.try_into().unwrap();
    assert_eq!(check_variant(twice, &[[0, 0], [1, 1]], Some(&[0, 2])), Ok(0.3));
    let short = Violation::TooFewDisks { point: 1, found: 1, needed: 2 };
    assert_eq!(check_variant(twice, &[[0, 0]], None), Err(short));

    let [spent, budget] = ["0.3", "0.29"].map(|number| number.parse().unwrap());
    let within = |limit: Decimal| move |options: &mut Options| options.budget = Some(limit);
    assert_eq!(check_variant(within(budget), &[[1, 0]], Some(&[0, 2])), Ok(10.0));
    assert_eq!(check_variant(within(spent), &[[0, 0], [1, 1]], None), Ok(11.0));
    assert_eq!(check_variant(within(spent), &both, None), Err(Violation::Conflict(0, 1)));
    let over = Violation::OverBudget { spent, budget };
    assert_eq!(check_variant(within(budget), &[[0, 0], [1, 1]], None), Err(over));
}
