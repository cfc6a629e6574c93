//! One variable for each empty convex polygon, as in Chapter 3 of Sapucaia's thesis, but with the
//! kernel's edge rows in place of rows for the faces of the arrangement.
//!
//! **Degree rows.** The angles around an inner point add up to 360°, so it has three faces, or two
//! that are both straight there. Counting a straight angle as 1½ and any other as 1, the sum is at
//! least 3 either way. In general position this is the thesis's degree cut.

use std::collections::HashMap;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::SideTable;
use planopt_kernel::mip::{self, Problem, Row, Tiling, Verdict};
use planopt_kernel::search::{Budget, Incumbent, Random};

use super::annealing::anneal;
use super::mesh::Mesh;
use crate::methods::partition::{Edge, Face, all_polygons, cross, edges_of};
use crate::methods::rounding::{greedy_triangulation, rank_of};

/// The effort spent on polishing a rounded point.
const POLISHING_SWEEPS: usize = 30;

/// An edge or a set of polygons with less than this value is not branched on.
const LEAST_DOUBT: f64 = 0.05;

pub struct PolygonModel<'a, S> {
    table: SideTable<'a>,
    boundary: Vec<usize>,
    tiling: Tiling,
    /// Whether the region is the points' hull.
    is_whole: bool,
    finish: &'a dyn Fn(Vec<Face>) -> S,
    budget: &'a Budget,
    random: Random,
}

impl<'a, S: Send> PolygonModel<'a, S> {
    /// The model of the region within a simple `boundary`, unless it has too many polygons or the budget
    /// runs out.
    pub fn new(
        table: SideTable<'a>,
        boundary: Vec<usize>,
        finish: &'a dyn Fn(Vec<Face>) -> S,
        budget: &'a Budget,
    ) -> Option<Self> {
        let mut polygons = all_polygons(&table, budget)?;
        let is_whole =
            boundary.iter().circular_tuple_windows().all(|(&a, &b, &c)| !table.turns_left(c, b, a));
        if !is_whole {
            let outline = edges_of(&boundary).collect_vec();
            polygons.retain(|polygon| {
                !edges_of(polygon).any(|edge| outline.iter().any(|&side| cross(&table, edge, side)))
            });
        }
        let tiling = Tiling::new(vec![boundary.clone()], polygons);
        Some(Self { table, boundary, tiling, is_whole, finish, budget, random: budget.random() })
    }

    pub fn solve(mut self, incumbent: &Incumbent<S>) -> Result<(), SolveError> {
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

    /// The value of each edge: the mean of those of its two sides.
    fn edge_values(&self, x: &[f64]) -> HashMap<Edge, f64> {
        let used = self.tiling.tiles().iter().zip(x).filter(|(_, x)| **x > 1e-3);
        let outside = edges_of(&self.boundary).map(|edge| (edge, 0.5));
        used.flat_map(|(polygon, &x)| edges_of(polygon).map(move |edge| (edge, x / 2.0)))
            .chain(outside)
            .into_grouping_map()
            .sum()
    }

    fn finished(&self, faces: Vec<Face>) -> (S, f64) {
        let count = faces.len() as f64;
        ((self.finish)(faces), count)
    }
}

impl<S: Send> Problem for PolygonModel<'_, S> {
    type Solution = S;

    const HAS_LAZY_ROWS: bool = false;

    fn check(&mut self, x: &[f64]) -> Verdict<S> {
        let taken = self.tiling.tiles().iter().zip(x).filter(|(_, x)| **x > 0.5);
        let (solution, value) = self.finished(taken.map(|(polygon, _)| polygon.clone()).collect());
        Verdict::Solution(solution, value)
    }

