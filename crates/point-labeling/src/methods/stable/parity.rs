//! {0, 1/2}-cuts that a fractional point violates.
//!
//! Add up some rows whose limits have an odd sum, halve the result, and round both sides down. A stable set gives the
//! left side a whole value, so it meets that cut. The cut is violated if the rows' slacks, and the shares of the vertices
//! whose coefficients were odd, sum to less than 1. An odd cycle of cliques is the simplest case.
//!
//! Gaussian elimination modulo 2 finds such sums: it clears the vertices from them, the greatest shares first. Sums of
//! many rows are given up, which keeps the cuts local and the time linear in the map.

use itertools::Itertools;
use planopt_kernel::search::Random;
use rand::Rng;

use super::Row;

/// Smaller shares are overlooked, and so are rows with more slack.
const LEAST_SHARE: f64 = 0.002;
const MAX_SLACK: f64 = 0.02;

/// A cut must be violated by this much.
const LEAST_VIOLATION: f64 = 0.02;

/// The most rows in a sum. Longer sums give a slightly better bound, and denser cuts.
const MAX_ROWS: usize = 30;

/// Cuts are added up in turn. This keeps their coefficients small.
const MAX_LIMIT: u32 = 256;

/// The order of the vertices takes each share times a random factor up to this, so that each round finds other cuts.
const SHUFFLE: f64 = 3.0;

/// So many list entries in a merger are one unit of work.
const ENTRIES_PER_WORK: usize = 25;

/// A sum of rows, modulo 2.
struct Sum {
    /// In ascending order, as are the next.
    rows: Vec<u32>,
    /// The vertices that have an odd coefficient, by their place in the order.
    odd: Vec<u32>,
    has_odd_limit: bool,
    was_pivot: bool,
}

/// Cuts from the `rows`. Each has at least half of its rows to itself.
pub fn violated_cuts(
    rows: &[Row],
    shares: &[f64],
    random: &mut Random,
    work: &mut usize,
) -> Vec<Row> {
    let support = shares.iter().positions(|&share| share > LEAST_SHARE);
    let keyed = support.map(|vertex| (shares[vertex] * random.random_range(1.0..SHUFFLE), vertex));
    let order = keyed.sorted_by(|a, b| b.0.total_cmp(&a.0)).map(|entry| entry.1).collect_vec();
    let slacks = rows.iter().map(|row| row.slack(shares).max(0.0)).collect_vec();
    let mut table = Table::new(rows, &slacks, &order, shares);
    let mut found = Vec::new();
    for place in 0..order.len() {
        table.clear(place as u32, &mut found);
    }
    *work += table.entries / ENTRIES_PER_WORK;

    found.sort_by(|a: &Violated, b| b.merit.total_cmp(&a.merit));
    let mut is_used = vec![false; rows.len()];
    let mut cuts = Vec::new();
    for Violated { rows: own, .. } in found {
        if 2 * own.iter().filter(|&&row| is_used[row as usize]).count() <= own.len() {
            own.iter().for_each(|&row| is_used[row as usize] = true);
            cuts.push(halved(own.iter().map(|&row| &rows[row as usize]).collect()));
        }
    }
    cuts.retain(|cut| cut.limit <= MAX_LIMIT && cut.slack(shares) < -LEAST_VIOLATION);
    cuts
}

/// Half the sum of the rows, rounded down.
fn halved(rows: Vec<&Row>) -> Row {
    let all = rows.iter().flat_map(|row| &row.members).sorted_unstable().dedup_with_count();
    Row {
        members: all.flat_map(|(count, &vertex)| std::iter::repeat_n(vertex, count / 2)).collect(),
        limit: rows.iter().map(|row| row.limit).sum::<u32>() / 2,
    }
}

/// A sum that gives a violated cut.
struct Violated {
    rows: Vec<u32>,
    /// About the distance by which it cuts the point off.
    merit: f64,
}

struct Table<'a> {
    /// `None` once it is given up.
    sums: Vec<Option<Sum>>,
    /// For each place that is still to be cleared, the sums that have it or once had.
    holders: Vec<Vec<u32>>,
    /// By place.
    shares: Vec<f64>,
    slacks: &'a [f64],
    entries: usize,
}

