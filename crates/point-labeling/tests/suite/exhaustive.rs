//! The solver against trying every choice of positions.

use itertools::Itertools;
use planopt_conformance::seeded;
use point_labeling::{
    Budget, Decimal, Instance, LabelModel, Method, Objective, Options, Status, solve, verify,
};
use proptest::prelude::*;

/// Where the point lies on the box, in halves of its sides.
fn anchors(model: LabelModel) -> Vec<[i64; 2]> {
    let is_allowed = |&[a, b]: &[i64; 2]| match model {
        LabelModel::OnePosition => [a, b] == [0, 0],
        LabelModel::TwoPosition => a != 1 && b == 0,
        LabelModel::FourPosition => a != 1 && b != 1,
        _ => [a, b] != [1, 1],
    };
    (0..9).map(|i| [i / 3, i % 3]).filter(is_allowed).collect()
}

fn best_value(
    points: usize,
    positions: usize,
    objective: Objective,
    conflict: impl Fn(usize, usize) -> bool,
) -> usize {
    let choices = |point: usize| {
        (0..positions)
            .map(move |i| Some(point * positions + i))
            .chain((objective == Objective::Most).then_some(None))
    };
    let free = |chosen: Vec<Option<usize>>| {
        chosen
            .iter()
            .flatten()
            .filter(|&&a| chosen.iter().flatten().all(|&b| a == b || !conflict(a, b)))
            .count()
    };
    (0..points).map(choices).multi_cartesian_product().map(free).max().unwrap()
}

fn assert_optimum(instance: &Instance, options: &Options, expected: usize) {
    let outcome = solve(instance, options, &Budget::default()).unwrap();
    assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(expected as f64)));
    assert_eq!(verify(instance, options, &outcome.solution.unwrap()), Ok(expected as f64));
}

fn objectives() -> impl Strategy<Value = Objective> {
    prop_oneof![Just(Objective::Most), Just(Objective::ConflictFree)]
}

proptest! {
    #![proptest_config(seeded(300))]

    /// The lattice gives shared coordinates, repeated points and boxes that touch exactly.
    #[test]
    fn matches_exhaustive_search_on_boxes(
        rows in prop::collection::vec([0..3i64, 0..3, 1..7, 1..5], 4..=12),
        (model, most) in prop::sample::select(vec![
            (LabelModel::OnePosition, 12), (LabelModel::TwoPosition, 9), (LabelModel::FourPosition, 7), (LabelModel::EightPosition, 5),
        ]),
        objective in objectives(),
    ) {
        let rows = &rows[..rows.len().min(most)];
        let spans = rows.iter().cartesian_product(anchors(model)).map(|(row, anchor)| {
            [0, 1].map(|axis| (2 * row[axis] - anchor[axis] * row[axis + 2], 2 * row[axis] + (2 - anchor[axis]) * row[axis + 2]))
        });
        let spans = spans.collect_vec();
        let overlap = |a: usize, b: usize| spans[a].iter().zip(&spans[b]).all(|(a, b)| a.0 < b.1 && b.0 < a.1);
        let mut options = Options::default();
        (options.objective, options.model) = (objective, model);
        let instance = Instance::new(&rows.iter().map(|row| row.map(Decimal::from)).collect_vec()).unwrap();
        assert_optimum(&instance, &options, best_value(rows.len(), anchors(model).len(), objective, overlap));
    }

    #[test]
    fn matches_exhaustive_search_on_graphs(edges in prop::collection::vec((0..21usize, 0..21usize), 0..150), objective in objectives()) {
        let (mut neighbours, count) = (vec![Vec::new(); 21], edges.len());
        for (a, b) in edges {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let mut options = Options::default();
        options.objective = objective;
        let expected = best_value(7, 3, objective, |a, b| neighbours[a].contains(&b));
        let instance = Instance::from_conflicts(3, neighbours).unwrap();
        assert_optimum(&instance, &options, expected);
        if objective == Objective::ConflictFree && count % 4 == 0 {
            for method in [Method::Mncflp, Method::MncflpStrong] {
                options.method = method;
                assert_optimum(&instance, &options, expected);
            }
            options.method = Method::Lagrangean;
            let outcome = solve(&instance, &options, &Budget::default()).unwrap();
            assert!((outcome.objective..=outcome.bound).contains(&Some(expected as f64)));
        }
    }
}
