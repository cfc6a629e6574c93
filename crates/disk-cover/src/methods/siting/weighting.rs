//! Weighted local search for a cover within limits on its cost and its conflicts.
//!
//! A step adds the site that does most for its cost, for a random need that is short of sites. Then the sites that
//! are missed least leave until the limits hold, and the needs that are still short grow heavier.

use itertools::Itertools;
use planopt_kernel::search::{Budget, Random};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::Choice;
use crate::methods::coverage::Coverage;

/// A site that has left stays out for this many steps, if there is any other.
const TENURE: usize = 3;

/// At most about so many sites are rated for coming or for leaving, and so many needs grow, in one step.
const MAX_RATED: usize = 100;
const MAX_GROWN: usize = 30;

/// How often a site that has just left must come back in another colour. Else a colouring could be stuck.
const RECOLORING: f64 = 0.2;

/// The most that a cover may have.
#[derive(Clone, Copy)]
pub struct Limits {
    pub cost: i64,
    pub conflicts: usize,
}

pub struct Weighting<'a> {
    coverage: &'a Coverage,
    colors: usize,
    random: Random,
    /// The chosen sites, with their rough disks side by side for a fast scan.
    chosen: Vec<(usize, [f64; 3])>,
    sites: Vec<State>,
    /// For each site, the weight of its needs that are short.
    gains: Vec<i64>,
    weights: Vec<i64>,
    /// For each need, the chosen sites that serve it.
    servers: Vec<Vec<u32>>,
    short: Vec<u32>,
    /// Where each need is in `short`.
    slots: Vec<usize>,
    /// How far from a need's place its sites can reach. It is `None` if no sites meet.
    reach: Option<f64>,
    step: usize,
    /// The steps of arithmetic that are not yet deducted, roughly.
    work: usize,
    pub cost: i64,
    pub conflicts: usize,
}

#[derive(Clone, Default)]
struct State {
    is_chosen: bool,
    /// The one that it has, or had last.
    color: usize,
    changed_at: usize,
    /// While it is chosen, the weight of its needs that have no site to spare, and the sites in conflict with it.
    loss: i64,
    rivals: Vec<usize>,
}

impl<'a> Weighting<'a> {
    pub fn new(coverage: &'a Coverage, colors: usize, random: Random) -> Self {
        let needs = coverage.needs.len();
        let widest = coverage.sites.iter().map(|site| site.rough[2]).fold(0.0, f64::max);
        Self {
            coverage,
            colors,
            random,
            chosen: Vec::new(),
            sites: vec![State::default(); coverage.sites.len()],
            gains: coverage.within.iter().map(|needs| needs.len() as i64).collect(),
            weights: vec![1; needs],
            servers: vec![Vec::new(); needs],
            short: (0..needs as u32).collect(),
            slots: (0..needs).collect(),
            reach: (!coverage.is_colorless()).then_some(2.0 * widest),
            step: TENURE,
            work: 0,
            cost: 0,
            conflicts: 0,
        }
    }

    /// Starts over from those sites of a cover that the coverage has.
    pub fn resume(&mut self, cover: &[Choice]) {
        let numbers = self.coverage.numbers();
        let own = |choice: &Choice| Some((*numbers.get(&choice.disk)?, Some(choice.color)));
        self.start_from(cover.iter().filter_map(own));
    }

    /// Starts over from the given sites. Each gets its colour, or else that with the fewest conflicts.
    pub fn start_from(&mut self, sites: impl IntoIterator<Item = (usize, Option<usize>)>) {
        while let Some(&(site, _)) = self.chosen.last() {
            self.remove(site);
        }
        for (site, color) in sites {
            let near = self.near(self.coverage.sites[site].rough);
            let color = color.unwrap_or_else(|| self.best_color(site, &near, 0).0);
            self.add(site, color, &near);
        }
    }

    /// Searches for about `work` steps of arithmetic, which it deducts. Returns true as soon as the chosen sites
    /// are a cover within the `limits`, and are all needed. It goes on from there if called again.
    pub fn find(&mut self, limits: Limits, work: &mut usize, budget: &Budget) -> bool {
        while *work > 0 && (!self.step.is_multiple_of(64) || !budget.is_spent()) {
            self.step += 1;
            if let Some(&need) = self.short.choose(&mut self.random) {
                self.serve(need as usize, limits);
            }
            if self.shed(limits) {
                self.grow_weights();
            }
            *work = work.saturating_sub(std::mem::take(&mut self.work) + 200);
            if self.short.is_empty() {
                for site in self.chosen.iter().map(|entry| entry.0).collect_vec() {
                    if self.sites[site].loss == 0 {
                        self.remove(site);
                    }
                }
                if self.cost <= limits.cost && self.conflicts <= limits.conflicts {
                    return true;
                }
            }
        }
        false
    }

