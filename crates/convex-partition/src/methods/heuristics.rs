//! The heuristics of Section 2.4 of Sapucaia's thesis. The edge model's relaxation suggests a
//! triangulation, and the best partition among its edges and, if asked, their flips is the answer.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{
    Edge, edges_of, for_each_empty_convex_polygon, greedy_triangulation, rank_of,
    triangulation_edges,
};
use planopt_kernel::mip::{self, Problem, Tuning, Verdict};
use planopt_kernel::search::{Budget, Goal, Incumbent};
use rustc_hash::FxHashSet;

use super::edge_model::{Crossings, EdgeModel, Plane};
use super::partition::{Face, solution_of_faces};
use super::polygon_model::solve_among;
use crate::Solution;

/// How the triangulation is chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// By falling value, and then by fewest crossings with the support.
    Greedy,
    /// The same, after the edges of a partition that has the most of the support and all edges at 1.
    MaxSup,
}

pub fn solve(
    plane: &Plane<'_>,
    choice: Choice,
    flips: bool,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let mut whole = EdgeModel::new(plane, plane.table.edges());
    incumbent.enter_phase("relaxation");
    let Some(x) = mip::solve_relaxation(
        whole.model(Crossings::Lazy, |_| 1.0),
        &mut whole,
        budget,
        incumbent,
    )?
    else {
        return Ok(());
    };

    let support = whole
        .edges
        .iter()
        .zip(&x)
        .filter(|(_, x)| rank_of(**x) < 0)
        .map(|(&edge, _)| edge)
        .collect_vec();

    let kept = Incumbent::new(Goal::MOST);
    if choice == Choice::MaxSup {
        incumbent.enter_phase("largest support");
        let mut model =
            whole.model(Crossings::Lazy, |edge| f64::from(support.binary_search(&edge).is_ok()));
        model.add_constant(plane.table.points().len() as f64 - 1.0);
        x.iter().positions(|&x| x > 1.0 - 1e-6).for_each(|variable| model.fix(variable, true));
        mip::branch_and_cut(
            &model,
            &mut LargestSupport { inner: &mut whole, support: &support },
            budget,
            &kept,
        )?;
    }
    let kept: Vec<Edge> = kept.best().map(|best| best.0).unwrap_or_default();
    let crossings =
        |edge: Edge| support.iter().filter(|&&other| plane.table.cross(edge, other)).count();
    let triangles = greedy_triangulation(&plane.table, |edge| {
        (kept.binary_search(&edge).is_err(), rank_of(x[whole.variable(edge)]), crossings(edge))
    });
    incumbent.enter_phase("restricted model");
    best_within(plane, &triangles, flips, budget)?
        .into_iter()
        .for_each(|(solution, faces)| _ = incumbent.offer(solution, faces));
    Ok(())
}

/// The best partition among a triangulation's edges, and their flips if wanted. The thesis asks its edge model
/// for this. The few polygons on those edges give the same optimum far sooner.
pub fn best_within(
    plane: &Plane<'_>,
    triangles: &[Face],
    flips: bool,
    budget: &Budget,
) -> Result<Option<(Solution, f64)>, SolveError> {
    let table = &plane.table;
    let edges: FxHashSet<Edge> = triangulation_edges(table, triangles, flips).into_iter().collect();
    let mut polygons = Vec::new();
    let listing = for_each_empty_convex_polygon(table, usize::MAX, |corners| {
        let polygon = table.boundary(corners);
        if edges_of(&polygon).all(|edge| edges.contains(&edge)) {
            polygons.push(polygon);
        }
        if budget.is_spent() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let best = Incumbent::new(crate::methods::GOAL);
    if listing.is_continue() {
        solve_among(table, &plane.boundary, polygons, &budget.clone().with_threads(1), &best)?;
    }
    Ok(best.best().map(|(faces, _)| solution_of_faces(plane.instance, faces)))
}

struct LargestSupport<'a, 'b> {
    inner: &'a mut EdgeModel<'b>,
    support: &'a [Edge],
}

impl Problem for LargestSupport<'_, '_> {
    type Solution = Vec<Edge>;

    const HAS_LAZY_ROWS: bool = true;

    fn tuning(&self) -> Tuning {
        self.inner.tuning()
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Vec<Edge>> {
        let rows = self.inner.separate(x);
        if !rows.is_empty() {
            return Verdict::Violates(rows);
        }
        let taken = self.inner.taken_edges(x);
        let shared = taken.iter().filter(|edge| self.support.contains(edge)).count();
        Verdict::Solution(taken, shared as f64)
    }

    fn separate(&mut self, x: &[f64]) -> Vec<mip::Row> {
        self.inner.separate(x)
    }
}
