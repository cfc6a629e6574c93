//! {0, ½}-cuts, found by tabu search.
//!
//! Add up some rows `a·x ≥ b` whose sides sum to an odd number, and halve. Rounding the coefficients up
//! keeps the row true for `x ≥ 0`, and its left side is then whole, so its right side can be rounded up
//! too. The point misses that cut by half of `1 − deficit`, where the deficit is the slack of the rows plus
//! the values of the columns whose coefficient was odd.

use itertools::Itertools;
use planopt_kernel::search::Random;
use rand::seq::SliceRandom;
use rustc_hash::FxHashSet;

use super::simplex::Simplex;

/// Rows with more slack are left out.
const MAX_SLACK: f64 = 0.3;

/// A cut with a greater deficit is too shallow.
const MAX_DEFICIT: f64 = 0.9;

/// A cut is left out if this share of its rows are in deeper ones.
const MAX_OVERLAP: f64 = 0.7;

/// The length of a walk.
const STEPS: usize = 30;

/// A row that has joined or left the sum stays so for this many steps.
const TENURE: usize = 4;

/// The members of a cut, each as often as its coefficient says, and its side.
pub type Cut = (Vec<u32>, f64);

/// A nearly tight row, modulo 2.
struct Parity {
    row: usize,
    slack: f64,
    is_odd: bool,
    /// The positions in the support at which its coefficient is odd.
    odd_at: Vec<usize>,
}

/// Up to `most` cuts that the current point violates, deepest first, from `starts` searches.
pub fn separate(simplex: &Simplex, starts: usize, most: usize, random: &mut Random) -> Vec<Cut> {
    let (matrix, support) = (simplex.matrix(), simplex.support());
    let mut odd_at = vec![Vec::new(); matrix.rows.len()];
    for (position, &(column, _)) in support.iter().enumerate() {
        let runs = matrix.columns[column].chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1);
        for row in runs.map(|run| run[0] as usize).filter(|&row| simplex.slack(row) < MAX_SLACK) {
            odd_at[row].push(position);
        }
    }
    let parity = |(row, odd_at): (usize, Vec<usize>)| {
        let (is_odd, slack) = (simplex.side(row) % 2.0 == 1.0, simplex.slack(row).max(0.0));
        (!odd_at.is_empty()).then_some(Parity { row, slack, is_odd, odd_at })
    };
    let parities = odd_at.into_iter().enumerate().filter_map(parity).collect_vec();
    let values = support.iter().map(|entry| entry.1).collect_vec();
    let is_fractional = |parity: &Parity| parity.odd_at.iter().any(|&at| values[at] < 0.999);
    let mut first = parities.iter().positions(|p| p.slack < 1e-6 && is_fractional(p)).collect_vec();
    first.shuffle(random);

    let mut search = Search::new(&parities, &values);
    let sums: FxHashSet<_> =
        first.iter().take(starts).filter_map(|&row| search.from(row)).collect();
    let mut x = vec![0.0; matrix.columns.len()];
    support.iter().for_each(|&(column, value)| x[column] = value);
    let rated = |sum: Vec<usize>| {
        let (cut, norm) = halved(simplex, sum.iter().map(|&at| parities[at].row));
        let violation = cut.1 - cut.0.iter().map(|&column| x[column as usize]).sum::<f64>();
        (violation / norm, cut, sum)
    };
    let cuts = sums.into_iter().map(rated).sorted_by(|a, b| b.0.total_cmp(&a.0));
    let mut is_used = vec![false; parities.len()];
    let is_novel = |(_, _, sum): &(f64, Cut, Vec<usize>)| {
        let is_novel =
            (sum.iter().filter(|&&at| is_used[at]).count() as f64) < MAX_OVERLAP * sum.len() as f64;
        sum.iter().for_each(|&at| is_used[at] |= is_novel);
        is_novel
    };
    cuts.filter(is_novel).take(most).map(|entry| entry.1).collect()
}

