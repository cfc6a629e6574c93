//! The fastest route: local search from the best of a few starts, then the polygon model, beside which the
//! search goes on. A set with too many points for the model has the search alone, under the degree bound.

mod annealing;
mod crossover;
mod degree_bound;
mod local_search;
mod mesh;
mod priced;
pub mod region;
mod sides;
mod starts;
mod windows;

use std::collections::HashMap;

use parking_lot::Mutex;
use planopt_kernel::geometry::{
    Edge, SideTable, greedy_triangulation, hull_boundary, rank_of, triangulate,
};
use planopt_kernel::mip::Ledger;
use planopt_kernel::search::{Budget, Incumbent, Random};

use self::annealing::anneal;
use self::degree_bound::DegreeBound;
use self::local_search::LocalSearch;
use self::priced::{Guide, Model, Search};
use super::partition::{Face, solution_of_faces};
use crate::{Instance, Solution};

/// On points along a curve, the Delaunay triangulation takes quadratic time and cannot be stopped. So a set of
/// more points than this gets a poorer partition first, from a sweep.
const MAX_UNSWEPT: usize = 5000;

/// Before the model, the local search gets a sweep for each pair of points, up to so many. A small model is solved
/// sooner than a good partition is found without it.
const MAX_OPENING: usize = 20_000;

/// The local search and the degree bound take turns of so many sweeps and so many pairs of points. At 100,000
/// points, where the bound needs many turns, those take about as long.
const TURN_SWEEPS: usize = 600;
const TURN_PAIRS: usize = 200_000_000;

/// A rounded relaxation is polished for so many cycles of so many sweeps.
const POLISHING_CYCLES: usize = 20;
const POLISHING_SWEEPS: usize = 200;

/// If the root leaves a gap of more faces a proof is unlikely, and all threads but one stay with the local search.
const MAX_PROVABLE_GAP: f64 = 5.0;

pub fn search(
    instance: &Instance,
    ledger: Option<&Ledger>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) {
    let points = instance.sites.shapes();
    let boundary = hull_boundary(points).expect("an instance's hull has an interior");
    let offer = |(solution, faces)| _ = incumbent.offer(solution, faces);
    let is_over = || incumbent.is_settled() || budget.is_spent();
    let count = |degrees: &DegreeBound| {
        let least = degrees.least_faces() as f64;
        ledger.inspect(|ledger| ledger.count(points.len(), least));
        incumbent.tighten(least);
    };
    incumbent.enter_phase("local search");
    let mut degrees = DegreeBound::new(points, &boundary);
    count(&degrees);
    if points.len() > MAX_UNSWEPT {
        offer(solution_of_faces(instance, starts::swept(points, starts::UP)));
        if is_over() {
            return;
        }
    }
    let triangles = triangulate(points);
    offer(solution_of_faces(instance, starts::thinned(points, &triangles, None)));
    starts::along_lines(points, &triangles, budget)
        .into_iter()
        .for_each(|faces| offer(solution_of_faces(instance, faces)));
    if is_over() {
        return;
    }
    let mut local = LocalSearch::new(instance, budget, incumbent);
    let opening = MAX_OPENING.min(points.len().pow(2) / 2);
    while !degrees.is_done() && !is_over() {
        local.run(opening.min(TURN_SWEEPS), budget, incumbent);
        degrees.advance(TURN_PAIRS, budget);
        count(&degrees);
    }
    local.run(opening, budget, incumbent);
    if is_over() {
        return;
    }
    match Model::new(points, budget) {
        Some(model) => prove(instance, &model, local, ledger, budget, incumbent),
        None => local.run(usize::MAX, budget, incumbent),
    }
}

/// Searches the model's tree, with the local search beside it.
fn prove(
    instance: &Instance,
    model: &Model,
    local: LocalSearch<'_>,
    ledger: Option<&Ledger>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) {
    incumbent.enter_phase("polygon model");
    let start = local.fork(budget);
    let guide = LocalGuide {
        local: Mutex::new(local),
        table: SideTable::new(instance.sites.shapes()),
        sweeps: model.point_count(),
        budget: budget.clone().with_threads(1),
        incumbent,
    };
    let search = Search::new(model, start.faces(), &guide, ledger, budget, incumbent);
    let improve = |budget: &Budget| start.fork(budget).run(usize::MAX, budget, incumbent);
    budget.with_helpers(improve, |_| {
        search.work(0, 1);
        if incumbent.value() - incumbent.bound() > MAX_PROVABLE_GAP {
            search.work(0, usize::MAX);
        }
    });
    budget.map(budget.threads(), |worker| search.work(worker, usize::MAX));
}

/// The local search, as the tree sees it.
struct LocalGuide<'a> {
    local: Mutex<LocalSearch<'a>>,
    /// What rounding needs, if the set is small enough.
    table: Option<SideTable<'a>>,
    /// The sweeps of an interlude. One for each point gives it about a fifth of the time.
    sweeps: usize,
    budget: Budget,
    incumbent: &'a Incumbent<Solution>,
}

impl Guide for LocalGuide<'_> {
    fn offer(&self, faces: Vec<Face>) {
        self.local.lock().absorb(faces, self.incumbent);
    }

    fn round(&self, values: &HashMap<Edge, f64>, random: &mut Random) {
        let Some(table) = &self.table else { return };
        let rank = |edge| rank_of(values.get(&edge).copied().unwrap_or(0.0));
        let triangles = greedy_triangulation(table, rank);
        let points = table.points();
        self.offer(anneal(
            points,
            triangles,
            POLISHING_CYCLES,
            POLISHING_SWEEPS,
            random,
            &self.budget,
        ));
    }

    fn interlude(&self) {
        if let Some(mut local) = self.local.try_lock() {
            local.run(self.sweeps, &self.budget, self.incumbent);
        }
    }
}
