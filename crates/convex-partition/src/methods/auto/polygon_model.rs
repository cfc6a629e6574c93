//! One variable for each empty convex polygon, as in Chapter 3 of Sapucaia's thesis, but with the
//! kernel's edge rows in place of rows for the faces of the arrangement.
//!
//! **Degree rows.** The angles around an inner point add up to 360°, so it has three faces, or two
//! that are both straight there. Counting a straight angle as 1½ and any other as 1, the sum is at
//! least 3 either way. In general position this is the thesis's degree cut.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{SideTable, for_each_empty_convex_polygon};
use planopt_kernel::mip::{self, Problem, Row, Tiling, Verdict};
use planopt_kernel::search::{Budget, Incumbent, Random};

use super::annealing::anneal;
use super::mesh::Mesh;
use super::rounding::greedy_triangulation;
use super::solution;
use crate::{Instance, Solution};

/// No model is built whose polygons have more points than this in all, which takes about 2 GB.
const MAX_ENTRIES: usize = 12_000_000;

/// The effort spent on polishing a rounded point.
const POLISHING_SWEEPS: usize = 30;

pub struct PolygonModel<'a> {
    instance: &'a Instance,
    table: SideTable<'a>,
    boundary: Vec<usize>,
    tiling: Tiling,
    budget: &'a Budget,
    random: Random,
}

impl<'a> PolygonModel<'a> {
    /// Lists the polygons, unless there are too many or the budget runs out.
    pub fn new(instance: &'a Instance, boundary: Vec<usize>, budget: &'a Budget) -> Option<Self> {
        let table = SideTable::new(instance.sites.shapes())?;
        let (mut polygons, mut entries) = (Vec::new(), 0);
        let listing = for_each_empty_convex_polygon(&table, usize::MAX, |corners| {
            let polygon = table.boundary(corners);
            entries += polygon.len();
            polygons.push(polygon);
            let gives_up = entries > MAX_ENTRIES || polygons.len() % 1024 == 0 && budget.is_spent();
            if gives_up { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let tiling =
            listing.is_continue().then(|| Tiling::new(vec![boundary.clone()], polygons))?;
        Some(Self { instance, table, boundary, tiling, budget, random: budget.random() })
    }

    pub fn solve(mut self, incumbent: &Incumbent<Solution>) -> Result<(), SolveError> {
        let mut model = self.tiling.model(|_| 1.0);
        model.add_rows(self.degree_rows());
        let budget = self.budget;
        mip::solve(model, &mut self, budget, incumbent)
    }

    fn degree_rows(&self) -> impl Iterator<Item = Row> {
        let mut terms = vec![Vec::new(); self.table.points().len()];
        for (variable, polygon) in self.tiling.tiles().iter().enumerate() {
            for (&a, &b, &c) in polygon.iter().circular_tuple_windows() {
                terms[b].push((variable, if self.table.turns_left(a, b, c) { 1.0 } else { 1.5 }));
            }
        }
        let inner =
            terms.into_iter().enumerate().filter(|(point, _)| !self.boundary.contains(point));
        inner.map(|(_, terms)| Row::at_least(terms, 3.0))
    }

    /// Each edge of a polygon with a positive value, once for each such polygon.
    fn edges(&self, x: &[f64]) -> impl Iterator<Item = ([usize; 2], f64)> {
        let used = self.tiling.tiles().iter().zip(x).filter(|(_, x)| **x > 1e-3);
        used.flat_map(|(polygon, &x)| {
            polygon.iter().circular_tuple_windows().map(move |(&a, &b)| ([a.min(b), a.max(b)], x))
        })
    }
}

impl Problem for PolygonModel<'_> {
    type Solution = Solution;

    const HAS_LAZY_ROWS: bool = false;

    fn check(&mut self, x: &[f64]) -> Verdict<Solution> {
        let (solution, value) = solution(self.instance, self.edges(x).map(|(edge, _)| edge));
        Verdict::Solution(solution, value)
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(Solution, f64)> {
        let weights = self.edges(x).into_grouping_map().sum();
        let triangles =
            greedy_triangulation(&self.table, |edge| weights.get(&edge).copied().unwrap_or(0.0));
        let mesh = Mesh::new(self.table.points(), triangles);
        Some(solution(self.instance, anneal(mesh, POLISHING_SWEEPS, &mut self.random, self.budget)))
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::{distinct_points, seeded};
    use planopt_kernel::geometry::hull_boundary;
    use planopt_kernel::mip::Unaided;
    use proptest::prelude::*;

    use super::super::degree_bound;
    use super::*;
    use crate::{Decimal, Options, verify};

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn the_model_alone_does_as_well_with_degree_rows_as_without(points in distinct_points(6..=12)) {
            let Ok(instance) = Instance::new(&points.iter().map(|p| p.map(Decimal::from)).collect_vec()) else { return Ok(()) };
            let (budget, points) = (Budget::default(), instance.sites.shapes());
            let boundary = hull_boundary(points).unwrap();
            let [with, without] = [true, false].map(|has_degree_rows| {
                let problem = PolygonModel::new(&instance, boundary.clone(), &budget).unwrap();
                let mut model = problem.tiling.model(|_| 1.0);
                model.add_rows(problem.degree_rows().filter(|_| has_degree_rows));
                let incumbent = Incumbent::new(crate::GOAL);
                mip::solve(model, &mut Unaided(problem), &budget, &incumbent).unwrap();
                assert!(incumbent.is_settled());
                verify(&instance, &Options::default(), &incumbent.best().unwrap().0).unwrap()
            });
            prop_assert_eq!(with, without);
            prop_assert_eq!(Some(with), crate::solve(&instance, &Options::default(), &budget).unwrap().objective);
            prop_assert!(degree_bound::least_faces(points, &boundary, 100, &budget) as f64 <= with);
        }
    }
}
