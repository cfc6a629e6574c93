//! The sieve and the island model against exhaustive search, without the local search that would hide a fault.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_conformance::{lattice_points, seeded};
use planopt_kernel::geometry::random_color;
use planopt_kernel::search::Goal;
use proptest::prelude::*;
use rand::Rng as _;

use super::*;
use crate::methods::forest::Forest;
use crate::methods::islands::{Island, members, only};
use crate::{Color, Decimal, Generator, Options, generate, verify};

proptest! {
    #![proptest_config(seeded(400))]

    /// Local search does not depend on the model, so what it reaches, the model must reach too.
    #[test]
    fn the_model_alone_reaches_what_local_search_does(points in lattice_points(1..=20), reds: u32, balanced: bool) {
        let (instance, options) = (colored(&points, reds), options(balanced));
        let (places, budget) = (Places::new(&instance, &options), Budget::default());
        let [by_model, by_cuts] = [(); 2].map(|()| with_whole(&places));
        for incumbent in [&by_model, &by_cuts] {
            incumbent.tighten(if places.points().len() > 1 { points.len() as f64 } else { incumbent.value() });
        }
        prove(&Geometry::new(&places).unwrap(), &mut Ceilings::new(&places), 0, &budget, &by_model);
        improve(&places, 10, &mut budget.random(), &budget, &by_cuts);
        prop_assert!(by_model.is_settled());
        prop_assert!((by_cuts.value()..=places.score(places.counting_bound())).contains(&by_model.value()));
        for (solution, value) in [by_model, by_cuts].iter().filter_map(Incumbent::best) {
            prop_assert_eq!(verify(&instance, &options, &solution), Ok(value));
        }
    }
}

fn options(balanced: bool) -> Options {
    Options { balanced, ..Options::default() }
}

/// An incumbent that has the partition into one island.
fn with_whole(places: &Places) -> Incumbent<Solution> {
    let incumbent = Incumbent::new(Goal::HEAVIEST);
    places.offer_whole(&incumbent);
    incumbent
}

/// The value of the best red and blue island that make a partition, from every split.
fn best_split(geometry: &Geometry<'_>) -> i64 {
    let weights = geometry
        .splits()
        .map(|side| [side, geometry.all & !side].map(|side| geometry.weight(side)));
    weights
        .filter(|[a, b]| a.signum() != b.signum())
        .map(|[a, b]| a.abs().min(b.abs()))
        .max()
        .unwrap_or(0)
}

/// Each point up to `most` times. Balanced weights then have many digits.
fn repeated(instance: &Instance, most: usize, seed: u64) -> Instance {
    let mut random = Budget::default().with_seed(seed).random();
    let rows = (0..instance.point_count()).flat_map(|row| vec![row; random.random_range(1..=most)]);
    let (points, colors): (Vec<_>, _) =
        rows.map(|row| (instance.points[row], instance.colors[row])).unzip();
    Instance { points: points.into(), colors, grid: instance.grid }
}

/// The islands by their definition: the sets that hold every place in their hull.
fn all_islands(geometry: &Geometry<'_>) -> Vec<Island> {
    let count = geometry.points().len();
    let holds_its_hull = |&set: &Island| {
        let corners = members(set).collect_vec();
        let mut triples = corners.iter().cartesian_product(&corners).cartesian_product(&corners);
        triples.all(|((&a, &b), &c)| {
            let inside = geometry.left_of(a, b) & geometry.left_of(b, c) & geometry.left_of(c, a);
            (geometry.segment(a, b) | inside) & !set == 0
        })
    };
    (1..1u32 << count).map(Island::from).filter(holds_its_hull).collect()
}

