//! The local search that goes on beside a proof, on whichever thread has time for it.
//!
//! Its turns are measured in steps of arithmetic and not by the clock, so one thread repeats itself.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use parking_lot::Mutex;
use planopt_kernel::search::Budget;

use super::heuristics::Heuristics;
use super::windows::Windows;
use crate::methods::coverage::Coverage;
use crate::methods::local_search::{LocalSearch, TURN};
use crate::methods::site::Site;
use crate::methods::task::Task;

/// A small coverage gets shorter turns, of this many steps for each pair of a site and a need.
const TURN_PER_PAIR: usize = 500;

/// Covers with more sites than the first are improved in windows, and with more than the second only so.
const WINDOWED: [usize; 2] = [80, 400];

/// The proof works for this many turns between two turns here: at first, and when those have long failed.
const PAUSES: [usize; 2] = [4, 40];

/// The turns for a cover that would spare the proof a search.
const PLAIN_TURNS: usize = 20;

pub struct Companion<'a> {
    task: Task<'a>,
    turn: usize,
    heuristics: Option<Mutex<Heuristics<'a>>>,
    windows: Windows<'a>,
    /// The proof's work since the last turn.
    owed: AtomicUsize,
    turns: AtomicUsize,
    /// The turns since the last better cover.
    stalls: AtomicUsize,
}

impl<'a> Companion<'a> {
    /// `core` is the task's coverage without its dominated sites.
    pub fn new(task: Task<'a>, core: &'a Coverage) -> Self {
        let is_whole = task.limit() <= WINDOWED[1] || task.limit() == usize::MAX;
        Self {
            task,
            turn: TURN.min(TURN_PER_PAIR * task.coverage.pairs()),
            heuristics: is_whole.then(|| Mutex::new(Heuristics::new(task, core))),
            windows: Windows::new(task),
            owed: AtomicUsize::new(0),
            turns: AtomicUsize::new(0),
            stalls: AtomicUsize::new(0),
        }
    }

    /// One that only minds the budget.
    #[cfg(test)]
    pub fn absent(task: Task<'a>) -> Self {
        Self { turn: 0, heuristics: None, ..Self::new(task, task.coverage) }
    }

    /// Hears of the proof's `work`, and may take a turn. Returns whether the proof is to go on.
    pub fn spend(&self, work: usize) -> bool {
        let pause = (PAUSES[0] + self.stalls.load(Relaxed) / 10).min(PAUSES[1]);
        if self.owed.fetch_add(work, Relaxed) > pause * self.turn && self.take_turn() {
            self.owed.store(0, Relaxed);
        }
        !self.task.is_over()
    }

    /// Uses a moment in which a thread has nothing else to do.
    pub fn idle(&self) {
        if !self.take_turn() {
            thread::sleep(Duration::from_micros(200));
        }
    }

    /// Runs `work` while the spare threads search here.
    pub fn beside<T>(&self, budget: &Budget, work: impl FnOnce(&Budget) -> T) -> T {
        let idle = |budget: &Budget| {
            while !budget.is_spent() && !self.task.is_over() {
                self.idle();
            }
        };
        budget.with_helpers(idle, work)
    }

    /// Searches on all threads until `patience` turns for each 100 sites of the cover have failed in a row.
    pub fn persist(&self, patience: usize) {
        self.stalls.store(0, Relaxed);
        self.beside(self.task.budget, |_| {
            let size = || self.task.limit().min(self.task.coverage.needs.len());
            while self.turn > 0
                && self.stalls.load(Relaxed) < patience.saturating_mul(size().div_ceil(100))
                && !self.task.is_over()
            {
                self.idle();
            }
        });
    }

    /// Looks for a cover that can be coloured, near one that cannot.
    pub fn mend(&self, sites: &[Site]) {
        if let Some(heuristics) = &self.heuristics {
            let mut heuristics = heuristics.lock();
            heuristics.mend(sites, 10 * self.turn);
        }
    }

    /// A minimal cover of `coverage` with at most `most` sites, whatever their colours, if a short search from
    /// `start` finds one.
    pub fn plain_cover(
        &self,
        coverage: &Coverage,
        start: &[Site],
        most: usize,
    ) -> Option<Vec<Site>> {
        let (budget, numbers) = (self.task.budget, coverage.numbers());
        let mut search = LocalSearch::new(coverage, None, budget.random());
        search.start_from(start.iter().filter_map(|site| Some((*numbers.get(&site.id)?, None))));
        let work = PLAIN_TURNS * self.turn.min(TURN_PER_PAIR * coverage.pairs());
        search.find_within(most + 1, work, budget).then(|| coverage.select(&search.chosen()))
    }

    /// Returns false if other threads leave no room for one.
    fn take_turn(&self) -> bool {
        let (limit, number) = (self.task.limit(), self.turns.fetch_add(1, Relaxed));
        let has_windows = self.turn > 0 && limit > WINDOWED[0] && limit < usize::MAX;
        let is_whole = !has_windows || number % 4 == 0;
        let heuristics = self.heuristics.as_ref().filter(|_| is_whole);
        let whole = heuristics.and_then(|heuristics| heuristics.try_lock());
        let has_taken = match whole {
            Some(mut heuristics) => {
                heuristics.take_turn(self.turn);
                true
            }
            None => has_windows && self.windows.take_turn(),
        };
        if self.task.limit() < limit {
            self.stalls.store(0, Relaxed);
        } else {
            self.stalls.fetch_add(has_taken.into(), Relaxed);
        }
        has_taken
    }
}