    /// The chosen sites with their colours.
    pub fn colored(&self) -> Vec<(usize, usize)> {
        self.chosen.iter().map(|&(site, _)| (site, self.sites[site].color)).collect()
    }

    /// The `count` needs that were short longest, in ascending order.
    pub fn hardest_needs(&self, count: usize) -> Vec<usize> {
        let all = 0..self.weights.len();
        all.k_largest_by_key(count, |&need| self.weights[need]).sorted_unstable().collect()
    }

    /// The chosen sites that may be in conflict with a rough disk.
    fn near(&mut self, [x, y, r]: [f64; 3]) -> Vec<usize> {
        if self.reach.is_none() {
            return Vec::new();
        }
        self.work += self.chosen.len();
        let r = r + 1e-12 * (x.abs() + y.abs());
        let is_near =
            |[u, v, s]: [f64; 3]| (x - u).powi(2) + (y - v).powi(2) < 1.001 * (r + s).powi(2);
        self.chosen.iter().filter(|entry| is_near(entry.1)).map(|entry| entry.0).collect()
    }

    /// Adds the best site for `need`.
    fn serve(&mut self, need: usize, limits: Limits) {
        let Coverage { needs, sites, over, .. } = self.coverage;
        let [x, y] = needs[need].place;
        let near = self.near([x, y, self.reach.unwrap_or(0.0)]);
        let spare = limits.conflicts.saturating_sub(self.conflicts);
        let stride = if near.is_empty() { 1 } else { over[need].len().div_ceil(MAX_RATED) };
        let first = self.random.random_range(0..stride);
        let mut best = None;
        for site in over[need][first..].iter().step_by(stride).map(|&site| site as usize) {
            self.work += 6;
            let State { is_chosen, changed_at, .. } = self.sites[site];
            let age = self.step - changed_at;
            let cost = (sites[site].cost as f64).max(0.1);
            let rank =
                |gain: f64| (sites[site].cost <= limits.cost && age >= TENURE, gain / cost, age);
            let gain = self.gains[site] as f64;
            if is_chosen || best.is_some_and(|(known, _, _)| rank(gain) <= known) {
                continue;
            }
            let (color, harm) = self.best_color(site, &near, spare);
            if best.is_none_or(|(known, _, _)| rank(gain - harm) > known) {
                best = Some((rank(gain - harm), site, color));
            }
        }
        if let Some((_, site, color)) = best {
            self.add(site, color, &near);
        }
    }

    /// The colour that does `site` the least harm, and that harm: the loss of the rivals that have to leave, once
    /// the `spare` conflicts are used up.
    fn best_color(&mut self, site: usize, near: &[usize], spare: usize) -> (usize, f64) {
        let all = &self.coverage.sites;
        let fixed = all[site].fixed_color;
        if near.is_empty() {
            return (fixed.unwrap_or(0), 0.0);
        }
        self.work += 10 * near.len() + 40;
        let count = self.colors.min(near.len() + 1).max(fixed.map_or(0, |color| color + 1));
        let mut rivals = vec![(0, 0); count];
        for &other in near.iter().filter(|&&other| all[site].meets(&all[other])) {
            if let Some((count, loss)) = rivals.get_mut(self.sites[other].color) {
                *count += 1;
                *loss += self.sites[other].loss;
            }
        }
        let harm = |color: usize| {
            let (count, loss): (usize, i64) = rivals[color];
            let evicted = count.saturating_sub(spare) as f64 / count.max(1) as f64;
            // A spare conflict is not quite free, since another site may need it.
            loss as f64 * evicted + 0.5 * count as f64
        };
        let is_back = self.step - self.sites[site].changed_at < 2 * TENURE;
        let barred =
            (is_back && self.random.random_bool(RECOLORING)).then_some(self.sites[site].color);
        let turn = self.random.random_range(0..count);
        let colors = (turn..count).chain(0..turn).filter(|&color| Some(color) != barred);
        let color = fixed.or(colors.min_by(|&a, &b| harm(a).total_cmp(&harm(b)))).unwrap_or(0);
        (color, harm(color))
    }

