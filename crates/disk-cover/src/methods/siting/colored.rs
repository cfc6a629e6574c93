//! Colours in a siting. The best cover without them is a bound, and can mostly be coloured.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Incumbent, Rounds};

use super::local::Local;
use super::weighting::{Limits, Weighting};
use super::{Siting, narrowing, new_incumbent};
use crate::methods::task::{Cover, Task};
use crate::methods::{GOAL, auto, reasons};

/// In the search for a first cover, local search and SAT take this many turns, each longer than the last.
const ROUNDS: u32 = 7;

/// The first turn: steps of local search for each pair of a site and a need, and needs and conflicts for SAT.
const FIRST_WORK: usize = 400;
const FIRST_NEEDS: usize = 20;
const FIRST_CONFLICTS: u32 = 3000;

/// Offers a cover of all needs, or refutes the task, or gives up. An obstacle is nearly always local, and lies
/// among the needs that local search fails to serve, so SAT gets those first.
pub fn find_first_cover(siting: Siting<'_>) -> Result<(), SolveError> {
    let task = siting.task;
    let coverage = task.coverage;
    let numbers = coverage.numbers();
    let offer = |cover: Cover| {
        siting
            .offer(&cover.iter().map(|choice| (numbers[&choice.disk], choice.color)).collect_vec());
    };
    if !coverage.is_colorless() {
        // The sites over a point all meet, so each takes a colour of its own.
        if let Some(need) = coverage.needs.iter().position(|need| need.times as usize > task.colors)
        {
            task.incumbent.refute(reasons::uncolorable(coverage, &[need], task.colors));
            return Ok(());
        }
        if coverage.needs.iter().all(|need| need.times == 1) {
            let counted = Incumbent::new(GOAL);
            auto::find_first_cover(Task { incumbent: &counted, ..task })?;
            let outcome = counted.outcome()?;
            outcome.solution.into_iter().for_each(offer);
            outcome.infeasibility.into_iter().for_each(|reason| task.incumbent.refute(reason));
            return Ok(());
        }
    }
    let mut search = Weighting::new(coverage, task.colors, task.budget.random());
    let any = Limits { cost: i64::MAX, conflicts: 0 };
    let is_open = || !task.is_over() && task.incumbent.value().is_infinite();
    for round in (0..ROUNDS).take_while(|_| is_open()) {
        if search.find(any, &mut ((FIRST_WORK * coverage.pairs()) << round), task.budget) {
            siting.offer(&search.colored());
        } else if !coverage.is_colorless() {
            let hardest = search.hardest_needs(FIRST_NEEDS * 3usize.pow(round));
            let hardest = coverage.restricted(&hardest, |_| true);
            reasons::cover_by_sat(task, &hardest, FIRST_CONFLICTS << round)
                .into_iter()
                .for_each(offer);
        }
    }
    Ok(())
}

/// Proves the optimum, as far as the budget allows.
pub fn solve(siting: Siting<'_>) -> Result<(), SolveError> {
    let task = siting.task;
    // With no colour to spare over a point, the covers without colours say little.
    let is_tight = task.coverage.needs.iter().any(|need| need.times as usize >= task.colors);
    if !task.coverage.is_colorless() && !is_tight {
        solve_without_colors(siting)?;
    }
    if !task.is_over() {
        narrowing::solve(siting, &mut |_| ())?;
    }
    if task.incumbent.is_refuted() {
        reasons::explain(task);
    }
    Ok(())
}

/// Takes over the bounds and, where they can be coloured, the covers. While they cannot, a local search with
/// colours gets as much work.
fn solve_without_colors(siting: Siting<'_>) -> Result<(), SolveError> {
    let task = siting.task;
    let plain = new_incumbent();
    let numbers = task.coverage.numbers();
    let rounds = Rounds::new(usize::MAX);
    let mut local = None;
    let mut tried = f64::INFINITY;
    let mut follow = |work: usize| {
        task.incumbent.tighten(plain.bound());
        let mut start = None;
        if plain.value() < tried.min(task.incumbent.value())
            && let Some((cover, value)) = plain.best()
        {
            tried = value;
            let chosen = cover.iter().map(|choice| numbers[&choice.disk]).collect_vec();
            match task.color(&task.coverage.select(&chosen)) {
                Some(Ok(colored)) => _ = task.incumbent.offer(colored, value),
                _ => start = Some(chosen),
            }
        }
        if task.incumbent.value() > tried && !task.is_over() {
            let local = local.get_or_insert_with(|| Local::new(siting, task.budget.random()));
            start.into_iter().for_each(|sites| local.start_from(&sites));
            local.take_turn(work, &[]);
        }
        if task.is_over() {
            rounds.end();
        }
    };
    let coverage = task.coverage.clone().without_colors();
    let budget = rounds.limit(task.budget);
    let relaxed = Task { coverage: &coverage, colors: 1, budget: &budget, incumbent: &plain };
    narrowing::solve(Siting { task: relaxed, ..siting }, &mut follow)?;
    follow(0);
    Ok(())
}
