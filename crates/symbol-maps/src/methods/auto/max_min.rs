//! Max-Min for physically realizable drawings, from the greedy stacking on.
//!
//! - **Bound.** The disks over one face are totally ordered, so the greedy stacking of those disks
//!   alone is an upper bound. Mostly the least of these meets the greedy stacking of the whole map.
//! - **Peeling.** If a disk reaches a target from the bottom, it can go there: that harms no other
//!   disk and creates no circle. This is repeated, and leaves a small core.
//! - **The core** goes to SAT, for targets between the two values. A disk that shows too little gets
//!   the clause that it lie above one of a minimal set of disks that hide too much of it.

use std::collections::BTreeSet;

use itertools::Itertools;
use planopt_kernel::sat::Answer;
use planopt_kernel::search::{Budget, Incumbent};

use crate::Solution;
use crate::methods::layering::Layering;
use crate::methods::map::Map;
use crate::methods::orientation::Orientation;
use crate::methods::{greedy, memory};

/// A drawing counts as better if it gains this share, which is within the gap that ends a search.
const LEAST_GAIN: f64 = 5e-8;

pub fn search(map: &Map<'_>, budget: &Budget, incumbent: &Incumbent<Solution>) {
    let just_better = || incumbent.value() * (1.0 + LEAST_GAIN);
    let is_over = || incumbent.is_settled() || budget.is_spent();
    if is_over() {
        return;
    }
    let give_up = || {
        if !budget.is_spent() {
            incumbent.give_up(budget.exceeded_by("the list of faces").to_string());
        }
    };
    let Some(Peeling { cells, .. }) = peel(map, just_better(), budget) else { return give_up() };
    for cell in
        cells.iter().sorted_by_key(|cell| std::cmp::Reverse(cell.len())).take_while(|_| !is_over())
    {
        if let Some((_, least)) = greedy::stacking(map, cell, budget) {
            incumbent.tighten(least);
        }
    }
    // The bound is often reached, and the best drawing often is the optimum; halving does the rest.
    for share in [1.0, 0.0, 0.5].into_iter().cycle().take_while(|_| !is_over()) {
        let highest = incumbent.bound() * (1.0 - LEAST_GAIN / 4.0);
        let target = just_better() + share * (highest - just_better());
        match reach(map, target, budget) {
            Some(Some(drawing)) => _ = map.offer(&drawing, incumbent),
            Some(None) => incumbent.tighten(target),
            None => return give_up(),
        }
    }
}

struct Peeling {
    /// The level of each disk that can be peeled.
    level: Vec<Option<usize>>,
    /// The maximal faces of the core that is left.
    cells: Vec<Vec<usize>>,
}

/// `None` if the time runs out, or the core's faces do not fit in memory.
fn peel(map: &Map<'_>, target: f64, budget: &Budget) -> Option<Peeling> {
    let mut level = vec![None; map.disks.len()];
    let (mut open, mut count) = ((0..level.len()).collect::<BTreeSet<_>>(), 0);
    while let Some(disk) = open.pop_first().filter(|_| !budget.is_spent()) {
        if map.shown(disk, |other| level[other].is_none()) >= target {
            (level[disk], count) = (Some(count), count + 1);
            open.extend(map.neighbours[disk].iter().filter(|&&other| level[other].is_none()));
        }
    }
    let is_in_core = |disk: usize| level[disk].is_none();
    if budget.is_spent() || !budget.fits(map.arc_entries(is_in_core), memory::ARC_ENTRY) {
        return None;
    }
    let faces = map
        .arrangement
        .faces_within(is_in_core, budget)?
        .into_iter()
        .filter(|face| face.is_maximal);
    Some(Peeling { cells: faces.map(|face| face.disks).collect(), level })
}

/// A drawing in which every disk shows at least `target`, if there is one. `None` if the budget runs
/// out.
fn reach(map: &Map<'_>, target: f64, budget: &Budget) -> Option<Option<Layering>> {
    let Peeling { level, cells } = peel(map, target, budget)?;
    let core = level.iter().positions(Option::is_none).collect_vec();
    let mut orientation = Orientation::new(budget);
    loop {
        match orientation.solver.solve(&[], None) {
            Answer::Unknown => return None,
            Answer::Core(_) => return Some(None),
            Answer::Satisfiable => {}
        }
        let is_above = |a: usize, b: usize| match (level[a], level[b]) {
            (None, None) => orientation.is_above(a, b),
            (own, other) => own.unwrap_or(usize::MAX) > other.unwrap_or(usize::MAX),
        };
        let circles = cells.iter().flat_map(|cell| circles(cell, is_above)).unique().collect_vec();
        let culprits = |&disk: &usize| {
            let uppers =
                map.neighbours[disk].iter().copied().filter(|&other| is_above(other, disk));
            Some((disk, minimal_cover(map, disk, uppers.collect(), target)?))
        };
        let shortfalls = core.iter().filter_map(culprits).collect_vec();
        if circles.is_empty() && shortfalls.is_empty() {
            return Some(Some(Layering::from_pairs(&map.neighbours, is_above)));
        }
        circles.into_iter().for_each(|triple| orientation.forbid_circle(triple));
        for (disk, uppers) in shortfalls {
            let clause =
                uppers.into_iter().map(|other| orientation.above(disk, other)).collect_vec();
            orientation.solver.add_clause(clause);
        }
    }
}

/// The triples of a cell that lie on each other in a circle. There are none if no two of its disks lie
/// above equally many others.
fn circles(cell: &[usize], is_above: impl Fn(usize, usize) -> bool) -> Vec<[usize; 3]> {
    if cell.iter().map(|&a| cell.iter().filter(|&&b| a != b && is_above(a, b)).count()).all_unique()
    {
        return Vec::new();
    }
    cell.iter()
        .copied()
        .array_combinations()
        .filter(|&[a, b, c]| is_above(a, b) == is_above(b, c) && is_above(b, c) == is_above(c, a))
        .collect()
}

/// A minimal subset of the sorted `uppers` under which `disk` shows less than `target`, if there is one.
fn minimal_cover(
    map: &Map<'_>,
    disk: usize,
    mut uppers: Vec<usize>,
    target: f64,
) -> Option<Vec<usize>> {
    let falls_short = |uppers: &[usize], spared: usize| {
        map.shown(disk, |other| other != spared && uppers.binary_search(&other).is_ok()) < target
    };
    if !falls_short(&uppers, disk) {
        return None;
    }
    // Those that hide least are dropped first, which keeps the set small.
    let shown_under = |other: usize| map.shown(disk, |upper| upper == other).to_bits();
    for other in uppers
        .clone()
        .into_iter()
        .sorted_by_cached_key(|&other| std::cmp::Reverse(shown_under(other)))
    {
        if falls_short(&uppers, other) {
            uppers.retain(|&upper| upper != other);
        }
    }
    Some(uppers)
}
