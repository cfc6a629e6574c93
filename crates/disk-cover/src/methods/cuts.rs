//! Rows that forbid sets of disks which cannot be coloured, after Section 6.3 of Sapucaia's thesis.
//!
//! - **Clique:** of disks that all meet each other, at most as many as there are colours.
//! - **Odd wheel,** for three colours: the neighbours of a chosen hub have two colours to share, so
//!   they hold no odd cycle. Hubs that meet the whole cycle and each other share one row,
//!   `Σ cycle + Σ hubs ≤ |cycle|`: with one hub chosen a disk of the cycle is missing; with two, the
//!   cycle's chosen disks have one colour left and are independent, so at least two are missing; with
//!   three, none is chosen, and the cycle has at least three.
//! - **No-good:** not all of a set that cannot be coloured.

use itertools::Itertools;
use planopt_kernel::mip::Row;

use super::site::{Site, conflicts};

const LEAST_VIOLATION: f64 = 0.05;

/// Longer cycles around one hub are not looked for. Equal disks have none without a chord.
const LONGEST_CYCLE: usize = 11;

/// Of these sites, a set that can be coloured has at most so many.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Limit {
    pub members: Vec<usize>,
    pub most: usize,
}

impl Limit {
    /// For sites that cannot be coloured.
    pub fn no_good(members: Vec<usize>) -> Self {
        Self { most: members.len() - 1, members }
    }

    /// For an odd cycle, and hubs that meet each other and all of the cycle.
    pub fn wheel(cycle: Vec<usize>, hubs: Vec<usize>) -> Self {
        Self { most: cycle.len(), members: [cycle, hubs].concat() }
    }

    /// The row, in a model whose variables are the sites.
    pub fn row(self) -> Row {
        Row::at_most(Row::sum(self.members), self.most as f64)
    }
}

/// Clique and wheel limits that the point `x` violates.
pub fn separate(sites: &[Site], colors: usize, x: &[f64]) -> Vec<Limit> {
    let by_value = (0..sites.len()).sorted_by(|&a, &b| x[b].total_cmp(&x[a])).collect_vec();
    let support = &by_value[..by_value.partition_point(|&site| x[site] > 0.01)];
    let neighbours = conflicts(&support.iter().map(|&site| sites[site]).collect_vec());
    let total = |members: &[usize]| members.iter().map(|&site| x[site]).sum::<f64>();
    // Adds each candidate that meets all of `fixed` and all that were added before it.
    let extended = |mut clique: Vec<usize>, fixed: &[usize], candidates: &[usize]| {
        for &site in candidates {
            let meets = |&member: &usize| member != site && sites[member].meets(&sites[site]);
            if fixed.iter().chain(&clique).all(meets) {
                clique.push(site);
            }
        }
        clique
    };

    let mut sets = Vec::new();
    for (&center, around) in support.iter().zip(&neighbours).filter(|entry| x[*entry.0] > 0.1) {
        let near = around.iter().map(|&position| support[position]).collect_vec();
        let cliques = near.iter().take(4).map(|&second| extended(vec![center, second], &[], &near));
        let full = cliques.filter(|clique| total(clique) > colors as f64 + LEAST_VIOLATION);
        sets.extend(full.map(|clique| (clique, Vec::new())));
        if colors == 3 {
            let wheel = light_odd_cycle(sites, &near, x)
                .map(|cycle| (extended(vec![center], &cycle, &near), cycle));
            sets.extend(wheel.filter(|(hubs, cycle)| {
                total(hubs) + total(cycle) > cycle.len() as f64 + LEAST_VIOLATION
            }));
        }
    }
    let limit = |(clique, cycle): (Vec<usize>, Vec<usize>)| match cycle.len() {
        0 | 3 => Limit { members: extended([clique, cycle].concat(), &[], &by_value), most: colors },
        _ => Limit::wheel(cycle.clone(), extended(clique, &cycle, &by_value)),
    };
    let key = |(clique, cycle): &(Vec<usize>, Vec<usize>)| {
        clique.iter().chain(cycle).copied().sorted_unstable().collect_vec()
    };
    sets.into_iter().unique_by(key).map(limit).collect()
}

/// An odd cycle among the first of `near` that lacks as little as possible of being wholly chosen, and
/// less than one.
fn light_odd_cycle(sites: &[Site], near: &[usize], x: &[f64]) -> Option<Vec<usize>> {
    let members = near.iter().copied().take_while(|&site| x[site] > 0.2).take(32).collect_vec();
    let meeting = |&a: &usize| {
        let others = members.iter().positions(|&b| a != b && sites[a].meets(&sites[b]));
        others.fold(0u32, |bits, position| bits | 1 << position)
    };
    let neighbours = members.iter().map(meeting).collect_vec();
    let lack = |position: usize| (1.001 - x[members[position]]).max(0.001);
    let (mut best, mut least) = (None, 1.0);
    // Paths without chords, each from its earliest vertex, with their lack and what they must avoid.
    let start = |first: usize| (vec![first], lack(first), u32::MAX >> (31 - first));
    let mut paths = (0..members.len()).map(start).collect_vec();
    while let Some((path, sum, barred)) = paths.pop() {
        let last = path[path.len() - 1];
        for next in (0..members.len()).filter(|&next| (neighbours[last] & !barred) >> next & 1 == 1) {
            let (sum, longer) = (sum + lack(next), || [&path[..], &[next]].concat());
            let closes = path.len() > 1 && neighbours[path[0]] >> next & 1 == 1;
            if sum < least && closes && path.len() % 2 == 0 {
                (best, least) = (Some(longer()), sum);
            } else if sum < least && !closes && path.len() + 1 < LONGEST_CYCLE {
                let passed = if path.len() > 1 { neighbours[last] } else { 1 << next };
                paths.push((longer(), sum, barred | passed));
            }
        }
    }
    Some(best?.into_iter().map(|position| members[position]).collect())
}
