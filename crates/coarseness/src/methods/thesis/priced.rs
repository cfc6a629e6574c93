//! Model (5.1) by branch-and-price, as in Section 5.4.
//!
//! The rows (5.5) take the place of one row an island: the islands of discrepancy up to `d` are allowed only if
//! the solution's is at most `d`, and their discrepancies add up to at most `n`. They follow the rows (5.2).
//! Crossing rows are added as they are violated.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Column, Model, Pricer, Prices, Problem, Row, Verdict};
use planopt_kernel::search::{Budget, Incumbent};
use rustc_hash::FxHashSet;

use super::lower_the_bound;
use super::model::IslandModel;
use super::pricer::IslandPricer;
use crate::Solution;
use crate::methods::islands::{Geometry, Island};

/// One round adds at most so many islands, and so many crossing rows, for each point.
const COLUMNS_PER_POINT: usize = 2;
const ROWS_PER_POINT: usize = 20;

pub fn solve(
    geometry: &Geometry<'_>,
    upper_bound: bool,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    budget.require("the pricing table", geometry.points().len().pow(3), 64)?;
    let pricer = &IslandPricer::new(geometry);
    // With no prices on points and edges, the best islands are those of the greatest discrepancy.
    let heaviest = pricer.heaviest(|_| 0.0, |_, _| 0.0, |discrepancy| discrepancy as f64);
    incumbent.tighten(heaviest.first().map_or(0.0, |best| best.0));
    let mut generated = FxHashSet::default();
    let mut run = |is_relaxed: bool| {
        let mut problem = Priced {
            inner: IslandModel::new(geometry, true, incumbent),
            pricer,
            generated: &mut generated,
        };
        let first =
            problem.generated.iter().sorted().map(|&island| problem.column(island)).collect();
        let mut model = problem.model();
        if is_relaxed {
            return mip::price_relaxation(model, first, &mut problem, budget, incumbent);
        }
        // The first branch is on the least discrepancy. That is the incumbent's, so only its other half is left.
        model.fix(problem.inner.edges.len(), false);
        mip::branch_and_price(model, first, &mut problem, budget, incumbent)
    };
    if upper_bound {
        lower_the_bound(|| run(true), budget, incumbent)?;
    }
    if incumbent.is_settled() || budget.is_spent() {
        return Ok(());
    }
    incumbent.enter_phase("branch-and-price");
    run(false)
}

struct Priced<'a> {
    inner: IslandModel<'a>,
    pricer: &'a IslandPricer<'a>,
    /// Each relaxation starts from the islands of those before it.
    generated: &'a mut FxHashSet<Island>,
}

impl Priced<'_> {
    fn model(&self) -> Model {
        let (mut model, count) = (self.inner.model(), self.inner.geometry.points().len() as f64);
        let row = |d| Row::at_most(self.inner.up_to(d).map(|z| (z, -count)), 0.0);
        model.add_rows(self.inner.discrepancies.clone().map(row));
        model
    }

    /// The coefficients in the rows (5.5) of an island of this discrepancy.
    fn aggregated(&self, discrepancy: usize) -> impl Iterator<Item = (usize, f64)> {
        let first = self.inner.least_discrepancy_row(self.inner.discrepancies.end() + 1);
        let rows = (first..).zip(self.inner.discrepancies.clone());
        rows.filter(move |&(_, d)| discrepancy <= d).map(move |(row, _)| (row, discrepancy as f64))
    }

    fn column(&self, island: Island) -> Column {
        let mut terms = self.inner.terms(island);
        terms.extend(self.aggregated(self.inner.discrepancy(island)));
        Column { value: 0.0, terms }
    }
}

impl Problem for Priced<'_> {
    type Solution = Solution;

    const HAS_LAZY_ROWS: bool = true;

    fn check(&mut self, x: &[f64]) -> Verdict<Solution> {
        let rows = self.separate(x);
        if rows.is_empty() { self.inner.check(x) } else { Verdict::Violates(rows) }
    }

    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        let used = (0..self.inner.edges.len()).filter(|&edge| x[edge] > 1e-3).collect();
        let violated = self.inner.crossing_rows(used).filter(|row| row.violation(x) > 1e-3);
        let worst = violated.sorted_by(|a, b| b.violation(x).total_cmp(&a.violation(x)));
        worst.take(ROWS_PER_POINT * self.inner.geometry.points().len()).collect()
    }
}

