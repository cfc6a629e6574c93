//! Cycle cuts and their lifting, Sections 5 and 6 of the arc model's paper.
//!
//! If each arc of a cycle has the next one's disk as a rival, not all of them can show:
//! `Σ x ≤ |C| − 1`. An outside arc *blocks* those of the cycle that cannot show with it.
//!
//! - First lifting: an arc that blocks b of them gets the coefficient b − 1, since b are hidden
//!   when it shows. That holds for any arcs that block each other, as only one of these shows.
//! - Second lifting: one arc h of the cycle is set aside, and only arcs that block h are lifted.
//!   Each other arc of the cycle lends a unit to some of its blockers that block each other. If a
//!   lifted arc shows, h is hidden, and so is a further arc for each unit on the arcs that show.

use std::collections::BTreeMap;

use itertools::Itertools;
use planopt_kernel::graph::WeightedDigraph;
use planopt_kernel::mip::Row;

use super::support::{LEAST_VIOLATION, Support};

/// Cycles with more slack than this are seldom violated once lifted. The paper takes up to 1.
const MOST_SLACK: f64 = 0.7;

/// Violated lifted cycles. At a whole-numbered point with a cycle, there is at least one.
pub fn separate(support: &Support<'_>) -> Vec<Row> {
    let n = support.leading.len();
    let edges_from = |disk: usize| {
        let edges = support.leading[disk]
            .iter()
            .flat_map(|&arc| support.rivals[arc].ones().map(move |rival| (arc, rival)));
        edges.unique_by(|edge| edge.1)
    };
    let edges = (0..n).flat_map(edges_from).collect_vec();
    let graph = WeightedDigraph::new(
        n,
        edges.iter().map(|&(arc, rival)| (support.disk(arc), rival, 1.0 - support.x[arc])),
    );
    let cycles =
        (0..n).flat_map(|disk| graph.light_cycles_through(disk, 1.0 + MOST_SLACK)).map(|cycle| {
            let mut arcs = cycle.into_iter().map(|edge| edges[edge].0).collect_vec();
            let first = arcs.iter().position_min().unwrap_or(0);
            arcs.rotate_left(first);
            arcs
        });
    cycles.unique().filter_map(|cycle| lifted(support, &cycle)).collect()
}

/// An arc outside the cycle, and the positions in the cycle of the arcs that it blocks.
struct Blocker {
    arc: usize,
    blocked: Vec<usize>,
}

/// The lifted arcs and their coefficients.
type Lifting = BTreeMap<usize, f64>;

fn lifted(support: &Support<'_>, cycle: &[usize]) -> Option<Row> {
    let disks = cycle
        .iter()
        .flat_map(|&arc| support.rivals[arc].ones())
        .sorted_unstable()
        .dedup_with_count();
    let blocker = |arc: usize| Blocker {
        arc,
        blocked: cycle.iter().positions(|&other| support.block(arc, other)).collect(),
    };
    let blockers = disks
        .filter(|&(count, _)| count > 1)
        .flat_map(|(_, disk)| support.leading[disk].iter().copied())
        .filter(|arc| !cycle.contains(arc))
        .map(blocker)
        .filter(|blocker| blocker.blocked.len() > 1)
        .collect_vec();

    let gain = |lifting: &Lifting| {
        lifting.iter().map(|(&arc, coefficient)| coefficient * support.x[arc]).sum::<f64>()
    };
    let liftings =
        (0..cycle.len()).map(|aside| second_lifting(support, &blockers, cycle.len(), aside));
    let lifting = liftings
        .chain([first_lifting(support, &blockers)])
        .max_by(|a, b| gain(a).total_cmp(&gain(b)))?;
    let limit = cycle.len() as f64 - 1.0;
    if cycle.iter().map(|&arc| support.x[arc]).sum::<f64>() + gain(&lifting)
        < limit + LEAST_VIOLATION
    {
        return None;
    }

    // The argument uses only the cycle's edges and which arcs block each other.
    let all = cycle.iter().chain(lifting.keys()).copied().collect_vec();
    let eased = |arc: usize, successor: Option<usize>| {
        let partners =
            all.iter().copied().filter(|&other| support.block(arc, other)).chain(successor);
        support.eased(arc, &partners.map(|other| support.disk(other)).collect_vec())
    };
    let mut terms = Lifting::new();
    for (&arc, &next) in cycle.iter().circular_tuple_windows() {
        *terms.entry(eased(arc, Some(next))).or_default() += 1.0;
    }
    for (arc, coefficient) in lifting {
        *terms.entry(eased(arc, None)).or_default() += coefficient;
    }
    Some(Row::at_most(terms, limit))
}

fn first_lifting(support: &Support<'_>, blockers: &[Blocker]) -> Lifting {
    heavy_clique(
        support,
        blockers.iter().map(|blocker| (blocker.arc, blocker.blocked.len() as f64 - 1.0)),
    )
    .into_iter()
    .collect()
}

fn second_lifting(
    support: &Support<'_>,
    blockers: &[Blocker],
    length: usize,
    aside: usize,
) -> Lifting {
    let mut lifting = Lifting::new();
    for lender in (0..length).filter(|&lender| lender != aside) {
        let borrowers = blockers.iter().filter(|blocker| {
            blocker.blocked.contains(&aside) && blocker.blocked.contains(&lender)
        });
        for (arc, unit) in heavy_clique(support, borrowers.map(|blocker| (blocker.arc, 1.0))) {
            *lifting.entry(arc).or_default() += unit;
        }
    }
    lifting
}

/// Arcs with coefficients that all block each other, chosen greedily by coefficient times value.
fn heavy_clique(
    support: &Support<'_>,
    terms: impl Iterator<Item = (usize, f64)>,
) -> Vec<(usize, f64)> {
    let weight = |&(arc, coefficient): &(usize, f64)| coefficient * support.x[arc];
    let mut clique: Vec<(usize, f64)> = Vec::new();
    for term in terms.sorted_by(|a, b| weight(b).total_cmp(&weight(a))) {
        if clique.iter().all(|member| support.block(member.0, term.0)) {
            clique.push(term);
        }
    }
    clique
}
