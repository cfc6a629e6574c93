//! GreedyMinCol, from Section 6.4.3 of Sapucaia's thesis.
//!
//! One colour after the other, it takes one of the sites that serve most bare needs, and bars those that
//! meet it. If needs stay bare, it swaps sites for as long as that leaves fewer, and it drops the sites
//! that are not needed. All that is repeated until it has stopped paying.

use itertools::Itertools;
use planopt_kernel::search::Random;
use rand::seq::IndexedRandom;

use super::coloring::color;
use super::task::Task;

/// The thesis's tuned values: each site is drawn from this many of the best, and the search ends after this
/// many rounds without a better cover.
const CANDIDATES: usize = 4;
const PATIENCE: usize = 40;

pub fn search(task: Task<'_>) {
    let sites = &task.coverage.sites;
    let built = sites.iter().positions(|site| site.is_built).collect_vec();
    let Some(Ok(colors)) = color(&task.coverage.select(&built), task.colors, task.budget) else {
        return;
    };
    let (mut random, mut stalls) = (task.budget.random(), 0);
    while stalls < PATIENCE && !task.is_over() {
        let mut state = State::new(task);
        built.iter().zip(&colors).for_each(|(&site, &color)| state.add(site, color));
        for color in 0..task.colors {
            state.fill(color, &mut random);
        }
        state.drop_redundant();
        while state.bare > 0 && !task.is_over() && state.swap() {
            state.drop_redundant();
        }
        let cover = state.chosen.iter().map(|&(site, color)| sites[site].colored(color));
        stalls = if state.bare == 0 && task.offer(cover.collect()) { 0 } else { stalls + 1 };
    }
}

/// Sites that are properly coloured, and may leave needs bare.
struct State<'a> {
    task: Task<'a>,
    /// The sites and their colours.
    chosen: Vec<(usize, usize)>,
    /// For each need, how many of them serve it.
    depth: Vec<usize>,
    /// For each site, how many bare needs it would serve.
    gain: Vec<usize>,
    bare: usize,
}

impl<'a> State<'a> {
    fn new(task: Task<'a>) -> Self {
        let (bare, gain) = (task.coverage.needs.len(), task.coverage.within.iter().map(Vec::len));
        Self { task, chosen: Vec::new(), depth: vec![0; bare], gain: gain.collect(), bare }
    }

    /// Takes sites in one colour until none that is left serves a bare need.
    fn fill(&mut self, color: usize, random: &mut Random) {
        let sites = &self.task.coverage.sites;
        let is_left = |&site: &usize| self.gain[site] > 0 && self.fits(site, color);
        let mut left = (0..sites.len()).filter(is_left).collect_vec();
        while !self.task.budget.is_spent() {
            let best = left.iter().copied().k_largest_by_key(CANDIDATES, |&site| self.gain[site]);
            let Some(&site) = best.collect_vec().choose(random) else { return };
            self.add(site, color);
            left.retain(|&other| self.gain[other] > 0 && !sites[site].meets(&sites[other]));
        }
    }

    /// Swaps one site for another that leaves fewer needs bare, if there is such a pair.
    fn swap(&mut self) -> bool {
        let (sites, bare) = (&self.task.coverage.sites, self.bare);
        let useful = self.gain.iter().positions(|&gain| gain > 0).collect_vec();
        for (old, old_color) in self.chosen.clone() {
            if sites[old].is_built || self.task.budget.is_spent() {
                continue;
            }
            self.remove(old);
            let better = useful.iter().filter(|&&site| self.bare - self.gain[site] < bare);
            let colored = better.filter_map(|&site| {
                Some((site, (0..self.task.colors).find(|&color| self.fits(site, color))?))
            });
            let new = colored.max_by_key(|&(site, _)| self.gain[site]);
            let (site, color) = new.unwrap_or((old, old_color));
            self.add(site, color);
            if new.is_some() {
                return true;
            }
        }
        false
    }

    fn drop_redundant(&mut self) {
        for (site, _) in self.chosen.clone() {
            if self.task.coverage.within[site].iter().all(|&need| self.depth[need as usize] > 1) {
                self.remove(site);
            }
        }
    }

    fn fits(&self, site: usize, color: usize) -> bool {
        let sites = &self.task.coverage.sites;
        self.chosen.iter().all(|&(other, own)| own != color || !sites[site].meets(&sites[other]))
    }

    fn add(&mut self, site: usize, color: usize) {
        self.chosen.push((site, color));
        for need in self.task.coverage.within[site].iter().map(|&need| need as usize) {
            self.depth[need] += 1;
            if self.depth[need] == 1 {
                self.bare -= 1;
                self.task.coverage.over[need].iter().for_each(|&by| self.gain[by as usize] -= 1);
            }
        }
    }

    fn remove(&mut self, site: usize) {
        self.chosen.retain(|entry| entry.0 != site);
        for need in self.task.coverage.within[site].iter().map(|&need| need as usize) {
            self.depth[need] -= 1;
            if self.depth[need] == 0 {
                self.bare += 1;
                self.task.coverage.over[need].iter().for_each(|&by| self.gain[by as usize] += 1);
            }
        }
    }
}
