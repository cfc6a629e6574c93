//! Clique cuts, Proposition 8 of the arc model's paper.
//!
//! Take a set of disks, and of each one arc that has all the others as rivals. Only the topmost
//! disk's arc can show, so these arcs sum to at most 1.

use itertools::Itertools;
use planopt_kernel::mip::Row;

use super::support::{LEAST_VIOLATION, Support};

/// Violated cliques, grown greedily from each pair of disks that are both partly above the other.
pub fn separate(support: &Support<'_>) -> Vec<Row> {
    let is_over =
        |a: usize, b: usize| support.leading[a].iter().any(|&arc| support.rivals[arc].contains(b));
    let undecided = |disk: usize| {
        let below = support.leading[disk].iter().flat_map(|&arc| support.rivals[arc].ones());
        below.sorted_unstable().dedup().filter(|&other| is_over(other, disk)).collect_vec()
    };
    let undecided = (0..support.leading.len()).map(undecided).collect_vec();
    let pairs =
        undecided.iter().enumerate().flat_map(|(a, others)| others.iter().map(move |&b| (a, b)));
    let cliques =
        pairs.filter(|(a, b)| a < b).filter_map(|(a, b)| grow(support, &undecided, [a, b]));
    cliques
        .unique()
        .map(|disks| row(support, disks))
        .filter(|row| row.violation(support.x) > LEAST_VIOLATION)
        .collect()
}

/// The best set of disks met while adding, again and again, the disk that gives the greatest sum.
fn grow(support: &Support<'_>, undecided: &[Vec<usize>], pair: [usize; 2]) -> Option<Vec<usize>> {
    let over = |disk: usize, other: usize| {
        (
            disk,
            support.leading[disk]
                .iter()
                .copied()
                .filter(|&arc| support.rivals[arc].contains(other))
                .collect_vec(),
        )
    };
    // For each member and each candidate, its arcs that have all other members as rivals.
    let mut members = vec![over(pair[0], pair[1])];
    let mut candidates = undecided[pair[0]].iter().map(|&disk| over(disk, pair[0])).collect_vec();
    let mut next = candidates.iter().position(|candidate| candidate.0 == pair[1]);
    let mut best = (1.0 + LEAST_VIOLATION, None);
    while let Some(position) = next {
        let joining = candidates.swap_remove(position);
        for (_, arcs) in members.iter_mut().chain(&mut candidates) {
            arcs.retain(|&arc| support.rivals[arc].contains(joining.0));
        }
        members.push(joining);
        let sum: f64 = members.iter().map(|(_, arcs)| support.x[arcs[0]]).sum();
        if sum > best.0 {
            best = (sum, Some(members.iter().map(|member| member.0).sorted_unstable().collect()));
        }
        let sum_with = |(disk, arcs): &(usize, Vec<usize>)| {
            let kept = members
                .iter()
                .map(|(_, arcs)| arcs.iter().find(|&&arc| support.rivals[arc].contains(*disk)));
            kept.chain([arcs.first()]).map(|arc| Some(support.x[*arc?])).sum::<Option<f64>>()
        };
        candidates.retain(|candidate| sum_with(candidate).is_some());
        next = candidates.iter().filter_map(sum_with).position_max_by(f64::total_cmp);
    }
    best.1
}

/// The cut of a set of disks, extended by any disk that fits.
fn row(support: &Support<'_>, mut disks: Vec<usize>) -> Row {
    let arc_of = |disk: usize| {
        let is_over_all = |&arc: &usize| {
            disks.iter().all(|&other| other == disk || support.rivals[arc].contains(other))
        };
        support.leading[disk]
            .iter()
            .copied()
            .find(is_over_all)
            .map(|arc| support.eased(arc, &disks))
    };
    let mut arcs = disks.iter().filter_map(|&disk| arc_of(disk)).collect_vec();
    for disk in support.rivals[arcs[0]].ones() {
        if arcs.iter().all(|&arc| support.rivals[arc].contains(disk))
            && let Some(arc) = support.easiest(disk, &disks, 0.0)
        {
            arcs.push(arc);
            disks.push(disk);
        }
    }
    Row::at_most(Row::sum(arcs), 1.0)
}
