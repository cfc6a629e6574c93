//! Every method against trying every drawing.

use std::f64::consts::TAU;

use itertools::Itertools;
use planopt_conformance::seeded;
use planopt_kernel::search::Bytes;
use proptest::prelude::*;
use symbol_maps::Drawing::{Physical, Stacking};
use symbol_maps::Method::{Am, AmAll, AmLifted, Auto, Grasp, Greedy, LargestFirst, M1, M2};
use symbol_maps::Objective::{Min, Total};
use symbol_maps::{
    Budget, Decimal, Drawing, Instance, Objective, Options, SolveError, Status, solve, verify,
};

/// The arcs of a circle as their lengths and the disks over them. Floating point is safe on a small
/// lattice; each arc is sampled off its middle, where another circle may touch it.
fn arcs(disks: &[[f64; 3]], own: usize) -> Vec<(f64, Vec<usize>)> {
    let [x, y, r] = disks[own];
    let mut angles = vec![0.0, TAU];
    for [a, b, s] in disks {
        let d = (a - x).hypot(b - y);
        let cosine = (d * d + r * r - s * s) / (2.0 * d * r);
        if cosine.abs() < 1.0 - 1e-9 {
            angles.extend(
                [1.0, -1.0]
                    .map(|side| ((b - y).atan2(a - x) + side * cosine.acos()).rem_euclid(TAU)),
            );
        }
    }
    let arc = |(from, to): (f64, f64)| {
        let (sin, cos) = (from + 0.381966 * (to - from)).sin_cos();
        let holds = |(other, [a, b, s]): (usize, &[f64; 3])| {
            other != own && (x + r * cos - a).hypot(y + r * sin - b) < *s
        };
        (r * (to - from), disks.iter().enumerate().positions(holds).collect())
    };
    angles
        .into_iter()
        .sorted_by(f64::total_cmp)
        .tuple_windows()
        .filter(|(from, to)| to - from > 1e-9)
        .map(arc)
        .collect()
}

fn best_value(rows: &[[i64; 3]], objective: Objective, drawing: Drawing) -> f64 {
    let disks = rows.iter().unique().map(|row| row.map(|value| value as f64)).collect_vec();
    let n = disks.len();
    let arcs = (0..n).map(|own| arcs(&disks, own)).collect_vec();
    let value = |is_above: &dyn Fn(usize, usize) -> bool| {
        let shown = (0..n).map(|own| {
            arcs[own]
                .iter()
                .filter(|arc| arc.1.iter().all(|&other| is_above(own, other)))
                .map(|arc| arc.0)
                .sum::<f64>()
        });
        if objective == Total { shown.sum() } else { shown.fold(f64::MAX, f64::min) }
    };
    if drawing == Stacking {
        return (0..n)
            .permutations(n)
            .map(|level| value(&|a, b| level[a] > level[b]))
            .fold(0.0, f64::max);
    }

    // The face just inside an arc lies in the arc's own disk too.
    let faces = (0..n)
        .flat_map(|own| {
            arcs[own].iter().map(move |arc| arc.1.iter().copied().merge([own]).collect_vec())
        })
        .collect_vec();
    let pairs = faces
        .iter()
        .flat_map(|face| face.iter().copied().tuple_combinations::<(_, _)>())
        .unique()
        .collect_vec();
    let triples = faces
        .iter()
        .flat_map(|face| face.iter().copied().tuple_combinations::<(_, _, _)>())
        .unique()
        .collect_vec();
    let mut bit = vec![vec![0; n]; n];
    pairs.iter().enumerate().for_each(|(i, &(a, b))| (bit[a][b], bit[b][a]) = (i, i));
    let realized = |bits: u32| {
        let is_above = |a: usize, b: usize| (bits >> bit[a][b] & 1 == 1) == (a < b);
        let has_circle = triples
            .iter()
            .any(|&(a, b, c)| is_above(a, b) == is_above(b, c) && is_above(b, c) == is_above(c, a));
        (!has_circle).then(|| value(&is_above))
    };
    (0..1 << pairs.len()).filter_map(realized).fold(0.0, f64::max)
}

