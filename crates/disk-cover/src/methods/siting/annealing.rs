//! Simulated annealing for the sites that serve the most weight within their funds.
//!
//! A move takes a site out, and draws its successor by the heat-bath rule: itself, no site, some of its neighbours,
//! or a site elsewhere that the relaxation favours. The colours are proper all along. Runs grow ever longer, and
//! start in turn from the best cover and from a rounding of the relaxation.

use std::collections::BinaryHeap;
use std::ops::Range;

use itertools::Itertools;
use planopt_kernel::search::Random;
use rand::Rng;
use rand::seq::IndexedRandom;
use rustc_hash::FxHashMap;

use super::Siting;
use crate::methods::coverage::{Coverage, Need};

/// The neighbours that a move rates.
const NEIGHBOURS: usize = 4;

/// The moves for each chosen site in the first run and in the longest, and how much longer each run is.
const FIRST_MOVES: f64 = 20.0;
const MOST_MOVES: f64 = 20_000.0;
const GROWTH: f64 = 1.3;

/// A run starts at such a share of what the last sites of the greedy cover gain, and ends so much colder.
const HEAT: Range<f64> = 0.02..0.2;
const COOLING: f64 = 0.02;

/// A need that takes several sites pays such a share of its weight for those before the last. Without that, no
/// single move would gain.
const ADVANCE: Range<f32> = 0.05..0.45;

pub struct Annealing<'a> {
    siting: Siting<'a>,
    funds: i64,
    random: Random,
    numbers: FxHashMap<usize, usize>,
    /// The built sites with colours that agree.
    built: Vec<(usize, usize)>,
    /// Each site's rough centre, side by side for a fast scan.
    places: Vec<[f64; 2]>,
    cheapest: i64,
    has_one_price: bool,
    is_colorless: bool,

    /// The chosen sites with their colours, the built ones first.
    chosen: Vec<(usize, usize)>,
    is_chosen: Vec<bool>,
    needs: Vec<Tally>,
    /// For each need, what one more site gains.
    prizes: Vec<f32>,
    spent: i64,
    lost: i64,

    /// What the last sites of the greedy cover gain: each, and for a unit of cost.
    last_gain: f64,
    last_yield: f64,
    run: Run,
    /// The steps of arithmetic in this turn, roughly.
    work: usize,
}

#[derive(Clone, Copy)]
struct Tally {
    /// How many sites the need lacks. It is negative if it has some to spare.
    lacking: i32,
    /// What its last site gains, and what each earlier one does.
    prizes: [f32; 2],
    weight: i64,
}

#[derive(Default)]
struct Run {
    number: i32,
    moves: usize,
    made: usize,
    heat: f64,
    /// What a unit of cost counts at first. It lets cheap sites make room for a dear one.
    rent: f64,
}

impl<'a> Annealing<'a> {
    /// Starts from the greedy cover, and offers that.
    pub fn new(siting: Siting<'a>, funds: i64, random: Random) -> Self {
        let coverage = siting.task.coverage;
        let Coverage { needs, sites, .. } = coverage;
        let built = sites.iter().positions(|site| site.is_built).collect_vec();
        let colors = siting.task.color(&coverage.select(&built)).and_then(Result::ok);
        let colors = colors.into_iter().flatten().map(|choice| choice.color);
        let costs = sites.iter().filter(|site| !site.is_built).map(|site| site.cost);
        let tally = |need: &Need| Tally {
            lacking: need.times as i32,
            prizes: [0.0; 2],
            weight: need.weight,
        };
        let mut search = Self {
            siting,
            funds,
            random,
            numbers: coverage.numbers(),
            built: built.iter().copied().zip(colors).collect(),
            places: sites.iter().map(|site| [site.rough[0], site.rough[1]]).collect(),
            cheapest: costs.clone().min().unwrap_or(i64::MAX),
            has_one_price: costs.clone().all_equal(),
            is_colorless: coverage.is_colorless(),
            chosen: Vec::new(),
            is_chosen: vec![false; sites.len()],
            needs: needs.iter().map(tally).collect(),
            prizes: vec![0.0; needs.len()],
            spent: 0,
            lost: siting.lost + needs.iter().map(|need| need.weight).sum::<i64>(),
            last_gain: 0.0,
            last_yield: 0.0,
            run: Run::default(),
            work: 0,
        };
        // The built sites have colours unless the budget is spent, and then no turn does anything.
        if search.built.len() == built.len() {
            search.reset(&search.built.clone(), ADVANCE.end);
            let added = search.fill((0..sites.len()).map(|site| (site, 1.0)).collect());
            let last = &added[2 * added.len() / 3..];
            let gain = last.iter().map(|entry| entry.1).sum::<f64>();
            search.last_gain = gain / last.len().max(1) as f64;
            search.last_yield =
                gain / last.iter().map(|entry| sites[entry.0].cost).sum::<i64>().max(1) as f64;
            siting.offer(&search.chosen);
        }
        search
    }

