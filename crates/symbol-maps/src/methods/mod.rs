//! The methods, and the choice between them.

mod arc_model;
mod arcs;
mod auto;
mod by_parts;
mod contest;
mod decomposition;
mod grasp;
mod greedy;
mod layering;
mod level_model;
mod map;
mod orientation;
mod orientation_model;
mod stack;

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};

use self::arc_model::Start;
use self::arcs::Cuts;
use self::by_parts::Solver;
use self::decomposition::{Containment, Decomposition};
pub(crate) use self::layering::Layering;
use self::map::Map;
use crate::{Drawing, Instance, Method, Objective, Options, Solution};

/// The goal of an [`Incumbent`] for [`search`].
pub const GOAL: Goal = Goal::LONGEST;

/// Solves an instance, as far as the budget allows.
///
/// # Errors
/// If the method does not serve the variant, or the search itself fails. Running out of time is no error.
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
/// As for [`solve`].
pub fn search(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    require_variant(options)?;
    incumbent.tighten(Map::trivial_bound(instance, options.objective));
    incumbent.enter_phase("arrangement");
    let Some(map) = Map::new(instance, options, budget) else { return Ok(()) };
    if options.method != Method::Greedy {
        map.offer(&map.largest_first(), incumbent);
    }

    // The papers start their models from GRASP for Max-Total, and from the greedy stacking for Max-Min.
    let grasp: Solver<'_> = &|contest, budget, incumbent| {
        if contest.objective == Objective::Total {
            grasp::improve(contest, budget, incumbent);
        }
        Ok(())
    };
    let passes: &[Solver<'_>] = match options.method {
        Method::Auto => return auto::search(&map, budget, incumbent),
        Method::LargestFirst => return Ok(()),
        Method::Greedy => {
            greedy::search(&map, budget, incumbent);
            return Ok(());
        }
        Method::Grasp => &[grasp],
        Method::M1 => &[grasp, &level_model::solve],
        Method::M2 => &[grasp, &orientation_model::solve],
        Method::Am => {
            &[grasp, &|c, b, i| arc_model::solve(c, Start::MaximalArcs, Cuts::Cycles, b, i)]
        }
        Method::AmAll => {
            &[grasp, &|c, b, i| arc_model::solve(c, Start::AllTwoCycles, Cuts::Cycles, b, i)]
        }
        Method::AmLifted => {
            &[grasp, &|c, b, i| arc_model::solve(c, Start::MaximalArcs, Cuts::LiftedCycles, b, i)]
        }
    };
    incumbent.enter_phase("decomposition");
    let too_dense = || {
        SolveError::Unsupported(
            "the map is too dense for this method to list its arcs; use --method auto".into(),
        )
    };
    let decomposition = Decomposition::new(&map, Containment::Contested).ok_or_else(too_dense)?;
    incumbent.enter_phase("parts");
    by_parts::search(&map, &decomposition, passes, budget, incumbent)
}

fn require_variant(options: &Options) -> Result<(), SolveError> {
    let (is_total, is_stacking) =
        (options.objective == Objective::Total, options.drawing == Drawing::Stacking);
    let served = match options.method {
        Method::M1 if !(is_total && is_stacking) => {
            "only --objective total with --drawing stacking"
        }
        Method::Grasp if !is_total => "only --objective total",
        Method::M2 | Method::Am | Method::AmAll | Method::AmLifted if !is_total && is_stacking => {
            "--objective min only with --drawing physical; for a stacking, --method greedy is optimal"
        }
        _ => return Ok(()),
    };
    Err(SolveError::Unsupported(format!("this method serves {served}")))
}
