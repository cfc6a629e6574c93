//! The linear relaxation without colours, by coordinate descent on its augmented Lagrangean.
//!
//! Give each need `i` a price `uᵢ ≥ 0` and money a rate `λ ≥ 0`, and call the sum of a site's prices its worth.
//! A need takes `tᵢ` sites or loses its weight `wᵢ`. So a choice `x` within the funds `F` loses at least
//!
//! ```text
//! Σᵢ min(wᵢ, tᵢuᵢ) − λF + Σⱼ (λ·costⱼ − worthⱼ)·xⱼ
//! ```
//!
//! For the cheapest cover the same holds with `wᵢ = ∞`, `F = 0` and `λ = 1`. The bound is that sum for the worst
//! `x`, so it is valid for any prices, however well the descent has done. A sweep visits each pair at most twice.

use itertools::{Itertools, izip};
use planopt_kernel::mip::SafeSum;
use rand::seq::SliceRandom;

use super::Siting;
use crate::methods::coverage::Coverage;

/// The penalty on a need, in units of its likely price. A higher one settles the fractions sooner, and the
/// prices later. The second is that on the funds.
const PENALTY: f64 = 1.0;
const FUNDS_PENALTY: f64 = 1.0;

/// The share of the way that the multipliers go after a sweep. The whole way can diverge.
const ASCENT: f64 = 0.5;

/// The sweeps between two bounds.
const SWEEPS: usize = 16;

/// An unused site rests for one sweep for each such share of its cost that its worth falls short.
const REST_SHARE: f64 = 0.02;

/// Sites are visited in a random order, which converges faster, but within runs that fit in the cache.
const RUN: usize = 4096;

pub struct Relaxation<'a> {
    siting: Siting<'a>,
    order: Vec<usize>,
    needs: Vec<Price>,
    multipliers: Vec<f64>,
    /// Under a budget, the rate of money as a need's price, and its multiplier. The rate is its `asked`.
    money: Price,
    money_multiplier: f64,
    /// For each need, the most that one of its sites serves for a unit of cost: weight, or else needs.
    yields: Vec<f64>,
    /// For each site, the sum of its needs' penalties, and the sweeps for which it rests.
    stiffness: Vec<f64>,
    rests: Vec<u8>,
    pub fractions: Vec<f64>,
    /// No cover has a lesser value, and none that holds a site less than that site's.
    pub bound: f64,
    pub bounds_with: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Price {
    /// The multiplier plus the penalty on what is lacking. The price is that, from 0 to `most`.
    asked: f64,
    most: f64,
    penalty: f64,
}

impl Price {
    #[inline]
    fn get(&self) -> f64 {
        let positive = if self.asked > 0.0 { self.asked } else { 0.0 };
        if positive < self.most { positive } else { self.most }
    }

    /// Moves the `multiplier` towards the price.
    fn ascend(&mut self, multiplier: &mut f64) {
        let change = ASCENT * (self.get() - *multiplier);
        *multiplier += change;
        self.asked += change;
    }

    fn set_penalty(&mut self, penalty: f64, multiplier: f64) {
        if self.penalty > 0.0 {
            self.asked = multiplier + (self.asked - multiplier) * penalty / self.penalty;
        }
        self.penalty = penalty;
    }
}

