//! One run of SCIP, as the problem and the incumbent see it.

use std::any::Any;
use std::ptr;

use russcip::ffi;

use crate::mip::scope::Scope;
use crate::mip::{Model, Problem, Row, Verdict};
use crate::search::{Budget, Incumbent};

/// What SCIP takes for infinity.
const INFINITY: f64 = 1e20;

/// Why a run was cut short. Nothing that SCIP says afterwards is believed.
pub enum Failure {
    Undecided,
    Panic(Box<dyn Any + Send>),
}

/// Translates between SCIP's objective, which is `scale · (cost − offset)`, and the problem's.
pub struct Session<'a, P: Problem> {
    pub model: &'a Model,
    pub problem: &'a mut P,
    pub budget: &'a Budget,
    pub incumbent: &'a Incumbent<P::Solution>,
    /// SCIP's original variable for each of the model's, or null if that is fixed.
    pub columns: Vec<*mut ffi::SCIP_VAR>,
    pub failure: Option<Failure>,
    scope: Scope,
    sign: f64,
    scale: f64,
    offset: f64,
}

impl<'a, P: Problem> Session<'a, P> {
    pub fn new(
        model: &'a Model,
        problem: &'a mut P,
        scope: Scope,
        budget: &'a Budget,
        incumbent: &'a Incumbent<P::Solution>,
    ) -> Self {
        let goal = incumbent.goal();
        let sign = goal.sense.sign();
        // SCIP's tolerances are absolute, so lengths are brought to a mean of one.
        let total: f64 = model.variables.iter().map(|variable| variable.value.abs()).sum();
        let scale = if goal.integral || total == 0.0 {
            1.0
        } else {
            model.variables.iter().filter(|variable| variable.value != 0.0).count() as f64 / total
        };
        let offset = sign * model.value_at(&model.fixed_point());
        let columns = vec![ptr::null_mut(); model.variables.len()];
        Self {
            model,
            problem,
            budget,
            incumbent,
            columns,
            failure: None,
            scope,
            sign,
            scale,
            offset,
        }
    }

    pub fn scaled_cost(&self, variable: usize) -> f64 {
        self.scale * self.sign * self.model.variables[variable].value
    }

    /// Only solutions below this are of interest.
    pub fn scaled_cutoff(&self) -> f64 {
        (self.scale * (self.scope.cutoff(self.incumbent) - self.offset)).min(INFINITY)
    }

    /// Passes on SCIP's bound, and returns it as a cost.
    pub fn report_bound(&self, scaled: f64) -> f64 {
        let scaled = if scaled.abs() < INFINITY { scaled } else { scaled * f64::INFINITY };
        self.scope.report(scaled / self.scale + self.offset, self.incumbent)
    }

    /// Whether the whole-numbered point `x` is a solution, which is then offered to the incumbent.
    /// If not, the error holds rows that cut it off, or none if the model's own rows do.
    pub fn judge(&mut self, x: &[f64]) -> Result<(), Vec<Row>> {
        let rounded: Vec<f64> = x
            .iter()
            .zip(&self.model.variables)
            .map(|(&x, variable)| if variable.is_whole { x.round() } else { x })
            .collect();
        if x.iter().zip(&rounded).any(|(x, whole)| (x - whole).abs() > 1e-4)
            || !self.model.admits(&rounded)
        {
            return Err(Vec::new());
        }
        match self.problem.check(&rounded) {
            Verdict::Solution(solution, value) => {
                self.incumbent.offer(solution, value);
                Ok(())
            }
            Verdict::Violates(rows) => {
                assert!(P::HAS_LAZY_ROWS, "a problem without lazy rows rejected a point");
                let cuts_off = rows.iter().any(|row| row.violation(&rounded) > 1e-3);
                assert!(cuts_off, "a problem rejected a point that satisfies the rows it gave");
                Err(rows)
            }
            Verdict::Undecided => {
                self.failure = Some(Failure::Undecided);
                Err(Vec::new())
            }
        }
    }
}
