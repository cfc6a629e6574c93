//! The best solution and the best bound so far, shared between threads.

use parking_lot::Mutex;

use super::{Infeasibility, Outcome, Status, TOLERANCE};
use crate::SolveError;

/// A search for a length ends at a tenth of the promised gap, which leaves the rest to rounding.
const TARGET_GAP: f64 = TOLERANCE / 10.0;

/// A bound on a count is rounded only when it is this far past a whole number, as SCIP does with the small
/// counts that it is trusted with. Every other bound comes with a margin for the size of its numbers.
const ROUNDING_SLACK: f64 = 1e-4;

/// Which way is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// Less is better.
    Minimize,
    /// More is better.
    Maximize,
}

impl Sense {
    /// The factor that turns a value into a cost, of which less is better, and back.
    pub fn sign(self) -> f64 {
        match self {
            Self::Minimize => 1.0,
            Self::Maximize => -1.0,
        }
    }
}

/// The kind of objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Goal {
    /// Which way is better.
    pub sense: Sense,
    /// Whether every solution's value is a whole number.
    pub integral: bool,
    /// Whether a value must meet its bound to the last digit.
    is_exact: bool,
}

impl Goal {
    /// The smallest count.
    pub const FEWEST: Self = Self { sense: Sense::Minimize, integral: true, is_exact: true };
    /// The largest count.
    pub const MOST: Self = Self { sense: Sense::Maximize, integral: true, is_exact: true };
    /// The greatest length.
    pub const LONGEST: Self = Self { sense: Sense::Maximize, integral: false, is_exact: false };
    /// The greatest weight, where weights have decimals. The caller counts in whole units, and converts values
    /// and bounds alike, so they are neither rounded nor given a tolerance.
    pub const HEAVIEST: Self = Self { sense: Sense::Maximize, integral: false, is_exact: true };

    /// A lower bound on a cost, raised to the next cost that a solution can have.
    pub(crate) fn round_up(self, cost: f64) -> f64 {
        if self.integral { (cost - ROUNDING_SLACK).ceil() } else { cost }
    }

    /// A bound above this shows that no solution costs less than `cutoff`.
    pub(crate) fn limit_below(self, cutoff: f64) -> f64 {
        if self.integral { (cutoff - 0.999).max((cutoff - 1.0).next_up()) } else { cutoff }
    }

    /// Whether two stated values are the same: exactly for counts, and otherwise to [`TOLERANCE`], since a
    /// file may hold them rounded.
    pub fn agrees(self, a: f64, b: f64) -> bool {
        let tolerance = if self.integral { 0.0 } else { TOLERANCE };
        (a - b).abs() <= tolerance * a.abs().min(b.abs())
    }

    /// Whether `a` is better than `b`, and does not agree with it.
    pub fn beats(self, a: f64, b: f64) -> bool {
        self.sense.sign() * (a - b) < 0.0 && !self.agrees(a, b)
    }
}

/// A snapshot of a running search.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The value of the best solution.
    pub value: Option<f64>,
    /// The best bound.
    pub bound: Option<f64>,
    /// What the search is doing, in a word or two.
    pub phase: &'static str,
}

/// The best solution and the best bound so far.
pub struct Incumbent<S> {
    goal: Goal,
    state: Mutex<State<S>>,
}

/// Values are kept as costs, so that less is better for every goal.
struct State<S> {
    solution: Option<S>,
    cost: f64,
    least_cost: f64,
    infeasibility: Option<Infeasibility>,
    given_up: Option<String>,
    phase: &'static str,
}

impl<S> Incumbent<S> {
    /// An incumbent with no solution and no bound.
    pub fn new(goal: Goal) -> Self {
        let state = State {
            solution: None,
            cost: f64::INFINITY,
            least_cost: f64::NEG_INFINITY,
            infeasibility: None,
            given_up: None,
            phase: "",
        };
        Self { goal, state: Mutex::new(state) }
    }

    /// The kind of objective.
    pub fn goal(&self) -> Goal {
        self.goal
    }

    /// Keeps `solution` if it is better than the best so far, and tells whether it was.
    pub fn offer(&self, solution: S, value: f64) -> bool {
        let cost = self.goal.sense.sign() * value;
        let mut state = self.state.lock();
        // A gain that is mere rounding would make the result depend on when the search stops.
        let margin = if self.is_closed(&state) { TOLERANCE } else { 1e-12 };
        let better = cost < state.cost - if self.goal.is_exact { 0.0 } else { margin * cost.abs() };
        if better {
            (state.solution, state.cost) = (Some(solution), cost);
        }
        better
    }

    /// Keeps `solution` unless the best so far beats it.
    pub fn prefer(&self, solution: S, value: f64) {
        let (sign, mut state) = (self.goal.sense.sign(), self.state.lock());
        if sign * value <= state.cost + if self.goal.is_exact { 0.0 } else { 1e-12 * value.abs() } {
            (state.solution, state.cost) = (Some(solution), sign * value);
        }
    }

    /// Records that no solution is better than `bound`. An infinite bound on the bad side says
    /// that there is no solution.
    pub fn tighten(&self, bound: f64) {
        let cost = self.goal.round_up(self.goal.sense.sign() * bound);
        let mut state = self.state.lock();
        state.least_cost = state.least_cost.max(cost);
    }

    /// Records that there is no solution, and why.
    pub fn refute(&self, infeasibility: Infeasibility) {
        let mut state = self.state.lock();
        (state.least_cost, state.infeasibility) = (f64::INFINITY, Some(infeasibility));
    }

    /// Records why a method ends before its budget does, with the instance unsettled. The `cause` is a
    /// clause such as "the method lists quadrangles for at most 512 points". The last one stands.
    pub fn give_up(&self, cause: impl Into<String>) {
        self.state.lock().given_up = Some(cause.into());
    }

