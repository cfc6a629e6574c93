//! Small contests, by dynamic programming over the set of disks at the bottom.
//!
//! What a disk shows depends on which disks lie below it, not on their order. So the best order of
//! a set is the best choice of its top disk on the best order of the rest: O(2ⁿ · arcs).

use itertools::Itertools;

use crate::methods::contest::Contest;

/// About two milliseconds, which is less than it takes to set up the arc model.
const MAX_STEPS: usize = 1 << 22;

/// The best order and its value, or `None` if the contest is too large.
pub fn best_order(contest: &Contest) -> Option<(Vec<usize>, f64)> {
    let n = contest.disk_count();
    if n > 20 || contest.arcs.len() << n > MAX_STEPS {
        return None;
    }
    let as_set = |rivals: &[usize]| rivals.iter().fold(0usize, |set, &rival| set | 1 << rival);
    let arcs = (0..n)
        .map(|disk| contest.arcs_of(disk).iter().map(|&arc| &contest.arcs[arc]))
        .map(|arcs| arcs.map(|arc| (as_set(&arc.rivals), arc.length)).collect_vec())
        .collect_vec();

    // For each set, the most that it can show at the bottom, and its top disk for that.
    let mut best = vec![(0.0, 0); 1 << n];
    for set in 1..best.len() {
        let with_top = |top: usize| {
            let shown = arcs[top]
                .iter()
                .map(|&(rivals, length)| if rivals & !set == 0 { length } else { 0.0 });
            (best[set & !(1 << top)].0 + shown.sum::<f64>(), top)
        };
        best[set] = (0..n)
            .filter(|top| set >> top & 1 == 1)
            .map(with_top)
            .max_by(|a, b| a.0.total_cmp(&b.0))?;
    }
    let mut order = vec![0; n];
    let mut set = best.len() - 1;
    for place in order.iter_mut().rev() {
        *place = best[set].1;
        set &= !(1 << *place);
    }
    Some((order, best[best.len() - 1].0))
}
