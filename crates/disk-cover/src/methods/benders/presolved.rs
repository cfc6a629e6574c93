//! What the thesis leaves to CPLEX in the master: presolving, and a primal heuristic. Neither knows of colours.

use itertools::Itertools;
use planopt_kernel::mip::{Model, Row};
use planopt_kernel::search::Budget;
use rustc_hash::FxHashSet;

use crate::methods::coverage::Coverage;
use crate::methods::local_search::LocalSearch;
use crate::methods::task::Task;

/// The heuristic's steps of arithmetic in one call, for each coefficient: about those of a round of the relaxation.
const WORK_PER_PAIR: usize = 300;

/// The master without its dominated rows and columns.
pub struct Presolved {
    coverage: Coverage,
    /// The task's number of each site that is left, in ascending order.
    numbers: Vec<usize>,
}

impl Presolved {
    /// A site gives way to one that serves all its needs, if that one `is_free` of cuts. A cut only limits how
    /// many of its sites are chosen, so the exchange keeps a solution of the master one.
    pub fn new(task: Task<'_>, is_free: impl Fn(usize) -> bool) -> Self {
        // A site that serves only needs which others imply is of no use either, and goes.
        let coverage = task.coverage.reduced(|_, _| true, |_, other| is_free(other), task.budget);
        let left: FxHashSet<_> = coverage.sites.iter().map(|site| site.id).collect();
        let numbers = task.coverage.sites.iter().positions(|site| left.contains(&site.id));
        Self { coverage, numbers: numbers.collect() }
    }

    /// The model with a variable for each of the task's sites, in which those that are gone are 0.
    pub fn model(&self, task: Task<'_>) -> Model {
        let mut model = Model::default();
        for site in 0..task.coverage.sites.len() {
            model.add_variable(1.0);
            if self.numbers.binary_search(&site).is_err() {
                model.fix(site, false);
            }
        }
        let row = |sites: &Vec<u32>| {
            Row::at_least(Row::sum(sites.iter().map(|&site| self.numbers[site as usize])), 1.0)
        };
        model.add_rows(self.coverage.over.iter().map(row));
        model
    }

    pub fn heuristic<'a>(&'a self, budget: &'a Budget) -> Heuristic<'a> {
        let search = LocalSearch::new(&self.coverage, None, budget.random());
        Heuristic { presolved: self, search, budget, calls: 0 }
    }
}

/// A local search for covers, which goes on from call to call.
pub struct Heuristic<'a> {
    presolved: &'a Presolved,
    search: LocalSearch<'a>,
    budget: &'a Budget,
    calls: usize,
}

impl Heuristic<'_> {
    /// The least cover of fewer than `limit` sites that it finds and that `accept` takes. A large tree
    /// asks after each of its linear programs, so only the calls with square numbers search.
    pub fn below<T>(
        &mut self,
        mut limit: usize,
        mut accept: impl FnMut(Vec<usize>) -> Option<T>,
    ) -> Option<(T, f64)> {
        self.calls += 1;
        if self.calls.isqrt().pow(2) != self.calls {
            return None;
        }
        let work = WORK_PER_PAIR * self.presolved.coverage.pairs();
        let mut best = None;
        while limit > 1 && self.search.find_within(limit, work, self.budget) {
            let chosen = self.search.chosen().into_iter().map(|site| self.presolved.numbers[site]);
            let chosen = chosen.sorted().collect_vec();
            limit = chosen.len();
            match accept(chosen) {
                Some(cover) => best = Some((cover, limit as f64)),
                // The next search has to end somewhere else.
                None => self.search.start_from([]),
            }
        }
        best
    }
}
