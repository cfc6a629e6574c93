//! Every method against exhaustive search.

use disk_cover::{Budget, Method, Options, Status, solve, verify};
use planopt_conformance::seeded;
use planopt_kernel::search::Bytes;
use proptest::prelude::*;

use crate::oracle::{Case, cases};

fn agrees(case: &Case, options: &Options, threads: usize) -> Result<(), TestCaseError> {
    let (instance, expected) = (case.instance(), case.fewest_disks());
    let outcome = solve(&instance, options, &Budget::default().with_threads(threads)).unwrap();
    let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
    prop_assert_eq!((outcome.status, outcome.objective), (status, expected), "{:?}", options);
    let checked = outcome.solution.map(|solution| verify(&instance, options, &solution).unwrap());
    prop_assert_eq!(checked, expected);
    if let Some(infeasibility) = outcome.infeasibility {
        let points = infeasibility.points.iter().map(|&point| case.points[point]).collect();
        prop_assert_eq!(Case { points, ..case.clone() }.fewest_disks(), None);
    }
    Ok(())
}

/// The answer need not be the best, but it must be true.
fn is_sound(case: &Case, options: &Options, budget: &Budget) -> Result<(), TestCaseError> {
    let (instance, best) = (case.instance(), case.fewest_disks());
    let outcome = solve(&instance, options, budget).unwrap();
    let checked = outcome.solution.map(|solution| verify(&instance, options, &solution).unwrap());
    prop_assert_eq!(checked, outcome.objective);
    prop_assert!(best.is_none_or(|best| outcome.bound.is_some_and(|bound| bound <= best)));
    Ok(())
}

fn with(case: &Case, method: Method) -> Options {
    let mut options = case.options();
    options.method = method;
    options
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn auto_matches_exhaustive_search(case in prop_oneof![cases(9, 10), cases(13, 30)], threads in 1..3usize) {
        agrees(&case, &case.options(), threads)?;
    }

    #[test]
    fn greedy(case in cases(12, 20)) {
        is_sound(&case, &with(&case, Method::Greedy), &Budget::default())?;
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_models_with_colours(case in cases(10, 14)) {
        use Method::*;
        for method in [Arrangement, Lazy, LazyRepair, LazyRelax, LazyGreedy] {
            agrees(&case, &with(&case, method), 1)?;
        }
    }

    #[test]
    fn benders_decomposition(case in cases(11, 20), switches: [bool; 3]) {
        for method in [Method::BendersIterative, Method::BendersLazy] {
            let mut options = with(&case, method);
            agrees(&case, &options, 1)?;
            [options.no_blocks, options.no_wheels, options.no_lifting] = switches;
            agrees(&case, &options, 1)?;
        }
    }
}

/// The least cover is the two disks that touch, and they need two colours.
#[test]
fn every_exact_method_sees_disks_that_only_touch() {
    let points = vec![[-1, 0], [2, 0], [5, 0], [-2, 0]];
    let disks = vec![[0, 0, 2], [4, 0, 2], [4, 0, 2], [6, 0, 1]];
    let costly = Case {
        points: vec![[-2, 0], [3, 0], [6, 0]],
        disks: vec![[0, 0, 2], [4, 0, 2], [3, 1, 1], [7, 0, 1]],
        built: vec![],
        colors: 1,
    };
    for (case, best) in [(Case { points, disks, built: vec![], colors: 1 }, 2.0), (costly, 3.0)] {
        assert_eq!(case.fewest_disks(), Some(best));
        for method in [Method::Auto, Method::Arrangement, Method::Lazy, Method::BendersIterative] {
            agrees(&case, &with(&case, method), 1).unwrap();
        }
    }
}

#[test]
fn without_memory_auto_gives_a_cover_and_a_bound_and_the_others_say_so() {
    let places = || (0..400).map(|number| [number % 20, number / 20]);
    let disks = places().map(|[x, y]| [x, y, 12]).collect();
    let case = Case { points: places().collect(), disks, built: vec![], colors: 3 };
    let (instance, budget) =
        (case.instance(), Budget::default().with_memory_limit(Bytes(2_000_000)));
    let outcome = solve(&instance, &case.options(), &budget).unwrap();
    let value = verify(&instance, &case.options(), &outcome.solution.unwrap()).unwrap();
    let best = solve(&instance, &case.options(), &Budget::default()).unwrap().objective.unwrap();
    assert!(outcome.bound.unwrap() <= best && best <= value);
    let error = solve(&instance, &with(&case, Method::Lazy), &budget).unwrap_err();
    assert!(error.to_string().contains("memory"), "{error}");
}
