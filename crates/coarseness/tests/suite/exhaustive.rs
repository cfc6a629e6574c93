//! The solver against trying every partition. The checker, which shares no code with the solver,
//! says which are valid.

use clap::ValueEnum;
use coarseness::{
    Budget, Color, Decimal, Generator, Instance, Method, Options, Solution, SolveError, Status,
    generate, solve, verify,
};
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
    fn auto_matches_exhaustive_search(points in lattice_points(1..=9), reds: u32) {
        let colors = (0..points.len()).map(|i| if reds >> i & 1 == 1 { Color::Red } else { Color::Blue }).collect_vec();
        let instance = Instance::new(&points.iter().map(|point| point.map(Decimal::from)).collect_vec(), &colors).unwrap();
        let outcome = solve(&instance, &Options::default(), &Budget::default().with_threads(1)).unwrap();
        let expected = best_value(&instance, &mut Solution::default(), 0);
        prop_assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(expected)));
        prop_assert_eq!(verify(&instance, &Options::default(), &outcome.solution.unwrap()), Ok(expected));
    }
}

fn random_instance(points: usize, side: u32, seed: u64) -> Instance {
    let mut generator = Generator::default();
    (generator.points, generator.side) = (points, side);
    let (rows, colors) = generate(&generator, seed);
    Instance::new(&rows, &colors).unwrap()
}

/// The checked value and the bound.
fn value_and_bound(instance: &Instance, method: Method) -> Result<[f64; 2], SolveError> {
    let mut options = Options::default();
    options.method = method;
    let outcome = solve(instance, &options, &Budget::default())?;
    assert_eq!(verify(instance, &options, &outcome.solution.unwrap()).ok(), outcome.objective);
    Ok([outcome.objective.unwrap(), outcome.bound.unwrap()])
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_thesis_methods_match_exhaustive_search(points in 1..=9usize, seed: u64) {
        let instance = random_instance(points, 1_000_000, seed);
        let best = best_value(&instance, &mut Solution::default(), 0);
        for &method in Method::value_variants() {
            let [value, bound] = value_and_bound(&instance, method).unwrap();
            prop_assert!(value <= best && best <= bound && (value == bound || method == Method::TwoIslands), "{method:?}");
        }
    }
}

/// On small sets two islands nearly always do best, and the models have nothing to find.
#[test]
fn the_models_find_partitions_into_more_than_two_islands() {
    let value = |instance: &Instance, method| value_and_bound(instance, method).unwrap()[0];
    let instances = (0..200).map(|seed| random_instance(11, 1_000_000, seed));
    let hard = instances
        .filter(|instance| value(instance, Method::TwoIslands) < value(instance, Method::Auto))
        .take(4)
        .collect_vec();
    assert_eq!(hard.len(), 4);
    for (instance, &method) in hard
        .iter()
        .cartesian_product(Method::value_variants())
        .filter(|case| *case.1 != Method::TwoIslands)
    {
        assert_eq!(
            value_and_bound(instance, method),
            Ok([value(instance, Method::Auto); 2]),
            "{method:?}"
        );
    }
}

#[test]
fn the_thesis_methods_refuse_collinear_points() {
    for &method in Method::value_variants() {
        let refusal = value_and_bound(&random_instance(9, 2, 0), method).err();
        assert_eq!(
            refusal.is_some_and(|error| error.to_string().contains("lie on one line")),
            method != Method::Auto
        );
    }
}
