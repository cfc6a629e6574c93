//! A model's linear relaxation in the simplex solver, and the bound that any multipliers give.

use super::scip::lp::{Answer, LinearProgram};
use super::{Model, Problem, Row};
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
        let mut master = Self { program: LinearProgram::new()?, sign, model };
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
        multipliers.resize(self.model.rows.len(), 0.0);
        let mut reduced: Vec<f64> =
            self.model.variables.iter().map(|variable| factor * variable.value).collect();
        let mut terms = vec![factor * self.model.constant];
        for (row, y) in self.model.rows.iter().zip(multipliers) {
            match if *y > 0.0 { row.lower } else { row.upper } {
                side if side.is_finite() => terms.push(*y * side),
                _ => *y = 0.0,
            }
            row.terms.iter().for_each(|&(variable, a)| reduced[variable] -= a * *y);
        }
        terms.extend(
            self.model.variables.iter().zip(reduced).map(|(variable, r)| {
                variable.fixed.map_or(r.min(0.0), |value| r * f64::from(value))
            }),
        );
        terms.iter().map(|term| term - 1e-11 * term.abs()).sum()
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
