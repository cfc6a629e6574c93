//! The model with a variable for each polygon, and with the degree rows. The edges need no variables: a branch on
//! an edge forbids polygons.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Orientation, Segment, edges_of, segment_arrangement};
use planopt_kernel::mip::{self, Brancher, Model, Problem, Row, Verdict, ones};
use planopt_kernel::search::{Budget, Incumbent};

use super::SetPartition;
use crate::Solution;
use crate::methods::degrees::degree_rows;
use crate::methods::edge_model::{Plane, too_large};
use crate::methods::partition::{Face, all_polygons, solution_of_faces};

/// There are about n³ polygons, and each holds O(n⁴) faces. Beyond these sizes the model takes gigabytes.
const MAX_POINTS_WITH_WEDGES: usize = 120;
const MAX_POINTS_WITH_FACES: usize = 25;

/// The memory that a coefficient takes, with SCIP's copies.
const BYTES_EACH: usize = 200;

/// The relaxation is solved only approximately, so an edge within this of 0 or 1 counts as whole.
const LEAST_DOUBT: f64 = 0.02;

/// The faces of the arrangement that have a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cells {
    Wedges,
    All,
}

pub fn solve_listed(
    plane: &Plane<'_>,
    cells: Cells,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let most = if cells == Cells::All { MAX_POINTS_WITH_FACES } else { MAX_POINTS_WITH_WEDGES };
    if plane.table.points().len() > most {
        return Err(too_large(most));
    }
    search(SetPartition::start(plane, budget, incumbent)?, cells, budget, incumbent)
}

fn search(
    shared: SetPartition<'_>,
    cells: Cells,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let Plane { table, boundary, .. } = shared.plane;
    let Some(polygons) = all_polygons(table, budget) else {
        return if budget.is_spent() {
            Ok(())
        } else {
            Err(budget.exceeded_by("the list of polygons"))
        };
    };
    let entries = polygons.iter().map(|polygon| shared.terms(polygon).count()).sum();
    budget.require("the set-partition model", entries, BYTES_EACH)?;
    let mut model = Model::default();
    model.add_rows(shared.rows());
    for polygon in &polygons {
        model.add_column(1.0, &shared.terms(polygon).collect_vec());
    }
    model.add_rows(degree_rows(table, boundary, &polygons));
    let mut problem = Listed { shared, polygons };
    if cells == Cells::All {
        model.add_rows(problem.face_rows(budget));
    }
    incumbent.enter_phase("set partition");
    let most_faces = (2 * table.points().len()).min(incumbent.value() as usize);
    mip::branch_and_bound(&model, most_faces, &mut problem, budget, incumbent)
}

struct Listed<'a> {
    shared: SetPartition<'a>,
    polygons: Vec<Face>,
}

impl Listed<'_> {
    /// One for each face of the arrangement that is no wedge.
    fn face_rows(&self, budget: &Budget) -> Vec<Row> {
        let points = self.shared.plane.table.points();
        let edges = &self.shared.edges;
        let segments =
            edges.edges.iter().map(|&[a, b]| Segment(points[a], points[b])).collect_vec();
        let mut rows = Vec::new();
        for cell in segment_arrangement(&segments).into_iter().take_while(|_| !budget.is_spent()) {
            if points.iter().any(|&point| cell.touches(point)) {
                continue;
            }
            let sides = segments
                .iter()
                .map(|&segment| cell.side_of(segment) == Orientation::Left)
                .collect_vec();
            let is_left =
                |(&a, &b): (&usize, &usize)| sides[edges.variable([a.min(b), a.max(b)])] == (a < b);
            let holds = |polygon: &Face| polygon.iter().circular_tuple_windows().all(is_left);
            rows.push(Row::exactly(Row::sum(self.polygons.iter().positions(holds)), 1.0));
        }
        rows
    }

    /// The value of each edge at the point `x`.
    fn edge_values(&self, x: &[f64]) -> Vec<f64> {
        let edges = &self.shared.edges;
        let mut values = vec![0.0; edges.edges.len()];
        for (polygon, x) in self.polygons.iter().zip(x).filter(|entry| *entry.1 > 0.0) {
            edges_of(polygon).for_each(|edge| values[edges.variable(edge)] += x / 2.0);
        }
        edges_of(&self.shared.plane.boundary).for_each(|edge| values[edges.variable(edge)] = 1.0);
        values
    }
}

impl Problem for Listed<'_> {
    type Solution = Solution;

    const HAS_LAZY_ROWS: bool = false;

    fn check(&mut self, x: &[f64]) -> Verdict<Solution> {
        let faces = ones(x).into_iter().map(|polygon| &self.polygons[polygon]);
        let (solution, count) = solution_of_faces(self.shared.plane.instance, faces);
        Verdict::Solution(solution, count)
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(Solution, f64)> {
        self.shared.round(&self.edge_values(x))
    }
}

impl Brancher for Listed<'_> {
    /// A partition without the edge has no polygon along it. One with the edge has none that the edge runs through:
    /// such a polygon has a side that crosses it, or has it as a diagonal.
    fn halves(&self, x: &[f64]) -> Option<[Vec<usize>; 2]> {
        let values = self.edge_values(x);
        let is_fractional = |value: &f64| (LEAST_DOUBT..1.0 - LEAST_DOUBT).contains(value);
        let fractional = values.iter().positions(is_fractional).collect_vec();
        let edge = self.shared.edges.edges[self.shared.branching_edge(&values, &fractional)?];
        let table = &self.shared.plane.table;
        let is_along = |polygon: &Face| edges_of(polygon).contains(&edge);
        let is_across = |polygon: &Face| {
            edges_of(polygon).any(|side| table.cross(side, edge))
                || edge.iter().all(|end| polygon.contains(end)) && !is_along(polygon)
        };
        let along = self.polygons.iter().positions(is_along).collect_vec();
        let across = self.polygons.iter().positions(is_across).collect_vec();
        let is_used = |half: &[usize]| half.iter().any(|&polygon| x[polygon] > 0.0);
        is_used(&across).then_some([along, across])
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::{distinct_points, seeded};
    use proptest::prelude::*;

    use super::*;
    use crate::{Decimal, Instance, Options, verify};

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn the_listed_model_needs_no_heuristic(points in distinct_points(5..=16)) {
            let points = points.iter().map(|point| point.map(Decimal::from)).collect_vec();
            let Ok(instance) = Instance::new(&points) else { return Ok(()) };
            let plane = Plane::new(&instance).unwrap();
            let (budget, incumbent) = (Budget::default(), Incumbent::new(crate::methods::GOAL));
            search(SetPartition::new(&plane, None), Cells::Wedges, &budget, &incumbent).unwrap();
            prop_assert!(incumbent.is_settled());
            let faces = verify(&instance, &Options::default(), &incumbent.best().unwrap().0).ok();
            prop_assert_eq!(faces, crate::solve(&instance, &Options::default(), &budget).unwrap().objective);
        }
    }
}
