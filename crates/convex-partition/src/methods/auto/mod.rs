//! The fastest route: thin out a triangulation by annealing, then prove or improve that by the
//! polygon model. A set with too many polygons keeps annealing, under the degree bound.

mod annealing;
mod degree_bound;
mod mesh;
mod polygon_model;
mod rounding;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{hull_boundary, triangulate};
use planopt_kernel::search::{Budget, Incumbent};

use self::mesh::Mesh;
use self::polygon_model::PolygonModel;
use crate::{Instance, Solution};

/// The sweeps of the first real annealing run, and how often they can double after it.
const FIRST_SWEEPS: usize = 100;
const DOUBLINGS: u32 = 16;

pub fn search(
    instance: &Instance,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let points = instance.sites.shapes();
    let boundary = hull_boundary(points).expect("an instance's hull has an interior");
    let triangulation = Mesh::new(points, triangulate(points));
    let anneal = |sweeps: usize, budget: &Budget| {
        let mut random =
            budget.clone().with_seed(budget.seed().wrapping_add((sweeps as u64) << 32)).random();
        let (solution, value) = solution(
            instance,
            annealing::anneal(triangulation.clone(), sweeps, &mut random, budget),
        );
        incumbent.offer(solution, value);
    };
    let keep_annealing = |budget: &Budget| {
        let rounds = (1..=DOUBLINGS).take_while(|_| !budget.is_spent() && !incumbent.is_settled());
        rounds.for_each(|round| anneal(FIRST_SWEEPS << round, budget));
    };

    incumbent.enter_phase("annealing");
    incumbent.tighten(degree_bound::least_faces(points, &boundary, 0, budget) as f64);
    anneal(0, budget);
    incumbent.tighten(
        degree_bound::least_faces(points, &boundary, degree_bound::MAX_POINTS, budget) as f64,
    );
    anneal(FIRST_SWEEPS, budget);
    budget.with_helpers(keep_annealing, |budget| {
        match PolygonModel::new(instance, boundary, budget) {
            Some(model) => {
                incumbent.enter_phase("polygon model");
                model.solve(incumbent)
            }
            None => {
                keep_annealing(budget);
                Ok(())
            }
        }
    })
}

/// The partition with these edges between sites, and its number of faces by Euler's formula.
fn solution(instance: &Instance, edges: impl IntoIterator<Item = [usize; 2]>) -> (Solution, f64) {
    let rows = |[a, b]: [usize; 2]| [a.min(b), a.max(b)].map(|site| instance.sites.rows(site)[0]);
    let edges = edges.into_iter().map(rows).sorted_unstable().dedup().collect_vec();
    let faces = edges.len() + 1 - instance.sites.shapes().len();
    (Solution { edges }, faces as f64)
}