/// Half the sum of `rows`, rounded up, and the length of its vector of coefficients.
fn halved(simplex: &Simplex, rows: impl Iterator<Item = usize>) -> (Cut, f64) {
    let (mut counts, mut side) = (vec![0u32; simplex.open().len()], 0.0);
    for row in rows {
        simplex.matrix().rows[row].iter().for_each(|&column| counts[column as usize] += 1);
        side += simplex.side(row);
    }
    let (mut members, mut square) = (Vec::new(), 0);
    for (column, count) in (0..).zip(counts).filter(|&(j, n)| n > 0 && simplex.open()[j as usize]) {
        members.extend(std::iter::repeat_n(column, count.div_ceil(2) as usize));
        square += count.div_ceil(2).pow(2);
    }
    ((members, (side / 2.0).ceil()), f64::from(square.max(1)).sqrt())
}

/// A sum of rows that changes by one row a step.
struct Search<'a> {
    parities: &'a [Parity],
    values: &'a [f64],
    /// For each position in the support, the rows that are odd there.
    rows_at: Vec<Vec<usize>>,
    /// For each row, by how much taking it in or out changes the deficit.
    changes: Vec<f32>,
    /// Infinite for the rows that must not move now.
    barriers: Vec<f32>,
    is_odd_at: Vec<bool>,
    sum: Vec<usize>,
    deficit: f64,
    is_odd: bool,
}

impl<'a> Search<'a> {
    fn new(parities: &'a [Parity], values: &'a [f64]) -> Self {
        let mut rows_at = vec![Vec::new(); values.len()];
        for (row, parity) in parities.iter().enumerate() {
            parity.odd_at.iter().for_each(|&at| rows_at[at].push(row));
        }
        let change = |p: &Parity| p.slack + p.odd_at.iter().map(|&at| values[at]).sum::<f64>();
        Self {
            changes: parities.iter().map(|parity| change(parity) as f32).collect(),
            barriers: vec![0.0; parities.len()],
            is_odd_at: vec![false; values.len()],
            parities,
            values,
            rows_at,
            sum: Vec::new(),
            deficit: 0.0,
            is_odd: false,
        }
    }

    /// The best sum that a short walk from the row `first` meets, if it gives a cut.
    fn from(&mut self, first: usize) -> Option<Vec<usize>> {
        let (mut best, mut depth, mut walk) = (None, 0.0, vec![first]);
        for step in 0..STEPS {
            self.toggle(walk[step]);
            self.barriers[walk[step]] = f32::INFINITY;
            if step > TENURE {
                self.barriers[walk[step - TENURE]] = 0.0;
            }
            let rating = (1.0 - self.deficit) / (self.sum.len() as f64).sqrt();
            if self.is_odd && self.deficit < MAX_DEFICIT && rating > depth {
                (best, depth) = (Some(self.sum.iter().copied().sorted().collect()), rating);
            }
            let (mut next, mut least) = (None, f32::INFINITY);
            for (row, (change, barrier)) in self.changes.iter().zip(&self.barriers).enumerate() {
                if change + barrier < least {
                    (next, least) = (Some(row), change + barrier);
                }
            }
            let Some(next) = next else { break };
            walk.push(next);
        }
        walk.into_iter().for_each(|row| self.barriers[row] = 0.0);
        self.sum.clone().into_iter().for_each(|row| self.toggle(row));
        self.deficit = 0.0;
        best
    }

    fn toggle(&mut self, row: usize) {
        let parity = &self.parities[row];
        self.deficit += f64::from(self.changes[row]);
        self.is_odd ^= parity.is_odd;
        let position = self.sum.iter().position(|&member| member == row);
        match position {
            Some(position) => drop(self.sum.swap_remove(position)),
            None => self.sum.push(row),
        }
        self.changes[row] += parity.slack as f32 * if position.is_some() { 2.0 } else { -2.0 };
        for &at in &parity.odd_at {
            self.is_odd_at[at] ^= true;
            let change = self.values[at] as f32 * if self.is_odd_at[at] { -2.0 } else { 2.0 };
            self.rows_at[at].iter().for_each(|&other| self.changes[other] += change);
        }
    }
}
