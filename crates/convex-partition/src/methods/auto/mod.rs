//! The fastest route: local search from the best of a few starts, then the polygon model, beside which the
//! search goes on. A set with too many polygons has the search alone, under the degree bound.

mod annealing;
mod degree_bound;
mod mesh;
mod polygon_model;
mod starts;
mod windows;

use std::ops::Range;

use planopt_kernel::SolveError;
use planopt_kernel::geometry::{SideTable, hull_boundary, triangulate};
use planopt_kernel::search::{Budget, Incumbent};
use rand::Rng;

use self::polygon_model::PolygonModel;
use self::windows::Treatment;
use super::partition::{self, solution_of_faces};
use crate::{Instance, Solution};

/// The rounds of local search before the model.
const FIRST_ROUNDS: usize = 40;

/// The sweeps of annealing in the first round, their growth from round to round, and their limit.
const FIRST_SWEEPS: f64 = 20.0;
const GROWTH: f64 = 1.3;
const MAX_SWEEPS: f64 = 500.0;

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
    let triangles = triangulate(points);
    offer(solution_of_faces(instance, starts::thinned(points, &triangles, None)));
    starts::along_lines(points, &triangles, budget)
        .into_iter()
        .for_each(|faces| offer(solution_of_faces(instance, faces)));
    incumbent.tighten(
        degree_bound::least_faces(points, &boundary, degree_bound::MAX_POINTS, budget) as f64,
    );
    local_search(instance, 0..FIRST_ROUNDS, budget, incumbent);

    let keep_searching =
        |budget: &Budget| local_search(instance, FIRST_ROUNDS..usize::MAX, budget, incumbent);
    let finish = |faces| solution_of_faces(instance, faces).0;
    let single = budget.clone().with_threads(1);
    match SideTable::new(points)
        .filter(|_| !incumbent.is_settled())
        .and_then(|table| PolygonModel::new(table, boundary, &finish, &single))
    {
        Some(model) => {
            incumbent.enter_phase("polygon model");
            budget.with_helpers(keep_searching, |_| model.solve(incumbent))
        }
        None => {
            keep_searching(budget);
            Ok(())
        }
    }
}

/// Improves the incumbent, and takes up what others find meanwhile.
fn local_search(
    instance: &Instance,
    rounds: Range<usize>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) {
    let (mut faces, mut random) = (Vec::new(), budget.random());
    for round in rounds.take_while(|_| !budget.is_spent() && !incumbent.is_settled()) {
        if (faces.is_empty() || incumbent.value() < faces.len() as f64)
            && let Some((best, _)) = incumbent.best()
        {
            faces = partition::faces(instance, &best);
        }
        let (size, treatment) = match (round + 1) % EXACT_INTERVAL {
            0 => (EXACT_SIZE, Treatment::Exact { windows: faces.len().div_ceil(4 * EXACT_SIZE) }),
            _ => (
                ANNEALED_SIZE,
                Treatment::Anneal {
                    sweeps: MAX_SWEEPS.min(FIRST_SWEEPS * GROWTH.powf(round as f64)) as usize,
                },
            ),
        };
        windows::improve(
            instance.sites.shapes(),
            &mut faces,
            random.random_range(size / 2..=size * 3 / 2),
            treatment,
            &mut random,
            budget,
        );
        if (faces.len() as f64) < incumbent.value() {
            incumbent.offer(solution_of_faces(instance, &faces).0, faces.len() as f64);
        }
    }
}
