//! Closes the gap of one part.
//!
//! Every coloured cover is a cover, so the [least cover without colours](super::plain) is a bound. If it cannot
//! be coloured, [detours](super::detours) join the needs and rule it out, with all that resemble it. Local search
//! then finds the next cover of that size in a moment, and only when it fails does the proof run again.

use itertools::Itertools;
use planopt_kernel::SolveError;

use super::companion::Companion;
use super::detours::detours;
use super::plain::{Solved, least_cover};
use super::tree::Tree;
use crate::methods::coverage::Coverage;
use crate::methods::reasons;
use crate::methods::site::Site;
use crate::methods::task::Task;

/// The turns of local search that may fail in a row before a proof begins.
const PATIENCE: usize = 8;

/// Gives the part a good cover.
pub fn prepare(task: Task<'_>) -> Result<(), SolveError> {
    Companion::new(task, &task.coverage.core(task.budget)).persist(PATIENCE);
    Ok(())
}

/// Proves the optimum, as far as the budget allows.
pub fn solve(task: Task<'_>) -> Result<(), SolveError> {
    let core = task.coverage.core(task.budget);
    let companion = Companion::new(task, &core);
    // A large part gets its bound first, since local search on it goes on gaining for long.
    if Tree::fits(&core, task.budget) {
        companion.persist(PATIENCE);
    }
    prove(task, &core, &companion)?;
    companion.persist(usize::MAX);
    Ok(())
}

/// `core` is the task's. Returns with a gap only if the budget is spent, or a piece is too large.
pub fn prove(task: Task<'_>, core: &Coverage, companion: &Companion<'_>) -> Result<(), SolveError> {
    let mut solved = Solved::default();
    let Some(mut least) = least_cover(task, core, &mut solved, companion)? else { return Ok(()) };
    let mut coverage = task.coverage.clone();
    loop {
        match task.color(&least) {
            Some(Ok(cover)) => _ = task.offer(cover),
            _ => companion.mend(&least),
        }
        let Some(core) =
            companion.beside(task.budget, |_| exhaust(task, &mut coverage, least, companion))
        else {
            reasons::explain(task);
            return Ok(());
        };
        let Some(next) = least_cover(task, &core, &mut solved, companion)? else { return Ok(()) };
        least = next;
    }
}

/// Adds detours to `coverage` until local search finds no further cover as small as `cover`. Returns the core
/// of it then, unless the search is over.
fn exhaust(
    task: Task<'_>,
    coverage: &mut Coverage,
    mut cover: Vec<Site>,
    companion: &Companion<'_>,
) -> Option<Coverage> {
    let numbers = coverage.numbers();
    while companion.spend(100 * coverage.pairs()) {
        let chosen = cover.iter().map(|site| numbers[&site.id]).collect_vec();
        for detour in detours(task, coverage, &chosen) {
            if detour.is_empty() {
                task.incumbent.tighten(f64::INFINITY);
                return None;
            }
            coverage.demand(detour);
        }
        let core = coverage.core(task.budget);
        let Some(next) = companion.plain_cover(&core, &cover, cover.len()) else {
            return Some(core);
        };
        task.color(&next).into_iter().flatten().for_each(|colored| _ = task.offer(colored));
        cover = next;
    }
    None
}
