//! The local searches on a whole part, which take turns.
//!
//! Where sites abound, a small cover can nearly always be coloured, and is found fastest by ignoring the
//! colours and the dominated sites. Where they are scarce, the search has to keep its colours all along, and
//! the small covers that cannot be coloured are good places to start it from.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::Choice;
use crate::methods::coverage::Coverage;
use crate::methods::local_search::LocalSearch;
use crate::methods::site::{Site, conflicts};
use crate::methods::task::{Cover, Task};

pub struct Heuristics<'a> {
    task: Task<'a>,
    core: &'a Coverage,
    /// The task's number for each site of the instance.
    numbers: FxHashMap<usize, usize>,
    /// Without colours, on the core.
    blind: LocalSearch<'a>,
    /// With colours, on all sites.
    colored: LocalSearch<'a>,
    /// The same, from the covers that cannot be coloured.
    repair: LocalSearch<'a>,
    colorings: usize,
}

impl<'a> Heuristics<'a> {
    /// `core` is the task's coverage without its dominated sites.
    pub fn new(task: Task<'a>, core: &'a Coverage) -> Self {
        let colored = || LocalSearch::new(task.coverage, Some(task.colors), task.budget.random());
        Self {
            task,
            core,
            numbers: task.coverage.numbers(),
            blind: LocalSearch::new(core, None, task.budget.random()),
            colored: colored(),
            repair: colored(),
            colorings: 0,
        }
    }

    /// Gives each search about `work` steps of arithmetic.
    pub fn take_turn(&mut self, work: usize) {
        let (mut left, mut closest) = (work, None::<(usize, Cover)>);
        // A site without a colour is likely to cost one more.
        let rank = |sites: &[Site], colored: &Cover| 2 * sites.len() - colored.len();
        while !self.task.is_over() && self.blind.find(self.task.limit(), &mut left) {
            let sites = self.core.select(&self.blind.chosen());
            left = left.saturating_sub(20 * sites.len().pow(2));
            let colored = self.color_greedily(&sites);
            if colored.len() == sites.len() {
                self.task.offer(colored);
            } else if closest.as_ref().is_none_or(|old| rank(&sites, &colored) <= old.0) {
                closest = Some((rank(&sites, &colored), colored));
            }
        }
        closest.into_iter().for_each(|(_, colored)| self.complete(&colored, work));
        descend(&mut self.colored, work, self.task);
    }

    /// Colours as much of a cover as comes easily, and searches on from there.
    pub fn mend(&mut self, sites: &[Site], work: usize) {
        let colored = self.color_greedily(sites);
        self.complete(&colored, work);
    }

    fn complete(&mut self, colored: &[Choice], work: usize) {
        let start = colored.iter().map(|choice| (self.numbers[&choice.disk], Some(choice.color)));
        self.repair.start_from(start);
        descend(&mut self.repair, work, self.task);
    }

    /// Colours next the site with the fewest colours left, and leaves out those that have none.
    fn color_greedily(&mut self, sites: &[Site]) -> Cover {
        let (conflicts, mut colored) = (conflicts(sites), Vec::new());
        let (mut taken, mut open) = (vec![Vec::new(); sites.len()], (0..sites.len()).collect_vec());
        self.colorings += 1;
        let first = self.colorings % sites.len();
        while let Some(at) = open.iter().position_max_by_key(|&&site| {
            (
                sites[site].fixed_color.is_some(),
                taken[site].len(),
                site == first,
                conflicts[site].len(),
            )
        }) {
            let site = open.swap_remove(at);
            let is_free =
                |color: &usize| sites[site].allows(*color) && !taken[site].contains(color);
            if let Some(color) = (0..self.task.colors).find(is_free) {
                colored.push(sites[site].colored(color));
                for &other in &conflicts[site] {
                    if !taken[other].contains(&color) {
                        taken[other].push(color);
                    }
                }
            }
        }
        colored
    }
}

fn descend(search: &mut LocalSearch<'_>, mut work: usize, task: Task<'_>) {
    while !task.is_over() && search.find(task.limit(), &mut work) {
        task.offer(search.cover());
    }
}
