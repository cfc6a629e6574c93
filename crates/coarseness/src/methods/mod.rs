//! The methods, and the choice between them.

mod auto;
mod forest;
mod islands;
mod places;
mod thesis;
mod two_islands;

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};

use self::thesis::{Improvements, Variant};
use crate::{Instance, Method, Options, Solution};

pub const GOAL: Goal = Goal::MOST;

/// Solves an instance, as far as the budget allows.
///
/// # Errors
/// If the method does not take these points, or the search itself fails. Running out of time is no error.
pub fn solve(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
) -> Result<Outcome<Solution>, SolveError> {
    let incumbent = Incumbent::new(GOAL);
    search(instance, options, budget, &incumbent)?;
    incumbent.outcome()
}

/// [`solve`], into an incumbent that the command line can watch.
pub fn search(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let listed = |lower_bound, upper_bound, least_discrepancy| {
        Variant::Listed(Improvements { lower_bound, upper_bound, least_discrepancy })
    };
    let variant = match options.method {
        Method::Auto => return auto::search(instance, budget, incumbent),
        Method::TwoIslands => Variant::TwoIslands,
        Method::Base => listed(false, false, false),
        Method::BaseLb => listed(true, false, false),
        Method::BaseLbCut => listed(true, false, true),
        Method::BaseLbUb => listed(true, true, false),
        Method::BaseLbUbCut => listed(true, true, true),
        Method::ColumnGeneration => Variant::Priced { upper_bound: false },
        Method::ColumnGenerationUb => Variant::Priced { upper_bound: true },
    };
    thesis::search(instance, variant, budget, incumbent)
}