fn colored(points: &[[i64; 2]], reds: u32) -> Instance {
    let colors = (0..points.len())
        .map(|i| if reds >> i & 1 == 1 { Color::Red } else { Color::Blue })
        .collect_vec();
    Instance::new(&points.iter().map(|p| p.map(Decimal::from)).collect_vec(), &colors).unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_forest_holds_each_island_once_and_the_sieve_and_the_bound_keep_every_partition(points in lattice_points(2..=11), reds: u32, sixteenths in 1..=5i64, balanced: bool, most in prop::sample::select(vec![1, 1, 200])) {
        let (instance, options) = (repeated(&colored(&points, reds), most, reds.into()), options(balanced));
        let (places, budget) = (Places::new(&instance, &options), Budget::default().with_threads(1));
        let target = (places.totals().iter().sum::<i64>() * sixteenths / 16).max(1);
        let geometry = &Geometry::new(&places).unwrap();
        if places.points().len() < 2 { return Ok(()) }
        let mut heavy = all_islands(geometry);
        heavy.retain(|&island| geometry.weight(island).abs() >= target);
        let (forest, _) = Forest::new(geometry, &geometry.directions(), &budget).unwrap();
        let mut listed = Vec::new();
        for forest in [forest.negated(), forest] {
            let _ = forest.for_each_island(geometry, target, &mut |island| { listed.push(island); ControlFlow::Continue(()) });
        }
        prop_assert_eq!(&listed.into_iter().sorted().collect_vec(), &heavy);

        // Each partition, by giving the first free place each island in turn.
        let sieve = Sieve::new(geometry, &budget).unwrap();
        let kept = sieve.islands(target, &budget).unwrap();
        let bound = Ceilings { split: best_split(geometry), islands: sieve.heaviest() }.bound(&places);
        let mut open = vec![Vec::new()];
        let distinct = Instance { points: places.points().into(), colors: vec![Color::Red; places.points().len()], grid: instance.grid };
        while let Some(chosen) = open.pop() {
            let free = chosen.iter().fold(geometry.all, |free, island: &Island| free & !*island);
            let Some(first) = members(free).next() else {
                let is_valid = || {
                    let islands = chosen.iter().map(|&island| members(island).collect()).collect();
                    verify(&distinct, &options, &Solution { islands, ..Solution::default() }).is_ok()
                };
                prop_assert!(chosen.iter().all(|island| kept.contains(island)) || !is_valid());
                prop_assert!(chosen.iter().any(|&island| geometry.weight(island).abs() <= bound) || !is_valid());
                continue;
            };
            let fitting = heavy.iter().filter(|&&island| island & !free == 0 && island & only(first) != 0);
            open.extend(fitting.map(|&island| [&chosen[..], &[island]].concat()));
        }
    }
}

