//! The fastest route: local search from the best of a few starts, then the polygon model, beside which the
//! search goes on. A set with too many polygons has the search alone, under the degree bound.

mod annealing;
mod degree_bound;
mod mesh;
mod polygon_model;
mod starts;
mod windows;

use parking_lot::Mutex;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{SideTable, hull_boundary, triangulate};
use planopt_kernel::search::{Budget, Incumbent, Random};
use rand::Rng;

use self::polygon_model::PolygonModel;
use self::windows::Treatment;
use super::partition::{self, Face, solution_of_faces};
use crate::{Instance, Solution};

/// On points along a curve, the Delaunay triangulation takes quadratic time and cannot be stopped. So a set of
/// more points than this gets a poorer partition first, from a sweep.
const MAX_UNSWEPT: usize = 5000;

/// Before the model, the local search gets a sweep for so many pairs of points, up to `MAX_OPENING`. A small
/// model is solved sooner than a good partition is found without it.
const PAIRS_PER_SWEEP: usize = 2;
const MAX_OPENING: usize = 10_000;

/// So many of those sweeps come before the degree bound, which can take a second. They bring most of the gain.
const BEFORE_DEGREES: usize = 300;

/// At each node of the model's tree, the local search gets a sweep for so many polygons.
const POLYGONS_PER_SWEEP: usize = 250;

/// With more polygons a proof is unlikely, and all threads but one go to the local search.
const MAX_PROVABLE: usize = 700_000;

/// The sweeps of annealing in the first round grow by a factor up to `QUICK_SWEEPS`, and then by a few in
/// each round up to `MAX_SWEEPS`.
const FIRST_SWEEPS: f64 = 20.0;
const GROWTH: f64 = 1.3;
const QUICK_SWEEPS: f64 = 500.0;
const MORE_SWEEPS: usize = 50;
const MAX_SWEEPS: usize = 5000;

/// The faces in an annealed window, and in an exact one.
const ANNEALED_SIZE: usize = 100;
const EXACT_SIZE: usize = 16;

/// Every so many rounds are exact.
const EXACT_INTERVAL: usize = 20;

pub fn search(
    instance: &Instance,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let points = instance.sites.shapes();
    let boundary = hull_boundary(points).expect("an instance's hull has an interior");
    let offer = |(solution, faces)| _ = incumbent.offer(solution, faces);
    incumbent.enter_phase("local search");
    incumbent.tighten(degree_bound::least_faces(points, &boundary, 0, budget) as f64);
    if points.len() > MAX_UNSWEPT {
        offer(solution_of_faces(instance, starts::swept(points, starts::UP)));
        if incumbent.is_settled() || budget.is_spent() {
            return Ok(());
        }
    }
    let triangles = triangulate(points);
    offer(solution_of_faces(instance, starts::thinned(points, &triangles, None)));
    starts::along_lines(points, &triangles, budget)
        .into_iter()
        .for_each(|faces| offer(solution_of_faces(instance, faces)));
    let mut local = LocalSearch::new(instance, budget);
    let opening = MAX_OPENING.min(points.len().pow(2) / 2 / PAIRS_PER_SWEEP);
    local.run(opening.min(BEFORE_DEGREES), budget, incumbent);
    incumbent.tighten(
        degree_bound::least_faces(points, &boundary, degree_bound::MAX_POINTS, budget) as f64,
    );
    local.run(opening.saturating_sub(BEFORE_DEGREES), budget, incumbent);

    let finish = |faces| solution_of_faces(instance, faces).0;

    match SideTable::new(points)
        .filter(|_| !incumbent.is_settled())
        .and_then(|table| PolygonModel::new(table, boundary, &finish, budget))
    {
        Some(model) => {
            incumbent.enter_phase("polygon model");
            let (local, single) = (Mutex::new(local), budget.clone().with_threads(1));
            let sweeps = model.polygon_count() / POLYGONS_PER_SWEEP;
            let interlude = || {
                if let Some(mut local) = local.try_lock() {
                    local.run(sweeps, &single, incumbent);
                }
            };
            if model.polygon_count() <= MAX_PROVABLE {
                return model.solve(budget.threads(), &interlude, incumbent);
            }
            let search = |budget: &Budget| {
                LocalSearch::new(instance, budget).run(usize::MAX, budget, incumbent)
            };
            budget.with_helpers(search, |_| model.solve(1, &interlude, incumbent))
        }
        None => {
            local.run(usize::MAX, budget, incumbent);
            Ok(())
        }
    }
}

/// Improves the incumbent, and takes up what others find meanwhile.
struct LocalSearch<'a> {
    instance: &'a Instance,
    faces: Vec<Face>,
    round: usize,
    /// The sweeps that it has been given and has not used.
    credit: usize,
    random: Random,
}

impl<'a> LocalSearch<'a> {
    fn new(instance: &'a Instance, budget: &Budget) -> Self {
        Self { instance, faces: Vec::new(), round: 0, credit: 0, random: budget.random() }
    }

    fn run(&mut self, sweeps: usize, budget: &Budget, incumbent: &Incumbent<Solution>) {
        let Self { instance, faces, round, credit, random } = self;
        *credit = credit.saturating_add(sweeps);
        while !budget.is_spent() && !incumbent.is_settled() {
            let quick = QUICK_SWEEPS.min(FIRST_SWEEPS * GROWTH.powf(*round as f64)) as usize;
            let sweeps = MAX_SWEEPS.min(quick + MORE_SWEEPS * round.saturating_sub(EXACT_INTERVAL));
            let Some(left) = credit.checked_sub(sweeps) else { return };
            *credit = left;
            if (faces.is_empty() || incumbent.value() < faces.len() as f64)
                && let Some((best, _)) = incumbent.best()
            {
                *faces = partition::faces(instance, &best);
            }

            *round += 1;
            let (size, treatment) = match *round % EXACT_INTERVAL {
                0 => {
                    (EXACT_SIZE, Treatment::Exact { windows: faces.len().div_ceil(4 * EXACT_SIZE) })
                }
                _ => (ANNEALED_SIZE, Treatment::Anneal { sweeps }),
            };
            let size = random.random_range(size / 2..=size * 3 / 2);
            windows::improve(instance.sites.shapes(), faces, size, treatment, random, budget);
            if (faces.len() as f64) < incumbent.value() {
                incumbent.offer(solution_of_faces(instance, &*faces).0, faces.len() as f64);
            }
        }
    }
}
