//! A siting with fewer sites, and with the reductions that follow from that.

use std::borrow::Cow;

use itertools::Itertools;
use planopt_kernel::search::Budget;
use rustc_hash::FxHashMap;

use super::Siting;
use crate::methods::coverage::Coverage;
use crate::methods::task::Task;

/// Under a budget no need is dominated, and so few sites are. Among more pairs than this, looking for those
/// takes longer than the relaxation takes to rule them out.
const MAX_COMPARED: usize = 3_000_000;

/// Equal needs are merged if that spares one in so many.
const MERGED_SHARE: usize = 20;

pub struct Core<'a> {
    pub coverage: Cow<'a, Coverage>,
    lost: i64,
}

impl<'a> Core<'a> {
    /// Has a best cover among those of `siting` with only the sites that it `keeps`. `None` if there is none.
    pub fn new(siting: Siting<'a>, keeps: impl Fn(usize) -> bool) -> Option<Self> {
        let Task { coverage, budget, .. } = siting.task;
        let Coverage { needs, sites, over, .. } = coverage;
        let funds = siting.funds.unwrap_or(i64::MAX);
        let stays = |site: usize| sites[site].is_built || keeps(site) && sites[site].cost <= funds;
        let stays = (0..sites.len()).map(stays).collect_vec();
        let has_sites = |&need: &usize| {
            let mut left = over[need].iter().filter(|&&site| stays[site as usize]);
            left.nth(needs[need].times as usize - 1).is_some()
        };
        let (alive, dead): (Vec<_>, Vec<_>) = (0..needs.len()).partition(has_sites);
        let rest = match dead.is_empty() && !stays.contains(&false) {
            true => Cow::Borrowed(coverage),
            false => Cow::Owned(coverage.restricted(&alive, |site| stays[site])),
        };
        let reduced = match siting.funds {
            Some(_) => for_a_budget(rest, budget),
            None if !dead.is_empty() => return None,
            None if rest.is_colorless() => Cow::Owned(rest.core(budget)),
            None => Cow::Owned(rest.without_dominated_needs(budget)),
        };
        let lost = dead.iter().map(|&need| needs[need].weight).sum::<i64>();
        Some(Self { coverage: reduced, lost: siting.lost + lost })
    }

    pub fn into_owned(self) -> Core<'static> {
        Core { coverage: Cow::Owned(self.coverage.into_owned()), lost: self.lost }
    }

    /// `whole`, on this core of it.
    pub fn siting<'b>(&'b self, whole: Siting<'b>) -> Siting<'b> {
        Siting { task: Task { coverage: &self.coverage, ..whole.task }, lost: self.lost, ..whole }
    }
}

fn for_a_budget<'a>(coverage: Cow<'a, Coverage>, budget: &Budget) -> Cow<'a, Coverage> {
    let mut coverage = merged(coverage);
    if coverage.is_colorless() && coverage.pairs() <= MAX_COMPARED {
        coverage = merged(Cow::Owned(coverage.without_dominated_sites(budget)));
    }
    coverage
}

/// Needs that take as many of the same sites are served together, so one stands for all with their weight.
fn merged(coverage: Cow<'_, Coverage>) -> Cow<'_, Coverage> {
    let mut positions = FxHashMap::default();
    let (mut firsts, mut weights) = (Vec::new(), Vec::new());
    for (number, (need, sites)) in coverage.needs.iter().zip(&coverage.over).enumerate() {
        let position = *positions.entry((need.times, sites)).or_insert(firsts.len());
        if position == firsts.len() {
            firsts.push(number);
            weights.push(0);
        }
        weights[position] += need.weight;
    }
    if MERGED_SHARE * (coverage.needs.len() - firsts.len()) <= coverage.needs.len() {
        return coverage;
    }
    let mut fewer = coverage.restricted(&firsts, |_| true);
    fewer.needs.iter_mut().zip(weights).for_each(|(need, weight)| need.weight = weight);
    Cow::Owned(fewer)
}
