//! Cycle cuts and their lifting, Sections 5 and 6 of the arc model's paper.
//!
//! Not all arcs of a forbidden cycle can show: `Σ x ≤ |C| − 1`. An outside arc *blocks* those of the
//! cycle that cannot show with it. Only arcs with a positive value are lifted.
//!
//! - First lifting: an arc that blocks b of them gets the coefficient b − 1, since b are hidden
//!   when it shows. That holds for any arcs that block each other, as only one of these shows.
//! - Second lifting: some arcs of the cycle are set aside, and only arcs that block one of them are
//!   lifted. Each other arc of the cycle lends a unit to some of its blockers that block each other.
//!   If a lifted arc shows, one that was set aside is hidden, and so is a further arc for each unit
//!   on the arcs that show.

use std::collections::BTreeMap;

use itertools::Itertools;
use planopt_kernel::graph::WeightedDigraph;
use planopt_kernel::mip::Row;
use planopt_kernel::search::Budget;

use super::Cuts;
use super::support::{Edge, LEAST_VIOLATION, Support};

/// Demands that no drawing meets together.
pub type Cycle = Vec<Edge>;

/// The lifted arcs and their coefficients.
type Lifting = BTreeMap<usize, f64>;

/// An arc outside the cycle, and the positions in the cycle of the arcs that it blocks.
struct Blocker {
    arc: usize,
    blocked: Vec<usize>,
}

/// A cycle weighs what its arcs lack of showing, and is violated below 1. The paper lifts those below
/// 2; the heaviest of them are seldom violated even then.
pub fn weight_limit(cuts: Cuts) -> f64 {
    match cuts {
        Cuts::Cycles => 1.0,
        Cuts::LiftedCycles => 2.0,
        Cuts::Strongest => 1.7,
    }
}

/// For stackings: the lightest cycle through each edge, if it weighs less than `limit`.
pub fn light_cycles(support: &Support<'_>, limit: f64) -> Vec<Cycle> {
    let (n, edges) = (support.leading.len(), support.edges().collect_vec());
    let graph = WeightedDigraph::new(
        n,
        edges.iter().map(|edge| (support.disk(edge.arc), edge.rival, 1.0 - support.x[edge.arc])),
    );
    let cycles = (0..n).flat_map(|disk| graph.light_cycles_through(disk, limit));
    cycles.map(|cycle| cycle.into_iter().map(|edge| edges[edge]).collect()).collect()
}

/// The cuts from these cycles that are violated. A cycle whose arcs all show gives at least one.
pub fn violated_rows(
    support: &Support<'_>,
    mut cycles: Vec<Cycle>,
    cuts: Cuts,
    budget: &Budget,
) -> Vec<Row> {
    cycles.iter_mut().for_each(|cycle| cycle.sort_unstable());
    let gain = |lifting: &Lifting| {
        lifting.iter().map(|(&arc, coefficient)| coefficient * support.x[arc]).sum::<f64>()
    };
    let mut rows = Vec::new();
    for cycle in cycles.iter().unique() {
        if !rows.is_empty() && budget.is_spent() {
            break;
        }
        let blockers = if cuts == Cuts::Cycles { Vec::new() } else { blockers(support, cycle) };
        let second = |aside: &[usize]| second_lifting(support, &blockers, cycle.len(), aside);
        let first = first_lifting(support, &blockers);
        let liftings = match cuts {
            Cuts::Cycles => vec![first],
            Cuts::LiftedCycles => {
                [first, second(&hitting_set(&blockers))].into_iter().dedup().collect()
            }
            Cuts::Strongest => {
                let all = (0..cycle.len()).map(|aside| second(&[aside])).chain([first]);
                Vec::from_iter(all.max_by(|a, b| gain(a).total_cmp(&gain(b))))
            }
        };
        let weight: f64 = cycle.iter().map(|edge| 1.0 - support.x[edge.arc]).sum();
        let violated =
            liftings.into_iter().filter(|lifting| gain(lifting) + 1.0 - weight > LEAST_VIOLATION);
        rows.extend(violated.map(|lifting| row(support, cycle, lifting, cuts == Cuts::Strongest)));
    }
    rows
}

/// The argument uses only the cycle's edges and which arcs block each other, so if the cut `eases`,
/// each arc gives way to the easiest one that keeps those.
fn row(support: &Support<'_>, cycle: &Cycle, lifting: Lifting, eases: bool) -> Row {
    let all = cycle.iter().map(|edge| edge.arc).chain(lifting.keys().copied()).collect_vec();
    let eased = |arc: usize, rival: Option<usize>| {
        let partners = all
            .iter()
            .filter(|&&other| support.block(arc, other))
            .map(|&other| support.disk(other));
        if eases { support.eased(arc, &partners.chain(rival).collect_vec()) } else { arc }
    };
    let mut terms = Lifting::new();
    for edge in cycle {
        *terms.entry(eased(edge.arc, Some(edge.rival))).or_default() += 1.0;
    }
    for (arc, coefficient) in lifting {
        *terms.entry(eased(arc, None)).or_default() += coefficient;
    }
    Row::at_most(terms, cycle.len() as f64 - 1.0)
}

/// The arcs that block at least two of the cycle's.
fn blockers(support: &Support<'_>, cycle: &Cycle) -> Vec<Blocker> {
    let rivals = cycle
        .iter()
        .flat_map(|edge| &support.contest.arcs[edge.arc].rivals)
        .sorted_unstable()
        .dedup_with_count();
    let blocker = |arc: usize| Blocker {
        arc,
        blocked: cycle.iter().positions(|edge| support.block(arc, edge.arc)).collect(),
    };
    rivals
        .filter(|&(count, _)| count > 1)
        .flat_map(|(_, &disk)| support.leading[disk].iter().copied())
        .filter(|&arc| cycle.iter().all(|edge| edge.arc != arc))
        .map(blocker)
        .filter(|blocker| blocker.blocked.len() > 1)
        .collect()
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
    aside: &[usize],
) -> Lifting {
    let mut lifting = Lifting::new();
    for lender in (0..length).filter(|lender| !aside.contains(lender)) {
        let borrows = |blocker: &&Blocker| {
            blocker.blocked.contains(&lender)
                && aside.iter().any(|arc| blocker.blocked.contains(arc))
        };
        for (arc, unit) in
            heavy_clique(support, blockers.iter().filter(borrows).map(|blocker| (blocker.arc, 1.0)))
        {
            *lifting.entry(arc).or_default() += unit;
        }
    }
    lifting
}

/// A minimal set of the cycle's arcs of which every blocker blocks one, chosen greedily.
fn hitting_set(blockers: &[Blocker]) -> Vec<usize> {
    let missed = |set: &[usize]| {
        blockers
            .iter()
            .filter(|blocker| !blocker.blocked.iter().any(|arc| set.contains(arc)))
            .collect_vec()
    };
    let mut set = Vec::new();
    while let Some((_, &arc)) = missed(&set)
        .into_iter()
        .flat_map(|blocker| &blocker.blocked)
        .sorted()
        .dedup_with_count()
        .max()
    {
        set.push(arc);
    }
    for position in (0..set.len()).rev() {
        let arc = set.remove(position);
        if !missed(&set).is_empty() {
            set.insert(position, arc);
        }
    }
    set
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
