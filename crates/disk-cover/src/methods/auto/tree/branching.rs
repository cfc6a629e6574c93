//! Splits a node on a set of sites: a cover has one of them, or it has none.
//!
//! The sets are those that two needs share, as in the rule of Ryan and Foster. Neighbouring sites stand in
//! for each other, so forbidding a single one hardly moves the bound, while such a set takes a whole patch of
//! the plane. A few sets are tried by some pivots each; which ones is learnt need by need.

use itertools::Itertools;

use super::node::Node;
use super::simplex::End;

/// A set must hold at least this much of the point, and lack as much of one.
const LEAST_SHARE: f64 = 0.01;

/// At most this many sets are tried, no row in more than two, and none after so many in a row were no better.
const MAX_SPLITS: usize = 12;
const LOOKAHEAD: usize = 3;

/// The pivots for each side of a set.
const TRIAL_PIVOTS: usize = 35;

/// How much of a need's history is left after one more trial.
const MEMORY: f64 = 0.95;

/// What splitting each need's sites has gained so far, for its promise.
pub struct History {
    /// The weighted sum of the gains, and of their weights.
    by_need: Vec<[f64; 2]>,
    overall: [f64; 2],
}

impl History {
    pub fn new(needs: usize) -> Self {
        Self { by_need: vec![[0.0; 2]; needs], overall: [1.0, 1.0] }
    }

    /// The mean of all needs counts as half a trial.
    fn expected(&self, need: usize) -> f64 {
        let [sum, weight] = self.by_need[need];
        (sum + 0.5 * self.overall[0] / self.overall[1]) / (weight + 0.5)
    }

    fn record(&mut self, needs: [usize; 2], gain: f64) {
        let updated = |[sum, weight]: [f64; 2], kept: f64| [kept * sum + gain, kept * weight + 1.0];
        needs.into_iter().for_each(|need| self.by_need[need] = updated(self.by_need[need], MEMORY));
        self.overall = updated(self.overall, 0.99);
    }
}

/// Columns that all serve two needs.
pub struct Split {
    columns: Vec<u32>,
    needs: [usize; 2],
    /// What the point alone suggests of its gain: most if it is cut in half, at rows with high duals.
    promise: f64,
}

/// The most promising sets that two tight rows share, of which the point has some but less than one.
pub fn shared_sets(node: &Node, history: &History) -> Vec<Split> {
    let (matrix, support) = (node.simplex.matrix(), node.simplex.support());
    let rows = node.required_rows().filter(|&row| node.simplex.slack(row) < 1e-6).collect_vec();
    let mut numbers = vec![None; node.needs.len()];
    rows.iter().enumerate().for_each(|(number, &row)| numbers[row] = Some(number));
    let served = |&(column, _): &(usize, f64)| {
        matrix.columns[column].iter().filter_map(|&row| numbers[row as usize]).collect_vec()
    };
    let (served, mut serving) =
        (support.iter().map(served).collect_vec(), vec![Vec::new(); rows.len()]);
    for (at, numbers) in served.iter().enumerate() {
        numbers.iter().for_each(|&number| serving[number].push(at));
    }
    let needs = rows.iter().filter_map(|&row| node.needs[row]).collect_vec();
    let expected = needs.iter().map(|&need| history.expected(need).sqrt()).collect_vec();
    let load = |&row: &usize| (node.simplex.dual(row).max(0.0) + 0.02).sqrt().sqrt();
    let loads = rows.iter().map(load).collect_vec();

    // For each row, its best partner with their rating and promise.
    let (mut pairs, mut shares) = (Vec::new(), vec![0.0; rows.len()]);
    for (first, serving) in serving.iter().enumerate() {
        for &at in serving {
            served[at].iter().for_each(|&second| shares[second] += support[at].1);
        }
        let mut best = (0.0, 0.0, [first; 2]);
        for &second in serving.iter().flat_map(|&at| &served[at]) {
            let share = std::mem::take(&mut shares[second]);
            let promise = share * (1.0 - share) * loads[first] * loads[second];
            let rating = promise * expected[first] * expected[second];
            if rating > best.0 && share.min(1.0 - share) > LEAST_SHARE {
                best = (rating, promise, [first, second]);
            }
        }
        pairs.extend((best.0 > 0.0).then_some(best));
    }
    pairs.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let common =
        |[a, b]: [usize; 2]| serving[a].iter().filter(|at| serving[b].contains(at)).collect_vec();
    let mut uses = vec![0; rows.len()];
    let is_fresh = |&(_, _, pair): &(f64, f64, [usize; 2])| {
        let is_fresh = pair.iter().all(|&row| uses[row] < 2);
        pair.iter().for_each(|&row| uses[row] += usize::from(is_fresh));
        is_fresh
    };
    let split = |(_, promise, pair): (f64, f64, [usize; 2])| {
        let (own, other) = (node.members(rows[pair[0]]), &matrix.rows[rows[pair[1]]]);
        let columns = own.map(|column| column as u32).filter(|j| other.binary_search(j).is_ok());
        Split { columns: columns.collect(), needs: pair.map(|row| needs[row]), promise }
    };
    let distinct = pairs.into_iter().unique_by(|entry| common(entry.2)).filter(is_fresh);
    distinct.take(MAX_SPLITS).map(split).collect()
}

/// One column of a required row that has several, if there is such a row.
pub fn single(node: &Node) -> Option<Split> {
    let choice = |row: usize| Some((node.needs[row]?, node.members(row).nth(1)?));
    let (need, column) = node.required_rows().find_map(choice)?;
    Some(Split { columns: vec![column as u32], needs: [need; 2], promise: 1.0 })
}

/// The children of `node` by the best of `splits`, the more promising last. Those without a cover of at
/// most `limit` sites are left out. Also returns the work.
pub fn branch(
    mut node: Node,
    splits: &[Split],
    limit: f64,
    history: &mut History,
) -> (Vec<Node>, usize) {
    let first_row = node.needs.len();
    node.add_rows(splits.iter().map(|split| (split.columns.clone(), 0.0)));
    let (mut best, mut children, mut failures, mut pivots) = (0.0, Vec::new(), 0, 0);
    for (row, split) in (first_row..).zip(splits) {
        let sides = [true, false].map(|has_one| {
            let mut side = node.clone();
            if has_one {
                side.simplex.raise(row, 1.0);
                side.needs[row] = Some(split.needs[0]);
            } else {
                split.columns.iter().for_each(|&column| side.simplex.close(column as usize));
            }
            let (end, count) = side.simplex.run(TRIAL_PIVOTS, limit);
            pivots += count + 1;
            if end == End::Beyond {
                side.bound = side.bound.max(side.simplex.certificate().0);
                side.simplex.restart();
            }
            (side.bound <= limit).then_some(side)
        });
        let gains =
            sides.iter().map(|side| side.as_ref().map_or(limit, |side| side.simplex.objective()));
        let gain = gains
            .map(|reached| (reached - node.simplex.objective()).max(1e-4))
            .product::<f64>()
            .sqrt();
        history.record(split.needs, gain / split.promise);
        let is_forced = sides.iter().any(Option::is_none);
        failures += 1;
        if is_forced || gain > best {
            (best, children, failures) = (gain, sides.into_iter().flatten().collect(), 0);
        }
        if is_forced || failures >= LOOKAHEAD {
            break;
        }
    }
    children.sort_by(|a, b| b.simplex.objective().total_cmp(&a.simplex.objective()));
    (children, pivots * node.simplex.pivot_cost())
}
