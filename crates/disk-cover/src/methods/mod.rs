//! The methods, and the choice between them.

mod auto;
mod benders;
mod color_model;
mod coloring;
mod coverage;
mod dominance;
mod greedy;
mod kd_tree;
#[cfg(test)]
#[path = "../../tests/suite/oracle.rs"]
mod oracle;
mod reasons;
mod site;
mod task;

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome, solve_parts};

use self::color_model::Helper;
use self::coverage::Coverage;
use self::task::{Task, assemble};
use crate::{Instance, Method, Options, Solution};

pub const GOAL: Goal = Goal::FEWEST;

/// Solves an instance, as far as the budget allows.
///
/// # Errors
/// If a built disk has a colour that does not exist, the method needs too much memory, or the search
/// itself fails. Running out of time is no error.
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
    let colors = options.colors.get();
    if let Some((disk, Some(color))) = instance.built.iter().find(|entry| *entry.1 >= Some(colors))
    {
        return Err(SolveError::Unsupported(format!(
            "disk {disk} is built with colour {color}, but the colours run from 0 to {}",
            colors - 1
        )));
    }
    incumbent.tighten(instance.built.len().max(1) as f64);
    incumbent.enter_phase("reductions");
    if let Some(reason) = reasons::plain_to_see(instance, colors, budget) {
        incumbent.refute(reason);
        return Ok(());
    }
    if options.method == Method::Auto {
        return auto::search(instance, colors, budget, incumbent);
    }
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
