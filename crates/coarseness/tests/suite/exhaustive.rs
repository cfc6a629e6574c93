//! The solver against trying every partition. The checker, which shares no code with the solver,
//! says which are valid.

use coarseness::{Budget, Color, Decimal, Instance, Options, Solution, Status, solve, verify};
use itertools::Itertools;
use planopt_conformance::{lattice_points, seeded};
use proptest::prelude::*;

/// The best value of all ways to add the points from `next` on.
fn best_value(instance: &Instance, solution: &mut Solution, next: usize) -> f64 {
    if next == instance.point_count() {
        return verify(instance, &Options::default(), solution).unwrap_or(-1.0);
    }
    let count = solution.islands.len();
    let with = |island: usize| {
        solution.islands.resize(count.max(island + 1), Vec::new());
        solution.islands[island].push(next);
        let value = best_value(instance, solution, next + 1);
        solution.islands[island].pop();
        solution.islands.truncate(count);
        value
    };
    (0..=count).map(with).fold(-1.0, f64::max)
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn matches_exhaustive_search(points in lattice_points(1..=9), reds: u32) {
        let colors = (0..points.len()).map(|i| if reds >> i & 1 == 1 { Color::Red } else { Color::Blue }).collect_vec();
        let instance = Instance::new(&points.iter().map(|point| point.map(Decimal::from)).collect_vec(), &colors).unwrap();
        let outcome = solve(&instance, &Options::default(), &Budget::default()).unwrap();
        let expected = best_value(&instance, &mut Solution::default(), 0);
        prop_assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(expected)));
        prop_assert_eq!(verify(&instance, &Options::default(), &outcome.solution.unwrap()), Ok(expected));
    }
}
