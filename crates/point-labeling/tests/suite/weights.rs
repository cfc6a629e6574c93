//! Weights of up to twelve digits, where floating point cannot tell the best labelling from the next.

use std::path::Path;

use planopt_conformance::{Sandbox, seeded};
use point_labeling::{Budget, Decimal, Method, Objective, Options, Status, solve, verify};
use proptest::prelude::*;
use proptest::sample::select;

use crate::BINARY;
use crate::oracle::{ALL_MODELS, Map, POSITION_MODELS, SIX_MODELS, crowds, maps};

/// The weights and costs of a map, in whole units.
#[derive(Clone, Debug)]
struct Weights {
    each: Vec<i64>,
    preference_cost: i64,
    /// A unit is `10^-decimals`.
    decimals: i32,
}

/// Weights for up to `count` labels, of every size up to the limit on their sum: nearly equal ones, nearly
/// equal multiples, unrelated ones, and heavy ones beside light ones.
fn weights(count: usize) -> impl Strategy<Value = Weights> {
    let greatest = 1_000_000_000_000 / count as i64 - 100;
    let size = prop_oneof![(0..=10u32).prop_map(|digits| 10i64.pow(digits)), Just(greatest)];
    let draws = prop::collection::vec((0.0..1.0f64, 0..20i64), count);
    let rules = (select(&[0, 0, 1, 7][..]), select(&[0, 0, 3][..]));
    (size, 0..4, draws, rules).prop_map(|(size, kind, draws, (preference_cost, decimals))| {
        let weight = |&(share, little): &(f64, i64)| match kind {
            0 => size + little,
            1 => size / 3 * (1 + (3.0 * share) as i64) + little,
            2 => 1 + (size as f64 * share) as i64,
            _ => i64::from(share < 0.5) * size + little,
        };
        Weights { each: draws.iter().map(weight).collect(), preference_cost, decimals }
    })
}

/// The `exact` methods must prove the optimum to the last unit, and `lagrangean` must not contradict it.
fn compare(map: Map, weights: &Weights, objective: Objective, methods: &[Method]) {
    let map = map.weighted(&weights.each, weights.preference_cost);
    let in_decimals = |units: i64| Decimal::new(units.into(), -weights.decimals).to_f64();
    let optimum = map.optimum(objective).map(in_decimals);
    let instance = map.instance_with_decimals(weights.decimals);
    for &method in methods {
        let mut options = Options::default();
        (options.objective, options.model, options.method) = (objective, map.model, method);
        let outcome = solve(&instance, &options, &Budget::default().with_threads(1)).unwrap();
        let checked =
            outcome.solution.as_ref().map(|own| verify(&instance, &options, own).unwrap());
        assert_eq!(checked, outcome.objective, "{method:?}");
        if method == Method::Lagrangean
            && matches!(outcome.status, Status::Feasible | Status::Unknown)
        {
            assert!(outcome.objective <= optimum && optimum <= outcome.bound, "{outcome:?}");
            continue;
        }
        let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
        let found = (outcome.status, outcome.objective, outcome.bound);
        assert_eq!(found, (status, optimum, optimum), "{method:?}");
    }
}

const CONFLICT_FREE: [Method; 4] =
    [Method::Auto, Method::Mncflp, Method::MncflpStrong, Method::Lagrangean];

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn most_labels_under_every_rule(
        (map, method) in prop_oneof![
            (maps(ALL_MODELS), Just(Method::Auto)),
            (maps(SIX_MODELS).prop_map(|map| map.truncated(5)), Just(Method::ConstraintGraph)),
        ],
        weights in weights(7),
    ) {
        compare(map, &weights, Objective::Most, &[method]);
    }

    #[test]
    fn conflict_free_labels_under_every_rule(map in maps(POSITION_MODELS), weights in weights(5)) {
        compare(map.truncated(5), &weights, Objective::ConflictFree, &CONFLICT_FREE);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Here the first annealing run often misses the optimum, so a wrong bound shows.
    #[test]
    fn crowds_in_two_positions(map in crowds(12), weights in weights(12)) {
        compare(map.clone(), &weights, Objective::Most, &[Method::Auto, Method::ConstraintGraph]);
        compare(map, &weights, Objective::ConflictFree, &CONFLICT_FREE);
    }
}

/// Each row of the index has a file, its options and its optimum.
#[test]
fn proves_the_known_optima_of_nearly_equal_weights() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/weights");
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    for line in read("index.tsv").lines().skip(1) {
        let [file, options, optimum] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let result =
            Sandbox::new(BINARY).pipe(&format!("solve - {options} -o -"), &read(file)).json();
        let found = ["status", "objective", "bound"].map(|field| result[field].to_string());
        assert_eq!(found, ["\"optimal\"", optimum, optimum], "{file}");
    }
}