impl Pricer for Priced<'_> {
    const COUNTS_COLUMNS: bool = false;

    fn most_columns(&self) -> usize {
        self.inner.geometry.points().len() / self.inner.discrepancies.start()
    }

    fn price(&mut self, prices: &Prices<'_>) -> Vec<Column> {
        let (y, inner) = (prices.multipliers, &self.inner);
        let edge = |a, b| match prices.model.fixed(inner.edge(a, b)) {
            Some(false) => f64::NEG_INFINITY,
            _ => y[inner.edge_row(a, b)],
        };
        // The rows (5.5) forbid the islands below the least discrepancy that the node allows.
        let is_excluded = |z: &usize| prices.model.fixed(*z) == Some(false);
        let excluded = inner.up_to(*inner.discrepancies.end()).take_while(is_excluded).count();
        let least = inner.discrepancies.start() + excluded;
        let by_discrepancy = |d: usize| {
            let own = inner.discrepancies.contains(&d).then(|| y[inner.least_discrepancy_row(d)]);
            let worth =
                own.unwrap_or(0.0) + self.aggregated(d).map(|(row, a)| a * y[row]).sum::<f64>();
            if d < least { f64::NEG_INFINITY } else { worth }
        };
        let best = self.pricer.heaviest(|point| y[point], edge, by_discrepancy).into_iter();
        let islands = best
            .take(COLUMNS_PER_POINT * inner.geometry.points().len())
            .map(|(_, corners)| inner.island(&corners));
        let islands = islands.collect_vec();
        self.generated.extend(&islands);
        islands.into_iter().map(|island| self.column(island)).collect()
    }

    /// A discrepancy if one is fractional, or else an edge; the most fractional of its kind.
    fn branching_variable(&self, x: &[f64], fractional: &[usize]) -> usize {
        let rank = |&variable: &usize| {
            (variable < self.inner.edges.len(), (x[variable] - 0.5).abs().to_bits())
        };
        fractional.iter().copied().min_by_key(rank).expect("some variable is fractional")
    }

    fn excluded_by(&self, variable: usize) -> Vec<usize> {
        let (edges, table) = (&self.inner.edges, &self.inner.geometry.table);
        edges
            .iter()
            .positions(|&other| edges.get(variable).is_some_and(|&edge| table.cross(edge, other)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::seeded;
    use proptest::prelude::*;
    use rand::Rng;

    use super::super::listed::list;
    use super::*;
    use crate::methods::places::Places;
    use crate::{Generator, Instance, generate};

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn the_pricer_finds_the_least_reduced_cost(points in 2..=12usize, least in 1..=3i32, seed: u64) {
            let (rows, colors) = generate(&Generator { points, ..Generator::default() }, seed);
            let (instance, budget) = (Instance::new(&rows, &colors).unwrap(), Budget::default().with_seed(seed));
            let places = Places::new(&instance, &crate::Options::default());
            let (geometry, incumbent, mut random) = (&Geometry::new(&places).unwrap(), Incumbent::new(planopt_kernel::search::Goal::MOST), budget.random());
            incumbent.offer(Solution::default(), least.into());
            incumbent.tighten(4.0);
            let mut problem = Priced { inner: IslandModel::new(geometry, true, &incumbent), pricer: &IslandPricer::new(geometry), generated: &mut FxHashSet::default() };
            let multipliers = (0..200).map(|_| random.random_range(-1.0..1.0)).collect_vec();
            let prices = Prices { multipliers: &multipliers, factor: -1.0, model: &problem.model() };
            let best = |columns: Vec<Column>| columns.iter().map(|column| prices.reduced_cost(column)).fold(0.0, f64::min);
            let listed = best(list(geometry, least.into(), &budget).unwrap().unwrap().into_iter().map(|island| problem.column(island)).collect());
            prop_assert!((best(problem.price(&prices)) - listed).abs() < 1e-9);
        }
    }
}