    /// Removes sites until the limits hold, or only built ones are left. Returns whether it has removed any.
    fn shed(&mut self, limits: Limits) -> bool {
        let sites = &self.coverage.sites;
        let count = self.chosen.len();
        while self.conflicts > limits.conflicts {
            self.work += 2 * self.chosen.len();
            let all = self.chosen.iter().map(|entry| entry.0);
            let rivals = all.filter(|&site| !self.sites[site].rivals.is_empty());
            let Some(site) = self.least_missed(rivals, |site| self.sites[site].rivals.len() as f64)
            else {
                break;
            };
            self.remove(site);
        }
        while self.cost > limits.cost && !self.chosen.is_empty() {
            let stride = self.chosen.len().div_ceil(MAX_RATED);
            let first = self.random.random_range(0..stride);
            self.work += 6 * self.chosen.len() / stride;
            let sample = self.chosen[first..].iter().step_by(stride).map(|entry| entry.0);
            let costly = sample.filter(|&site| !sites[site].is_built && sites[site].cost > 0);
            let Some(site) = self.least_missed(costly, |site| sites[site].cost as f64) else {
                break;
            };
            self.remove(site);
        }
        self.chosen.len() < count
    }

    /// The site whose loss is least for its `burden`. One that has only just come goes last.
    fn least_missed(
        &self,
        sites: impl Iterator<Item = usize>,
        burden: impl Fn(usize) -> f64,
    ) -> Option<usize> {
        sites.min_by_key(|&site| {
            let State { loss, changed_at, .. } = self.sites[site];
            (changed_at == self.step, (loss as f64 / burden(site)).to_bits(), changed_at)
        })
    }

    fn grow_weights(&mut self) {
        let stride = self.short.len().div_ceil(MAX_GROWN).max(1);
        let first = self.random.random_range(0..stride);
        for need in self.short.iter().skip(first).step_by(stride).map(|&need| need as usize) {
            self.weights[need] += 1;
            self.coverage.over[need].iter().for_each(|&site| self.gains[site as usize] += 1);
            self.servers[need].iter().for_each(|&site| self.sites[site as usize].loss += 1);
            self.work += self.coverage.over[need].len();
        }
    }

    /// `near` holds all the chosen sites that it meets.
    fn add(&mut self, site: usize, color: usize, near: &[usize]) {
        let Coverage { needs, sites, over, within } = self.coverage;
        let is_rival =
            |&other: &usize| self.sites[other].color == color && sites[site].meets(&sites[other]);
        let rivals = near.iter().copied().filter(is_rival).collect_vec();
        rivals.iter().for_each(|&other| self.sites[other].rivals.push(site));
        self.conflicts += rivals.len();
        self.cost += sites[site].cost;
        self.chosen.push((site, sites[site].rough));
        self.sites[site] =
            State { is_chosen: true, color, changed_at: self.step, loss: self.gains[site], rivals };
        self.work += 8 * within[site].len();
        for need in within[site].iter().map(|&need| need as usize) {
            let (weight, times) = (self.weights[need], needs[need].times as usize);
            if self.servers[need].len() == times {
                self.servers[need]
                    .iter()
                    .for_each(|&other| self.sites[other as usize].loss -= weight);
            } else if self.servers[need].len() + 1 == times {
                over[need].iter().for_each(|&other| self.gains[other as usize] -= weight);
                self.work += over[need].len();
                self.short.swap_remove(self.slots[need]);
                if let Some(&moved) = self.short.get(self.slots[need]) {
                    self.slots[moved as usize] = self.slots[need];
                }
            }
            self.servers[need].push(site as u32);
        }
    }

    fn remove(&mut self, site: usize) {
        let Coverage { needs, sites, over, within } = self.coverage;
        if let Some(position) = self.chosen.iter().rposition(|entry| entry.0 == site) {
            self.chosen.swap_remove(position);
        }
        for other in std::mem::take(&mut self.sites[site].rivals) {
            self.sites[other].rivals.retain(|&rival| rival != site);
            self.conflicts -= 1;
        }
        self.cost -= sites[site].cost;
        self.sites[site].is_chosen = false;
        self.sites[site].changed_at = self.step;
        self.work += 8 * within[site].len() + self.chosen.len() / 4;
        for need in within[site].iter().map(|&need| need as usize) {
            let (weight, times) = (self.weights[need], needs[need].times as usize);
            self.servers[need].retain(|&other| other as usize != site);
            if self.servers[need].len() == times {
                self.servers[need]
                    .iter()
                    .for_each(|&other| self.sites[other as usize].loss += weight);
            } else if self.servers[need].len() + 1 == times {
                over[need].iter().for_each(|&other| self.gains[other as usize] += weight);
                self.work += over[need].len();
                self.slots[need] = self.short.len();
                self.short.push(need as u32);
            }
        }
    }
}
