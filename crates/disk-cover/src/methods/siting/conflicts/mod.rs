//! The cover with the fewest conflicts, and among those the cheapest.
//!
//! Each part first gets its least conflicts: local search from above, and from below [cliques](cliques) and
//! [cores](clauses). Then it gets its least cost with that many. Without a conflict that is the usual search.

pub mod clauses;
pub mod cliques;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::graph::pairs;
use planopt_kernel::search::{Budget, Incumbent, Rounds, solve_parts};
use rustc_hash::FxHashMap;

use self::clauses::{Clauses, Progress};
use super::weighting::{Limits, Weighting};
use super::{Siting, colored, narrowing, new_incumbent};
use crate::Solution;
use crate::methods::coverage::Coverage;
use crate::methods::site::conflicts;
use crate::methods::task::{Cover, Task};
use crate::methods::{GOAL, auto};

/// A turn of local search takes this many steps of arithmetic for each pair, and at least so many.
const TURN_PER_PAIR: usize = 200;
const LEAST_TURN: usize = 100_000;

/// The turns before any proof.
const FIRST_TURNS: usize = 4;

pub fn search(
    components: Vec<Coverage>,
    colors: usize,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let solution = |covers: &[Cover], ties_proved: bool| Solution {
        ties_proved: Some(ties_proved),
        ..Solution::of(covers.concat())
    };
    let size = |part: usize| components[part].pairs();
    let parts = components.iter().map(Part::new).collect_vec();

    let fewest = components.iter().map(|_| new_incumbent()).collect_vec();
    for (phase, pass) in [("local search", prepare as Pass), ("conflicts", fewest_conflicts)] {
        incumbent.enter_phase(phase);
        let solve = |part: usize, budget: &Budget| {
            pass(&parts[part], Task::new(&components[part], colors, budget, &fewest[part]))
        };
        let assemble = |covers: &[Cover]| {
            let counts = parts.iter().zip(covers).map(|(part, cover)| part.conflicts(cover));
            (solution(covers, false), counts.sum::<usize>() as f64)
        };
        solve_parts(&fewest, (incumbent, |sum| sum), budget, size, solve, assemble)?;
    }
    if !incumbent.is_settled() {
        return Ok(());
    }

    let cheapest = parts.iter().zip(&fewest).map(|(part, fewest)| part.start_ties(fewest));
    let cheapest = cheapest.collect_vec();
    let ties = Incumbent::new(GOAL);
    for (phase, pass) in [("ties", prepare_ties as TiePass), ("proof of ties", least_cost)] {
        incumbent.enter_phase(phase);
        let solve = |part: usize, budget: &Budget| {
            let task = Task::new(&components[part], colors, budget, &cheapest[part]);
            pass(&parts[part], task, fewest[part].value() as usize)
        };
        let assemble = |covers: &[Cover]| {
            let costs = parts.iter().zip(covers).map(|(part, cover)| part.cost(cover));
            let cost = costs.sum::<i64>() as f64;
            let is_proved = cheapest.iter().map(Incumbent::bound).sum::<f64>() >= cost;
            incumbent.prefer(solution(covers, is_proved), incumbent.value());
            ((), cost)
        };
        solve_parts(&cheapest, (&ties, |sum| sum), budget, size, solve, assemble)?;
    }
    ties.outcome().map(drop)
}

type Pass = fn(&Part<'_>, Task<'_>) -> Result<(), SolveError>;
/// It is also told the part's least conflicts.
type TiePass = fn(&Part<'_>, Task<'_>, usize) -> Result<(), SolveError>;

/// The sites that are in every cover, since one of their needs has none to spare.
pub fn forced(coverage: &Coverage) -> Vec<usize> {
    let is_tight = |&need: &usize| coverage.over[need].len() == coverage.needs[need].times as usize;
    coverage.served_from((0..coverage.needs.len()).filter(is_tight))
}

struct Part<'a> {
    coverage: &'a Coverage,
    numbers: FxHashMap<usize, usize>,
    forced: Vec<usize>,
}

impl<'a> Part<'a> {
    fn new(coverage: &'a Coverage) -> Self {
        Self { coverage, numbers: coverage.numbers(), forced: forced(coverage) }
    }

    fn conflicts(&self, cover: &Cover) -> usize {
        let sites = cover.iter().map(|choice| self.coverage.sites[self.numbers[&choice.disk]]);
        let neighbours = conflicts(&sites.collect_vec());
        pairs(&neighbours).filter(|&(a, b)| cover[a].color == cover[b].color).count()
    }

    fn cost(&self, cover: &Cover) -> i64 {
        cover.iter().map(|choice| self.coverage.sites[self.numbers[&choice.disk]].cost).sum()
    }

    fn turn(&self) -> usize {
        (TURN_PER_PAIR * self.coverage.pairs()).max(LEAST_TURN)
    }

    /// The incumbent for the cost, with the cover of the `fewest` conflicts.
    fn start_ties(&self, fewest: &Incumbent<Cover>) -> Incumbent<Cover> {
        let cheapest = new_incumbent();
        let forced = self.forced.iter().map(|&site| self.coverage.sites[site].cost);
        cheapest.tighten(forced.sum::<i64>() as f64);
        if let Some((cover, _)) = fewest.best() {
            let cost = self.cost(&cover);
            cheapest.offer(cover, cost as f64);
        }
        cheapest
    }