impl<'a> Relaxation<'a> {
    pub fn new(siting: Siting<'a>) -> Self {
        let Coverage { needs, sites, over, within } = siting.task.coverage;
        let has_funds = siting.funds.is_some();
        let gain = |&need: &u32| if has_funds { needs[need as usize].weight } else { 1 };
        let yields = sites.iter().zip(within).map(|(site, needs)| {
            needs.iter().map(gain).sum::<i64>() as f64 / site.cost.max(1) as f64
        });
        let yields = yields.collect_vec();
        let best =
            |sites: &Vec<u32>| sites.iter().map(|&site| yields[site as usize]).fold(0.0, f64::max);
        let mut order = (0..sites.len()).collect_vec();
        let mut random = siting.task.budget.random();
        order.chunks_mut(RUN).for_each(|run| run.shuffle(&mut random));
        // With a penalty of one, what is asked is what is lacking.
        let prices = needs.iter().map(|need| Price {
            asked: need.times.into(),
            most: if has_funds {
                need.weight as f64 / f64::from(need.times)
            } else {
                f64::INFINITY
            },
            penalty: 1.0,
        });
        let funds = siting.funds.unwrap_or(0) as f64;
        let total = needs.iter().map(|need| need.weight).sum::<i64>() as f64;
        let most_yield = yields.iter().copied().fold(0.0, f64::max);
        let rate = if has_funds { 0.5 * most_yield.min(total / funds.max(1.0)) } else { 1.0 };
        let mut relaxation = Self {
            siting,
            order,
            needs: prices.collect(),
            multipliers: vec![0.0; needs.len()],
            money: Price { asked: rate, most: f64::INFINITY, penalty: 0.0 },
            money_multiplier: rate,
            yields: over.iter().map(best).collect(),
            stiffness: Vec::new(),
            rests: vec![0; sites.len()],
            fractions: vec![0.0; sites.len()],
            bound: siting.lost as f64,
            bounds_with: vec![0.0; sites.len()],
        };
        relaxation.set_penalties(rate);
        relaxation.money.asked -= relaxation.money.penalty * funds;
        relaxation
    }

    /// Suits the penalties to the prices that a `rate` of money leads to: a site in use is worth its cost.
    fn set_penalties(&mut self, rate: f64) {
        let Coverage { needs, within, .. } = self.siting.task.coverage;
        for (price, need, &multiplier, &best) in
            izip!(&mut self.needs, needs, &self.multipliers, &self.yields)
        {
            let likely = match self.siting.funds {
                Some(_) if need.weight == 0 => 0.0,
                Some(_) => price.most * (rate / best).min(1.0),
                None => 1.0 / best,
            };
            price.set_penalty(PENALTY * likely, multiplier);
        }
        if let Some(funds) = self.siting.funds {
            let penalty = FUNDS_PENALTY * rate / funds.max(1) as f64;
            self.money.set_penalty(penalty, self.money_multiplier);
        }
        let sum =
            |needs: &Vec<u32>| needs.iter().map(|&need| self.needs[need as usize].penalty).sum();
        self.stiffness = within.iter().map(sum).collect();
    }

    /// Makes some sweeps, and raises the bounds. Returns about how many pairs it has visited.
    pub fn advance(&mut self) -> usize {
        let mut work = self.siting.task.coverage.pairs();
        let mut means = vec![0.0; self.needs.len()];
        for sweep in (0..SWEEPS).take_while(|_| !self.siting.task.budget.is_spent()) {
            work += self.sweep() + 4 * self.needs.len();
            for (price, multiplier, mean) in
                izip!(&mut self.needs, &mut self.multipliers, &mut means)
            {
                // The mean of the later half evens out the prices' swings.
                if sweep >= SWEEPS / 2 {
                    *mean += price.get() / (SWEEPS / 2) as f64;
                }
                price.ascend(multiplier);
            }
            self.money.ascend(&mut self.money_multiplier);
        }
        self.certify(&means);
        if let Some(funds) = self.siting.funds {
            let suited = self.money.penalty * funds.max(1) as f64 / FUNDS_PENALTY;
            if !(0.6 * suited..1.6 * suited).contains(&self.money_multiplier) {
                self.set_penalties(
                    self.money_multiplier.clamp(0.3 * suited, 3.0 * suited).max(1e-15),
                );
            }
        }
        work
    }

