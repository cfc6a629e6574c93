//! The solver against trying every set of disks in every colouring.

use disk_cover::{Budget, Decimal, Instance, Options, Status, solve, verify};
use itertools::Itertools;
use planopt_conformance::seeded;
use proptest::prelude::*;

fn is_within(a: &[i64], b: &[i64], distance: i64) -> bool {
    (a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2) <= distance * distance
}

fn fewest_disks(points: &[[i64; 2]], disks: &[[i64; 3]], colors: usize) -> Option<f64> {
    let covers = |chosen: &Vec<&[i64; 3]>| {
        points.iter().all(|point| chosen.iter().any(|disk| is_within(point, *disk, disk[2])))
    };
    let is_colorable = |chosen: &Vec<&[i64; 3]>| {
        let conflicts = (0..chosen.len())
            .tuple_combinations()
            .filter(|&(a, b)| is_within(chosen[a], chosen[b], chosen[a][2] + chosen[b][2]));
        let conflicts = conflicts.collect_vec();
        chosen
            .iter()
            .map(|_| 0..colors)
            .multi_cartesian_product()
            .any(|color| conflicts.iter().all(|&(a, b)| color[a] != color[b]))
    };
    disks.iter().powerset().filter(covers).find(is_colorable).map(|chosen| chosen.len() as f64)
}

proptest! {
    #![proptest_config(seeded(600))]

    /// The lattice gives touching and repeated disks, and points on rims.
    #[test]
    fn matches_exhaustive_search(
        mut points in prop::collection::vec([0..9i64, 0..9], 1..40),
        disks in prop::collection::vec([0..9i64, 0..9, 1..4], 0..10),
        colors in 1..4usize,
        keeps_stray_points in prop::bool::weighted(0.1),
    ) {
        points.retain(|point| keeps_stray_points || disks.iter().any(|disk| is_within(point, disk, disk[2])));
        prop_assume!(!points.is_empty());
        let rows = points.iter().map(|point| point.map(Decimal::from)).collect_vec();
        let instance = Instance::new(&rows, &disks.iter().map(|disk| disk.map(Decimal::from)).collect_vec()).unwrap();
        let mut options = Options::default();
        options.colors = colors.try_into().unwrap();
        let outcome = solve(&instance, &options, &Budget::default()).unwrap();
        let expected = fewest_disks(&points, &disks, colors);
        prop_assert_eq!(outcome.status, if expected.is_some() { Status::Optimal } else { Status::Infeasible });
        prop_assert_eq!(outcome.objective, expected);
        prop_assert_eq!(outcome.solution.map(|solution| verify(&instance, &options, &solution).unwrap()), expected);
        if let Some(infeasibility) = outcome.infeasibility {
            let blamed = infeasibility.points.iter().map(|&point| points[point]).collect_vec();
            prop_assert_eq!(fewest_disks(&blamed, &disks, colors), None);
        }
    }
}
