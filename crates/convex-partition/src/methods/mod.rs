//! The methods, and the choice between them.

pub(crate) mod auto;
mod degrees;
mod edge_model;
mod heuristics;
pub(crate) mod partition;
mod polygon_model;
mod pricer;

mod set_partition;

use planopt_kernel::SolveError;
use planopt_kernel::mip::Ledger;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};

use self::edge_model::{Crossings, Plane};
use self::heuristics::Choice;
use self::set_partition::Cells;
use crate::{Instance, Method, Options, Solution};

pub const GOAL: Goal = Goal::FEWEST;

/// Solves an instance, as far as the budget allows.
///
/// # Errors
/// If the start is no partition of the instance, the method cannot take so many points, or the search
/// itself fails. Running out of time is no error.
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
    if ledger.is_some() && options.method != Method::Auto {
        return Err(SolveError::Unsupported("only the method `auto` writes certificates".into()));
    }
    if let Some(start) = &options.start {
        let faces = crate::verify(instance, options, start).map_err(|fault| {
            SolveError::Unsupported(format!("the start is no partition of these points: {fault}"))
        })?;
        incumbent.offer(start.clone(), faces);
    }
    if let Some(region) = &instance.region {
        return match options.method {
            Method::Auto => auto::region::search(instance, region, ledger, budget, incumbent),
            _ => Err(SolveError::Unsupported(
                "the thesis's methods partition the hull of points; only `auto` takes polygons"
                    .into(),
            )),
        };
    }
    // The thesis's methods start from the Delaunay triangulation.
    let plane = || {
        let plane = Plane::new(instance)?;
        let (triangulation, faces) = partition::solution_of_faces(instance, plane.delaunay());
        incumbent.offer(triangulation, faces);
        incumbent.tighten(1.0);
        Ok::<_, SolveError>(plane)
    };
    let heuristic = |choice, flips| heuristics::solve(&plane()?, choice, flips, budget, incumbent);
    let listed = |cells| set_partition::solve_listed(&plane()?, cells, budget, incumbent);
    match options.method {
        Method::Auto => {
            auto::search(instance, ledger, budget, incumbent);
            Ok(())
        }
        Method::Edges => edge_model::solve(&plane()?, Crossings::AtOnce, budget, incumbent),
        Method::EdgesLazy => edge_model::solve(&plane()?, Crossings::Lazy, budget, incumbent),
        Method::Greedy => heuristic(Choice::Greedy, false),
        Method::GreedyFlips => heuristic(Choice::Greedy, true),
        Method::Maxsup => heuristic(Choice::MaxSup, false),
        Method::MaxsupFlips => heuristic(Choice::MaxSup, true),
        Method::SetPartition => listed(Cells::Wedges),
        Method::SetPartitionFaces => listed(Cells::All),
        Method::BranchAndPrice => set_partition::solve_priced(&plane()?, budget, incumbent),
    }
}
