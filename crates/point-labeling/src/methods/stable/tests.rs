//! Elimination, regions and cuts against exhaustive search.

use itertools::Itertools;
use planopt_kernel::search::{Budget, Random};
use rand::Rng;
use rand::seq::SliceRandom;

use super::cutting::Cutting;
use super::elimination::{Aim, Elimination};
use super::order::{MAX_WIDTH, Order};
use super::parity::violated_cuts;
use super::prices::{Prices, Relaxation};
use super::regions::Regions;
use super::{Graph, Model, Point, Role, Row};

const UNIT: i64 = 1000;

/// Points with two vertices each, at most 64 of them, and edges between points whose numbers are within `reach`.
/// With `fallbacks`, a point's second vertex is that of its first.
fn model(count: usize, reach: usize, density: f64, fallbacks: bool, random: &mut Random) -> Model {
    let mut edges = (0..count).map(|point| (2 * point, 2 * point + 1)).collect_vec();
    for (a, b) in
        (0..2 * count).tuple_combinations().filter(|(a, b)| (1..=reach).contains(&(b / 2 - a / 2)))
    {
        if random.random_bool(density) {
            edges.push((a, b));
            edges.extend(
                [(a, b & !1), (a & !1, b), (a & !1, b & !1)].into_iter().filter(|_| fallbacks),
            );
        }
    }
    let mut neighbours = vec![Vec::new(); 2 * count];
    for (a, b) in edges.into_iter().unique() {
        neighbours[a].push(b as u32);
        neighbours[b].push(a as u32);
    }
    let most = random.random_range(1..6);
    let values = (0..2 * count).map(|_| UNIT * random.random_range(1..=most)).collect();
    let role = |vertex: u32| match vertex % 2 {
        _ if !fallbacks => Role::Alone,
        0 => Role::Above(vertex + 1),
        _ => Role::Below(vertex - 1),
    };
    let all = 0..2 * count as u32;
    Model {
        graph: Graph { values, roles: all.clone().map(role).collect(), neighbours },
        points: all
            .clone()
            .step_by(2)
            .map(|first| Point { vertices: first..first + 2, bonus: 0, weight: UNIT })
            .collect(),
        point_of: all.map(|vertex| vertex / 2).collect(),
        unit: UNIT,
    }
}

/// Tries the first open vertex both ways, and remembers the result for each set of open ones.
fn optimum(graph: &Graph) -> i64 {
    fn best(graph: &Graph, open: u128, known: &mut rustc_hash::FxHashMap<u128, i64>) -> i64 {
        if let Some(&value) = known.get(&open) {
            return value;
        }
        let first = open.trailing_zeros() as usize;
        let rest = open & (open - 1);
        let left = graph.neighbours[first].iter().fold(rest, |left, other| left & !(1 << other));
        let value = best(graph, rest, known).max(graph.values[first] + best(graph, left, known));
        known.insert(open, value);
        value
    }
    best(graph, u128::MAX >> (128 - graph.values.len()), &mut [(0, 0)].into_iter().collect())
}

fn prices(model: &Model, rounds: usize) -> Prices {
    let mut relaxation = Relaxation::new(model);
    (0..rounds).for_each(|_| relaxation.advance(model, &Budget::default().with_threads(1), &mut 0));
    relaxation.prices(model).unwrap()
}

fn is_stable(graph: &Graph, set: &[u32]) -> bool {
    set.iter()
        .tuple_combinations()
        .all(|(&a, b)| a != *b && !graph.neighbours[a as usize].contains(b))
}

#[test]
fn elimination_brackets_the_optimum_and_meets_it_with_a_wide_beam() {
    let budget = Budget::default();
    let mut random = budget.random();
    let mut cramped = 0;
    for case in 0..240 {
        let fallbacks = case % 2 == 0;
        let model = model(20, 20, if fallbacks { 0.07 } else { 0.15 }, fallbacks, &mut random);
        let graph = &model.graph;
        let expected = optimum(graph);
        let cliques = &prices(&model, case % 5 * 2).cliques;
        let mut order = Order::new(graph, MAX_WIDTH, &budget, &mut 0).unwrap();
        // Slots far apart take every size of mask.
        let stride = [1, 4, 8, 13][case / 2 % 4];
        order.slots.iter_mut().for_each(|slot| *slot *= stride);
        order.width *= stride;
        for (beam, aim) in [2, 20, 100_000].into_iter().cartesian_product([Aim::Set, Aim::Bound]) {
            let floor = expected - random.random_range(0..4) * UNIT;
            let finding = Elimination { graph, cliques, order: &order, beam, floor, aim }
                .run(&budget, &mut 0)
                .unwrap();
            assert!(finding.value <= expected && expected <= finding.bound, "case {case}");
            assert!(
                finding.set.is_none_or(|set| is_stable(graph, &set) && graph.value(&set) > floor)
            );
            assert!(beam < 100_000 || finding.value == finding.bound);
            cramped += usize::from(beam == 20 && finding.value < finding.bound);
        }
    }
    assert!(cramped >= 50, "only {cramped} searches had tables of any size");
}

