//! The planner's variants, in all their combinations, against exhaustive search.

use disk_cover::{Budget, Bytes, Method, Status, solve, verify};
use itertools::Itertools;
use planopt_conformance::seeded;
use proptest::prelude::*;

use crate::oracle::Case;
use crate::variant_oracle::{Aim, Variant, budgets, variants};

fn agrees(variant: &Variant, method: Method, threads: usize) -> Result<(), TestCaseError> {
    let (instance, mut options) = (variant.instance(), variant.options());
    options.method = method;
    let outcome = solve(&instance, &options, &Budget::default().with_threads(threads)).unwrap();
    let Some((value, tie)) = variant.optimum() else {
        let blamed = outcome.infeasibility.expect("there is no solution").points;
        if !blamed.is_empty() {
            let points = blamed.iter().map(|&point| variant.case.points[point]).collect();
            let part = Variant { case: Case { points, ..variant.case.clone() }, ..variant.clone() };
            prop_assert_eq!(part.optimum(), None);
        }
        return Ok(());
    };
    prop_assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(value)));
    let solution = outcome.solution.unwrap();
    prop_assert_eq!(verify(&instance, &options, &solution), Ok(value));
    prop_assert_eq!(solution.uncovered.is_some(), options.partial || options.budget.is_some());
    if let Some(cost) = tie {
        let chosen = solution.chosen.iter().map(|choice| choice.disk).collect_vec();
        prop_assert_eq!((variant.cost(&chosen), solution.ties_proved), (cost, Some(true)));
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn the_cheapest_cover(variant in variants(11, Just(Aim::Cheapest)), threads in 1..3usize) {
        agrees(&variant, Method::Auto, threads)?;
    }

    #[test]
    fn the_most_weight_within_a_budget(variant in variants(11, budgets()), threads in 1..3usize) {
        agrees(&variant, Method::Auto, threads)?;
    }

    #[test]
    fn the_least_conflicts(variant in variants(9, Just(Aim::LeastConflicts)), threads in 1..3usize) {
        agrees(&variant, Method::Auto, threads)?;
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_published_methods_take_a_partial_cover(mut variant in variants(8, Just(Aim::Cheapest))) {
        variant.case.points.push([50, 50]);
        variant.weights.push(1);
        let variant = Variant { is_plain: false, partial: true, times: 1, costs: None, ..variant };
        for method in [Method::Arrangement, Method::LazyGreedy, Method::BendersIterative] {
            agrees(&variant, method, 1)?;
        }
    }
}

#[test]
fn without_memory_a_budget_gets_a_plan_and_the_others_a_reason() {
    let places = || (0..400).map(|number| [number % 20, number / 20]);
    let disks = places().map(|[x, y]| [x, y, 6]).collect();
    let case = Case { points: places().collect(), disks, built: vec![(0, None)], colors: 3 };
    let (instance, mut options) = (case.instance(), case.options());
    let tight = Budget::default().with_threads(1).with_memory_limit(Bytes(600_000));
    options.budget = Some(1.into());
    let best = solve(&instance, &options, &Budget::default()).unwrap().objective.unwrap();
    let outcome = solve(&instance, &options, &tight).unwrap();
    let value = verify(&instance, &options, &outcome.solution.unwrap()).unwrap();
    assert!(0.9 * best <= value && best < outcome.bound.unwrap(), "{value} of {best}");

    options.budget = None;
    options.times = 2.try_into().unwrap();
    let outcome = solve(&instance, &options, &tight).unwrap();
    assert_eq!(outcome.status, Status::Unknown);
    assert!(outcome.given_up.unwrap().contains("memory limit"));
}
