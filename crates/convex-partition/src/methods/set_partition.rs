//! The set-partition model of Chapter 3 of Sapucaia's thesis, with all polygons or by branch-and-price.
//!
//! Each wedge lies in exactly one polygon, which makes the polygons a partition (its Theorem 4). An inner
//! edge's variable is half the sum of the polygons along it. The rows are the wedges', and then the edges'.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{
    Orientation, Segment, Wedges, edges_of, greedy_triangulation, rank_of, segment_arrangement,
};
use planopt_kernel::mip::{self, Column, Model, Pricer, Prices, Problem, Row, Verdict};
use planopt_kernel::search::{Budget, Incumbent};

use super::edge_model::{EdgeModel, Plane, too_large};
use super::heuristics::best_within;
use super::partition::all_polygons;
use super::pricer::PolygonPricer;
use crate::Solution;

/// A polygon holds O(n) wedges and O(n⁴) faces. Beyond these sizes the listed model takes gigabytes.
const MAX_POINTS_WITH_WEDGES: usize = 120;
const MAX_POINTS_WITH_FACES: usize = 25;

/// The memory that a wedge of a polygon takes, with SCIP's copies.
const BYTES_EACH: usize = 200;

/// The linear programs that the primal heuristic may solve in one call.
const HEURISTIC_ROUNDS: usize = 30;

/// A degree row is added when it is violated by this much.
const DEGREE_VIOLATION: f64 = 0.1;

/// An edge can be branched on if it is within this of the most fractional.
const BRANCHING_MARGIN: f64 = 0.1;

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
    let points = plane.table.points();
    let most = if cells == Cells::All { MAX_POINTS_WITH_FACES } else { MAX_POINTS_WITH_WEDGES };
    if points.len() > most {
        return Err(too_large(most));
    }
    let mut problem = SetPartition::start(plane, budget, incumbent)?;
    let Some(polygons) = all_polygons(&plane.table, budget) else {
        return if budget.is_spent() {
            Ok(())
        } else {
            Err(budget.exceeded_by("the list of polygons"))
        };
    };
    let entries = polygons.iter().map(|polygon| problem.wedges.within(polygon).count()).sum();
    budget.require("the set-partition model", entries, BYTES_EACH)?;
    let (mut model, first) = (problem.model(), problem.edges.edges.len());
    for Column { value, terms } in polygons.iter().map(|polygon| problem.column(polygon)) {
        model.add_column(value, &terms);
    }
    (0..first).for_each(|edge| model.branch_first_on(edge));
    if cells == Cells::All {
        let segments =
            problem.edges.edges.iter().map(|&[a, b]| Segment(points[a], points[b])).collect_vec();
        for cell in segment_arrangement(&segments).into_iter().take_while(|_| !budget.is_spent()) {
            if !points.iter().any(|&point| cell.touches(point)) {
                let sides = segments
                    .iter()
                    .map(|&segment| cell.side_of(segment) == Orientation::Left)
                    .collect_vec();
                let is_left = |(&a, &b): (&usize, &usize)| {
                    sides[problem.edges.variable([a.min(b), a.max(b)])] == (a < b)
                };
                let holding = polygons
                    .iter()
                    .positions(|polygon| polygon.iter().circular_tuple_windows().all(is_left));
                model.add_rows([Row::exactly(
                    Row::sum(holding.map(|polygon| first + polygon)),
                    1.0,
                )]);
            }
        }
    }
    incumbent.enter_phase("set partition");
    mip::branch_and_cut(&model, &mut problem, budget, incumbent)
}

pub fn solve_priced(
    plane: &Plane<'_>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let mut problem = SetPartition::start(plane, budget, incumbent)?;
    let triangles = problem
        .pricer
        .triangles()
        .map(|corners| problem.column(&plane.table.boundary(&corners)))
        .collect();
    incumbent.enter_phase("branch-and-price");
    mip::branch_and_price(problem.model(), triangles, &mut problem, budget, incumbent)
}

struct SetPartition<'a> {
    plane: &'a Plane<'a>,
    edges: EdgeModel<'a>,
    wedges: Wedges,
    pricer: PolygonPricer<'a>,
    degree_rows: Vec<Row>,
    /// `None` turns the heuristic off.
    budget: Option<&'a Budget>,
}

impl<'a> SetPartition<'a> {
    fn new(plane: &'a Plane<'a>, budget: Option<&'a Budget>) -> Self {
        let edges = EdgeModel::new(plane, plane.table.edges());
        Self {
            plane,
            degree_rows: edges.degree_rows(),
            edges,
            wedges: Wedges::new(plane.table.points()),
            pricer: PolygonPricer::new(&plane.table),
            budget,
        }
    }

    /// The first solution is the best within the Delaunay triangulation and its flips.
    fn start(
        plane: &'a Plane<'a>,
        budget: &'a Budget,
        incumbent: &Incumbent<Solution>,
    ) -> Result<Self, SolveError> {
        if let Some((solution, faces)) =
            best_within(plane, &plane.delaunay(), true, HEURISTIC_ROUNDS, budget)?
        {
            incumbent.offer(solution, faces);
        }
        Ok(Self::new(plane, Some(budget)))
    }

