//! The solver against trying every set of quadrangles and every colouring.

use clap::ValueEnum;
use itertools::Itertools;
use planopt_conformance::{distinct_points, seeded};
use proptest::prelude::*;
use quadrangulation::{
    Budget, Claim, Color, Decimal, Generator, Instance, Method, Options, Outcome, Solution, Status,
    generate_tileable, solve, solve_certified, verify, verify_certificate,
};

fn area(points: &[[i64; 2]], [a, b, c]: [usize; 3]) -> i64 {
    let [a, b, c] = [a, b, c].map(|point| points[point]);
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn sides(corners: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    corners.iter().copied().circular_tuple_windows()
}

/// Every set of quadrangles with disjoint interiors that extends `chosen` and has the `missing` area.
fn tilings(
    points: &[[i64; 2]],
    rest: &[Vec<usize>],
    chosen: Vec<Vec<usize>>,
    missing: i64,
) -> Vec<Vec<Vec<usize>>> {
    if missing == 0 {
        return vec![chosen];
    }
    let is_beyond = |one: &[usize], other: &[usize]| {
        sides(one).any(|(a, b)| other.iter().all(|&c| area(points, [a, b, c]) <= 0))
    };
    let fitting = rest
        .iter()
        .enumerate()
        .filter(|(_, new)| chosen.iter().all(|old| is_beyond(old, new) || is_beyond(new, old)));
    let extend = |(index, q): (usize, &Vec<usize>)| {
        let size = area(points, [q[0], q[1], q[2]]) + area(points, [q[0], q[2], q[3]]);
        tilings(
            points,
            &rest[index + 1..],
            [&chosen[..], std::slice::from_ref(q)].concat(),
            missing - size,
        )
    };
    fitting.flat_map(extend).collect()
}

fn fewest_flips(points: &[[i64; 2]], reds: u32) -> Option<u32> {
    let n = points.len();
    let holds_only_its_corners = |corners: &Vec<usize>| {
        corners.iter().circular_tuple_windows().all(|(&a, &b, &c)| area(points, [a, b, c]) > 0)
            && (0..n).filter(|&c| sides(corners).all(|(a, b)| area(points, [a, b, c]) >= 0)).count()
                == 4
    };
    let quadrangles = (0..n)
        .permutations(4)
        .filter(|q| q.iter().min() == q.first())
        .filter(holds_only_its_corners)
        .collect_vec();
    let is_hull_side = |pair: &Vec<usize>| {
        let (low, high) =
            (points[pair[0]].min(points[pair[1]]), points[pair[0]].max(points[pair[1]]));
        (0..n).all(|c| {
            area(points, [pair[0], pair[1], c])
                >= i64::from(
                    low < points[c] && points[c] < high && area(points, [pair[0], pair[1], c]) == 0,
                )
        })
    };
    let hull: i64 = (0..n)
        .permutations(2)
        .filter(is_hull_side)
        .map(|pair| area(points, [0, pair[0], pair[1]]))
        .sum();
    let flips = |tiling: Vec<Vec<usize>>| {
        let is_proper = |set: &u32| {
            tiling.iter().flat_map(|q| sides(q)).all(|(a, b)| set >> a & 1 != set >> b & 1)
        };
        (0..1 << n).filter(is_proper).map(|set| (set ^ reds & ((1 << n) - 1)).count_ones()).min()
    };
    tilings(points, &quadrangles, Vec::new(), hull)
        .into_iter()
        .filter(|_| hull > 0)
        .filter_map(flips)
        .min()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn auto_matches_exhaustive_search(points in distinct_points(1..=10), reds: u32, is_colored in prop::bool::weighted(0.8)) {
        let colors = (0..points.len()).map(|i| if reds >> i & 1 == 1 { Color::Red } else { Color::Blue }).collect_vec();
        let rows = points.iter().map(|point| point.map(Decimal::from)).collect_vec();
        let instance = Instance::new(&rows, is_colored.then_some(&colors)).unwrap();
        let outcome = solve(&instance, &Options::default(), &Budget::default().with_threads(1)).unwrap();
        let expected = fewest_flips(&points, reds).map(|flips| if is_colored { flips.into() } else { 0.0 });
        prop_assert_eq!(outcome.status, if expected.is_some() { Status::Optimal } else { Status::Infeasible });
        prop_assert_eq!(outcome.objective, expected);
        prop_assert_eq!(outcome.solution.map(|solution| verify(&instance, &Options::default(), &solution).unwrap()), expected);

        let certified = solve_certified(&instance, &Options::default(), &Budget::default().with_threads(1)).unwrap();
        let mut proof = certified.certificate.unwrap();
        prop_assert_eq!(verify_certificate(&instance, &proof), Ok(expected.map_or(Claim::Infeasible, |flips| Claim::AtLeast(flips as u32))));
        if let Some(flips) = expected {
            proof.claim = Claim::AtLeast(flips as u32 + 1);
            prop_assert!(verify_certificate(&instance, &proof).is_err());
        }
    }
}

/// Sets that have a quadrangulation are rare, so these come from the generator.
fn tileable(points: usize, side: u32, seed: u64) -> (Vec<[i64; 2]>, u32, Instance) {
    let mut generator = Generator::default();
    (generator.points, generator.side) = (points, side);
    let (rows, colors) = generate_tileable(&generator, seed).unwrap();
    let reds = colors.iter().positions(|&color| color == Color::Red).map(|row| 1 << row).sum();
    let points = rows.iter().map(|row| row.map(|x| x.to_f64() as i64)).collect();
    (points, reds, Instance::new(&rows, Some(&colors)).unwrap())
}

fn outcome(instance: &Instance, method: Method) -> Outcome<Solution> {
    let mut options = Options::default();
    options.method = method;
    let outcome = solve(instance, &options, &Budget::default()).unwrap();
    let checked =
        outcome.solution.as_ref().map(|solution| verify(instance, &options, solution).unwrap());
    assert_eq!(checked, outcome.objective);
    outcome
}

const EXACT: [Method; 3] = [Method::Auto, Method::Natural, Method::SetPartition];

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_method_agrees_on_a_tileable_set(count in 8..=11usize, side in prop_oneof![Just(5), Just(1000)], seed: u64) {
        let (points, reds, instance) = tileable(count, side, seed);
        let fewest = f64::from(fewest_flips(&points, reds).unwrap());
        for &method in Method::value_variants() {
            let Outcome { status, objective, bound, .. } = outcome(&instance, method);
            prop_assert!(bound.unwrap() <= fewest && fewest <= objective.unwrap_or(fewest), "{method:?}");
            prop_assert!(status == Status::Optimal || !EXACT.contains(&method), "{method:?}");
        }
    }

    #[test]
    fn only_exact_methods_report_infeasibility(points in distinct_points(3..=10)) {
        prop_assume!(fewest_flips(&points, 0).is_none());
        let instance = Instance::new(&points.iter().map(|point| point.map(Decimal::from)).collect_vec(), None).unwrap();
        for &method in Method::value_variants() {
            let expected = if EXACT.contains(&method) { Status::Infeasible } else { Status::Unknown };
            prop_assert_eq!(outcome(&instance, method).status, expected, "{:?}", method);
        }
    }
}

#[test]
fn the_models_agree_on_larger_sets_and_each_heuristic_finds_something() {
    let instances = (0..8).map(|seed| tileable(12 + 2 * seed as usize, 1000, seed).2).collect_vec();
    let values =
        |method| instances.iter().map(|instance| outcome(instance, method).objective).collect_vec();
    assert_eq!(values(Method::Auto), values(Method::SetPartition));
    for &method in Method::value_variants().iter().filter(|method| !EXACT.contains(method)) {
        let lattice = (0..9).map(|i| [i % 3, i / 3].map(Decimal::from)).collect_vec();
        assert_eq!(
            outcome(&Instance::new(&lattice, None).unwrap(), method).objective,
            Some(0.0),
            "{method:?}"
        );
    }
}
