//! The methods, and the choice between them.

mod auto;

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};

use crate::{Instance, Method, Options, Solution};

/// The goal of an [`Incumbent`] for [`search`].
pub const GOAL: Goal = Goal::FEWEST;

/// Solves an instance, as far as the budget allows.
///
/// # Errors
/// If the search itself fails. Running out of time is no error.
pub fn solve(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
) -> Result<Outcome<Solution>, SolveError> {
    let incumbent = Incumbent::new(GOAL);
    search(instance, options, budget, &incumbent)?;
    incumbent.outcome()
}

/// Like [`solve`], but into a new incumbent with the goal [`GOAL`], which other threads can watch.
///
/// # Errors
/// If the search itself fails.
pub fn search(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    match options.method {
        Method::Auto => auto::search(instance, options, budget, incumbent),
    }
}