    /// The model without polygons. An unbounded wedge lies in none, and a hull edge has one.
    fn model(&self) -> Model {
        let (mut model, boundary) = (self.edges.variables(|_| 0.0), &self.plane.boundary);
        let unbounded = self.wedges.unbounded(boundary);
        model.add_rows(
            (0..self.wedges.count())
                .map(|wedge| Row::exactly([], f64::from(!unbounded.contains(&wedge)))),
        );
        let sides = (0..self.edges.edges.len())
            .map(|edge| if model.fixed(edge).is_some() { 1.0 } else { 2.0 })
            .collect_vec();
        model.add_rows(
            sides.into_iter().enumerate().map(|(edge, sides)| Row::exactly([(edge, -sides)], 0.0)),
        );
        model
    }

    fn column(&self, polygon: &[usize]) -> Column {
        let edges = edges_of(polygon).map(|edge| self.wedges.count() + self.edges.variable(edge));
        Column { value: 1.0, terms: Row::sum(self.wedges.within(polygon).chain(edges)).collect() }
    }
}

impl Problem for SetPartition<'_> {
    type Solution = Solution;

    const HAS_LAZY_ROWS: bool = false;

    fn check(&mut self, x: &[f64]) -> Verdict<Solution> {
        self.edges.partition(x)
    }

    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        let violated = self.degree_rows.iter().filter(|row| row.violation(x) >= DEGREE_VIOLATION);
        violated.cloned().collect()
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(Solution, f64)> {
        let triangles =
            greedy_triangulation(&self.plane.table, |edge| rank_of(x[self.edges.variable(edge)]));
        best_within(self.plane, &triangles, true, HEURISTIC_ROUNDS, self.budget?).ok()?
    }
}

impl Pricer for SetPartition<'_> {
    const COUNTS_COLUMNS: bool = true;

    fn most_columns(&self) -> usize {
        2 * self.plane.table.points().len()
    }

    /// The wedges in a corner are a difference of two prefix sums, one for each of its edges. The range
    /// wraps round exactly at the points that the boundary reaches from a greater one, except the least.
    fn price(&mut self, prices: &Prices<'_>) -> Vec<Column> {
        let (y, wedges) = (prices.multipliers, &self.wedges);
        let points = self.plane.table.points();
        let (mut before, mut totals) = (vec![0.0; wedges.count()], vec![0.0; points.len()]);
        for (point, total) in totals.iter_mut().enumerate() {
            wedges
                .around(point)
                .for_each(|wedge| (before[wedge], *total) = (*total, *total + y[wedge]));
        }
        let weight = |from: usize, to: usize| {
            let edge = self.edges.variable([from.min(to), from.max(to)]);
            let own = if prices.model.fixed(edge) == Some(false) {
                f64::NEG_INFINITY
            } else {
                y[wedges.count() + edge]
            };
            own + before[wedges.left_of(to, from)] - before[wedges.left_of(from, to)]
                + if points[from] > points[to] { totals[to] } else { 0.0 }
        };
        let polygons = self.pricer.heaviest(weight, |least| -totals[least], prices.factor);
        polygons
            .into_iter()
            .map(|corners| self.column(&self.plane.table.boundary(&corners)))
            .collect()
    }

    fn branching_variable(&self, x: &[f64], fractional: &[usize]) -> usize {
        let distance = |edge: usize| (x[edge] - 0.5).abs();
        let least = fractional.iter().copied().map(distance).fold(1.0, f64::min);
        let close =
            fractional.iter().copied().filter(|&edge| distance(edge) <= least + BRANCHING_MARGIN);
        close.max_by_key(|&edge| self.edges.crossing(edge).count()).unwrap_or(fractional[0])
    }

    fn excluded_by(&self, variable: usize) -> Vec<usize> {
        self.edges.crossing(variable).collect()
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::{distinct_points, seeded};
    use proptest::prelude::*;
    use rand::Rng;

    use super::*;
    use crate::{Decimal, Instance, Options, verify};

    fn instance(points: &[[i64; 2]]) -> Option<Instance> {
        Instance::new(&points.iter().map(|point| point.map(Decimal::from)).collect_vec()).ok()
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn the_pricer_finds_the_least_reduced_cost(points in distinct_points(4..=14), seed: u64) {
            let Some(instance) = instance(&points) else { return Ok(()) };
            let (plane, budget) = (Plane::new(&instance).unwrap(), Budget::default().with_seed(seed));
            let (mut problem, mut random) = (SetPartition::new(&plane, None), budget.random());
            let multipliers = (0..problem.wedges.count() + problem.edges.edges.len()).map(|_| random.random_range(-1.0..1.1)).collect_vec();
            let prices = Prices { multipliers: &multipliers, factor: 1.0, model: &problem.model() };
            let least = |columns: Vec<Column>| columns.iter().map(|column| prices.reduced_cost(column)).fold(0.0, f64::min);
            let listed = least(all_polygons(&plane.table, &budget).unwrap().iter().map(|polygon| problem.column(polygon)).collect());
            prop_assert!((least(problem.price(&prices)) - listed).abs() < 1e-9);
        }

        #[test]
        fn branch_and_price_needs_no_heuristic_and_no_first_column(points in distinct_points(5..=13)) {
            let Some(instance) = instance(&points) else { return Ok(()) };
            let (plane, budget, incumbent) = (Plane::new(&instance).unwrap(), Budget::default(), Incumbent::new(crate::methods::GOAL));
            let mut problem = SetPartition::new(&plane, None);
            mip::branch_and_price(problem.model(), Vec::new(), &mut problem, &budget, &incumbent).unwrap();
            prop_assert!(incumbent.is_settled());
            let faces = verify(&instance, &Options::default(), &incumbent.best().unwrap().0).ok();
            prop_assert_eq!(faces, crate::solve(&instance, &Options::default(), &budget).unwrap().objective);
        }
    }
}
