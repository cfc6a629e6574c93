//! The set-partition model of Chapter 3 of Sapucaia's thesis, with all polygons or by branch-and-price.
//!
//! Each wedge lies in exactly one polygon, which makes the polygons a partition (its Theorem 4). Those rows come first,
//! in the sparse form of [`WedgeRows`]. An inner edge's value is half the sum of the polygons along it.

mod listed;
mod priced;

use planopt_kernel::SolveError;
use planopt_kernel::geometry::{WedgeRows, Wedges, greedy_triangulation, rank_of};
use planopt_kernel::mip::Row;
use planopt_kernel::search::{Budget, Incumbent};

pub use self::listed::{Cells, solve_listed};
pub use self::priced::solve_priced;
use super::edge_model::{EdgeModel, Plane};
use super::heuristics::best_within;
use crate::Solution;

/// An edge can be branched on if it is within this of the most fractional.
const BRANCHING_MARGIN: f64 = 0.1;

/// What the two forms share. A point `x` here has the value of each edge.
struct SetPartition<'a> {
    plane: &'a Plane<'a>,
    edges: EdgeModel<'a>,
    wedges: Wedges,
    /// `None` turns the heuristic off.
    budget: Option<&'a Budget>,
}

impl<'a> SetPartition<'a> {
    fn new(plane: &'a Plane<'a>, budget: Option<&'a Budget>) -> Self {
        let edges = EdgeModel::new(plane, plane.table.edges());
        Self { plane, edges, wedges: Wedges::new(plane.table.points()), budget }
    }

    /// The first solution is the best within the Delaunay triangulation and its flips.
    fn start(
        plane: &'a Plane<'a>,
        budget: &'a Budget,
        incumbent: &Incumbent<Solution>,
    ) -> Result<Self, SolveError> {
        if let Some((solution, faces)) = best_within(plane, &plane.delaunay(), true, budget)? {
            incumbent.offer(solution, faces);
        }
        Ok(Self::new(plane, Some(budget)))
    }

    /// The wedges' rows, without polygons.
    fn rows(&self) -> impl Iterator<Item = Row> {
        let sides = WedgeRows(&self.wedges).sides(&self.plane.boundary);
        sides.map(|(_, side)| Row::exactly([], side))
    }

    /// A polygon's coefficients in them.
    fn terms(&self, polygon: &[usize]) -> impl Iterator<Item = (usize, f64)> {
        WedgeRows(&self.wedges).terms(polygon).map(|term| (term.row, term.coefficient))
    }

    /// The primal heuristic of Section 3.4.2.
    fn round(&self, x: &[f64]) -> Option<(Solution, f64)> {
        let triangles =
            greedy_triangulation(&self.plane.table, |edge| rank_of(x[self.edges.variable(edge)]));
        best_within(self.plane, &triangles, true, self.budget?).ok()?
    }

    /// The rule of Section 3.4.1: of the most `fractional` edges, the one that most others cross.
    fn branching_edge(&self, x: &[f64], fractional: &[usize]) -> Option<usize> {
        let distance = |edge: usize| (x[edge] - 0.5).abs();
        let least = fractional.iter().copied().map(distance).fold(1.0, f64::min);
        let close =
            fractional.iter().copied().filter(|&edge| distance(edge) <= least + BRANCHING_MARGIN);
        close.max_by_key(|&edge| self.edges.crossing(edge).count())
    }
}
