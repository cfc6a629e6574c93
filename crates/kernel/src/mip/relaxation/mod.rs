//! The linear relaxation of a model, solved approximately by a first-order method.
//!
//! The relaxations here are so degenerate that the simplex method stalls on them, while the
//! primal-dual hybrid gradient method, with Halpern's anchoring and restarts, needs one pass over
//! the matrix a step. It need not converge to be of use, since any multipliers give a
//! [bound](super::SafeSum), and one for each value of each variable.

mod active;
mod iteration;

use self::iteration::Iteration;
use super::{Model, Row};
use crate::search::Sense;

/// A model, and what its relaxation has proved so far. All values here are costs.
#[derive(Clone)]
pub struct Relaxation {
    model: Model,
    sign: f64,
    /// The latest point, for every variable of the model.
    point: Vec<f64>,
    /// The latest multiplier of each row of the model.
    multipliers: Vec<f64>,
    bound: f64,
    /// For each variable, a bound on the solutions in which it is 0, and in which it is 1.
    conditional: Vec<[f64; 2]>,
    /// The ratio of dual to primal step sizes.
    weight: f64,
    iteration: Option<Iteration>,
}

impl Relaxation {
    /// Starts from the origin.
    pub fn new(model: Model, sense: Sense) -> Self {
        assert!(!model.has_fractions(), "fixing by reduced cost needs 0/1 variables");
        let total: f64 = model.variables.iter().map(|variable| variable.value.abs()).sum();
        Self {
            sign: sense.sign(),
            point: model.fixed_point(),
            multipliers: vec![0.0; model.rows.len()],
            bound: f64::NEG_INFINITY,
            conditional: vec![[f64::NEG_INFINITY; 2]; model.variables.len()],
            weight: if total > 0.0 { total / model.variables.len() as f64 } else { 1.0 },
            iteration: None,
            model,
        }
    }

    /// The model, with the rows and the fixings made here.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// No solution of the model costs less. It is infinite if there is none.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The latest point. It satisfies the rows only approximately.
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// A bound on the solutions in which `variable` has `value`.
    pub fn bound_if(&self, variable: usize, value: bool) -> f64 {
        self.conditional[variable][usize::from(value)].max(self.bound)
    }

    /// An estimate of how much the bound can still rise. It is no proof of anything.
    pub fn remaining_rise(&self) -> f64 {
        self.iteration.as_ref().map_or(f64::INFINITY, |it| it.estimate - self.bound)
    }

    /// By how much the point misses the row that it misses most.
    pub fn violation(&self) -> f64 {
        self.iteration.as_ref().map_or(f64::INFINITY, |it| it.violation)
    }

    /// The fractional variable on which the most dual weight rests, among those of the highest priority.
    pub fn branching_variable(&self) -> Option<usize> {
        let mut load: Vec<f64> =
            self.model.variables.iter().map(|variable| variable.value.abs()).collect();
        for (row, y) in self.model.rows.iter().zip(&self.multipliers) {
            row.terms.iter().for_each(|&(variable, a)| load[variable] += (a * y).abs());
        }
        let doubt = |variable: usize| self.point[variable].min(1.0 - self.point[variable]);
        let rank = |variable: usize| {
            (self.model.variables[variable].priority, (load[variable] * doubt(variable)).to_bits())
        };
        (0..load.len())
            .filter(|&variable| doubt(variable) > 0.05)
            .max_by_key(|&variable| rank(variable))
    }

    /// The latest multiplier of each row.
    pub fn multipliers(&self) -> &[f64] {
        &self.multipliers
    }

    /// Adds a variable to rows that exist. What was proved without it no longer holds.
    pub fn add_variable(&mut self, value: f64, terms: &[(usize, f64)]) {
        self.model.add_column(value, terms);
        self.point.push(0.0);
        if self.iteration.take().is_some() || self.bound > f64::NEG_INFINITY {
            self.conditional.fill([f64::NEG_INFINITY; 2]);
        }
        self.conditional.push([f64::NEG_INFINITY; 2]);
        self.bound = f64::NEG_INFINITY;
    }

    /// Adds rows, and keeps the point and the multipliers.
    pub fn add_rows(&mut self, rows: Vec<Row>) {
        self.model.add_rows(rows);
        self.multipliers.resize(self.model.rows.len(), 0.0);
        self.iteration = None;
    }

    /// Drops the rows from `first` on that have no multiplier and room to spare.
    pub fn drop_slack_rows(&mut self, first: usize) {
        let count = self.model.rows.len();
        let rows = self.model.rows.split_off(first);
        for (row, y) in rows.into_iter().zip(self.multipliers.split_off(first)) {
            if y != 0.0 || row.violation(&self.point) > -1e-3 {
                self.model.rows.push(row);
                self.multipliers.push(y);
            }
        }
        if self.model.rows.len() < count {
            self.iteration = None;
        }
    }

    /// Gives `variable` its value. From here on, bounds speak of the solutions that agree.
    pub fn fix(&mut self, variable: usize, value: bool) {
        self.model.fix(variable, value);
        self.point[variable] = f64::from(value);
        self.bound = self.bound_if(variable, value);
        self.iteration = None;
    }

    /// Fixes each variable that has the same value in all solutions that cost at most `limit`, if
    /// that is at least `share` of the free ones. From here on, bounds speak of those solutions.
    pub fn fix_beyond(&mut self, limit: f64, share: f64) {
        let free = self.model.free_variables();
        let forced = |&variable: &usize| {
            let excluded =
                [true, false].into_iter().find(|&value| self.bound_if(variable, value) > limit);
            excluded.map(|value| (variable, !value))
        };
        let fixings: Vec<_> = free.iter().filter_map(forced).collect();
        if fixings.len() as f64 >= share * free.len() as f64 {
            fixings.into_iter().for_each(|(variable, value)| self.fix(variable, value));
        }
    }

    /// Takes a few steps, and updates the point and the bounds.
    pub fn advance(&mut self) {
        let mut it = self.iteration.take().unwrap_or_else(|| Iteration::new(self));
        it.run(&mut self.weight);
        for (&variable, &x) in it.variables.iter().zip(&it.next_x) {
            self.point[variable] = x;
        }
        for (&row, &y) in it.rows.iter().zip(&it.next_y) {
            self.multipliers[row] = y;
        }

        let (bound, reduced_costs) = it.lagrangean();

        self.bound = self.bound.max(if bound > it.greatest_cost { f64::INFINITY } else { bound });
        for (&variable, r) in it.variables.iter().zip(reduced_costs) {
            let against = &mut self.conditional[variable][usize::from(r > 0.0)];
            *against = against.max(bound + r.abs());
        }
        self.iteration = Some(it);
    }
}