    /// Starts a run from these sites, as far as they get colours.
    pub fn start_from(&mut self, sites: &[usize]) {
        self.reset(&self.built.clone(), ADVANCE.start);
        for &site in sites {
            if let Some(color) = self.free_color(site).filter(|_| self.may_add(site)) {
                self.add(site, color);
            }
        }
        self.plan_run();
    }

    /// Searches for about `work` steps of arithmetic, and offers the best that it meets.
    pub fn take_turn(&mut self, work: usize, fractions: &[f64]) {
        let task = self.siting.task;
        let copies = |(site, fraction): (usize, &f64)| {
            std::iter::repeat_n(site, (20.0 * fraction + 0.9) as usize)
        };
        let favoured = fractions.iter().enumerate().flat_map(copies).collect_vec();
        let mut least = task.incumbent.value() as i64;
        let floor = task.incumbent.bound() as i64;
        let mut best = None;
        self.work = 0;
        while self.work < work && least > floor && self.cheapest <= self.funds {
            if self.run.made.is_multiple_of(64) && task.is_over() {
                break;
            }
            if self.run.made >= self.run.moves {
                self.start_run(fractions);
            } else {
                self.make_move(&favoured);
            }
            if self.lost < least {
                least = self.lost;
                best = Some(self.chosen.clone());
            }
        }
        best.into_iter().for_each(|colored| self.siting.offer(&colored));
    }

    fn start_run(&mut self, fractions: &[f64]) {
        let advance = self.random.random_range(ADVANCE);
        let best = self.siting.task.incumbent.best();
        match best.filter(|_| fractions.is_empty() || self.run.number % 2 == 1) {
            Some((cover, _)) => {
                let own = cover
                    .iter()
                    .filter_map(|choice| Some((*self.numbers.get(&choice.disk)?, choice.color)));
                let sites = &self.siting.task.coverage.sites;
                self.reset(&own.sorted_by_key(|own| !sites[own.0].is_built).collect_vec(), advance);
            }
            None => {
                self.reset(&self.built.clone(), advance);
                let used = fractions.iter().enumerate().filter(|entry| *entry.1 > 0.01);
                let biased = used.map(|(site, &x)| (site, x * self.random.random_range(0.5..1.0)));
                let biased = biased.collect();
                self.fill(biased);
            }
        }
        self.run.number += 1;
        self.plan_run();
    }

    fn plan_run(&mut self) {
        let each = (FIRST_MOVES * GROWTH.powi(self.run.number)).min(MOST_MOVES);
        let heat = self.random.random_range(HEAT.start.ln()..HEAT.end.ln()).exp();
        let rent = self.random.random_range(0.6..1.2) * self.last_yield;
        self.run = Run {
            number: self.run.number,
            moves: each as usize * (self.chosen.len() - self.built.len() + 1),
            made: 0,
            heat: heat * self.last_gain,
            rent: if self.has_one_price { 0.0 } else { rent },
        };
    }

