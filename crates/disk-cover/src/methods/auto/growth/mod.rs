//! Grows a large cover row by row, as a crystal grows, from the middle upwards and downwards.
//!
//! A [beam search](beam) covers a band of bare needs along the edge of what stands. A site that reaches beyond
//! the band is credited with the prices of the needs there. Only the sites next to the edge stay, and the others
//! have shown that these leave room for a further row. Local search cannot find such covers, since it is held
//! by the surroundings of each place that it mends.

mod beam;
#[cfg(test)]
mod tests;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::Random;

use self::beam::Band;
use super::prices::{self, Descent};
use crate::methods::local_search::LocalSearch;
use crate::methods::site::Site;
use crate::methods::task::Task;

/// A part is grown if so many of its needs share no site, and a site serves no more than so many on average.
/// A smaller one is soon proved, and in a denser one a site reaches beyond the sweep's sight.
const LEAST_PACKING: usize = 150;
const MOST_NEEDS: usize = 60;

/// The most memory for each pair of a site and a need.
const BYTES_PER_PAIR: usize = 60;

/// The sweeps for the prices of all needs, and how many of the last are averaged.
const PRICE_SWEEPS: usize = 100;
const AVERAGED: usize = 20;

/// A pass follows only while the cover is this many times the bound. Below that, a proof has a chance.
const WIDE_GAP: f64 = 1.05;

/// The steps of local search for each pair, to serve the needs that a pass has left bare.
const REPAIR_PER_PAIR: usize = 400;

#[derive(Clone, Copy)]
struct Pass {
    /// The width of a band in radii, and of the part whose sites stay.
    width: f64,
    step: f64,
    /// The partial covers that go on from each need, and the sweeps for a band's prices.
    beam: usize,
    sweeps: usize,
}

/// The second takes seven times as long, and saves one or two more sites in a hundred.
const PASSES: [Pass; 2] = [
    Pass { width: 4.0, step: 2.0, beam: 30, sweeps: 30 },
    Pass { width: 5.2, step: 2.2, beam: 400, sweeps: 160 },
];

/// Offers grown covers and the relaxation's bound, if the task suits them.
pub fn grow(task: Task<'_>) -> Result<(), SolveError> {
    let (coverage, pairs) = (task.coverage, task.coverage.pairs());
    if pairs > MOST_NEEDS * coverage.sites.len()
        || coverage.packing_bound() <= LEAST_PACKING
        || !task.budget.fits(pairs, BYTES_PER_PAIR)
    {
        return Ok(());
    }
    let Some(ground) = Ground::new(task) else { return Ok(()) };
    for pass in PASSES {
        if task.incumbent.value() < WIDE_GAP * task.incumbent.bound() || !ground.offer(pass) {
            break;
        }
    }
    Ok(())
}

/// What all passes share.
struct Ground<'a> {
    task: Task<'a>,
    prices: Vec<f32>,
    /// The needs from the bottom to the top.
    upwards: Vec<usize>,
    radius: f64,
    widest: f64,
}

/// A cover that grows in one direction. Its heights count in that direction.
#[derive(Clone)]
struct Crystal {
    /// 1 for upwards, and −1 for downwards.
    direction: f64,
    /// The needs that it has yet to reach, the next one last, and those that it has reached but not served.
    ahead: Vec<usize>,
    bare: Vec<usize>,
    is_served: Vec<bool>,
    /// The sites that stay, with their colours.
    chosen: Vec<(usize, usize)>,
    /// It has decided on the sites below this height.
    edge: f64,
    bands: usize,
    random: Random,
}

impl<'a> Ground<'a> {
    fn new(task: Task<'a>) -> Option<Self> {
        let coverage = task.coverage;
        let mut descent = Descent::of(coverage, &mut task.budget.random());
        let mut prices = Vec::new();
        for _ in 0..PRICE_SWEEPS / AVERAGED {
            prices = descent.advance(AVERAGED);
            task.incumbent.tighten(prices::bound(coverage, &prices) as f64);
            if task.is_over() {
                return None;
            }
        }
        Some(Self {
            task,
            prices,
            upwards: coverage.sorted_along(0..coverage.needs.len(), 1),
            radius: coverage.usual_radius(),
            widest: coverage.sites.iter().map(|site| site.rough[2]).fold(0.0, f64::max),
        })
    }

    /// Returns whether the pass has given a better cover. Local search takes over its sites, which checks their
    /// colours exactly, and serves what they leave bare.
    fn offer(&self, pass: Pass) -> bool {
        let Task { coverage, colors, budget, .. } = self.task;
        let Some(chosen) = self.cover(pass) else { return false };
        let mut search = LocalSearch::new(coverage, Some(colors), budget.random());
        search.start_from(chosen.into_iter().map(|(site, color)| (site, Some(color))));
        search.find_within(usize::MAX, REPAIR_PER_PAIR * coverage.pairs(), budget)
            && self.task.offer(search.cover())
    }

