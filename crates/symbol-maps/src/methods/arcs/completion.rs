//! From a set of arcs to a physically realizable drawing that shows them.
//!
//! The paper takes it that there is one whenever the face-transitive closure has no cycle. But the
//! pairs that the closure leaves open have to be ordered too, so we ask a SAT solver. It is needed only
//! within each strongly connected component of "must lie above"; the components are stacked.

use itertools::Itertools;
use planopt_kernel::graph::strong_components;
use planopt_kernel::sat::Answer;
use planopt_kernel::search::Budget;

use crate::methods::contest::Contest;
use crate::methods::layering::Layering;
use crate::methods::orientation::Orientation;

pub enum Completion {
    Drawing(Layering),
    /// Some of the arcs, which cannot all show.
    Conflict(Vec<usize>),
    Unknown,
}

/// Looks for a drawing that shows `arcs`, with at most `conflicts` conflicts a call of the solver. It
/// may give up on `spare` of them, each time the last one of a conflict.
pub fn complete(
    contest: &Contest,
    arcs: &[usize],
    mut spare: usize,
    conflicts: Option<u32>,
    budget: &Budget,
) -> Completion {
    let demands = |&arc: &usize| {
        contest.arcs[arc].rivals.iter().map(move |&rival| (contest.arcs[arc].disk, rival))
    };
    let mut rank = vec![0; contest.disk_count()];
    let mut is_tangled = vec![false; contest.disk_count()];
    for (number, disks) in strong_components(contest.disk_count(), arcs.iter().flat_map(demands))
        .into_iter()
        .enumerate()
    {
        disks.iter().for_each(|&disk| (rank[disk], is_tangled[disk]) = (number, disks.len() > 1));
    }

    let mut orientation = Orientation::new(budget);
    for triple in contest
        .triples(|disk| is_tangled[disk])
        .into_iter()
        .filter(|triple| triple.iter().map(|&disk| rank[disk]).all_equal())
    {
        orientation.forbid_circle(triple);
    }
    let mut wanted = Vec::new();
    for arc in arcs.iter().filter(|&&arc| is_tangled[contest.arcs[arc].disk]) {
        let shows = orientation.solver.new_variable();
        for (upper, lower) in demands(arc).filter(|&(a, b)| rank[a] == rank[b]) {
            let above = orientation.above(upper, lower);
            orientation.solver.add_clause([!shows, above]);
        }
        wanted.push((shows, *arc));
    }
    loop {
        match orientation.solver.solve(&wanted.iter().map(|entry| entry.0).collect_vec(), conflicts)
        {
            Answer::Unknown => return Completion::Unknown,
            Answer::Satisfiable => {
                let is_above = |a: usize, b: usize| {
                    if rank[a] == rank[b] { orientation.is_above(a, b) } else { rank[a] > rank[b] }
                };
                return Completion::Drawing(Layering::from_pairs(&contest.neighbours, is_above));
            }
            Answer::Core(core) if spare == 0 => {
                return Completion::Conflict(
                    wanted
                        .iter()
                        .filter(|entry| core.contains(&entry.0))
                        .map(|entry| entry.1)
                        .collect(),
                );
            }
            Answer::Core(core) => {
                wanted.retain(|entry| Some(&entry.0) != core.last());
                spare -= 1;
            }
        }
    }
}
