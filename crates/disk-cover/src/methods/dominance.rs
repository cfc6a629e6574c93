//! The two classic reductions of a set cover, whose rows each list the columns that can serve them.
//!
//! - A row that lists all the columns of another row is served whenever that one is.
//! - A column whose rows all list another column can give way to that one.

use itertools::Itertools;

/// Which rows and columns still count.
pub struct Kept {
    pub rows: Vec<bool>,
    pub columns: Vec<bool>,
}

impl Kept {
    /// Applies the first rule where a row `may_imply` the other, and the second where a column `may_yield` to
    /// the other, until nothing changes or `is_over`. A column that serves no row goes in any case. All lists
    /// ascend.
    pub fn reduce(
        &mut self,
        [rows, columns]: [&[Vec<u32>]; 2],
        may_imply: impl Fn(usize, usize) -> bool,
        may_yield: impl Fn(usize, usize) -> bool,
        is_over: impl Fn() -> bool,
    ) {
        let (by_row, by_column) = (Sets::new(rows), Sets::new(columns));
        let mut found = Vec::new();
        // Only a set that has lost a member can have come to lie within another.
        let (mut fresh_rows, mut fresh_columns) = (self.rows.clone(), self.columns.clone());
        let order = (0..rows.len()).sorted_by_key(|&row| rows[row].len()).collect_vec();
        loop {
            for (count, &row) in order.iter().enumerate() {
                if count % 256 == 255 && is_over() {
                    return;
                }
                if std::mem::take(&mut fresh_rows[row]) && self.rows[row] {
                    by_column.intersect(&rows[row], &self.columns, &mut found);
                    for other in
                        members(&found).filter(|&other| other != row && may_imply(row, other))
                    {
                        if std::mem::take(&mut self.rows[other]) {
                            rows[other].iter().for_each(|&j| fresh_columns[j as usize] = true);
                        }
                    }
                }
            }
            let mut is_reduced = false;
            for column in 0..columns.len() {
                if column % 256 == 255 && is_over() {
                    return;
                }
                if std::mem::take(&mut fresh_columns[column]) && self.columns[column] {
                    let serves = by_row.intersect(&columns[column], &self.rows, &mut found);
                    let replaces = |other: usize| {
                        other != column && self.columns[other] && may_yield(column, other)
                    };
                    if !serves || members(&found).any(replaces) {
                        (self.columns[column], is_reduced) = (false, true);
                        columns[column].iter().for_each(|&i| fresh_rows[i as usize] = true);
                    }
                }
            }
            if !is_reduced {
                return;
            }
        }
    }
}

/// The number of a run of 64 members, and a bit for each.
type Word = (u32, u64);

/// Sets as bits, without the empty words. Neighbours in the plane have close numbers, so few are left. A set
/// that is dense enough keeps those between its first and its last, so that a word is found without a search.
struct Sets {
    starts: Vec<usize>,
    words: Vec<Word>,
}

impl Sets {
    fn new(lists: &[Vec<u32>]) -> Self {
        let (mut starts, mut words) = (vec![0], Vec::new());
        for list in lists {
            let word = |run: &[u32]| (run[0] / 64, run.iter().fold(0, |w, i| w | 1 << (i % 64)));
            let runs = list.chunk_by(|a, b| a / 64 == b / 64).map(word);
            match list[..] {
                [first, .., last] if 2 * ((last - first) as usize / 64 + 2) <= list.len() => {
                    let start = words.len();
                    words.extend((first / 64..=last / 64).map(|run| (run, 0)));
                    runs.for_each(|word| words[start + (word.0 - first / 64) as usize] = word);
                }
                _ => words.extend(runs),
            }
            starts.push(words.len());
        }
        Self { starts, words }
    }

    /// Puts into `common` what the sets with the given numbers share, as far as they are kept, but stops
    /// once a single member is left. Returns whether any of them is kept.
    fn intersect(&self, numbers: &[u32], is_kept: &[bool], common: &mut Vec<Word>) -> bool {
        // The two ends of a list lie far apart, and so share little.
        let (front, back) = numbers.split_at(numbers.len() / 2);
        let numbers = front.iter().interleave(back.iter().rev()).map(|&number| number as usize);
        let mut sets = numbers
            .filter(|&number| is_kept[number])
            .map(|number| &self.words[self.starts[number]..self.starts[number + 1]]);
        common.clear();
        let Some(first) = sets.next() else { return false };
        common.extend(first.iter().filter(|word| word.1 != 0));
        for set in sets {
            let (mut at, first) = (0, set.first().map_or(0, |word| word.0));
            let has_gaps = set.last().is_some_and(|last| (last.0 - first) as usize >= set.len());
            common.retain_mut(|(run, bits)| {
                if has_gaps {
                    while at < set.len() && set[at].0 < *run {
                        at += 1;
                    }
                } else {
                    at = run.wrapping_sub(first) as usize;
                }
                *bits &= set.get(at).filter(|word| word.0 == *run).map_or(0, |word| word.1);
                *bits != 0
            });
            if matches!(common[..], [(_, bits)] if bits.is_power_of_two()) {
                break;
            }
        }
        true
    }
}

fn members(words: &[Word]) -> impl Iterator<Item = usize> {
    words.iter().flat_map(|&(run, bits)| {
        let rests = std::iter::successors(Some(bits), |&b| Some(b & (b - 1)).filter(|&b| b != 0));
        rests.map(move |rest| 64 * run as usize + rest.trailing_zeros() as usize)
    })
}

/// For each of `count` members, the lists that hold it, as often as they do.
pub fn transposed(lists: &[Vec<u32>], count: usize) -> Vec<Vec<u32>> {
    let mut sizes = vec![0; count];
    lists.iter().flatten().for_each(|&member| sizes[member as usize] += 1);
    let mut transposed = sizes.into_iter().map(Vec::with_capacity).collect_vec();
    for (index, list) in (0..).zip(lists) {
        list.iter().for_each(|&member| transposed[member as usize].push(index));
    }
    transposed
}

#[cfg(test)]
mod tests {
    use planopt_conformance::seeded;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(300))]

        /// Member 700 is in every set, as a row is in each of its own columns.
        #[test]
        fn sparse_and_dense_sets_intersect_as_lists_do(steps in prop::collection::vec((0..700u32, 1..90usize, 0..1500u32), 1..5)) {
            let list = |&(from, step, gap): &(u32, usize, u32)| (from..1500).step_by(step).filter(|member| member / 300 != gap / 300).chain([700]).sorted().dedup().collect_vec();
            let (lists, mut common) = (steps.iter().map(list).collect_vec(), Vec::new());
            let all = (0..lists.len() as u32).collect_vec();
            prop_assert!(Sets::new(&lists).intersect(&all, &vec![true; all.len()], &mut common));
            let expected = (0..1500).filter(|&member| lists.iter().all(|list| list.contains(&(member as u32))));
            prop_assert_eq!(members(&common).collect_vec(), expected.collect_vec());
        }
    }
}