    /// Names what the search is doing, for progress reports.
    pub fn enter_phase(&self, phase: &'static str) {
        self.state.lock().phase = phase;
    }

    /// The value of the best solution, or without one the infinity on the bad side.
    pub fn value(&self) -> f64 {
        self.goal.sense.sign() * self.state.lock().cost
    }

    /// The best bound, or without one the infinity on the good side.
    pub fn bound(&self) -> f64 {
        self.goal.sense.sign() * self.state.lock().least_cost
    }

    /// Whether nothing is left to find: the best solution meets the bound, or there is none.
    pub fn is_settled(&self) -> bool {
        self.is_closed(&self.state.lock())
    }

    /// Whether it is proved that there is no solution.
    pub fn is_refuted(&self) -> bool {
        self.state.lock().least_cost == f64::INFINITY
    }

    /// The state of the search.
    pub fn progress(&self) -> Progress {
        let state = self.state.lock();
        let (value, bound) = (self.finite(state.cost), self.finite(state.least_cost));
        Progress { value, bound, phase: state.phase }
    }

    fn is_closed(&self, state: &State<S>) -> bool {
        let gap = if self.goal.is_exact { 0.0 } else { TARGET_GAP };
        state.least_cost == f64::INFINITY
            || state.cost.is_finite() && state.cost - state.least_cost <= gap * state.cost.abs()
    }

    /// A cost as a value. Adding zero turns −0 into 0.
    fn finite(&self, cost: f64) -> Option<f64> {
        cost.is_finite().then(|| self.goal.sense.sign() * cost + 0.0)
    }
}

impl<S: Clone> Incumbent<S> {
    /// A copy of the best solution, and its value.
    pub fn best(&self) -> Option<(S, f64)> {
        let state = self.state.lock();
        state.solution.clone().zip(self.finite(state.cost))
    }

    /// What is established so far.
    ///
    /// # Errors
    /// If the solution beats the bound, which only a bug can cause.
    pub fn outcome(&self) -> Result<Outcome<S>, SolveError> {
        let state = self.state.lock();
        let objective = self.finite(state.cost);
        let bound = self.goal.sense.sign() * state.least_cost;
        let is_cut_off = self.goal.is_exact && state.cost < state.least_cost;
        let status = match objective {
            Some(value) if is_cut_off || self.goal.beats(value, bound) => {
                return Err(SolveError::Contradiction { value, bound });
            }
            Some(_) if self.is_closed(&state) => Status::Optimal,
            Some(_) => Status::Feasible,
            None if self.is_closed(&state) => Status::Infeasible,
            None => Status::Unknown,
        };
        let unexplained = || Infeasibility::new("the search has ruled out every solution", vec![]);
        Ok(Outcome {
            status,
            solution: state.solution.clone(),
            objective,
            bound: self.finite(state.least_cost.min(state.cost)),
            infeasibility: (status == Status::Infeasible)
                .then(|| state.infeasibility.clone().unwrap_or_else(unexplained)),
            given_up: state.given_up.clone().filter(|_| !self.is_closed(&state)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn status(incumbent: &Incumbent<char>) -> Status {
        incumbent.outcome().unwrap().status
    }

    #[test]
    fn a_count_is_optimal_once_the_rounded_bound_meets_it() {
        let incumbent = Incumbent::new(Goal::FEWEST);
        assert_eq!(status(&incumbent), Status::Unknown);
        assert!(
            incumbent.offer('a', 8.0) && incumbent.offer('b', 7.0) && !incumbent.offer('c', 7.0)
        );
        incumbent.tighten(6.000001);
        incumbent.tighten(2.0);
        assert_eq!((status(&incumbent), incumbent.bound()), (Status::Feasible, 6.0));
        incumbent.tighten(6.01);
        assert_eq!((status(&incumbent), incumbent.best()), (Status::Optimal, Some(('b', 7.0))));
    }

    #[test]
    fn a_length_is_optimal_within_the_tolerance() {
        let incumbent = Incumbent::new(Goal::LONGEST);
        incumbent.offer('a', 1000.0);
        incumbent.tighten(1000.01);
        assert_eq!(status(&incumbent), Status::Feasible);
        incumbent.tighten(1000.00001);
        assert_eq!(status(&incumbent), Status::Optimal);
    }

    #[test]
    fn a_weight_must_meet_its_bound_to_the_last_digit() {
        let incumbent = Incumbent::new(Goal::HEAVIEST);
        incumbent.offer('a', 9_000_000_000.01);
        incumbent.tighten(9_000_000_000.02);
        assert_eq!(status(&incumbent), Status::Feasible);
        assert!(incumbent.offer('b', 9_000_000_000.02));
        assert_eq!(status(&incumbent), Status::Optimal);
        incumbent.offer('c', 9_000_000_000.03);
        assert!(incumbent.outcome().is_err());
    }

    #[test]
    fn a_bound_that_cuts_off_a_solution_is_an_error() {
        let incumbent = Incumbent::new(Goal::MOST);
        incumbent.tighten(3.0);
        incumbent.offer('a', 4.0);
        assert_eq!(incumbent.outcome(), Err(SolveError::Contradiction { value: 4.0, bound: 3.0 }));

        let incumbent = Incumbent::new(Goal::FEWEST);
        incumbent.refute(Infeasibility::new("because", vec![2]));
        assert_eq!(
            (status(&incumbent), incumbent.outcome().unwrap().bound),
            (Status::Infeasible, None)
        );
        incumbent.offer('a', 4.0);
        assert!(incumbent.outcome().is_err());
    }
}
