//! A model's linear relaxation in the simplex solver, and the bound that any multipliers give.

use super::scip::lp::{Answer, LinearProgram};
use super::{Model, Problem, Row, SafeSum};
use crate::SolveError;
use crate::search::{Budget, Incumbent};

/// A model and its program, which agree on the rows and on the first columns. All values are costs.
pub(super) struct Master {
    pub model: Model,
    pub program: LinearProgram,
    pub sign: f64,
}

impl Master {
    pub fn new(model: Model, sign: f64) -> Result<Self, SolveError> {
        Self::around(LinearProgram::new()?, model, sign)
    }

    /// The same, with multipliers that are accurate to a unit of cost even where costs have twelve digits.
    pub fn for_large_costs(model: Model, sign: f64) -> Result<Self, SolveError> {
        let greatest = model.variables.iter().map(|own| own.value.abs()).fold(1.0, f64::max);
        Self::around(LinearProgram::for_costs_up_to(greatest)?, model, sign)
    }

    fn around(program: LinearProgram, model: Model, sign: f64) -> Result<Self, SolveError> {
        let mut master = Self { model, program, sign };
        for index in 0..master.model.variables.len() {
            master.program.add_column(sign * master.model.variables[index].value, &[])?;
            master.set(index, master.model.variables[index].fixed)?;
        }
        master.model.rows.iter().try_for_each(|row| master.program.add_row(row))?;
        Ok(master)
    }

    /// Fixes or frees a variable.
    pub fn set(&mut self, variable: usize, fixed: Option<bool>) -> Result<(), SolveError> {
        self.model.variables[variable].fixed = fixed;
        self.program.set_bounds(variable, fixed.map_or([0.0, 1.0], |value| [f64::from(value); 2]))
    }

    pub fn add_rows(&mut self, rows: Vec<Row>) -> Result<(), SolveError> {
        rows.iter().try_for_each(|row| self.program.add_row(row))?;
        self.model.add_rows(rows);
        Ok(())
    }

    /// Clears the multipliers of the wrong sign, and returns the least of `factor · objective − y · (rows −
    /// sides)` over the model's own variables, less a margin for rounding.
    pub fn dual_value(&self, multipliers: &mut Vec<f64>, factor: f64) -> f64 {
        self.certify(multipliers, factor).0
    }

    /// [`Self::dual_value`], and each variable's reduced cost.
    pub fn certify(&self, multipliers: &mut Vec<f64>, factor: f64) -> (f64, Vec<f64>) {
        let Model { constant, variables, rows } = &self.model;
        multipliers.resize(rows.len(), 0.0);
        let mut reduced: Vec<f64> = variables.iter().map(|own| factor * own.value).collect();
        // For each reduced cost, how many terms it has, and the sum of their absolute values.
        let mut sizes: Vec<(usize, f64)> = reduced.iter().map(|cost| (1, cost.abs())).collect();
        let mut sum = SafeSum::from_iter([factor * constant]);
        for (row, y) in rows.iter().zip(multipliers).filter(|(_, y)| **y != 0.0) {
            let side = if *y > 0.0 { row.lower } else { row.upper };
            if !side.is_finite() {
                *y = 0.0;
                continue;
            }
            sum.add(*y * side);
            for &(variable, a) in &row.terms {
                reduced[variable] -= a * *y;
                sizes[variable].0 += 1;
                sizes[variable].1 += (a * *y).abs();
            }
        }
        for (own, &r, (length, magnitude)) in itertools::izip!(variables, &reduced, sizes) {
            if own.fixed != Some(false) {
                sum.add(if own.fixed.is_some() { r } else { r.min(0.0) });
                sum.allow_for(length, magnitude);
            }
        }
        (sum.at_least(), reduced)
    }
}

/// An optimal vertex of the relaxation with all of the problem's cuts, whose bound goes to `incumbent`.
/// There is none if the budget runs out or the relaxation has no solution.
///
/// # Errors
/// If SCIP fails.
pub fn solve_relaxation<P: Problem>(
    model: Model,
    problem: &mut P,
    budget: &Budget,
    incumbent: &Incumbent<P::Solution>,
) -> Result<Option<Vec<f64>>, SolveError> {
    let sign = incumbent.goal().sense.sign();
    let mut master = Master::new(model, sign)?;
    while let Answer::Optimal { point, mut multipliers, .. } = master.program.solve(budget)? {
        incumbent.tighten(sign * master.dual_value(&mut multipliers, sign));
        let cuts = problem.separate(&point);
        if cuts.is_empty() {
            return Ok(Some(point));
        }
        master.add_rows(cuts)?;
    }
    Ok(None)
}
