//! The pricer and the search against the list of all polygons.

use std::collections::HashMap;
use std::sync::Arc;

use itertools::Itertools;
use planopt_conformance::{distinct_points, seeded};
use planopt_kernel::geometry::{
    Edge, Point, SideTable, hull_boundary, triangulate, uniform_points,
};
use planopt_kernel::mip::Ledger;
use planopt_kernel::search::{Budget, Incumbent, Random};
use proptest::prelude::*;
use rand::Rng;

use super::model::{Multipliers, edge_row};
use super::node::{Node, Pace};
use super::pricing::Pricer;
use super::proof::corner_count;
use super::rays::PointId;
use super::rows::{DEGREE, Decision};
use super::{Guide, Model, Search};
use crate::methods::GOAL;
use crate::methods::partition::{Face, all_polygons, solution_of_faces};
use crate::methods::polygon_model::solve_listed;
use crate::{Claim, Decimal, Instance, Options, verify, verify_certificate};

fn budget() -> Budget {
    Budget::default().with_threads(1)
}

fn triangles(points: &[Point]) -> Vec<Face> {
    triangulate(points).into_iter().map(Vec::from).collect()
}

fn scattered(count: usize, side: u32, seed: u64) -> Instance {
    let points = uniform_points(count, side, &mut budget().with_seed(seed).random());
    Instance::new(&points.into_iter().map(|point| point.map(Decimal::from)).collect_vec()).unwrap()
}

/// Checks and keeps what the search finds. It has no heuristic, which would hide a wrong bound.
struct Witness<'a> {
    instance: &'a Instance,
    incumbent: Incumbent<Vec<Face>>,
}

impl Guide for Witness<'_> {
    fn offer(&self, faces: Vec<Face>) {
        let count = faces.len() as f64;
        let solution = solution_of_faces(self.instance, &faces).0;
        assert_eq!(verify(self.instance, &Options::default(), &solution), Ok(count));
        self.incumbent.offer(faces, count);
    }

    fn round(&self, _: &HashMap<Edge, f64>, _: &mut Random) {}

    fn interlude(&self) {}
}

/// Holds the search, from a triangulation, to the optimum of the listed model. Tells whether it left the root.
fn agrees_with_the_listed_model(instance: &Instance) -> bool {
    let points = instance.sites.shapes();
    let listed = Incumbent::new(GOAL);
    let table = SideTable::new(points).unwrap();
    solve_listed(&table, &hull_boundary(points).unwrap(), &budget(), &listed).unwrap();
    assert!(listed.is_settled());

    let witness = Witness { instance, incumbent: Incumbent::new(GOAL) };
    let start = triangles(points);
    witness.offer(start.clone());
    let budget = budget();
    let model = Model::new(points, &budget).unwrap();
    let polygons = all_polygons(&table, &budget).unwrap();
    assert_eq!(corner_count(&model), polygons.iter().map(Vec::len).sum::<usize>() as f64);
    let ledger = Ledger::default();
    let search = Search::new(&model, &start, &witness, Some(&ledger), &budget, &witness.incumbent);
    search.work(0, 1);
    let branches = !witness.incumbent.is_settled();
    search.work(0, usize::MAX);
    assert_eq!([witness.incumbent.bound(), witness.incumbent.value()], [listed.value(); 2]);
    // Each lesser claim takes the part of the tree that a run cut short would have.
    for least in [listed.value() as u32, listed.value() as u32 - 1] {
        let claim = Claim::AtLeast(least);
        let proof = ledger.certificate(crate::certified::input(instance), Some(claim)).unwrap();
        assert_eq!(verify_certificate(instance, &proof), Ok(claim));
    }
    branches
}

#[test]
fn the_search_alone_proves_what_the_listed_model_does_on_mid_sizes() {
    let sets = [12, 40, 1_000_000].into_iter().cartesian_product(0..4);
    let branched =
        sets.filter(|&(side, seed)| agrees_with_the_listed_model(&scattered(55, side, seed)));
    assert!(branched.count() >= 4);
}

