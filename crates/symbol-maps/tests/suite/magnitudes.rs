//! Radii of very different sizes, and huge and tiny coordinates.

use std::f64::consts::TAU;

use itertools::Itertools;
use planopt_conformance::seeded;
use proptest::prelude::*;
use symbol_maps::Drawing::{Physical, Stacking};
use symbol_maps::Method::{Am, AmLifted, Auto, Greedy, LargestFirst, M1, M2};
use symbol_maps::Objective::{Min, Total};
use symbol_maps::{
    Budget, Decimal, Drawing, Instance, Method, Objective, Options, Solution, SolveError, Status,
    Violation, solve, verify,
};

fn instance(rows: &[[i128; 3]], exponent: i32) -> Instance {
    let decimals = rows.iter().map(|row| row.map(|value| Decimal::new(value, exponent)));
    Instance::new(&decimals.collect_vec()).unwrap()
}

fn options(objective: Objective, drawing: Drawing, method: Method) -> Options {
    let mut options = Options::default();
    options.objective = objective;
    options.drawing = drawing;
    options.method = method;
    options
}

/// The checker's value of a stacking. The checker itself says what each disk shows.
fn value_of(instance: &Instance, objective: Objective, order: Vec<usize>) -> f64 {
    let mut solution = Solution::default();
    solution.visible = vec![0.0; order.len()];
    solution.order = order;
    loop {
        match verify(instance, &options(objective, Stacking, Auto), &solution) {
            Err(Violation::Visible { disk, actual, .. }) => solution.visible[disk] = actual,
            result => return result.unwrap(),
        }
    }
}

/// Disks of any size whose rims all pass near the origin, so that they cut slivers from each other.
fn tangles() -> impl Strategy<Value = Vec<[i128; 3]>> {
    let direction = prop::sample::select(vec![[3, 4], [-3, 4], [4, -3], [-4, -3], [0, -5], [5, 0]]);
    let digits = prop::sample::select(vec![0, 0, 4, 9, 17, 30]);
    let disk = (direction, digits, [-4..5i128, -4..5]).prop_map(|([x, y], digits, [dx, dy])| {
        let size = 10i128.pow(digits);
        [x * size + dx, y * size + dy, 5 * size]
    });
    prop::collection::vec(disk, 2..=5)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_bound_cuts_off_a_stacking_at_any_magnitude(
        rows in tangles(),
        exponent in prop_oneof![Just(-58), Just(0), Just(27)],
        objective in prop_oneof![Just(Total), Just(Min)],
        drawing in prop_oneof![Just(Stacking), Just(Physical)],
    ) {
        let instance = instance(&rows, exponent);
        let orders = (0..rows.len()).permutations(rows.len());
        let best = orders.map(|order| value_of(&instance, objective, order)).fold(0.0, f64::max);
        for method in [Auto, M1, M2, Am, AmLifted, Greedy, LargestFirst] {
            let options = options(objective, drawing, method);
            let outcome = match solve(&instance, &options, &Budget::default().with_threads(1)) {
                Err(SolveError::Unsupported(_)) if method != Auto => continue,
                outcome => outcome.unwrap(),
            };
            let checked = verify(&instance, &options, &outcome.solution.unwrap()).unwrap();
            prop_assert!((outcome.objective.unwrap() - checked).abs() <= 1e-7 * checked, "{method:?}");
            prop_assert!(outcome.bound.unwrap() >= best * (1.0 - 1e-7), "{method:?}");
            prop_assert!(method != Auto || outcome.status == Status::Optimal);
        }
    }
}

/// At the bottom, the first disk shows only a sliver of length 2, which is less than the whole of the last.
#[test]
fn a_sliver_of_a_huge_disk_is_not_taken_for_more() {
    for digits in [9, 15, 18, 24, 33] {
        let size = 10i128.pow(digits);
        let rows = [
            [0, 0, 50 * size],
            [1 + 27 * size, 14 * size, 45 * size],
            [-1 - 27 * size, 14 * size, 45 * size],
            [0, -30 * size, 49 * size],
            [500 * size, 0, 1],
        ];
        let instance = instance(&rows, 0);
        let budget = Budget::default();
        let usual = solve(&instance, &options(Min, Stacking, LargestFirst), &budget).unwrap();
        assert_eq!(usual.status, Status::Feasible, "1e{digits}");
        assert!((usual.objective.unwrap() - 2.0).abs() < 1e-7, "1e{digits}: {usual:?}");
        assert!((value_of(&instance, Min, usual.solution.unwrap().order) - 2.0).abs() < 1e-7);
        let best = solve(&instance, &options(Min, Stacking, Auto), &budget).unwrap();
        assert!((value_of(&instance, Min, best.solution.unwrap().order) - TAU).abs() < 1e-7);
    }
}