    fn sweep(&mut self) -> usize {
        let Coverage { sites, within, .. } = self.siting.task.coverage;
        let prices = &mut self.needs[..];
        let mut work = 0;
        for &site in &self.order {
            if self.rests[site] > 0 {
                self.rests[site] -= 1;
                continue;
            }
            let (needs, cost) = (&within[site], sites[site].cost as f64);
            let worth = sum(needs, |need| prices[need].get());
            let rent = cost * self.money.get();
            let stiffness = self.stiffness[site] + self.money.penalty * cost * cost;
            let old = self.fractions[site];
            let step = if stiffness > 0.0 { (worth - rent) / stiffness } else { 0.0 };
            self.fractions[site] = (old + step).clamp(0.0, 1.0);
            let change = self.fractions[site] - old;
            work += needs.len() + 10;
            if change != 0.0 {
                for &need in needs {
                    let price = &mut prices[need as usize];
                    price.asked -= change * price.penalty;
                }
                self.money.asked += change * cost * self.money.penalty;
                work += needs.len();
            } else if old == 0.0 && rent > 0.0 {
                self.rests[site] = (((rent - worth) / (REST_SHARE * rent)) as u8).min(SWEEPS as u8);
            }
        }
        work
    }

    /// Raises the bounds to those of these `prices`, at their best rate of money.
    fn certify(&mut self, prices: &[f64]) {
        let Coverage { needs, sites, within, .. } = self.siting.task.coverage;
        let worths = within.iter().map(|needs| sum(needs, |need| prices[need])).collect_vec();
        let dues = needs.iter().zip(prices).map(|(need, price)| match self.siting.funds {
            Some(_) => (f64::from(need.times) * price).min(need.weight as f64),
            None => f64::from(need.times) * price,
        });
        let turning = self.turning_rate(&worths, dues.clone().sum());
        // The cheapest cover has the rate one, so its prices are scaled instead.
        let (rate, scale) = match self.siting.funds {
            Some(_) => (turning, 1.0),
            None => (1.0, if turning > 0.0 { 1.0 / turning } else { 1.0 }),
        };
        let funds = self.siting.funds.unwrap_or(0) as f64;
        let mut bound = SafeSum::from_iter([self.siting.lost as f64, -rate * funds]);
        let due: SafeSum = dues.collect();
        bound.add(scale * due.at_least());
        let mut reduced_costs = Vec::with_capacity(sites.len());
        for (site, worth, needs) in izip!(sites, &worths, within) {
            let (rent, worth) = (rate * site.cost as f64, scale * worth);
            // The worth is rounded once for each need, and all else here a few times.
            let error = (needs.len() + 4) as f64 * f64::EPSILON * (rent + worth);
            let reduced_cost = rent - worth - error;
            if reduced_cost < 0.0 {
                bound.add(reduced_cost);
            }
            reduced_costs.push(reduced_cost.max(0.0));
        }
        let bound = bound.at_least();
        self.bound = self.bound.max(bound);
        for (with, reduced_cost) in self.bounds_with.iter_mut().zip(reduced_costs) {
            *with = with.max((bound + reduced_cost).next_down());
        }
    }

    /// The worth for a unit of cost of the site at which the best ones together exhaust the funds, or without
    /// funds are worth all that is `due`.
    fn turning_rate(&self, worths: &[f64], due: f64) -> f64 {
        let sites = &self.siting.task.coverage.sites;
        let mut left = self.siting.funds.map_or(due, |funds| funds as f64);
        let rated =
            sites.iter().zip(worths).filter(|entry| *entry.1 > 0.0).map(|(site, &worth)| {
                let cost = site.cost as f64;
                (worth / cost, if self.siting.funds.is_some() { cost } else { worth })
            });
        let turn = rated.sorted_unstable_by(|a, b| b.0.total_cmp(&a.0)).find(|&(rate, taken)| {
            left -= taken;
            left < 0.0 && rate.is_finite()
        });
        turn.map_or(0.0, |(rate, _)| rate)
    }
}

/// In four sums that do not wait for each other.
#[inline]
fn sum(needs: &[u32], term: impl Fn(usize) -> f64) -> f64 {
    let term = |need: &u32| term(*need as usize);
    let (fours, others) = needs.as_chunks::<4>();
    let mut sum = 0.0;
    for [a, b, c, d] in fours {
        sum += (term(a) + term(b)) + (term(c) + term(d));
    }
    others.iter().map(term).fold(sum, |sum, term| sum + term)
}
