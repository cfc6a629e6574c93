//! The heuristics of Sections 6.4.1 and 6.4.2, which each solve a much smaller instance by the lazy model.

use itertools::Itertools;
use planopt_kernel::search::{Incumbent, Rounds};

use super::Lazy;
use crate::methods::GOAL;
use crate::methods::coverage::Coverage;
use crate::methods::task::Task;

/// The smaller instance is given up after this many linear programs.
const MAX_PROGRAMS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Helper {
    Repair,
    Relax,
}

/// Keeps the sites of a rejected cover that are in no clash, whatever their colours, and covers the rest anew.
pub fn repair(task: Task<'_>, chosen: &[usize], clashing: &[usize]) {
    let coverage = task.coverage;
    let kept = chosen.iter().copied().filter(|site| !clashing.contains(site)).collect_vec();
    let served = coverage.served_by(&kept);
    let bare = (0..coverage.needs.len()).filter(|need| served.binary_search(need).is_err());
    let mut smaller = coverage.restricted(&bare.collect_vec(), |_| true);
    coverage.select(&kept).into_iter().for_each(|site| smaller.pin(site, site.fixed_color));
    solve(task, &smaller);
}

/// Drops the sites that the relaxation's point `x` does not use.
pub fn relax(task: Task<'_>, x: &[f64]) {
    let is_used = |site: usize| x[site * task.colors..][..task.colors].iter().any(|&x| x > 1e-6);
    solve(task, &task.coverage.restricted(&(0..task.coverage.needs.len()).collect_vec(), is_used));
}

/// Offers the covers of `smaller`, but not its bounds.
fn solve(task: Task<'_>, smaller: &Coverage) {
    let (incumbent, rounds) = (Incumbent::new(GOAL), Rounds::new(MAX_PROGRAMS));
    task.incumbent.best().into_iter().for_each(|(cover, value)| _ = incumbent.offer(cover, value));
    let budget = rounds.limit(task.budget);
    let inner = Task { coverage: smaller, budget: &budget, incumbent: &incumbent, ..task };
    // If it fails, the search goes on without its help.
    if (Lazy { rounds: Some(&rounds), ..Lazy::new(inner, None) }).solve().is_ok() {
        incumbent.best().into_iter().for_each(|(cover, _)| _ = task.offer(cover));
    }
}
