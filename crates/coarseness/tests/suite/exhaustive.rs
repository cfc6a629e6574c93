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
fn best_value(instance: &Instance, options: &Options, solution: &mut Solution, next: usize) -> f64 {
    if next == instance.point_count() {
        return verify(instance, options, solution).unwrap_or(-1.0);
    }
    let count = solution.islands.len();
    let with = |island: usize| {
        solution.islands.resize(count.max(island + 1), Vec::new());
        solution.islands[island].push(next);
        let value = best_value(instance, options, solution, next + 1);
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
        let expected = best_value(&instance, &Options::default(), &mut Solution::default(), 0);
        prop_assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(expected)));
        prop_assert_eq!(verify(&instance, &Options::default(), &outcome.solution.unwrap()), Ok(expected));
    }
}

fn balanced() -> Options {
    let mut options = Options::default();
    options.balanced = true;
    options
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn balanced_auto_matches_exhaustive_search(points in lattice_points(2..=9), reds: u32) {
        let mut colors = (0..points.len()).map(|i| if reds >> i & 1 == 1 { Color::Red } else { Color::Blue }).collect_vec();
        colors[0] = colors[1].flipped();
        let instance = Instance::new(&points.iter().map(|point| point.map(Decimal::from)).collect_vec(), &colors).unwrap();
        let outcome = solve(&instance, &balanced(), &Budget::default().with_threads(1)).unwrap();
        let expected = best_value(&instance, &balanced(), &mut Solution::default(), 0);
        prop_assert!((0.0..=1.0).contains(&expected));
        prop_assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(expected)));
        prop_assert_eq!(verify(&instance, &balanced(), &outcome.solution.unwrap()), Ok(expected));
    }
}

/// Balanced weights are plain ones, once each point is repeated as often as the other class has points.
#[test]
fn balanced_partitions_into_more_than_two_islands_match_those_of_repeated_points() {
    let budget = Budget::default().with_threads(1);
    let mut generator = Generator::default();
    generator.points = 19;
    // Few sets have such an optimum.
    for seed in [19, 342] {
        let (rows, colors) = generate(&generator, seed);
        let outcome = solve(&Instance::new(&rows, &colors).unwrap(), &balanced(), &budget).unwrap();
        assert!(outcome.solution.unwrap().islands.len() > 2);
        let others = |color: Color| colors.iter().filter(|&&other| other != color).count();
        let repeats =
            rows.iter().zip(&colors).flat_map(|(&row, &color)| vec![(row, color); others(color)]);
        let (rows, repeated): (Vec<_>, Vec<_>) = repeats.unzip();
        let plain =
            solve(&Instance::new(&rows, &repeated).unwrap(), &Options::default(), &budget).unwrap();
        let unit = (others(Color::Red) * others(Color::Blue)) as f64;
        assert_eq!([plain.status, outcome.status], [Status::Optimal; 2]);
        assert_eq!(plain.objective.map(|count| count / unit), outcome.objective);
    }
}

/// Shuffles draw from all ways to choose the red points, evenly, and each gets its optimum.
#[test]
fn shuffles_have_the_optima_of_all_labellings() {
    let points = [[0, 0], [9, 1], [4, 8], [4, 3], [6, 2], [2, 4], [7, 7]]
        .map(|point| point.map(Decimal::from));
    let with_reds = |reds: &[usize]| {
        let color = |point| if reds.contains(&point) { Color::Red } else { Color::Blue };
        Instance::new(&points, &(0..points.len()).map(color).collect_vec()).unwrap()
    };
    let optimum =
        |reds: &[usize]| best_value(&with_reds(reds), &balanced(), &mut Solution::default(), 0);
    let optima = (0..points.len()).combinations(3).map(|reds| optimum(&reds)).collect_vec();
    let mut options = balanced();
    options.shuffles = Some(1000);
    let outcome = solve(&with_reds(&[0, 3, 5]), &options, &Budget::default()).unwrap();
    let shuffles = outcome.solution.unwrap().shuffles.unwrap();

    assert_eq!((shuffles.score, shuffles.proved()), (optimum(&[0, 3, 5]), 1000));
    assert!(shuffles.scores.iter().all(|score| optima.contains(score)));
    let share = |scores: &[f64], least: f64| {
        scores.iter().filter(|&&score| score >= least).count() as f64 / scores.len() as f64
    };
    for &least in &optima {
        assert!((share(&shuffles.scores, least) - share(&optima, least)).abs() < 0.05);
    }
    assert!((shuffles.p_value - share(&optima, shuffles.score)).abs() < 0.05);
    assert_eq!(shuffles.p_range, [shuffles.p_value; 2]);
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
        let best = best_value(&instance, &Options::default(), &mut Solution::default(), 0);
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
