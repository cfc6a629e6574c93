//! Weighted local search for a cover with fewer sites than some limit.
//!
//! A step takes a random bare need, and serves it by the best swap of one site for another. When no swap
//! gains, a bare need grows heavier, until it is worth serving. With colours, the chosen sites are always
//! properly coloured: a new one evicts those of its colour that it meets.

use itertools::Itertools;
use planopt_kernel::search::{Budget, Random};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::methods::coverage::{Coverage, Need};
use crate::methods::task::Cover;

/// The steps of arithmetic that one search gets in a turn: a few milliseconds.
pub const TURN: usize = 4_000_000;

/// A dropped site stays out, and an added one stays in, for this many steps, if there is any other move.
const TENURE: usize = 3;
const TABU: i64 = 1 << 40;

/// The loss from dropping a site that has to stay.
const NEVER: i64 = i64::MAX / 4;

/// If rating all sites of a need would visit more needs than this, a sample of them is rated.
const MAX_VISITS: usize = 20_000;

/// Sums that nobody reads are spread over this many places, so that they do not wait for each other.
const SINKS: usize = 64;

pub struct LocalSearch<'a> {
    coverage: &'a Coverage,
    /// How many colours there are, unless they are ignored.
    colors: Option<usize>,
    random: Random,
    /// The chosen sites, with their rough disks side by side for a fast scan.
    chosen: Vec<(usize, [f64; 3])>,
    color: Vec<Option<usize>>,
    /// For a chosen site the weight that only it serves, for any other the bare weight that it would.
    score: Vec<i64>,
    /// For a chosen site, how much of that the site being rated would take over. The sinks follow.
    relief: Vec<i64>,
    changed_at: Vec<usize>,
    step: usize,
    weight: Vec<u32>,
    /// For each need, how many chosen sites serve it, and the XOR of their numbers.
    depth: Vec<(u32, u32)>,
    /// For each need that one site serves, that site and the need's weight. For any other a sink.
    sole: Vec<(u32, u32)>,
    bare: Vec<u32>,
    /// Where each bare need is in `bare`.
    slot: Vec<usize>,
    /// For each need, how far from its place its sites reach.
    reach: Vec<f64>,
    /// The steps of arithmetic that are not yet deducted, roughly.
    work: usize,
}

/// A site to add. Those of its colour that it meets leave, or else `swapped`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    gain: i64,
    /// For how long the site has been out.
    age: usize,
    site: usize,
    color: usize,
    swapped: Option<usize>,
}

impl<'a> LocalSearch<'a> {
    /// Starts with the sites whose colours are fixed. No two of those may conflict.
    pub fn new(coverage: &'a Coverage, colors: Option<usize>, random: Random) -> Self {
        let (needs, sites) = (coverage.needs.len(), coverage.sites.len());
        let reach = |(need, sites): (&Need, &Vec<u32>)| {
            let rims = sites.iter().map(|&site| coverage.sites[site as usize].rough);
            let far = |[x, y, r]: [f64; 3]| {
                ((x - need.place[0]).powi(2) + (y - need.place[1]).powi(2)).sqrt() + r
            };
            rims.map(far).fold(0.0, f64::max)
        };
        let mut search = Self {
            coverage,
            colors,
            random,
            chosen: Vec::new(),
            color: vec![None; sites],
            score: coverage.within.iter().map(|needs| needs.len() as i64).collect(),
            relief: vec![0; sites + SINKS],
            changed_at: vec![0; sites],
            step: TENURE,
            weight: vec![1; needs],
            depth: vec![(0, 0); needs],
            sole: (0..needs).map(|need| ((sites + need % SINKS) as u32, 0)).collect(),
            bare: (0..needs as u32).collect(),
            slot: (0..needs).collect(),
            reach: coverage.needs.iter().zip(&coverage.over).map(reach).collect(),
            work: 0,
        };
        search.start_from([]);
        search
    }

    /// Starts over from the given sites. Each gets its colour, or else the first that is free, or else is
    /// left out.
    pub fn start_from(&mut self, sites: impl IntoIterator<Item = (usize, Option<usize>)>) {
        while let Some(&(site, _)) = self.chosen.last() {
            self.remove(site);
        }
        let all = &self.coverage.sites;
        let fixed = all.iter().enumerate().filter(|entry| entry.1.fixed_color.is_some());
        for (site, wish) in fixed.map(|(number, site)| (number, site.fixed_color)).chain(sites) {
            let near = self.near(all[site].rough).filter(|&other| all[site].meets(&all[other]));
            let taken = near.filter_map(|other| self.color[other]).collect_vec();
            let color = match self.colors {
                None => Some(0),
                Some(count) => {
                    wish.into_iter().chain(0..count).find(|color| !taken.contains(color))
                }
            };
            if let (None, Some(color)) = (self.color[site], color) {
                self.add(site, color);
            }
        }
    }