#[test]
fn cuts_raise_the_bound() {
    let instance = scattered(90, 1_000_000, 1);
    let points = instance.sites.shapes();
    let model = Model::new(points, &budget()).unwrap();
    let mut pricer = Pricer::new(&model);
    let mut node = Node::root(&model, &triangles(points));
    let mut random = budget().random();
    assert_eq!(node.renew_cuts(&model, &mut random), 0);
    let mut relax = |node: &mut Node| {
        let pace = Pace { penalty: 0.6, sweeps: 10 };
        (0..60).for_each(|_| node.advance(&model, &mut pricer, pace, points.len(), None));
    };
    relax(&mut node);
    let uncut = node.hope.max(node.bound);
    assert!(node.renew_cuts(&model, &mut random) > 0);
    relax(&mut node);
    assert!(node.bound > uncut, "{} is not above {uncut}", node.bound);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_search_alone_proves_what_the_listed_model_does(points in distinct_points(4..=14)) {
        let rows = points.iter().map(|point| point.map(Decimal::from)).collect_vec();
        if let Ok(instance) = Instance::new(&rows) {
            agrees_with_the_listed_model(&instance);
        }
    }

    /// The multipliers are sixteenths, so that both sums are exact.
    #[test]
    fn the_bound_is_the_plain_sum_over_all_polygons(
        count in 9..22usize,
        side in prop::sample::select(vec![5, 9, 1000]),
        seed: u64,
        most_faces in 1..200usize,
    ) {
        let instance = scattered(count, side, seed);
        let model = Model::new(instance.sites.shapes(), &budget()).unwrap();
        let mut random = budget().with_seed(seed).random();
        let mut rows = model.plain_rows();
        for (id, rows) in model.rays.ids().zip(&mut rows) {
            let rows = Arc::make_mut(rows);
            let [cuts, decisions] = [3, 2].map(|most| random.random_range(-2..=most));
            let mut wedge = || random.random_range(0..model.rays.count(id));
            rows.set_cuts((0..cuts).map(|_| (0..5).map(|_| wedge()).collect()).collect());
            rows.decisions.extend((0..decisions).map(|_| Decision { wedges: [wedge(), wedge()], is_apart: wedge() % 2 == 0 }));
        }
        let mut y = Multipliers::of_degrees(&model);
        let mut sixteenths = || random.random_range(-6..=8) as f32 / 16.0;
        y.edges.fill_with(&mut sixteenths);
        y.points.as_flattened_mut().fill_with(|| std::array::from_fn(|_| sixteenths()).into());

        let edge = |tail, head| {
            let (row, sign) = edge_row(tail, head);
            sign * y.edges[row]
        };
        // What a point's rows pay a corner that holds the wedges for which `holds` does.
        let worth = |point: usize, holds: &dyn Fn(u16) -> bool, degree: f32, is_side: bool| {
            let [fixed, cuts] = y.points[point].map(|lanes| lanes.to_array());
            let is_odd = |cut: &Vec<u16>| is_side || cut.iter().filter(|&&wedge| holds(wedge)).count() % 2 == 1;
            let wedges = rows[point].wedges.iter().zip(fixed).filter(|entry| holds(*entry.0));
            let cuts = rows[point].cuts().iter().zip(cuts).filter(|entry| is_odd(entry.0));
            wedges.map(|entry| entry.1).chain(cuts.map(|entry| entry.1.max(0.0))).sum::<f32>() + degree * fixed[DEGREE].max(0.0)
        };
        let reduced_cost = |boundary: &[PointId]| {
            model.polygon(boundary).corners.iter().map(|at| {
                let own = worth(at.point.into(), &|wedge| at.sector.holds(wedge), if at.is_straight { 1.5 } else { 1.0 }, false);
                (!rows[at.point as usize].forbids(at.sector)).then(|| 0.5 - own - edge(at.point, at.next))
            }).sum::<Option<f32>>()
        };
        let mut hope = 1.0 - count as f32 + model.boundary.len() as f32 / 2.0;
        hope += model.boundary.iter().map(|&(a, b)| edge(a, b)).sum::<f32>();
        for (point, hull) in model.hull_sectors.iter().enumerate() {
            hope += worth(point, &|wedge| hull.is_none_or(|inside| inside.holds(wedge)), if hull.is_none() { 3.0 } else { 1.0 }, true);
        }
        let mut least = HashMap::<_, f32>::new();
        for polygon in all_polygons(&SideTable::new(&model.rays.points).unwrap(), &budget()).unwrap() {
            let boundary = polygon.iter().map(|&point| point as PointId).collect_vec();
            let last = model.polygon(&boundary).corners.iter().rfind(|at| !at.is_straight && at.point != boundary[0]).unwrap().point;
            let entry = least.entry((last, boundary[0])).or_default();
            *entry = entry.min(reduced_cost(&boundary).unwrap_or(0.0));
        }
        let bound = hope + least.into_values().sorted_by(f32::total_cmp).take(most_faces).sum::<f32>();

        let certificate = Pricer::new(&model).certify(&rows, &y, most_faces, 5);
        prop_assert_eq!([certificate.hope, certificate.bound], [hope, bound].map(f64::from));
        prop_assert_eq!(certificate.polygons.is_empty(), bound == hope);
        prop_assert!(certificate.polygons.iter().all(|boundary| reduced_cost(boundary).is_some_and(|cost| cost < 0.0)));
    }
}