    /// Sites and colours that serve all needs, or nearly. `None` if the budget runs out.
    fn cover(&self, pass: Pass) -> Option<Vec<(usize, usize)>> {
        let Task { coverage, budget, .. } = self.task;
        let (below, above) = self.upwards.split_at(self.upwards.len() / 2);
        let middle = coverage.needs[above[0]].place[1];
        let mut up = Crystal {
            direction: 1.0,
            ahead: above.iter().rev().copied().collect(),
            bare: Vec::new(),
            is_served: vec![false; coverage.needs.len()],
            chosen: Vec::new(),
            edge: middle,
            bands: 0,
            random: budget.random(),
        };
        for (number, site) in coverage.sites.iter().enumerate() {
            site.fixed_color.into_iter().for_each(|color| self.add(&mut up, number, color));
        }
        // From this height on, the sites of the two directions cannot meet.
        self.advance(&mut up, pass, middle + 5.0 * self.widest)?;
        let shared = up.chosen.len();
        let down = Crystal {
            direction: -1.0,
            ahead: below.to_vec(),
            bare: Vec::new(),
            edge: -middle,
            ..up.clone()
        };
        let finish = |half: usize| {
            let mut crystal = [&up, &down][half].clone();
            self.advance(&mut crystal, pass, f64::INFINITY)?;
            Some(crystal.chosen.split_off(if half == 0 { 0 } else { shared }))
        };
        Some(budget.map(2, finish)?.into_iter().collect::<Option<Vec<_>>>()?.concat())
    }

    /// Adds bands until the edge is at the height `goal`, or no need is left.
    fn advance(&self, crystal: &mut Crystal, pass: Pass, goal: f64) -> Option<()> {
        let (coverage, direction) = (self.task.coverage, crystal.direction);
        let height = |need: usize| direction * coverage.needs[need].place[1];
        while let Some(&next) = crystal.bare.first().or(crystal.ahead.last())
            && crystal.edge < goal
        {
            let bottom = crystal.edge.max(height(next) - self.radius);
            let top = bottom + pass.width * self.radius;
            while let Some(need) = crystal.ahead.pop_if(|need| height(*need) <= top) {
                crystal.bare.push(need);
            }
            let is_last = crystal.ahead.is_empty();
            crystal.edge = if is_last { top } else { bottom + pass.step * self.radius };
            let edge = crystal.edge;
            for (site, color) in self.cover_band(crystal, pass)? {
                let is_low = |&need: &u32| {
                    !crystal.is_served[need as usize] && height(need as usize) < edge - self.radius
                };
                let is_behind = direction * coverage.sites[site].rough[1] < edge;
                if is_last || is_behind || coverage.within[site].iter().any(is_low) {
                    self.add(crystal, site, color);
                }
            }
            // A need that is still bare so far back has no site that can be coloured.
            let Crystal { bare, is_served, .. } = crystal;
            bare.retain(|&need| !is_last && !is_served[need] && height(need) > edge - self.radius);
        }
        Some(())
    }

    fn add(&self, crystal: &mut Crystal, site: usize, color: usize) {
        crystal.chosen.push((site, color));
        let needs = &self.task.coverage.within[site];
        needs.iter().for_each(|&need| crystal.is_served[need as usize] = true);
    }

    /// Sites and colours for the bare needs that the crystal has reached.
    fn cover_band(&self, crystal: &mut Crystal, pass: Pass) -> Option<Vec<(usize, usize)>> {
        let Task { coverage, colors, budget, .. } = self.task;
        let is_bare = |need: &usize| !crystal.is_served[*need];
        let mut needs = coverage.sorted_along(crystal.bare.iter().copied().filter(is_bare), 0);
        // Each sweep is at its worst where it starts, so they take turns.
        crystal.bands += 1;
        if crystal.bands.is_multiple_of(2) {
            needs.reverse();
        }
        let row = coverage.restricted(&needs, |_| true);
        let numbers = coverage.served_from(needs.iter().copied());
        let cost = |(&site, here): (&usize, &Vec<u32>)| {
            let all = coverage.within[site].iter().map(|&need| need as usize).filter(is_bare);
            let worth = all.map(|need| self.prices[need]).sum::<f32>();
            let inside = here.iter().map(|&at| self.prices[needs[at as usize]]).sum::<f32>();
            (1.0 - (worth - inside)).max(1e-3)
        };
        let costs = numbers.iter().zip(&row.within).map(cost).collect_vec();
        let palettes = self.palettes(&row.sites, &crystal.chosen);
        let band = Band { row: &row, costs: &costs, palettes: &palettes, colors };
        let cover = band.cover(pass.beam, pass.sweeps, &mut crystal.random, budget)?;
        Some(cover.into_iter().map(|(site, color)| (numbers[site], color)).collect())
    }

    /// For each of `sites`, a bit for each colour that the `chosen` ones leave it.
    fn palettes(&self, sites: &[Site], chosen: &[(usize, usize)]) -> Vec<u32> {
        let heights = sites.iter().map(|site| site.rough[1]);
        let (low, high) = heights.minmax().into_option().unwrap_or_default();
        let range = 2.001 * self.widest;
        let chosen = chosen.iter().map(|&(site, color)| (&self.task.coverage.sites[site], color));
        let near = chosen.filter(|own| (low - range..=high + range).contains(&own.0.rough[1]));
        let near = near.sorted_by(|a, b| a.0.rough[0].total_cmp(&b.0.rough[0])).collect_vec();
        let bit = |color: usize| 1u32.checked_shl(color as u32).unwrap_or(0);
        let palette = |site: &Site| {
            let first = near.partition_point(|own| own.0.rough[0] < site.rough[0] - range);
            let beside =
                near[first..].iter().take_while(|own| own.0.rough[0] <= site.rough[0] + range);
            let met = beside.filter(|own| site.meets(own.0));
            met.fold(bit(self.task.colors).wrapping_sub(1), |left, own| left & !bit(own.1))
        };
        sites.iter().map(palette).collect()
    }
}
