//! The methods, and the choice between them.

mod arc_model;
mod arcs;
mod auto;
mod by_parts;
mod contest;
mod crowd;
mod decomposition;
mod grasp;
mod greedy;
mod layering;
mod level_model;
mod map;
mod memory;
mod orientation;
mod orientation_model;
mod stack;

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};

use self::arc_model::Start;
use self::arcs::Cuts;
use self::by_parts::Solver;
use self::crowd::Crowd;
use self::decomposition::{Containment, Decomposition};
#[cfg(feature = "files")]
pub(crate) use self::layering::Layering;
use self::map::Map;
use crate::{Drawing, Instance, Method, Objective, Options, Solution};

pub const GOAL: Goal = Goal::LONGEST;

/// A map of at most this many symbols gets its first solution even if the time is already up.
const SMALL: usize = 1000;

/// A map gets its first solutions before its arrangement if it has more overlapping pairs than this, in all or
/// for each symbol.
const CROWDED: usize = 1_000_000;
const DEEP: usize = 100;

/// Solves an instance, as far as the budget allows.
///
/// # Errors
/// If the method does not serve the variant or does not fit in memory, or the search itself fails.
/// Running out of time is no error.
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
    require_variant(options)?;
    incumbent.tighten(Map::trivial_bound(instance, options.objective));
    let Some(map) = start(instance, options, budget, incumbent)? else { return Ok(()) };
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
    let Some(decomposition) = Decomposition::new(&map, Containment::Contested, budget)? else {
        return Ok(());
    };
    incumbent.enter_phase("parts");
    by_parts::search(&map, &decomposition, passes, budget, incumbent)
}

/// The map with its arrangement, unless there is no time, no memory or no need for it.
fn start<'a>(
    instance: &'a Instance,
    options: &'a Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<Option<Map<'a>>, SolveError> {
    incumbent.enter_phase("arrangement");
    let unlimited = Budget::default().with_threads(budget.threads());
    let count = instance.symbols.shapes().len();
    let patient = if count <= SMALL { &unlimited } else { budget };
    let crowd = Crowd::new(instance, options);
    let Some([pairs, row_pairs]) = crowd.pair_counts(patient) else { return Ok(None) };
    if options.drawing == Drawing::Physical
        && let Err(error) =
            budget.require("the list of overlapping pairs", row_pairs, memory::ORDERED_PAIR)
    {
        return Err(SolveError::Unsupported(format!(
            "{error}; raise it, or use --drawing stacking"
        )));
    }
    let room = budget.require("the arrangement", pairs, memory::PAIR);
    let needs_arrangement = !matches!(options.method, Method::Auto | Method::LargestFirst);
    if needs_arrangement {
        room.clone()?;
    }
    if pairs <= CROWDED.min(DEEP * count) && room.is_ok() {
        let map = Map::new(instance, options, budget);
        if map.is_none() {
            crowd.offer_stackings(patient, incumbent);
        }
        return Ok(map);
    }
    crowd.offer_stackings(patient, incumbent);
    if let (Err(error), Method::Auto) = (&room, options.method) {
        incumbent.give_up(error.to_string());
    }
    let is_done = room.is_err() || incumbent.is_settled() || options.method == Method::LargestFirst;
    Ok(if is_done { None } else { Map::new(instance, options, budget) })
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