    /// Searches for about `work` steps of arithmetic, which it deducts. Returns true as soon as the chosen
    /// sites are a cover, are fewer than `limit`, and are all needed. It goes on from there if called again.
    pub fn find(&mut self, limit: usize, work: &mut usize) -> bool {
        while *work > 0 {
            self.step += 1;
            match self.bare.choose(&mut self.random) {
                Some(&need) if self.chosen.len() < limit => self.serve(need as usize, limit),
                _ => self.least_missed().into_iter().for_each(|site| self.remove(site)),
            }
            *work = work.saturating_sub(std::mem::take(&mut self.work) + 300);
            if self.bare.is_empty() {
                for site in self.chosen() {
                    if self.score[site] == 0 {
                        self.remove(site);
                    }
                }
                if self.chosen.len() < limit {
                    return true;
                }
            }
        }
        false
    }

    /// Like [`Self::find`], for so much work that the budget must be minded.
    pub fn find_within(&mut self, limit: usize, work: usize, budget: &Budget) -> bool {
        let mut turns = (0..work.div_ceil(TURN)).take_while(|_| !budget.is_spent());
        turns.any(|_| self.find(limit, &mut TURN.min(work)))
    }

    /// The numbers of the chosen sites.
    pub fn chosen(&self) -> Vec<usize> {
        self.chosen.iter().map(|entry| entry.0).collect()
    }

    /// The same with their colours.
    pub fn colored(&self) -> impl Iterator<Item = (usize, usize)> {
        self.chosen.iter().filter_map(|&(site, _)| Some((site, self.color[site]?)))
    }

    pub fn cover(&self) -> Cover {
        self.colored().map(|(site, color)| self.coverage.sites[site].colored(color)).collect()
    }

    /// The needs, those that were bare longest first.
    pub fn hardest_needs(&self) -> Vec<usize> {
        (0..self.weight.len()).sorted_by_key(|&need| std::cmp::Reverse(self.weight[need])).collect()
    }

    /// What it costs that a site has only just come or gone.
    fn tabu(&self, site: usize) -> i64 {
        if self.step - self.changed_at[site] < TENURE { TABU } else { 0 }
    }

    /// The chosen sites that may meet a rough disk.
    fn near(&self, [x, y, r]: [f64; 3]) -> impl Iterator<Item = usize> {
        let r = r + 1e-12 * (x.abs() + y.abs());
        let is_near =
            move |[u, v, s]: [f64; 3]| (x - u).powi(2) + (y - v).powi(2) < 1.001 * (r + s).powi(2);
        self.chosen.iter().filter(move |entry| is_near(entry.1)).map(|entry| entry.0)
    }

    /// The chosen site that is missed least, unless all must stay.
    fn least_missed(&self) -> Option<usize> {
        let rank = |&site: &usize| (self.score[site] + self.tabu(site), self.changed_at[site]);
        let sites = self.chosen.iter().map(|entry| entry.0);
        sites.filter(|&site| !self.coverage.sites[site].is_built).min_by_key(rank)
    }

    /// Makes the best move that serves `need`.
    fn serve(&mut self, need: usize, limit: usize) {
        let Coverage { sites, over, needs, within } = self.coverage;
        let [x, y] = needs[need].place;
        let mut near = self.near([x, y, self.reach[need]]).collect_vec();
        let is_full = self.chosen.len() + 1 >= limit;
        let spare = if is_full { self.least_missed() } else { None };
        near.extend(spare.filter(|spare| !near.contains(spare)));
        self.work += if is_full { 4 } else { 1 } * self.chosen.len();

        let (mut best, mut losses) =
            (None, vec![None; self.colors.unwrap_or(1).min(near.len() + 1)]);
        let stride = (over[need].len() * within[over[need][0] as usize].len()).div_ceil(MAX_VISITS);
        let first = self.random.random_range(0..stride.min(over[need].len()));
        for site in over[need][first..].iter().step_by(stride).map(|&site| site as usize) {
            self.work += 2 * within[site].len() + 6 * near.len();
            best = best.max(self.rate(site, &near, is_full, best, &mut losses));
        }
        if let Some(Move { site, color, swapped, .. }) = best {
            near.retain(|&other| {
                self.colors.is_some()
                    && self.color[other] == Some(color)
                    && sites[site].meets(&sites[other])
            });
            self.add(site, color);
            near.into_iter().chain(swapped).for_each(|other| self.remove(other));
        }
        if best.is_none_or(|best| best.gain <= 0)
            && let Some(&need) = self.bare.choose(&mut self.random)
        {
            self.weight[need as usize] += 1;
            over[need as usize].iter().for_each(|&site| self.score[site as usize] += 1);
        }
    }

