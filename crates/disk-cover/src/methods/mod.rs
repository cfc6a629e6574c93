//! The methods, and the choice between them.

mod auto;
mod benders;
mod color_model;
mod coloring;
mod coverage;
mod dominance;
mod greedy;
mod kd_tree;
mod local_search;
#[cfg(test)]
#[path = "../../tests/suite/oracle.rs"]
mod oracle;
mod reasons;
mod site;
mod siting;
mod task;
#[cfg(test)]
#[path = "../../tests/suite/variant_oracle.rs"]
mod variant_oracle;
mod variants;

use std::borrow::Cow;

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome, Sense, solve_parts};

use self::color_model::Helper;
use self::coverage::Coverage;
#[cfg(feature = "files")]
pub use self::reasons::{built_in_conflict, out_of_reach};
use self::task::{Task, assemble};
use crate::{Instance, Method, Options, Solution};

/// The goal of every search within: the fewest disks, conflicts, or units of cost or of lost weight.
const GOAL: Goal = Goal::FEWEST;

/// The kind of the objective that the user sees.
pub fn goal(instance: &Instance, options: &Options) -> Goal {
    let has_decimals = instance.costs.as_ref().is_some_and(|costs| !costs.are_whole());
    match options.budget {
        Some(_) if instance.weights.are_whole() => Goal::MOST,
        Some(_) => Goal::HEAVIEST,
        None if has_decimals && !options.least_conflicts => {
            let mut cheapest = Goal::HEAVIEST;
            cheapest.sense = Sense::Minimize;
            cheapest
        }
        None => Goal::FEWEST,
    }
}

/// Solves an instance, as far as the budget allows.
///
/// # Errors
/// If the options contradict each other or the method, a built disk has a colour that does not exist, the
/// method needs too much memory, or the search itself fails. Running out of time is no error.
pub fn solve(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
) -> Result<Outcome<Solution>, SolveError> {
    let incumbent = Incumbent::new(goal(instance, options));
    search(instance, options, budget, &incumbent)?;
    let mut outcome = incumbent.outcome()?;
    outcome.solution.iter_mut().for_each(|solution| list_uncovered(instance, options, solution));
    Ok(outcome)
}

/// Completes a solution of [`search`].
pub fn list_uncovered(instance: &Instance, options: &Options, solution: &mut Solution) {
    let list = || crate::verify::uncovered(instance, options, &solution.chosen);
    solution.uncovered = options.may_leave_points().then(list);
}

/// [`solve`], into an incumbent that the command line can watch.
pub fn search(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    if let Some(cause) = variants::objection(instance, options) {
        return Err(SolveError::Unsupported(cause));
    }
    let mut instance = Cow::Borrowed(instance);
    if options.ignores_colors {
        instance.to_mut().is_colorless = true;
    }
    incumbent.enter_phase("reductions");
    if let Some(reason) = reasons::plain_to_see(&instance, options, budget) {
        incumbent.refute(reason);
        return Ok(());
    }
    if variants::siting_flag(&instance, options).is_some() {
        return siting::search(&instance, options, budget, incumbent);
    }
    let built = instance.built.len();
    if options.partial && built == 0 && instance.uncovered().len() == instance.points.len() {
        incumbent.tighten(0.0);
        incumbent.offer(Solution::default(), 0.0);
        return Ok(());
    }
    incumbent.tighten(built.max(1) as f64);
    match options.method {
        Method::Auto => auto::search(&instance, options.color_count(), budget, incumbent),
        _ => search_as_published(&instance, options, budget, incumbent),
    }
}

fn search_as_published(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let colors = options.colors.get();
    let coverage = match Coverage::new(instance, budget) {
        Some(coverage) => coverage,
        None if budget.is_spent() => return Ok(()),
        None => return Err(budget.exceeded_by("the list of the points in each disk")),
    };

    // The thesis solves an instance in one piece.
    let parts = [Incumbent::new(GOAL)];
    parts[0].tighten(incumbent.bound().max(coverage.packing_bound() as f64));
    incumbent.enter_phase(if options.method == Method::Greedy { "greedy" } else { "model" });
    let solve = |_, budget: &Budget| {
        let task = Task::new(&coverage, colors, budget, &parts[0]);
        if matches!(options.method, Method::Greedy | Method::LazyGreedy | Method::BendersLazy) {
            greedy::search(task);
        }
        match options.method {
            Method::Auto | Method::Greedy => Ok(()),
            Method::Arrangement => color_model::solve_by_faces(task),
            Method::Lazy | Method::LazyGreedy => color_model::solve_lazily(task, None),
            Method::LazyRepair => color_model::solve_lazily(task, Some(Helper::Repair)),
            Method::LazyRelax => color_model::solve_lazily(task, Some(Helper::Relax)),
            Method::BendersIterative => benders::solve_iteratively(task, options),
            Method::BendersLazy => benders::solve_lazily(task, options),
        }?;
        reasons::explain(task);
        Ok(())
    };
    solve_parts(&parts, (incumbent, |sum| sum), budget, |_| 1, solve, assemble)?;
    if options.method == Method::Greedy && incumbent.value().is_infinite() && !budget.is_spent() {
        incumbent.give_up("the greedy heuristic has found no cover that it can colour");
    }
    Ok(())
}
