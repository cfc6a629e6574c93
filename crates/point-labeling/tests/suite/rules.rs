//! Every method under every rule, against the oracle.

use planopt_conformance::seeded;
use planopt_kernel::search::Bytes;
use point_labeling::{
    Budget, Method, Objective, Options, Outcome, Solution, Status, solve, verify,
};
use proptest::prelude::*;

use crate::oracle::{ALL_MODELS, Map, POSITION_MODELS, SIX_MODELS, maps};

/// Solves a map, and checks whatever solution comes back.
fn run(map: &Map, objective: Objective, method: Method) -> Outcome<Solution> {
    let (instance, mut options) = (map.instance(), Options::default());
    (options.objective, options.model, options.method) = (objective, map.model, method);
    let outcome = solve(&instance, &options, &Budget::default()).unwrap();
    assert_eq!(
        outcome.solution.as_ref().map(|solution| verify(&instance, &options, solution).unwrap()),
        outcome.objective,
        "{method:?}"
    );
    outcome
}

/// The `exact` methods must prove the optimum, and the `others` must not contradict it.
fn compare(map: &Map, objective: Objective, exact: &[Method], others: &[Method]) {
    let optimum = map.optimum(objective).map(|value| value as f64);
    for &method in exact.iter().chain(others) {
        let outcome = run(map, objective, method);
        if exact.contains(&method) || matches!(outcome.status, Status::Optimal | Status::Infeasible)
        {
            let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!((outcome.status, outcome.objective), (status, optimum), "{method:?}");
        }
        assert!(
            outcome.objective <= optimum && (outcome.bound.is_none() || outcome.bound >= optimum),
            "{method:?}: {outcome:?}"
        );
        if let Some(cause) = outcome.infeasibility.filter(|_| objective == Objective::Most) {
            assert_eq!(
                map.requiring(&cause.points).optimum(objective),
                None,
                "{method:?} names labels that fit"
            );
        }
    }
}

const BASELINES: [Method; 2] = [Method::Greedy, Method::Annealing];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn auto_matches_exhaustive_search(
        (map, objective) in prop_oneof![
            2 => (maps(ALL_MODELS), Just(Objective::Most)),
            1 => (maps(POSITION_MODELS).prop_map(|map| map.truncated(5)), Just(Objective::ConflictFree)),
        ],
    ) {
        compare(&map, objective, &[Method::Auto], &[]);
        // Without memory for the conflicts, the first fit and the packing bound are left.
        let (instance, mut options) = (map.instance(), Options::default());
        (options.objective, options.model) = (objective, map.model);
        let lean = solve(&instance, &options, &Budget::default().with_threads(1).with_memory_limit(Bytes(1))).unwrap();
        let optimum = map.optimum(objective).map(|value| value as f64);
        assert!(lean.objective <= optimum && lean.bound >= optimum, "{lean:?}");
    }

    #[test]
    fn most_labels_by_the_baselines(map in maps(ALL_MODELS)) {
        compare(&map, Objective::Most, &[], &BASELINES);
    }

    #[test]
    fn most_labels_by_constraint_graphs(map in maps(SIX_MODELS)) {
        compare(&map.truncated(5), Objective::Most, &[Method::ConstraintGraph], &[]);
    }

    #[test]
    fn conflict_free_labels(map in maps(POSITION_MODELS)) {
        let exact = [Method::Auto, Method::Mncflp, Method::MncflpStrong];
        compare(&map.truncated(5), Objective::ConflictFree, &exact, &[Method::Lagrangean, Method::Greedy, Method::Annealing]);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn largest_size(
        (map, method) in prop_oneof![(maps(ALL_MODELS), Just(Method::Auto)), (maps(SIX_MODELS), Just(Method::ConstraintGraph))],
    ) {
        let mut map = map.truncated(4);
        map.frame.get_or_insert([-9, -9, 12, 12]);
        let outcome = run(&map, Objective::Size, method);
        assert!(matches!(outcome.status, Status::Optimal | Status::Infeasible));
        for halves in 1..=4 {
            assert_eq!(outcome.objective >= Some(halves as f64 / 2.0), map.fits(halves), "{halves} halves, {outcome:?}");
        }
    }
}
