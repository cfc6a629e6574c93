//! The variables and rows that the integer programs have in common.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use planopt_kernel::mip::{Model, Row};
use rustc_hash::FxHashMap;

use crate::Objective;
use crate::methods::contest::Contest;

/// SCIP takes a coefficient below 1e-9 for zero.
const LEAST_SHARE: f64 = 1e-8;

/// The model in which variable `r` is 1 if arc `r` shows, with the objective and no other rows.
///
/// For Max-Min there is one more variable, the least that any disk shows: (1) in the arc model's paper.
pub fn arc_model(contest: &Contest) -> Model {
    let mut model = Model::default();
    for arc in &contest.arcs {
        model.add_variable(if contest.objective == Objective::Total { arc.length } else { 0.0 });
    }
    if contest.objective == Objective::Min {
        let unit = contest.simple_bound();
        let least = model.add_fraction(unit);
        model.add_rows((0..contest.disk_count()).map(|disk| least_row(contest, disk, least, unit)));
    }
    model
}

/// The variable `least` is at most what `disk` shows, in a `unit` that no drawing's value exceeds.
///
/// The radii may differ by any factor, and the coefficients must not. As `least` is at most 1, a longer arc can
/// count as 1. An arc too short for SCIP counts as always showing, which can only raise the bound.
fn least_row(contest: &Contest, disk: usize, least: usize, unit: f64) -> Row {
    let share = |length: f64| (length / unit).min(1.0);
    let arcs = contest.arcs_of(disk).iter().map(|&arc| (arc, share(contest.arcs[arc].length)));
    let (long, short): (Vec<_>, Vec<_>) = arcs.partition(|&(_, share)| share >= LEAST_SHARE);
    let given = share(contest.base[disk]) + short.iter().map(|&(_, share)| share).sum::<f64>();
    Row::at_most(long.into_iter().map(|(arc, share)| (arc, -share)).chain([(least, 1.0)]), given)
}

pub fn rival_sets(contest: &Contest) -> Vec<FixedBitSet> {
    let as_set = |rivals: &[usize]| {
        let mut set = FixedBitSet::with_capacity(contest.disk_count());
        set.extend(rivals.iter().copied());
        set
    };
    contest.arcs.iter().map(|arc| as_set(&arc.rivals)).collect()
}

/// At most one of the arcs round a face shows.
pub fn face_cliques(contest: &Contest) -> impl Iterator<Item = Row> {
    contest.faces.iter().map(|face| Row::at_most(Row::sum(face.iter().copied()), 1.0))
}

/// If an arc shows, so does each arc of its disk that has only some of its rivals. This is (22) of the
/// arc model's paper, between all arcs of a disk and not only adjacent ones. Rows that follow from two
/// others are left out.
pub fn dominance_rows(contest: &Contest, rivals: &[FixedBitSet]) -> Vec<Row> {
    let mut rows = Vec::new();
    for disk in 0..contest.disk_count() {
        let arcs = contest.arcs_of(disk).iter().copied();
        let arcs = arcs
            .sorted_by_key(|&arc| std::cmp::Reverse(contest.arcs[arc].rivals.len()))
            .collect_vec();
        for (position, &harder) in arcs.iter().enumerate() {
            let mut implied: Vec<usize> = Vec::new();
            for &easier in &arcs[position + 1..] {
                let is_within = |&other: &usize| rivals[easier].is_subset(&rivals[other]);
                if is_within(&harder) && !implied.iter().any(is_within) {
                    implied.push(easier);
                    rows.push(Row::at_most([(harder, 1.0), (easier, -1.0)], 0.0));
                }
            }
        }
    }
    rows
}

/// (18) to (21) of the 2014 paper. Where the circles `i` and `j` cross inside the disks `S`, the arc
/// of `i` that goes on into `j` shows only if the one before it does. And if that one shows, `i` lies
/// above `S`, so whichever of `i` and `j` is the upper shows its arc inside the other.
pub fn vertex_rows(contest: &Contest) -> Vec<Row> {
    let numbers: FxHashMap<_, _> = contest
        .arcs
        .iter()
        .enumerate()
        .map(|(number, arc)| ((arc.disk, &arc.rivals[..]), number))
        .collect();
    let mut rows = Vec::new();
    for (inner, arc) in contest.arcs.iter().enumerate() {
        for &j in &arc.rivals {
            let around = arc.rivals.iter().copied().filter(|&disk| disk != j).collect_vec();
            let outer = numbers.get(&(arc.disk, &around[..])).copied();
            let opposite = numbers
                .get(&(j, &around.iter().copied().merge([arc.disk]).collect_vec()[..]))
                .copied();
            rows.extend(outer.map(|outer| Row::at_most([(inner, 1.0), (outer, -1.0)], 0.0)));
            // An arc without rivals always shows, and has no variable.
            if let Some(opposite) = opposite.filter(|_| outer.is_some() || around.is_empty()) {
                let terms = Row::sum([inner, opposite]).chain(outer.map(|outer| (outer, -1.0)));
                rows.push(Row::at_least(terms, f64::from(around.is_empty())));
            }
        }
    }
    rows
}