/// Asserts that each exact method proves the optimum, and that each heuristic stays valid. Returns it.
fn assert_all_methods(
    rows: &[[i64; 3]],
    objective: Objective,
    drawing: Drawing,
    no_decomposition: bool,
) -> f64 {
    let instance =
        Instance::new(&rows.iter().map(|row| row.map(Decimal::from)).collect_vec()).unwrap();
    let best = best_value(rows, objective, drawing);
    let is_greedy_optimal = (objective, drawing) == (Min, Stacking);
    for (method, serves, is_exact) in [
        (Auto, true, true),
        (M1, (objective, drawing) == (Total, Stacking), true),
        (M2, !is_greedy_optimal, true),
        (Am, !is_greedy_optimal, true),
        (AmAll, !is_greedy_optimal, true),
        (AmLifted, !is_greedy_optimal, true),
        (Grasp, objective == Total, false),
        (Greedy, true, is_greedy_optimal),
        (LargestFirst, true, false),
    ] {
        let mut options = Options::default();
        (options.objective, options.drawing, options.method, options.no_decomposition) =
            (objective, drawing, method, no_decomposition);
        let outcome = solve(&instance, &options, &Budget::default().with_threads(1));
        if !serves {
            assert!(matches!(outcome, Err(SolveError::Unsupported(_))), "{options:?}");
            continue;
        }
        let outcome = outcome.unwrap();
        let (value, bound, slack) =
            (outcome.objective.unwrap(), outcome.bound.unwrap(), 1e-6 * best);
        assert!(
            (verify(&instance, &options, &outcome.solution.unwrap()).unwrap() - value).abs()
                < slack,
            "{options:?}"
        );
        assert!(
            value < best + slack && bound > best - slack,
            "{options:?}: {value} to {bound} misses {best}"
        );
        assert!(!is_exact || outcome.status == Status::Optimal, "{options:?}: {value} to {bound}");
    }
    best
}

/// The lattice gives tangent, concentric and identical disks, and three circles through a point.
fn crowds() -> impl Strategy<Value = Vec<[i64; 3]>> {
    prop_oneof![Just(3i64), Just(8)]
        .prop_flat_map(|side| prop::collection::vec([0..side, 0..side, 1..6], 1..=6))
}

/// Disks round a hole, where interleaving pays.
fn wreaths() -> impl Strategy<Value = Vec<[i64; 3]>> {
    prop::collection::vec([-2..3i64, -2..3, 0..4], 6..=8).prop_map(|noise| {
        let place = |(i, [x, y, r]): (usize, &[i64; 3])| {
            let (sin, cos) = (TAU * i as f64 / noise.len() as f64).sin_cos();
            [(14.0 * cos) as i64 + x, (14.0 * sin) as i64 + y, 8 + r]
        };
        noise.iter().enumerate().map(place).collect()
    })
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn all_methods_match_exhaustive_search(
        rows in prop_oneof![2 => crowds(), 1 => wreaths()],
        objective in prop_oneof![Just(Total), Just(Min)],
        drawing in prop_oneof![Just(Stacking), Just(Physical)],
        no_decomposition in prop::bool::weighted(0.25),
    ) {
        assert_all_methods(&rows, objective, drawing, no_decomposition);
    }

    #[test]
    fn auto_matches_exhaustive_search(
        rows in prop_oneof![4 => crowds(), 1 => wreaths()],
        objective in prop_oneof![Just(Total), Just(Min)],
        drawing in prop_oneof![Just(Stacking), Just(Physical)],
    ) {
        let instance = Instance::new(&rows.iter().map(|row| row.map(Decimal::from)).collect_vec()).unwrap();
        let (best, mut options) = (best_value(&rows, objective, drawing), Options::default());
        (options.objective, options.drawing) = (objective, drawing);
        // With less and less memory, the model, the arcs and the arrangement are done without.
        for memory in [Budget::DEFAULT_MEMORY, Bytes(20_000), Bytes(4500), Bytes(500)] {
            if drawing == Physical && memory < Bytes(4500) {
                continue;
            }
            let budget = Budget::default().with_threads(1).with_memory_limit(memory);
            let outcome = solve(&instance, &options, &budget).unwrap();
            let (value, slack) = (outcome.objective.unwrap(), 1e-6 * best);
            prop_assert!((verify(&instance, &options, &outcome.solution.unwrap()).unwrap() - value).abs() < slack);
            prop_assert!(value < best + slack && outcome.bound.unwrap() > best - slack);
            prop_assert!(outcome.status == Status::Optimal || memory < Budget::DEFAULT_MEMORY);
        }
    }
}

#[test]
fn three_circles_through_one_point_share_no_face() {
    // So they may lie on each other in a circle, and each shows more than a bottom disk would.
    let rows = [[5, 0, 5], [-3, 4, 5], [-3, -4, 5]];
    assert!(
        assert_all_methods(&rows, Min, Physical, false)
            > assert_all_methods(&rows, Min, Stacking, false) + 1.0
    );
}

#[test]
fn interleaving_beats_every_stacking_for_the_total() {
    let pinwheel = [
        [113, 0, 95],
        [111, 44, 48],
        [0, 113, 95],
        [-44, 111, 48],
        [-113, 0, 95],
        [-111, -44, 48],
        [0, -113, 95],
        [44, -111, 48],
    ];
    assert!(
        assert_all_methods(&pinwheel, Total, Physical, false)
            > assert_all_methods(&pinwheel, Total, Stacking, false) + 1.0
    );
}
