//! The solver against trying every set of edges.

use convex_partition::{
    Budget, Claim, Decimal, Instance, Method, Options, Status, solve, solve_certified, verify,
    verify_certificate,
};
use itertools::Itertools;
use planopt_conformance::{lattice_points, seeded};
use proptest::prelude::*;

type Point = [i64; 2];

fn area(a: Point, b: Point, c: Point) -> i64 {
    ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
}

fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    area(a, b, c) * area(a, b, d) < 0 && area(c, d, a) * area(c, d, b) < 0
}

/// Whether every point inside the hull has edges that leave no angle above 180°: each line through
/// it has the end of an edge on it or on either side, and the edges are not one alone.
fn is_convex(inner: &[Point], edges: &[[Point; 2]]) -> bool {
    inner.iter().all(|&point| {
        let ends = edges
            .iter()
            .filter(|edge| edge.contains(&point))
            .map(|&[a, b]| if a == point { b } else { a })
            .collect_vec();
        !ends.is_empty()
            && ends
                .iter()
                .all(|&end| ends.iter().any(|&other| other != end && area(point, end, other) >= 0))
    })
}

/// Whether `count` more of `rest` complete a partition.
fn completes(
    inner: &[Point],
    rest: &[[Point; 2]],
    chosen: &mut Vec<[Point; 2]>,
    count: usize,
) -> bool {
    count == 0 && is_convex(inner, chosen)
        || count > 0
            && rest.iter().enumerate().any(|(index, &edge)| {
                let fits = !chosen.iter().any(|&other| cross(edge, other));
                chosen.push(edge);
                let succeeds = fits && completes(inner, &rest[index + 1..], chosen, count - 1);
                chosen.pop();
                succeeds
            })
}

fn fewest_faces(points: &[Point]) -> usize {
    let points = points.iter().copied().sorted().dedup().collect_vec();
    let is_plain =
        |&[a, b]: &[Point; 2]| !points.iter().any(|&c| a < c && c < b && area(a, b, c) == 0);
    let is_outer = |&[a, b]: &[Point; 2]| {
        points.iter().map(|&c| area(a, b, c)).filter(|&side| side != 0).all_equal()
    };
    let (hull, others): (Vec<_>, Vec<_>) =
        points.iter().copied().array_combinations().filter(is_plain).partition(is_outer);
    let inner = points
        .iter()
        .copied()
        .filter(|point| !hull.iter().any(|edge| edge.contains(point)))
        .collect_vec();
    let count = (0..).find(|&count| completes(&inner, &others, &mut Vec::new(), count)).unwrap();
    hull.len() + count + 1 - points.len()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn auto_matches_exhaustive_search(points in lattice_points(3..=8), huge: bool) {
        // The huge scale is beyond `f64`, and takes the exact triangulation.
        let scale = if huge { 10i128.pow(25) + 1 } else { 1 };
        let rows = points.iter().map(|point| point.map(|c| Decimal::new(scale * i128::from(c), 0))).collect_vec();
        let Ok(instance) = Instance::new(&rows) else {
            prop_assert!(points.iter().tuple_combinations().all(|(&a, &b, &c)| area(a, b, c) == 0));
            return Ok(());
        };
        let outcome = solve(&instance, &Options::default(), &Budget::default()).unwrap();
        let expected = fewest_faces(&points) as f64;
        prop_assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(expected)));
        prop_assert_eq!(verify(&instance, &Options::default(), &outcome.solution.unwrap()), Ok(expected));

        let certified = solve_certified(&instance, &Options::default(), &Budget::default()).unwrap();
        let mut proof = certified.certificate.unwrap();
        prop_assert_eq!(verify_certificate(&instance, &proof), Ok(Claim::AtLeast(expected as u32)));
        proof.claim = Claim::AtLeast(expected as u32 + 1);
        prop_assert!(verify_certificate(&instance, &proof).is_err());
    }
}

const EXACT: [Method; 5] = [
    Method::Edges,
    Method::EdgesLazy,
    Method::SetPartition,
    Method::SetPartitionFaces,
    Method::BranchAndPrice,
];
const HEURISTICS: [Method; 4] =
    [Method::Greedy, Method::GreedyFlips, Method::Maxsup, Method::MaxsupFlips];

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_methods_of_the_thesis_match_exhaustive_search(points in lattice_points(6..=9)) {
        let Ok(instance) = Instance::new(&points.iter().map(|point| point.map(Decimal::from)).collect_vec()) else { return Ok(()) };
        let (expected, mut options) = (Some(fewest_faces(&points) as f64), Options::default());
        for method in EXACT.into_iter().chain(HEURISTICS) {
            options.method = method;
            let outcome = solve(&instance, &options, &Budget::default()).unwrap();
            prop_assert_eq!(verify(&instance, &options, &outcome.solution.unwrap()).ok(), outcome.objective);
            prop_assert!((outcome.bound..=outcome.objective).contains(&expected), "{method:?}");
            prop_assert!(outcome.status == Status::Optimal || HEURISTICS.contains(&method), "{method:?}");
        }
    }
}
