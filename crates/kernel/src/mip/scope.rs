//! What a restricted model's bound says about the whole problem.
//!
//! Here and in the rest of this module a *cost* is a value with the sign for which less is better.

use crate::search::Incumbent;

/// The solutions that a model is sure to hold: those of its own case that cost less than `ceiling`
/// and less than the incumbent.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    pub ceiling: f64,
    /// No solution of any other case costs less than this and beats the incumbent.
    pub elsewhere: f64,
}

impl Scope {
    pub const WHOLE: Self = Self { ceiling: f64::INFINITY, elsewhere: f64::INFINITY };

    /// Only solutions that cost less than this are of interest.
    pub fn cutoff<S>(self, incumbent: &Incumbent<S>) -> f64 {
        self.ceiling.min(incumbent.goal().sense.sign() * incumbent.value())
    }

    /// Passes on that no solution of the model costs less than `bound`. Returns the bound for the
    /// model's case; the whole problem's is also limited by the other cases.
    pub fn report<S>(self, bound: f64, incumbent: &Incumbent<S>) -> f64 {
        let own = bound.min(self.cutoff(incumbent));
        incumbent.tighten(incumbent.goal().sense.sign() * own.min(self.elsewhere));
        own
    }
}
