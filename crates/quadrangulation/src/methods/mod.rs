//! The methods, and the choice between them.

mod auto;
mod heuristics;
mod natural;
mod parity;
mod quadrangles;
mod set_partition;

use planopt_kernel::SolveError;
use planopt_kernel::mip::Ledger;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};

use self::heuristics::Choice;
use self::quadrangles::Quadrangles;
use crate::{Instance, Method, Options, Solution};

pub const GOAL: Goal = Goal::FEWEST;

/// Solves an instance, as far as the budget allows.
///
/// # Errors
/// If the method cannot take so many points, or the search itself fails. Running out of time is no error.
pub fn solve(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
) -> Result<Outcome<Solution>, SolveError> {
    let incumbent = Incumbent::new(GOAL);
    search(instance, options, None, budget, &incumbent)?;
    incumbent.outcome()
}

/// [`solve`], into an incumbent that the command line can watch. A `ledger` gets the proof of each bound.
pub fn search(
    instance: &Instance,
    options: &Options,
    ledger: Option<&Ledger>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    if instance.region.is_some() && options.method != Method::Auto {
        return Err(SolveError::Unsupported(
            "the thesis's methods tile the hull of points; only `auto` takes polygons".into(),
        ));
    }
    if ledger.is_some() && options.method != Method::Auto {
        return Err(SolveError::Unsupported("only the method `auto` writes certificates".into()));
    }
    incumbent.tighten(0.0);
    let heuristic = |choice| heuristics::solve(instance, choice, budget, incumbent);
    match options.method {
        Method::Auto => auto::search(instance, ledger, budget, incumbent),
        Method::Natural => exact(instance, natural::solve, budget, incumbent),
        Method::SetPartition => exact(instance, set_partition::solve, budget, incumbent),
        Method::Quad => heuristic(Choice::Quadrangles),
        Method::Edges => heuristic(Choice::Edges),
        Method::Greedytri => heuristic(Choice::Greedy { flips: false }),
        Method::GreedytriFlips => heuristic(Choice::Greedy { flips: true }),
        Method::Delaunay => heuristic(Choice::Delaunay { flips: false }),
        Method::DelaunayFlips => heuristic(Choice::Delaunay { flips: true }),
    }
}

/// Runs one of the thesis's exact models.
fn exact(
    instance: &Instance,
    model: impl Fn(&Quadrangles<'_>, &Budget, &Incumbent<Solution>) -> Result<(), SolveError>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    match quadrangles::even_boundary(instance) {
        Err(infeasibility) => incumbent.refute(infeasibility),
        Ok(boundary) => {
            if let Some(mut quadrangles) = Quadrangles::list(instance, boundary, budget)? {
                model(&quadrangles, budget, incumbent)?;
                if incumbent.is_refuted() {
                    let unmatched = quadrangles.drop_unmatched().err();
                    incumbent
                        .refute(unmatched.unwrap_or_else(|| auto::explain(&quadrangles, budget)));
                }
            }
        }
    }
    Ok(())
}
