//! The solver against trying every order.

use std::f64::consts::TAU;

use itertools::Itertools;
use planopt_conformance::seeded;
use proptest::prelude::*;
use symbol_maps::{Budget, Decimal, Instance, Objective, Options, Status, solve, verify};

/// The arcs of a circle as their lengths and the disks over them. Floating point is safe on a small
/// lattice; each arc is sampled off its middle, where another circle may touch it.
fn arcs(disks: &[[f64; 3]], own: usize) -> Vec<(f64, Vec<usize>)> {
    let [x, y, r] = disks[own];
    let mut angles = vec![0.0, TAU];
    for [a, b, s] in disks {
        let d = (a - x).hypot(b - y);
        let half = ((d * d + r * r - s * s) / (2.0 * d * r)).acos();
        angles.extend(
            [half, -half]
                .map(|half| ((b - y).atan2(a - x) + half).rem_euclid(TAU))
                .iter()
                .filter(|a| a.is_finite()),
        );
    }
    let arc = |(from, to): (f64, f64)| {
        let (sin, cos) = (from + 0.381966 * (to - from)).sin_cos();
        let holds = |(other, [a, b, s]): (usize, &[f64; 3])| {
            other != own && (x + r * cos - a).hypot(y + r * sin - b) < *s
        };
        (r * (to - from), disks.iter().enumerate().positions(holds).collect())
    };
    angles.into_iter().sorted_by(f64::total_cmp).tuple_windows().map(arc).collect()
}

fn best_value(rows: &[[i64; 3]], objective: Objective) -> f64 {
    let disks = rows.iter().unique().map(|row| row.map(|value| value as f64)).collect_vec();
    let arcs = (0..disks.len()).map(|own| arcs(&disks, own)).collect_vec();
    let value = |level: Vec<usize>| {
        let shown = arcs.iter().zip(&level).map(|(arcs, &own)| {
            arcs.iter()
                .filter(|arc| arc.1.iter().all(|&other| level[other] < own))
                .map(|arc| arc.0)
                .sum::<f64>()
        });
        if objective == Objective::Total { shown.sum() } else { shown.fold(f64::MAX, f64::min) }
    };
    (0..disks.len()).permutations(disks.len()).map(value).fold(0.0, f64::max)
}

proptest! {
    #![proptest_config(seeded(400))]

    /// The lattice gives tangent, concentric and identical disks, and three circles through a point.
    #[test]
    fn matches_exhaustive_search(
        rows in prop_oneof![Just(3i64), Just(8)].prop_flat_map(|side| prop::collection::vec([0..side, 0..side, 1..6], 1..=7)),
        objective in prop_oneof![Just(Objective::Total), Just(Objective::Min)],
    ) {
        let instance = Instance::new(&rows.iter().map(|row| row.map(Decimal::from)).collect_vec()).unwrap();
        let mut options = Options::default();
        options.objective = objective;
        let outcome = solve(&instance, &options, &Budget::default()).unwrap();
        prop_assert_eq!(outcome.status, Status::Optimal);
        let checked = verify(&instance, &options, &outcome.solution.unwrap()).unwrap();
        let expected = best_value(&rows, objective);
        for value in [checked, outcome.objective.unwrap(), outcome.bound.unwrap()] {
            prop_assert!((value - expected).abs() < 1e-6 * expected, "{value} is not {expected}");
        }
    }
}
