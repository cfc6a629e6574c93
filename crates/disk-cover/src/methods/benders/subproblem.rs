//! The colouring subproblem and its cuts, from Section 6.3.1.
//!
//! The conflict graph is split into blocks, whose colourings can be renamed to agree at the cut vertices.
//! Each block is searched for odd wheels, and only if it has none is it coloured exactly. A block that
//! cannot be coloured gives a no-good cut.
//!
//! With three colours, the neighbours of a chosen hub have two to share, so they hold no odd cycle. Hubs that
//! meet the whole cycle and each other share one row, `Σ cycle + Σ hubs ≤ |cycle|`: with one hub chosen a
//! site of the cycle is missing; with two, the cycle's chosen sites have one colour left and are independent,
//! so at least two are missing; with three, none is chosen, and the cycle has at least three.

use itertools::Itertools;
use planopt_kernel::graph::blocks;
use planopt_kernel::mip::{Row, Verdict};

use super::lifting::hubs;
use crate::Options;
use crate::methods::site::conflicts;
use crate::methods::task::{Cover, Task};

/// A block gives at most this many cuts. SCIP's own heuristics propose covers that are full of wheels.
const MAX_WHEELS: usize = 50;

/// Colours a solution of the master, or gives rows that cut it off.
pub fn judge(task: Task<'_>, options: &Options, chosen: &[usize]) -> Verdict<Cover> {
    let graph = conflicts(&task.coverage.select(chosen));
    let all = (0..chosen.len()).collect_vec();
    let pieces = if options.no_blocks { vec![all] } else { blocks(&graph) };
    let numbers = |vertices: &[usize]| vertices.iter().map(|&at| chosen[at]).collect_vec();
    let mut cuts = Vec::new();
    for piece in pieces {
        let has_wheels = task.colors == 3 && !options.no_wheels;
        let wheel = |&hub: &usize| Some((hub, odd_cycle_around(&graph, &piece, hub)?));
        let wheels = piece.iter().filter(|_| has_wheels).filter_map(wheel);
        let members = |(hub, cycle): &(usize, Vec<usize>)| {
            cycle.iter().chain([hub]).copied().sorted().collect_vec()
        };
        let wheels = wheels.unique_by(members).take(MAX_WHEELS).collect_vec();
        for (hub, cycle) in &wheels {
            let (hub, cycle) = (chosen[*hub], numbers(cycle));
            // Lifting pays only for a cover that the master could keep.
            let is_lifted = !options.no_lifting
                && chosen.len() < task.limit().min(task.coverage.needs.len() + 1);
            let hubs = if is_lifted { hubs(task, hub, &cycle) } else { vec![hub] };
            cuts.push(Row::at_most(
                Row::sum(hubs.into_iter().chain(cycle.clone())),
                cycle.len() as f64,
            ));
        }
        if wheels.is_empty() {
            match task.color(&task.coverage.select(&numbers(&piece))) {
                None => return Verdict::Undecided,
                Some(Ok(_)) => {}
                Some(Err(_)) => cuts.push(Row::not_all(numbers(&piece))),
            }
        }
    }
    if cuts.is_empty() {
        // This can fail only if fixed colours keep the blocks from being renamed.
        match task.color(&task.coverage.select(chosen)) {
            None => return Verdict::Undecided,
            Some(Ok(cover)) => return Verdict::Solution(cover, chosen.len() as f64),
            Some(Err(members)) => cuts.push(Row::not_all(numbers(&members))),
        }
    }
    Verdict::Violates(cuts)
}

/// An odd cycle among the neighbours of `hub` in `piece`, by breadth-first search: an edge within one level
/// closes one.
fn odd_cycle_around(graph: &[Vec<usize>], piece: &[usize], hub: usize) -> Option<Vec<usize>> {
    let around =
        graph[hub].iter().copied().filter(|v| piece.binary_search(v).is_ok()).collect_vec();
    // For each neighbour that is reached, its level and its parent.
    let mut reached: Vec<Option<(usize, usize)>> = vec![None; around.len()];
    for root in 0..around.len() {
        if reached[root].is_some() {
            continue;
        }
        reached[root] = Some((0, root));
        let mut queue = std::collections::VecDeque::from([(root, 0)]);
        while let Some((vertex, level)) = queue.pop_front() {
            for next in graph[around[vertex]].iter().filter_map(|v| around.binary_search(v).ok()) {
                match reached[next] {
                    None => {
                        reached[next] = Some((level + 1, vertex));
                        queue.push_back((next, level + 1));
                    }
                    Some((other, _)) if other == level => {
                        let (mut ends, mut cycle) = ([vertex, next], Vec::new());
                        while ends[0] != ends[1] {
                            cycle = [&ends[..1], &cycle, &ends[1..]].concat();
                            ends = [reached[ends[0]]?.1, reached[ends[1]]?.1];
                        }
                        cycle.push(ends[0]);
                        return Some(cycle.into_iter().map(|at| around[at]).collect());
                    }
                    Some(_) => {}
                }
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use planopt_conformance::seeded;
    use planopt_kernel::search::{Budget, Incumbent};
    use proptest::prelude::*;

    use super::*;
    use crate::methods::GOAL;
    use crate::methods::coverage::Coverage;
    use crate::methods::oracle::{Case, cases};

    /// The cuts against the first `count` disks, and the instance's number of each variable.
    fn cuts(case: &Case, count: usize) -> (Vec<Row>, Vec<usize>) {
        let centers = case.disks.iter().map(|&[x, y, _]| [x, y]).collect();
        let (budget, incumbent) = (Budget::default(), Incumbent::new(GOAL));
        let coverage =
            Coverage::new(&Case { points: centers, ..case.clone() }.instance(), &budget).unwrap();
        let ids = coverage.sites.iter().map(|site| site.id).collect_vec();
        let chosen = ids.iter().positions(|&id| id < count).collect_vec();
        match judge(
            Task::new(&coverage, case.colors, &budget, &incumbent),
            &case.options(),
            &chosen,
        ) {
            Verdict::Violates(rows) => (rows, ids),
            _ => (Vec::new(), ids),
        }
    }

    fn is_cut(rows: &[Row], ids: &[usize], disks: &[usize]) -> bool {
        let x = ids.iter().map(|id| f64::from(disks.contains(id))).collect_vec();
        rows.iter().any(|row| row.violation(&x) > 0.0)
    }

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn no_cut_excludes_a_set_that_can_be_coloured(case in cases(8, 10)) {
            let (rows, ids) = cuts(&case, 6);
            for disks in ids.iter().copied().powerset() {
                prop_assert!(!is_cut(&rows, &ids, &disks) || !case.can_color(&disks));
            }
        }
    }

    #[test]
    fn a_five_wheel_is_lifted_to_a_second_hub() {
        let centers = [[0, 15], [14, 5], [9, -12], [-9, -12], [-14, 5], [0, 0], [0, 1]];
        let disks = centers.map(|[x, y]| [x, y, 10]).into();
        let case = Case { points: vec![], disks, built: vec![], colors: 3 };
        let (rows, ids) = cuts(&case, 6);
        assert!(rows.len() == 1 && is_cut(&rows, &ids, &[0, 1, 2, 3, 4, 6]));
        assert_eq!(cuts(&Case { colors: 4, ..case }, 6).0, []);
    }
}
