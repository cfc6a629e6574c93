//! The model by branch-and-price. It has a variable for each edge, whose rows follow the wedges'.

use planopt_kernel::SolveError;
use planopt_kernel::geometry::{WedgeRows, edges_of};
use planopt_kernel::mip::{self, Column, Model, Pricer, Prices, Problem, Row, Verdict};
use planopt_kernel::search::{Budget, Incumbent};

use super::SetPartition;
use crate::Solution;
use crate::methods::edge_model::Plane;
use crate::methods::pricer::PolygonPricer;

/// A degree row is added when it is violated by this much.
const DEGREE_VIOLATION: f64 = 0.1;

pub fn solve_priced(
    plane: &Plane<'_>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let mut problem = Priced::new(SetPartition::start(plane, budget, incumbent)?);
    let triangles = problem
        .pricer
        .triangles()
        .map(|corners| problem.column(&plane.table.boundary(&corners)))
        .collect();
    incumbent.enter_phase("branch-and-price");
    mip::branch_and_price(problem.model(), triangles, &mut problem, budget, incumbent)
}

struct Priced<'a> {
    shared: SetPartition<'a>,
    pricer: PolygonPricer<'a>,
    degree_rows: Vec<Row>,
}

impl<'a> Priced<'a> {
    fn new(shared: SetPartition<'a>) -> Self {
        let pricer = PolygonPricer::new(&shared.plane.table);
        Self { pricer, degree_rows: shared.edges.degree_rows(), shared }
    }

    /// The model without polygons. A hull edge has one, and any other edge two or none.
    fn model(&self) -> Model {
        let mut model = self.shared.edges.variables(|_| 0.0);
        model.add_rows(self.shared.rows());
        for edge in 0..self.shared.edges.edges.len() {
            let sides = if model.fixed(edge).is_some() { 1.0 } else { 2.0 };
            model.add_rows([Row::exactly([(edge, -sides)], 0.0)]);
        }
        model
    }

    fn column(&self, polygon: &[usize]) -> Column {
        let SetPartition { edges, wedges, .. } = &self.shared;
        let rows = edges_of(polygon).map(|edge| wedges.count() + edges.variable(edge));
        Column { value: 1.0, terms: self.shared.terms(polygon).chain(Row::sum(rows)).collect() }
    }
}

impl Problem for Priced<'_> {
    type Solution = Solution;

    const HAS_LAZY_ROWS: bool = false;

    fn check(&mut self, x: &[f64]) -> Verdict<Solution> {
        self.shared.edges.partition(x)
    }

    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        let violated = self.degree_rows.iter().filter(|row| row.violation(x) >= DEGREE_VIOLATION);
        violated.cloned().collect()
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(Solution, f64)> {
        self.shared.round(x)
    }
}

impl Pricer for Priced<'_> {
    const COUNTS_COLUMNS: bool = true;

    fn most_columns(&self) -> usize {
        2 * self.shared.plane.table.points().len()
    }

    /// The wedges in a corner are a difference of two prefix sums, one for each of its edges. The range
    /// wraps round exactly at the points that the boundary reaches from a greater one, except the least.
    fn price(&mut self, prices: &Prices<'_>) -> Vec<Column> {
        let (y, wedges) = (prices.multipliers, &self.shared.wedges);
        let worth = WedgeRows(wedges).prices(y);
        let points = self.shared.plane.table.points();
        let (mut before, mut totals) = (vec![0.0; wedges.count()], vec![0.0; points.len()]);
        for (point, total) in totals.iter_mut().enumerate() {
            wedges
                .around(point)
                .for_each(|wedge| (before[wedge], *total) = (*total, *total + worth[wedge]));
        }
        let weight = |from: usize, to: usize| {
            let edge = self.shared.edges.variable([from.min(to), from.max(to)]);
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
            .map(|corners| self.column(&self.shared.plane.table.boundary(&corners)))
            .collect()
    }

    fn branching_variable(&self, x: &[f64], fractional: &[usize]) -> usize {
        self.shared.branching_edge(x, fractional).expect("some edge is fractional")
    }

    fn excluded_by(&self, variable: usize) -> Vec<usize> {
        self.shared.edges.crossing(variable).collect()
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use planopt_conformance::{distinct_points, seeded};
    use proptest::prelude::*;
    use rand::Rng;

    use super::*;
    use crate::methods::partition::all_polygons;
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
            let (mut problem, mut random) = (Priced::new(SetPartition::new(&plane, None)), budget.random());
            let multipliers = (0..problem.shared.wedges.count() + problem.shared.edges.edges.len()).map(|_| random.random_range(-1.0..1.1)).collect_vec();
            let prices = Prices { multipliers: &multipliers, factor: 1.0, model: &problem.model() };
            let least = |columns: Vec<Column>| columns.iter().map(|column| prices.reduced_cost(column)).fold(0.0, f64::min);
            let listed = least(all_polygons(&plane.table, &budget).unwrap().iter().map(|polygon| problem.column(polygon)).collect());
            prop_assert!((least(problem.price(&prices)) - listed).abs() < 1e-9);
        }

        #[test]
        fn branch_and_price_needs_no_heuristic_and_no_first_column(points in distinct_points(5..=13)) {
            let Some(instance) = instance(&points) else { return Ok(()) };
            let (plane, budget, incumbent) = (Plane::new(&instance).unwrap(), Budget::default(), Incumbent::new(crate::methods::GOAL));
            let mut problem = Priced::new(SetPartition::new(&plane, None));
            mip::branch_and_price(problem.model(), Vec::new(), &mut problem, &budget, &incumbent).unwrap();
            prop_assert!(incumbent.is_settled());
            let faces = verify(&instance, &Options::default(), &incumbent.best().unwrap().0).ok();
            prop_assert_eq!(faces, crate::solve(&instance, &Options::default(), &budget).unwrap().objective);
        }
    }
}
