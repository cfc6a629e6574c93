//! One run of SCIP, as the problem and the incumbent see it.

use std::any::Any;
use std::ptr;

use russcip::ffi;

use super::scale::Scale;
use crate::mip::scope::Scope;
use crate::mip::{Model, Problem, Row, Verdict};
use crate::search::{Budget, Incumbent};

/// Why a run was cut short. Nothing that SCIP says afterwards is believed.
pub enum Failure {
    Undecided,
    Panic(Box<dyn Any + Send>),
}

/// What SCIP's callbacks work on.
pub struct Session<'a, P: Problem> {
    pub model: &'a Model,
    pub problem: &'a mut P,
    pub budget: &'a Budget,
    pub incumbent: &'a Incumbent<P::Solution>,
    /// SCIP's original variable for each of the model's, or null if that is fixed.
    pub columns: Vec<*mut ffi::SCIP_VAR>,
    pub failure: Option<Failure>,
    pub scale: Scale,
    scope: Scope,
}

impl<'a, P: Problem> Session<'a, P> {
    pub fn new(
        model: &'a Model,
        problem: &'a mut P,
        scope: Scope,
        budget: &'a Budget,
        incumbent: &'a Incumbent<P::Solution>,
    ) -> Self {
        let scale = Scale::new(model, incumbent.goal(), P::HAS_LAZY_ROWS);
        let columns = vec![ptr::null_mut(); model.variables.len()];
        Self { model, problem, budget, incumbent, columns, failure: None, scale, scope }
    }

    /// Only solutions below this are of interest.
    pub fn scaled_cutoff(&self) -> f64 {
        self.scale.limit(self.scope.cutoff(self.incumbent))
    }

    /// Passes on SCIP's bound, and returns it as a cost.
    pub fn report_bound(&self, scaled: f64) -> f64 {
        let bound = self.scale.bound(scaled, self.scope.cutoff(self.incumbent));
        self.scope.report(bound, self.incumbent)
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