impl<'a> Table<'a> {
    fn new(rows: &[Row], slacks: &'a [f64], order: &[usize], shares: &[f64]) -> Self {
        let mut place_of = vec![None; shares.len()];
        order.iter().zip(0u32..).for_each(|(&vertex, place)| place_of[vertex] = Some(place));
        let mut holders = vec![Vec::new(); order.len()];
        let mut sums = Vec::new();
        for (row, number) in
            rows.iter().zip(0u32..).filter(|own| slacks[own.1 as usize] < MAX_SLACK)
        {
            let places = row.members.iter().filter_map(|&vertex| place_of[vertex as usize]);
            let counted = places.sorted_unstable().dedup_with_count();
            let odd = counted.filter(|(count, _)| count % 2 == 1).map(|own| own.1).collect_vec();
            odd.iter().for_each(|&place| holders[place as usize].push(sums.len() as u32));
            let has_odd_limit = row.limit % 2 == 1;
            sums.push(Some(Sum { rows: vec![number], odd, has_odd_limit, was_pivot: false }));
        }
        let shares = order.iter().map(|&vertex| shares[vertex]).collect();
        Self { sums, holders, shares, slacks, entries: 0 }
    }

    /// Adds the shortest sum that has this place, and has been no pivot, to all others that have it.
    fn clear(&mut self, place: u32, found: &mut Vec<Violated>) {
        let mut holders = std::mem::take(&mut self.holders[place as usize]);
        self.entries += 8 * holders.len();
        holders.sort_unstable();
        holders.dedup();
        let sum_of = |holder: u32| self.sums[holder as usize].as_ref();
        holders.retain(|&holder| {
            sum_of(holder).is_some_and(|sum| sum.odd.binary_search(&place).is_ok())
        });
        let length =
            |&holder: &u32| Some((sum_of(holder).filter(|sum| !sum.was_pivot)?.rows.len(), holder));
        let Some((_, chosen)) = holders.iter().filter_map(length).min() else { return };
        let Some(pivot) = self.sums[chosen as usize].take() else { return };
        for holder in holders {
            let Some(mut sum) = self.sums[holder as usize].take() else { continue };
            sum.rows = in_just_one(&sum.rows, &pivot.rows, |_| ());
            if sum.rows.len() > MAX_ROWS {
                continue;
            }
            sum.odd = in_just_one(&sum.odd, &pivot.odd, |gained| {
                if gained > place {
                    self.holders[gained as usize].push(holder);
                }
            });
            sum.has_odd_limit ^= pivot.has_odd_limit;
            self.entries += 32 + sum.odd.len() + sum.rows.len();
            found.extend(self.violated(&sum));
            self.sums[holder as usize] = Some(sum);
        }
        self.sums[chosen as usize] = Some(Sum { was_pivot: true, ..pivot });
    }

    fn violated(&self, sum: &Sum) -> Option<Violated> {
        if !sum.has_odd_limit {
            return None;
        }
        let shares = sum.odd.iter().map(|&place| self.shares[place as usize]);
        let mut lost = shares.chain(sum.rows.iter().map(|&row| self.slacks[row as usize]));
        let violation = lost.try_fold(0.5, |violation, lost| {
            Some(violation - lost / 2.0).filter(|&left| left > LEAST_VIOLATION)
        })?;
        Some(Violated { rows: sum.rows.clone(), merit: violation / (sum.rows.len() as f64).sqrt() })
    }
}

/// The numbers that only one of two ascending lists has. `gain` is told of those from the `other`.
fn in_just_one(own: &[u32], other: &[u32], mut gain: impl FnMut(u32)) -> Vec<u32> {
    let mut merged = Vec::with_capacity(own.len() + other.len());
    let mut next = 0;
    for &number in other {
        while next < own.len() && own[next] < number {
            merged.push(own[next]);
            next += 1;
        }
        if own.get(next) == Some(&number) {
            next += 1;
        } else {
            merged.push(number);
            gain(number);
        }
    }
    merged.extend(&own[next..]);
    merged
}