    /// The best move that adds `site`, unless it cannot beat `best`. `losses` has a place for each colour.
    fn rate(
        &mut self,
        site: usize,
        near: &[usize],
        is_full: bool,
        best: Option<Move>,
        losses: &mut [Option<i64>],
    ) -> Option<Move> {
        let (sites, relief) = (&self.coverage.sites, &mut self.relief[..]);
        near.iter().for_each(|&other| relief[other] = 0);
        for &need in &self.coverage.within[site] {
            let (owner, weight) = self.sole[need as usize];
            relief[owner as usize] += i64::from(weight);
        }
        let loss = |other: usize| self.score[other] - self.relief[other] + self.tabu(other);
        let may_go = near.iter().copied().filter(|&other| is_full && !sites[other].is_built);
        let swapped = may_go.min_by_key(|&other| loss(other));
        let least = swapped.map_or(if is_full { NEVER } else { 0 }, loss);
        let (gain, age) = (self.score[site] - self.tabu(site), self.step - self.changed_at[site]);
        if best.is_some_and(|best| (gain - least, age) <= (best.gain, best.age)) {
            return None;
        }
        losses.fill(None);
        let meets = |&&other: &&usize| self.colors.is_some() && sites[site].meets(&sites[other]);
        for &other in near.iter().filter(meets) {
            if let Some(sum) = self.color[other].and_then(|color| losses.get_mut(color)) {
                let is_fixed = sites[other].fixed_color.is_some();
                *sum = Some(if is_fixed { NEVER } else { sum.unwrap_or(0) + loss(other) });
            }
        }
        let (turn, total) =
            (self.step % losses.len(), |color: usize| losses[color].unwrap_or(least));
        let colors = (turn..losses.len()).chain(0..turn).filter(|&color| total(color) < NEVER);
        let color = colors.min_by_key(|&color| (total(color), losses[color].is_some()))?;
        let swapped = swapped.filter(|_| losses[color].is_none());
        Some(Move { gain: gain - total(color), age, site, color, swapped })
    }

    fn add(&mut self, site: usize, color: usize) {
        let Coverage { sites, over, within, .. } = self.coverage;
        self.chosen.push((site, sites[site].rough));
        (self.color[site], self.changed_at[site]) = (Some(color), self.step);
        self.work += 8 * within[site].len();
        for need in within[site].iter().map(|&need| need as usize) {
            let (weight, (count, others)) = (i64::from(self.weight[need]), self.depth[need]);
            self.set_depth(need, count + 1, others ^ site as u32);
            if count == 1 {
                self.score[others as usize] -= weight;
            } else if count == 0 {
                let score = &mut self.score[..];
                over[need].iter().for_each(|&other| score[other as usize] -= weight);
                score[site] += weight;
                self.work += over[need].len();
                self.bare.swap_remove(self.slot[need]);
                if let Some(&moved) = self.bare.get(self.slot[need]) {
                    self.slot[moved as usize] = self.slot[need];
                }
            }
        }
    }

    fn remove(&mut self, site: usize) {
        let Coverage { over, within, .. } = self.coverage;
        if let Some(position) = self.chosen.iter().rposition(|entry| entry.0 == site) {
            self.chosen.swap_remove(position);
        }
        (self.color[site], self.changed_at[site]) = (None, self.step);
        self.work += 8 * within[site].len();
        for need in within[site].iter().map(|&need| need as usize) {
            let (weight, (count, all)) = (i64::from(self.weight[need]), self.depth[need]);
            self.set_depth(need, count - 1, all ^ site as u32);
            if count == 2 {
                self.score[all as usize ^ site] += weight;
            } else if count == 1 {
                let score = &mut self.score[..];
                score[site] -= weight;
                over[need].iter().for_each(|&other| score[other as usize] += weight);
                self.work += over[need].len();
                self.slot[need] = self.bare.len();
                self.bare.push(need as u32);
            }
        }
    }

    #[inline]
    fn set_depth(&mut self, need: usize, count: u32, all: u32) {
        let sink = (self.color.len() + need % SINKS) as u32;
        self.depth[need] = (count, all);
        self.sole[need] = if count == 1 { (all, self.weight[need]) } else { (sink, 0) };
    }
}