    /// Either an edge is absent, and so is each polygon along it, or it is present, and no polygon has a
    /// part of it inside. The edge is a doubtful one that crosses much else of the point.
    fn split(&mut self, x: &[f64]) -> Option<[Vec<usize>; 2]> {
        let values = self.edge_values(x).into_iter().sorted_by_key(|entry| entry.0).collect_vec();
        let score = |&(edge, value): &(Edge, f64)| {
            let crossed: f64 = values
                .iter()
                .filter(|other| cross(&self.table, edge, other.0))
                .map(|other| other.1)
                .sum();
            (value.min(1.0 - value).max(0.0) * (1.0 + crossed)).to_bits()
        };
        let &(edge, value) = values.iter().max_by_key(|entry| score(entry))?;
        let tiles = self.tiling.tiles();
        let is_along = |polygon: &Face| edges_of(polygon).contains(&edge);
        let is_over = |polygon: &Face| {
            !is_along(polygon) && edge.iter().all(|end| polygon.contains(end))
                || edges_of(polygon).any(|side| cross(&self.table, edge, side))
        };
        let mut sets = [
            tiles.iter().positions(is_along).collect_vec(),
            tiles.iter().positions(is_over).collect(),
        ];
        if value > 0.5 {
            sets.reverse();
        }
        sets.iter()
            .all(|set| set.iter().map(|&tile| x[tile]).sum::<f64>() > LEAST_DOUBT)
            .then_some(sets)
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(S, f64)> {
        let values = self.is_whole.then(|| self.edge_values(x))?;
        let triangles = greedy_triangulation(&self.table, |edge| {
            rank_of(values.get(&edge).copied().unwrap_or(0.0))
        });
        let faces = anneal(
            Mesh::new(self.table.points(), &triangles),
            POLISHING_SWEEPS,
            &mut self.random,
            self.budget,
        );
        Some(self.finished(faces))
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
    use crate::{Decimal, Instance, Options, verify};

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn the_model_alone_does_as_well_with_degree_rows_as_without(points in distinct_points(6..=12)) {
            let Ok(instance) = Instance::new(&points.iter().map(|p| p.map(Decimal::from)).collect_vec()) else { return Ok(()) };
            let (budget, points) = (Budget::default(), instance.sites.shapes());
            let boundary = hull_boundary(points).unwrap();
            let [with, without] = [true, false].map(|has_degree_rows| {
                let finish = |faces| crate::methods::partition::solution_of_faces(&instance, faces).0;
                let problem = PolygonModel::new(SideTable::new(points).unwrap(), boundary.clone(), &finish, &budget).unwrap();
                let mut model = problem.tiling.model(|_| 1.0);
                model.add_rows(problem.degree_rows().filter(|_| has_degree_rows));
                let incumbent = Incumbent::new(crate::GOAL);
                mip::solve(model, &mut Unaided(problem), &budget, &incumbent).unwrap();
                assert!(incumbent.is_settled());
                verify(&instance, &Options::default(), &incumbent.best().unwrap().0).unwrap()
            });
            prop_assert_eq!(with, without);

            // Half of each of two partitions is a fractional point. Each partition must avoid one of its sets.
            let mut problem = PolygonModel::new(SideTable::new(points).unwrap(), boundary.clone(), &drop, &budget).unwrap();
            let edges = |face: &Face| edges_of(face).sorted().collect_vec();
            let partitions = [0, 5].map(|sweeps| {
                let triangles = greedy_triangulation(&problem.table, |[a, b]| (a * sweeps + b) % 7);
                let faces = anneal(Mesh::new(points, &triangles), sweeps, &mut budget.random(), &budget).iter().map(edges).collect_vec();
                problem.tiling.tiles().iter().map(|tile| faces.contains(&edges(tile))).collect_vec()
            });
            let x = partitions[0].iter().zip(&partitions[1]).map(|(&a, &b)| (f64::from(a) + f64::from(b)) / 2.0).collect_vec();
            if let Some(sets) = problem.split(&x) {
                prop_assert!(partitions.iter().all(|taken| sets.iter().any(|set| set.iter().all(|&tile| !taken[tile]))));
            }
            prop_assert_eq!(Some(with), crate::solve(&instance, &Options::default(), &budget).unwrap().objective);
            prop_assert!(degree_bound::least_faces(points, &boundary, 100, &budget) as f64 <= with);
        }
    }
}