    /// Chooses just the `colored` sites. A need pays the share `advance` of its weight before its last site.
    fn reset(&mut self, colored: &[(usize, usize)], advance: f32) {
        while !self.chosen.is_empty() {
            self.remove(self.chosen.len() - 1);
        }
        let needs = &self.siting.task.coverage.needs;
        for (need, tally, prize) in itertools::izip!(needs, &mut self.needs, &mut self.prizes) {
            let weight = need.weight as f32;
            tally.prizes = match need.times {
                1 => [weight, 0.0],
                times => [(1.0 - advance) * weight, advance * weight / (times - 1) as f32],
            };
            *prize = tally.prize();
        }
        self.work += 4 * needs.len() + 100;
        colored.iter().for_each(|&(site, color)| self.add(site, color));
    }

    /// Adds the site that gains most for its cost, times its bias, for as long as one gains. Returns each with
    /// its gain. A site is rated anew only when it comes first.
    fn fill(&mut self, biased: Vec<(usize, f64)>) -> Vec<(usize, f64)> {
        let sites = &self.siting.task.coverage.sites;
        let key = |at: usize, gain: f64| {
            let (site, bias) = biased[at];
            (bias * gain / (sites[site].cost as f64).max(0.1)).to_bits()
        };
        let rated = (0..biased.len()).map(|at| (key(at, self.gain(biased[at].0)), at));
        let mut queue: BinaryHeap<_> = rated.collect();
        let mut added = Vec::new();
        while let Some((known, at)) = queue.pop()
            && self.cheapest <= self.funds - self.spent
        {
            let site = biased[at].0;
            let gain = if self.may_add(site) { self.gain(site) } else { 0.0 };
            if gain > 0.0 && key(at, gain) < known {
                queue.push((key(at, gain), at));
            } else if gain > 0.0
                && let Some(color) = self.free_color(site)
            {
                self.add(site, color);
                added.push((site, gain));
            }
        }
        added
    }

    fn make_move(&mut self, favoured: &[usize]) {
        let sites = &self.siting.task.coverage.sites;
        self.run.made += 1;
        self.work += 300;
        let progress = self.run.made as f64 / self.run.moves as f64;
        let heat = self.run.heat * COOLING.powf(progress);
        let rent = self.run.rent * (1.0 - progress);
        self.recolor();

        let movable = self.built.len()..self.chosen.len();
        let has_room = self.cheapest <= self.funds - self.spent;
        let only_adds = movable.is_empty() || has_room && self.random.random_bool(0.25);
        let left = (!only_adds).then(|| {
            let position = self.random.random_range(movable);
            self.remove(position)
        });
        let mut best = (heat * self.noise(), None);
        let count = if left.is_some() { NEIGHBOURS + 2 } else { NEIGHBOURS };
        for number in 0..count {
            let site = match (left, number) {
                (Some((site, _)), 0) => site,
                (Some((site, _)), 2..) => self.neighbour(site),
                _ => {
                    match favoured.choose(&mut self.random).filter(|_| self.random.random_bool(0.8))
                    {
                        Some(&site) => site,
                        None => self.random.random_range(0..sites.len()),
                    }
                }
            };
            let stays = left.filter(|left| left.0 == site).map(|left| left.1);
            if !self.may_add(site) || stays.is_some() && number > 0 {
                continue;
            }
            let score = self.gain(site) - rent * sites[site].cost as f64 + heat * self.noise();
            if score > best.0
                && let Some(color) = stays.or_else(|| self.free_color(site))
            {
                best = (score, Some((site, color)));
            }
        }
        if let Some((site, color)) = best.1 {
            self.add(site, color);
        }
    }

    /// Gumbel's. The greatest of the scores with such noise is a draw from Boltzmann's distribution.
    fn noise(&mut self) -> f64 {
        -f64::from((-self.random.random_range(1e-7..0.999_999f32).ln()).ln())
    }

