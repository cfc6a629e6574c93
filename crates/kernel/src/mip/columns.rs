//! A model's coefficients by columns, packed as the first-order methods read them.

use super::{Row, SafeSum};

/// A row and a coefficient.
pub type Entry = (u32, f32);

/// A coefficient in the single precision of an [`Entry`]. Rounding it would void every bound.
pub fn narrow(a: f64) -> f32 {
    assert!(f64::from(a as f32) == a, "coefficients are small multiples of a power of two");
    a as f32
}

/// The entries of each column follow those of the one before.
#[derive(Clone)]
pub struct Columns {
    starts: Vec<u32>,
    entries: Vec<Entry>,
    /// For each row, the sum of its coefficients' absolute values.
    norms: Vec<f64>,
    /// The most entries of a column.
    longest: usize,
}

impl Columns {
    /// The `count` columns of `rows`, where `column_of` gives a variable's.
    pub fn of_rows(rows: &[Row], count: usize, column_of: impl Fn(usize) -> usize) -> Self {
        let mut starts = vec![0; count + 1];
        for &(variable, _) in rows.iter().flat_map(|row| &row.terms) {
            starts[column_of(variable) + 1] += 1;
        }
        let longest = starts.iter().max().map_or(0, |&length| length as usize);
        (0..count).for_each(|column| starts[column + 1] += starts[column]);

        let mut next = starts.clone();
        let mut entries = vec![(0, 0.0); starts[count] as usize];
        for (i, row) in (0..).zip(rows) {
            for &(variable, a) in &row.terms {
                let place = &mut next[column_of(variable)];
                entries[*place as usize] = (i, narrow(a));
                *place += 1;
            }
        }
        let norm = |row: &Row| row.terms.iter().map(|term| term.1.abs()).sum();
        Self { starts, entries, norms: rows.iter().map(norm).collect(), longest }
    }

    /// Adds a column with one entry.
    pub fn push_slack(&mut self, row: usize, a: f64) {
        self.entries.push((row as u32, narrow(a)));
        self.starts.push(self.entries.len() as u32);
        self.norms[row] += a.abs();
        self.longest = self.longest.max(1);
    }

    #[inline]
    pub fn get(&self, column: usize) -> &[Entry] {
        &self.entries[self.starts[column] as usize..self.starts[column + 1] as usize]
    }

    /// A column's product with the multipliers `y`.
    #[inline]
    pub fn price(&self, column: usize, y: &[f64]) -> f64 {
        self.get(column).iter().map(|&(i, a)| f64::from(a) * y[i as usize]).sum()
    }

    /// An empty sum that allows for the rounding of every reduced cost `cost − t·price`, for `0 ≤ t ≤ 1`.
    /// `total_cost` is the sum of the costs' absolute values.
    pub fn sum_for(&self, y: &[f64], total_cost: f64) -> SafeSum {
        let prices: f64 = y.iter().zip(&self.norms).map(|(y, norm)| y.abs() * norm).sum();
        let mut sum = SafeSum::default();
        sum.allow_for(self.longest + 2, total_cost + prices);
        sum
    }
}