#[test]
fn the_losses_of_regions_never_cut_off_the_optimum() {
    let budget = Budget::default();
    let mut random = budget.random();
    let mut useful = 0;
    for case in 0..60 {
        let fallbacks = case % 2 == 0;
        let model = model(64, 5, if fallbacks { 0.12 } else { 0.25 }, fallbacks, &mut random);
        let expected = optimum(&model.graph);
        let prices = prices(&model, 4 + case % 8);
        let mut regions = Regions::new(&model, &prices);
        let mut found = None;
        let mut before_whole = 0;
        while let Some(job) = regions.take(usize::MAX) {
            before_whole = regions.loss();
            let mut work = 0;
            let losses = job.run(&model, &prices, expected - UNIT, &budget, &mut work).unwrap();
            regions.finish(&job, &losses, work);
            assert!(prices.ceiling - regions.loss() >= expected, "case {case}");
            found = losses.set.or(found);
        }
        assert_eq!(prices.ceiling - regions.loss(), expected);
        assert!(found.is_some_and(
            |set| is_stable(&model.graph, &set) && model.graph.value(&set) == expected
        ));
        useful += usize::from(before_whole > UNIT / 4);
    }
    assert!(useful >= 20, "only {useful} cases had losses in their regions");
}

/// The rows start as the edges, and each round's cuts join them, so cuts of cuts are tried too.
#[test]
fn no_set_violates_a_cut() {
    let mut random = Budget::default().random();
    let mut count = 0;
    let mut weighted = 0;
    for _ in 0..60 {
        let mut graph = model(12, 12, 0.2, false, &mut random).graph;
        let ends = graph
            .neighbours
            .iter()
            .zip(0..)
            .flat_map(|(near, a)| near.iter().map(move |&b| (a, b)));
        let mut rows =
            ends.filter(|(a, b)| a < b).map(|(a, b)| Row::of_clique(vec![a, b])).collect_vec();
        for _ in 0..4 {
            let shares = (0..24).map(|_| random.random_range(0.495..0.5)).collect_vec();
            rows.shuffle(&mut random);
            for cut in violated_cuts(&rows, &shares, &mut random, &mut 0) {
                graph.values.fill(0);
                cut.members.iter().for_each(|&vertex| graph.values[vertex as usize] += 1);
                assert!(optimum(&graph) <= i64::from(cut.limit) && cut.slack(&shares) < 0.0);
                count += 1;
                weighted += usize::from(!cut.members.iter().all_unique());
                rows.push(cut);
            }
        }
    }
    assert!(count >= 500 && weighted >= 10, "only {count} cuts, {weighted} with weights");
}

#[test]
fn cuts_lower_the_ceiling_and_never_cut_off_the_optimum() {
    let budget = Budget::default().with_threads(1);
    let mut random = budget.random();
    let mut useful = 0;
    for case in 0..60 {
        let fallbacks = case % 2 == 0;
        let model = model(24, 24, if fallbacks { 0.05 } else { 0.12 }, fallbacks, &mut random);
        let expected = optimum(&model.graph);
        let mut relaxation = Relaxation::new(&model);
        (0..12).for_each(|_| relaxation.advance(&model, &budget, &mut 0));
        let ceiling = relaxation.prices(&model).unwrap().ceiling;
        let mut cutting = Cutting::new(relaxation, ceiling, &budget);
        (0..15).for_each(|_| cutting.advance(&model, &budget, &mut 0));
        assert!(cutting.bound() >= expected, "case {case}");
        useful += usize::from(cutting.bound() < ceiling - UNIT / 4);
    }
    assert!(useful >= 15, "cuts were of use in only {useful} cases");
}
