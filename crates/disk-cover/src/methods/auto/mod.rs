//! The fastest route. Each group of sites that can interfere gets a first cover, then a good one, then the
//! proof: the least cover without colours is the bound, and colours enter as cuts only if a gap is left.

mod companion;
mod detours;
mod front;
mod growth;
mod heuristics;
mod plain;
mod prices;
mod proof;
mod strips;
#[cfg(test)]
mod tests;
mod thinning;
mod tree;
mod windows;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent, solve_parts};

use self::thinning::{search_thinned, start_thinned};
use super::coverage::Coverage;
use super::reasons;
use super::task::{Task, assemble};
use crate::methods::GOAL;
use crate::methods::local_search::LocalSearch;
use crate::{Instance, Solution};

/// In the search for a first cover, local search and SAT take this many turns, each longer than the last.
const ROUNDS: u32 = 7;

/// The first turn: steps of local search for each pair of a site and a need, and needs and conflicts for SAT.
const FIRST_WORK: usize = 400;
const FIRST_NEEDS: usize = 20;
const FIRST_CONFLICTS: u32 = 3000;

/// A first cover with more sites than this gets so many steps of local search for each pair at once.
const LARGE: usize = 400;
const SHRINK_WORK: usize = 20;

/// One stage of the work on a part.
type Pass<'a> = &'a (dyn Fn(Task<'_>) -> Result<(), SolveError> + Sync);

pub fn search(
    instance: &Instance,
    colors: usize,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    start_thinned(instance, colors, budget, incumbent);
    if incumbent.is_settled() {
        return Ok(());
    }
    match Coverage::new(instance, budget) {
        Some(coverage) => search_all(coverage, colors, budget, incumbent),
        None if budget.is_spent() => Ok(()),
        None => {
            search_thinned(instance, colors, budget, incumbent)?;
            if !budget.is_spent() {
                incumbent
                    .give_up(budget.exceeded_by("the list of the points in each disk").to_string());
            }
            Ok(())
        }
    }
}

fn search_all(
    coverage: Coverage,
    colors: usize,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    incumbent.tighten(coverage.packing_bound() as f64);
    let reduced = match coverage.is_colorless() {
        true => coverage.core(budget),
        false => coverage.without_dominated_needs(budget),
    };
    drop(coverage);
    let components = reduced.components();
    let start = |component: &Coverage| {
        let part = Incumbent::new(GOAL);
        part.tighten(component.packing_bound() as f64);
        part
    };
    let parts = components.iter().map(start).collect_vec();
    let passes: [(_, Pass<'_>); 4] = [
        ("first cover", &find_first_cover),
        ("growth", &growth::grow),
        ("local search", &proof::prepare),
        ("branch-and-cut", &proof::solve),
    ];
    for (phase, pass) in passes {
        // A lone part keeps nobody waiting, so it need not be prepared.
        if parts.len() == 1 && phase == "local search" {
            continue;
        }
        incumbent.enter_phase(phase);
        let solve = |part: usize, budget: &Budget| {
            pass(Task::new(&components[part], colors, budget, &parts[part]))
        };
        let size = |part: usize| components[part].sites.len();
        solve_parts(&parts, (incumbent, |sum| sum), budget, size, solve, assemble)?;
        if incumbent.is_settled() {
            break;
        }
    }
    Ok(())
}

/// Solves one part, whose needs each take one site and whose sites each cost one.
pub fn solve_part(task: Task<'_>) -> Result<(), SolveError> {
    task.incumbent.tighten(task.coverage.packing_bound() as f64);
    let passes: [Pass<'_>; 3] = [&find_first_cover, &growth::grow, &proof::solve];
    passes.into_iter().take_while(|_| !task.is_over()).try_for_each(|pass| pass(task))
}

/// Offers a cover, or refutes the task, or gives up. An obstacle is nearly always local, and lies among
/// the needs that local search fails to serve, so SAT gets those first.
pub fn find_first_cover(task: Task<'_>) -> Result<(), SolveError> {
    let coverage = task.coverage;
    let mut search = LocalSearch::new(coverage, Some(task.colors), task.budget.random());
    for round in 0..ROUNDS {
        if search.find_within(usize::MAX, (FIRST_WORK * coverage.pairs()) << round, task.budget) {
            task.offer(search.cover());
            shrink_if_large(task, &mut search);
        }
        if task.is_over() || task.incumbent.value().is_finite() {
            break;
        }
        let mut hardest = search.hardest_needs();
        hardest.truncate(FIRST_NEEDS * 3usize.pow(round));
        hardest.sort_unstable();
        reasons::decide(task, &coverage.restricted(&hardest, |_| true), FIRST_CONFLICTS << round);
        if task.is_over() || task.incumbent.value().is_finite() {
            break;
        }
    }
    Ok(())
}

/// The first steps gain most, and a short time limit may end before any later stage has a cover.
fn shrink_if_large(task: Task<'_>, search: &mut LocalSearch<'_>) {
    let mut work = if task.limit() > LARGE { SHRINK_WORK * task.coverage.pairs() } else { 0 };
    while !task.is_over() && search.find(task.limit(), &mut work) {
        task.offer(search.cover());
    }
}
