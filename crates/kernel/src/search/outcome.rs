//! The result of a search.

use std::fmt;

/// The relative gap up to which a length counts as optimal. Counts must meet their bound exactly.
pub const TOLERANCE: f64 = 1e-6;

/// What a search has established.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The solution meets the bound.
    Optimal,
    /// There is a solution, and a gap to the bound.
    Feasible,
    /// No solution exists.
    Infeasible,
    /// No solution was found, and none was ruled out.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

/// Why an instance has no solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Infeasibility {
    /// The reason, in a sentence.
    pub reason: String,
    /// The points that the reason speaks of, if it speaks of any.
    pub points: Vec<usize>,
}

impl Infeasibility {
    /// A reason, and the points that it speaks of.
    pub fn new(reason: impl Into<String>, points: Vec<usize>) -> Self {
        Self { reason: reason.into(), points }
    }
}

/// The best solution of a search, and what is proved about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome<S> {
    /// What the search has established.
    pub status: Status,
    /// The best solution, if the status is `Optimal` or `Feasible`.
    pub solution: Option<S>,
    /// That solution's value.
    pub objective: Option<f64>,
    /// No solution of the whole problem is better than this. An infeasible problem has no bound.
    pub bound: Option<f64>,
    /// The reason, if the status is `Infeasible`.
    pub infeasibility: Option<Infeasibility>,
    /// Why the method ended before its budget did, if the status is `Feasible` or `Unknown` and it has.
    pub given_up: Option<String>,
}