/// These need several words for a set and several vectors for its losses.
#[test]
fn the_sieve_keeps_a_good_partition_of_a_large_set() {
    for (points, side, balanced) in
        [(40, 8, false), (50, 1_000_000, false), (135, 14, false), (61, 1_000_000, true)]
    {
        let options = options(balanced);
        let (rows, colors) =
            generate(&Generator { points, side, patches: Some(30), ..Generator::default() }, 1);
        let (instance, budget, incumbent) = (
            Instance::new(&rows, &colors).unwrap(),
            Budget::default(),
            Incumbent::new(crate::methods::goal(&options)),
        );
        search(&instance, &options, &budget, &incumbent).unwrap();
        let ((solution, value), places) =
            (incumbent.best().unwrap(), Places::new(&instance, &options));
        let geometry = Geometry::new(&places).unwrap();
        let kept =
            Sieve::new(&geometry, &budget).unwrap().islands(places.weight(value), &budget).unwrap();
        assert!(
            solution
                .islands
                .iter()
                .all(|rows| kept.contains(&rows.iter().copied().map(only).sum()))
        );
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    /// Spread out and nudged, the lattice has places that floating point cannot tell from collinear.
    #[test]
    fn the_best_line_is_the_best_of_all_splits(points in lattice_points(1..=30), reds: u32, balanced: bool, is_nudged: bool, work in 0..2000usize) {
        let nudged = |(row, point): (usize, &[i64; 2])| point.map(|x| if is_nudged { (x << 57) + row as i64 % 3 } else { x });
        let instance = colored(&points.iter().enumerate().map(nudged).collect_vec(), reds);
        let places = Places::new(&instance, &options(balanced));
        let best = best_split(&Geometry::new(&places).unwrap());
        let (incumbent, mut ceilings) = (with_whole(&places), Ceilings::new(&places));
        let expected = best.max(places.weight(incumbent.value()));
        for work in [work, usize::MAX] {
            best_line::search(&places, &mut ceilings, work, &Budget::default(), &incumbent);
            prop_assert!(ceilings.split >= best);
        }
        prop_assert!(ceilings.split <= expected);
        let (solution, value) = incumbent.best().unwrap();
        prop_assert_eq!(value, places.score(expected));
        prop_assert_eq!(verify(&instance, &options(balanced), &solution), Ok(value));
    }
}

#[test]
fn the_best_line_is_found_in_convex_position_without_trying_them_all() {
    for (count, seed) in (0..20).map(|seed| (30 + 5 * seed, seed)).chain([(3000, 0)]) {
        let mut random = Budget::default().with_seed(seed).random();
        let parabola = (0..count as i64).map(|x| [x, x * x].map(Decimal::from)).collect_vec();
        let colors = parabola.iter().map(|_| random_color(&mut random)).collect_vec();
        let places = Places::new(&Instance::new(&parabola, &colors).unwrap(), &options(true));
        let (incumbent, mut ceilings) = (with_whole(&places), Ceilings::new(&places));
        best_line::search(&places, &mut ceilings, 1 << 25, &Budget::default(), &incumbent);
        // A line cuts off a run of neighbours.
        let sums = places.weights().iter().scan(0, |sum, weight| {
            *sum += weight;
            Some(*sum)
        });
        let (least, most) = sums.minmax().into_option().unwrap();
        assert_eq!([places.weight(incumbent.value()), ceilings.split], [most - least; 2]);
    }
}

/// The ceilings that samples of this size give.
fn by_samples(places: &Places, size: usize) -> [i64; 2] {
    let mut ceilings = Ceilings::new(places);
    heaviest::lower_ceilings(
        places,
        &mut ceilings,
        size,
        &Budget::default(),
        &Incumbent::new(Goal::HEAVIEST),
    );
    ceilings.islands
}

proptest! {
    #![proptest_config(seeded(120))]

    /// The forest is held against the definition of an island above.
    #[test]
    fn samples_bound_the_heaviest_islands(points in 2..=45usize, side in prop::sample::select(vec![7, 1000]), most in prop::sample::select(vec![1, 1, 400]), size in 1..=20usize, balanced: bool, seed: u64) {
        let (rows, colors) = generate(&Generator { points, side, ..Generator::default() }, seed);
        let instance = repeated(&Instance::new(&rows, &colors).unwrap(), most, seed);
        let places = Places::new(&instance, &options(balanced));
        let geometry = Geometry::new(&places).unwrap();
        let exact = Sieve::new(&geometry, &Budget::default()).unwrap().heaviest();
        // Each weight may be rounded up by one part in four million of them all.
        let rounding = places.totals().iter().sum::<i64>() / (1 << 22) * points as i64;
        let [whole, sampled] = [points, size].map(|size| by_samples(&places, size));
        for color in 0..2 {
            prop_assert!((exact[color]..=exact[color] + rounding).contains(&whole[color]));
            prop_assert!(exact[color] <= sampled[color]);
        }
    }
}

#[test]
fn the_bound_for_many_mixed_places_is_far_below_the_counts() {
    let (rows, colors) = generate(&Generator { points: 600, ..Generator::default() }, 1);
    let instance = Instance::new(&rows, &colors).unwrap();
    for options in [false, true].map(options) {
        let places = Places::new(&instance, &options);
        let (incumbent, mut ceilings) = (with_whole(&places), Ceilings::new(&places));
        for effort in Effort::levels().take(2) {
            effort.spend(&places, &mut ceilings, &Budget::default(), &incumbent);
        }
        assert!(incumbent.value() < incumbent.bound());
        assert!(3 * places.weight(incumbent.bound()) < places.counting_bound());
    }
}