    /// The nearest of a few or of many sites that share a need with `site`.
    fn neighbour(&mut self, site: usize) -> usize {
        let Coverage { over, within, .. } = self.siting.task.coverage;
        let need = within[site][self.random.random_range(0..within[site].len())];
        let others = &over[need as usize];
        let count = 1 << self.random.random_range(0..=others.len().ilog2());
        let stride = others.len() / count;
        self.work += 2 * count;
        let [x, y] = self.places[site];
        let distance = |&other: &usize| {
            let [u, v] = self.places[other];
            ((x - u).powi(2) + (y - v).powi(2)).to_bits()
        };
        let sample = others[self.random.random_range(0..stride)..].iter().step_by(stride);
        let sample = sample.map(|&other| other as usize).filter(|&other| other != site);
        sample.min_by_key(distance).unwrap_or(site)
    }

    /// Gives some chosen site any colour that it may have.
    fn recolor(&mut self) {
        if !self.is_colorless && !self.chosen.is_empty() {
            let position = self.random.random_range(0..self.chosen.len());
            let (site, color) = self.chosen[position];
            self.chosen[position].1 = self.free_color(site).unwrap_or(color);
        }
    }

    /// Any colour that the other chosen sites leave to `site`.
    fn free_color(&mut self, site: usize) -> Option<usize> {
        if self.is_colorless {
            return Some(0);
        }
        let sites = &self.siting.task.coverage.sites;
        self.work += 4 * self.chosen.len();
        let met = self
            .chosen
            .iter()
            .filter(|other| other.0 != site && sites[site].meets(&sites[other.0]));
        let taken = met.map(|other| other.1).collect_vec();
        let count = self.siting.task.colors.min(taken.len() + 2);
        let turn = self.random.random_range(0..count);
        sites[site]
            .fixed_color
            .or((turn..count).chain(0..turn).find(|color| !taken.contains(color)))
    }

    fn may_add(&self, site: usize) -> bool {
        !self.is_chosen[site]
            && self.siting.task.coverage.sites[site].cost <= self.funds - self.spent
    }

    fn gain(&mut self, site: usize) -> f64 {
        let needs = &self.siting.task.coverage.within[site];
        self.work += needs.len() / 2;
        let prizes = &self.prizes[..];
        let prize = |need: &u32| prizes[*need as usize];
        let (fours, others) = needs.as_chunks::<4>();
        let mut gain = others.iter().map(prize).sum::<f32>();
        for [a, b, c, d] in fours {
            gain += (prize(a) + prize(b)) + (prize(c) + prize(d));
        }
        f64::from(gain).abs()
    }

    fn add(&mut self, site: usize, color: usize) {
        self.chosen.push((site, color));
        self.count(site, 1);
    }

    fn remove(&mut self, position: usize) -> (usize, usize) {
        let (site, color) = self.chosen.swap_remove(position);
        self.count(site, -1);
        (site, color)
    }

    /// Counts a site in, with the `sign` 1, or out, with −1.
    #[inline]
    fn count(&mut self, site: usize, sign: i32) {
        let Coverage { sites, within, .. } = self.siting.task.coverage;
        self.is_chosen[site] = sign > 0;
        self.spent += i64::from(sign) * sites[site].cost;
        self.work += 2 * within[site].len();
        let (needs, prizes) = (&mut self.needs[..], &mut self.prizes[..]);
        // A need is won or lost when it comes to lack this many.
        let turn = i32::from(sign < 0);
        let mut turned = 0;
        for &need in &within[site] {
            let tally = &mut needs[need as usize];
            tally.lacking -= sign;
            turned += i64::from(tally.lacking == turn) * tally.weight;
            prizes[need as usize] = tally.prize();
        }
        self.lost -= i64::from(sign) * turned;
    }
}

impl Tally {
    #[inline]
    fn prize(&self) -> f32 {
        self.prizes[usize::from(self.lacking > 1)] * f32::from(self.lacking > 0)
    }
}