    /// A local search from the task's best cover.
    fn search<'b>(&self, task: Task<'b>) -> Weighting<'b> {
        let mut search = Weighting::new(task.coverage, task.colors, task.budget.random());
        search.resume(&task.incumbent.best().map(|best| best.0).unwrap_or_default());
        search
    }

    /// A turn for fewer conflicts, and a shorter one for a lesser cost with as many.
    fn lower_conflicts(&self, task: Task<'_>, search: &mut Weighting<'_>) {
        let siting = Siting::cheapest(task);
        let mut work = self.turn();
        while !task.is_over() {
            let limits = Limits { cost: i64::MAX, conflicts: task.limit() - 1 };
            if !search.find(limits, &mut work, task.budget) {
                break;
            }
            task.incumbent.offer(siting.cover(&search.colored()).0, search.conflicts as f64);
        }
        let Some((best, conflicts)) = task.incumbent.best().filter(|_| !task.is_over()) else {
            return;
        };
        let mut limits = Limits { cost: self.cost(&best) - 1, conflicts: conflicts as usize };
        let mut work = if best.len() > self.forced.len() { self.turn() / 4 } else { 0 };
        while search.find(limits, &mut work, task.budget) {
            limits = Limits { cost: search.cost - 1, conflicts: search.conflicts };
            task.incumbent.prefer(siting.cover(&search.colored()).0, search.conflicts as f64);
        }
    }

    /// A turn for a lesser cost with at most so many `conflicts`.
    fn lower_cost(&self, task: Task<'_>, search: &mut Weighting<'_>, conflicts: usize) {
        let mut work = self.turn();
        let limits = || Limits { cost: task.incumbent.value() as i64 - 1, conflicts };
        while !task.is_over() && search.find(limits(), &mut work, task.budget) {
            Siting::cheapest(task).offer(&search.colored());
        }
    }
}

/// Gives a part a good cover and a first bound.
fn prepare(part: &Part<'_>, task: Task<'_>) -> Result<(), SolveError> {
    task.incumbent.tighten(cliques::bound(task, &part.forced) as f64);
    let mut search = part.search(task);
    for _ in (0..FIRST_TURNS).take_while(|_| !task.is_over()) {
        part.lower_conflicts(task, &mut search);
    }
    Ok(())
}

fn fewest_conflicts(part: &Part<'_>, task: Task<'_>) -> Result<(), SolveError> {
    // With this bound, no two sites with the same fixed colour meet.
    if task.incumbent.bound() == 0.0 {
        let proper = new_incumbent();
        colored::find_first_cover(Siting::cheapest(Task { incumbent: &proper, ..task }))?;
        proper.best().into_iter().for_each(|(cover, _)| _ = task.incumbent.offer(cover, 0.0));
        task.incumbent.tighten(f64::from(proper.is_refuted()));
    }
    let mut search = part.search(task);
    let mut clauses = (!task.is_over()).then(|| Clauses::new(task, &part.forced, false)).flatten();
    while !task.is_over() {
        if let Some(Progress { cover, conflicts, .. }) = clauses.as_mut().map(Clauses::advance) {
            task.incumbent.tighten(conflicts as f64);
            if let Some(colored) = cover {
                let cover = Siting::cheapest(task).cover(&colored).0;
                let count = part.conflicts(&cover);
                task.incumbent.offer(cover, count as f64);
            }
        }
        part.lower_conflicts(task, &mut search);
    }
    Ok(())
}

/// Gives a part a cheap cover with so many `conflicts`, and a first bound.
fn prepare_ties(part: &Part<'_>, task: Task<'_>, conflicts: usize) -> Result<(), SolveError> {
    let mut search = part.search(task);
    (0..FIRST_TURNS).for_each(|_| part.lower_cost(task, &mut search, conflicts));
    Ok(())
}

fn least_cost(part: &Part<'_>, task: Task<'_>, conflicts: usize) -> Result<(), SolveError> {
    if conflicts == 0 {
        let is_counted = task.coverage.sites.iter().all(|site| site.cost == 1)
            && task.coverage.needs.iter().all(|need| need.times == 1);
        return if is_counted {
            auto::solve_part(task)
        } else {
            colored::solve(Siting::cheapest(task))
        };
    }
    // No cover costs less than the cheapest without colours, which may well have few enough conflicts.
    let mut search = part.search(task);
    let plain = new_incumbent();
    let rounds = Rounds::new(usize::MAX);
    let mut owed = 0;
    let mut follow = |work: usize| {
        task.incumbent.tighten(plain.bound());
        owed += work;
        if owed >= part.turn() {
            owed = 0;
            part.lower_cost(task, &mut search, conflicts);
        }
        if task.is_over() {
            rounds.end();
        }
    };
    let coverage = task.coverage.clone().without_colors();
    let budget = rounds.limit(task.budget);
    let relaxed = Task { coverage: &coverage, colors: 1, budget: &budget, incumbent: &plain };
    narrowing::solve(Siting::cheapest(relaxed), &mut follow)?;
    task.incumbent.tighten(plain.bound());
    if let Some((cover, _)) = plain.best() {
        search.start_from(cover.iter().map(|choice| (part.numbers[&choice.disk], None)));
    }
    (0..FIRST_TURNS).for_each(|_| part.lower_cost(task, &mut search, conflicts));

    let mut clauses = (!task.is_over()).then(|| Clauses::new(task, &part.forced, true)).flatten();
    while !task.is_over() {
        if let Some(progress) = clauses.as_mut().map(Clauses::advance) {
            if progress.conflicts == conflicts {
                task.incumbent.tighten(progress.cost as f64);
            }
            if let Some((cover, cost)) =
                progress.cover.map(|colored| Siting::cheapest(task).cover(&colored))
                && part.conflicts(&cover) <= conflicts
            {
                task.incumbent.offer(cover, cost);
            }
        }
        part.lower_cost(task, &mut search, conflicts);
    }
    Ok(())
}
