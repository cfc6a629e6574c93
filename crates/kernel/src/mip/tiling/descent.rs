//! Coordinate descent on the augmented Lagrangean `c·x + y·(b − Ax) + ρ/2·|b − Ax|²`, over a few columns.
//!
//! A sweep moves each column in turn to its best value, which takes one product with the prices
//! `w = y + ρ(b − Ax)`, and then moves `y` part of the way to `w`. A step's length does not depend on how
//! many columns share its rows, and the mean of `w` over some sweeps is nearly feasible for the dual.

use super::matrix::Matrix;
use crate::mip::columns::Entry;

/// The share of the way to the prices that the multipliers go after a sweep. The whole way can diverge.
const ASCENT: f32 = 0.5;

/// A column's constants.
struct Column {
    length: u32,
    cost: f32,
    step: f32,
}

/// Some columns and the rows that they touch, packed for the cache.
pub struct Packed {
    /// The matrix's number for each column, and for each row.
    pub columns: Vec<u32>,
    pub rows: Vec<u32>,
    constants: Vec<Column>,
    entries: Vec<Entry>,
    sides: Vec<f32>,
}

/// The state of the descent, in the numbering of a [`Packed`].
#[derive(Clone)]
pub struct Descent<'a> {
    packed: &'a Packed,
    penalty: f32,
    pub x: Vec<f32>,
    pub multipliers: Vec<f32>,
    pub prices: Vec<f32>,
    /// The columns that are held at 0.
    is_banned: Vec<bool>,
}

impl Packed {
    /// Columns that are alike lie together, so the processor foresees its branches.
    pub fn new(matrix: &Matrix, mut columns: Vec<u32>, x: &[f32]) -> Self {
        columns.sort_by_cached_key(|&j| {
            (x[j as usize] == 0.0, matrix.column(j).len() as u32, j.wrapping_mul(0x9e37_79b9))
        });
        let (mut rows, mut numbers) = (Vec::new(), vec![u32::MAX; matrix.sides.len()]);
        let mut number = |row: u32| {
            if numbers[row as usize] == u32::MAX {
                numbers[row as usize] = rows.len() as u32;
                rows.push(row);
            }
            numbers[row as usize]
        };
        let (mut constants, mut entries) = (Vec::with_capacity(columns.len()), Vec::new());
        for &j in &columns {
            let column = matrix.column(j);
            entries.extend(column.iter().map(|&(row, a)| (number(row), a)));
            constants.push(Column {
                length: column.len() as u32,
                cost: matrix.costs[j as usize],
                step: step(column),
            });
        }
        (0..).zip(&matrix.sides).filter(|side| *side.1 != 0.0).for_each(|(row, _)| _ = number(row));
        let sides = rows.iter().map(|&row| matrix.sides[row as usize] as f32).collect();
        Self { columns, rows, constants, entries, sides }
    }

    /// Starts from `x` and `multipliers`, in the matrix's numbering. Every column that is not 0 must be here.
    pub fn start(&self, x: &[f32], multipliers: &[f32], penalty: f32) -> Descent<'_> {
        let mut descent = Descent {
            packed: self,
            penalty,
            x: self.columns.iter().map(|&j| x[j as usize]).collect(),
            multipliers: self.rows.iter().map(|&i| multipliers[i as usize]).collect(),
            prices: Vec::new(),
            is_banned: vec![false; self.columns.len()],
        };
        descent.find_prices();
        descent
    }
}

impl Descent<'_> {
    fn find_prices(&mut self) {
        let mut missing = self.packed.sides.clone();
        let mut rest = &self.packed.entries[..];
        for (own, &x) in self.packed.constants.iter().zip(&self.x) {
            let column;
            (column, rest) = rest.split_at(own.length as usize);
            if x != 0.0 {
                column.iter().for_each(|&(i, a)| missing[i as usize] -= a * x);
            }
        }
        self.prices =
            missing.iter().zip(&self.multipliers).map(|(m, y)| y + self.penalty * m).collect();
    }

    /// Holds the columns at 0 for which `bans` holds, by their number in the matrix.
    pub fn ban(&mut self, bans: impl Fn(u32) -> bool) {
        for (index, _) in self.packed.columns.iter().enumerate().filter(|entry| bans(*entry.1)) {
            (self.x[index], self.is_banned[index]) = (0.0, true);
        }
        self.find_prices();
    }

    /// Moves each column once.
    pub fn sweep(&mut self) {
        let (mut rest, inverse, prices) =
            (&self.packed.entries[..], 1.0 / self.penalty, &mut self.prices[..]);
        for (own, x, &is_banned) in
            itertools::izip!(&self.packed.constants, &mut self.x, &self.is_banned)
        {
            let column;
            (column, rest) = rest.split_at(own.length as usize);
            let reduced_cost = own.cost - worth(column, prices);
            if (*x != 0.0 || reduced_cost < 0.0) && !is_banned {
                let next = (*x - own.step * inverse * reduced_cost).max(0.0);
                let change = self.penalty * (next - *x);
                column.iter().for_each(|&(i, a)| prices[i as usize] -= a * change);
                *x = next;
            }
        }
    }

    /// Moves the multipliers towards the prices.
    pub fn ascend(&mut self) {
        for (y, w) in self.multipliers.iter_mut().zip(&mut self.prices) {
            let change = ASCENT * (*w - *y);
            (*y, *w) = (*y + change, *w + change);
        }
    }

    /// The augmented Lagrangean.
    pub fn value(&self) -> f64 {
        let cost =
            self.packed.constants.iter().zip(&self.x).map(|(own, x)| f64::from(own.cost * x));
        let rows =
            self.prices.iter().zip(&self.multipliers).map(|(w, y)| f64::from((w - y) * (w + y)));
        cost.sum::<f64>() + rows.sum::<f64>() / f64::from(2.0 * self.penalty)
    }
}

/// A column's product with the prices, in two sums that do not wait for each other.
#[inline]
pub fn worth(column: &[Entry], prices: &[f32]) -> f32 {
    let (pairs, rest) = column.as_chunks::<2>();
    let term = |&(i, a): &Entry| a * prices[i as usize];
    let mut sums = [rest.first().map_or(0.0, term), 0.0];
    for [one, other] in pairs {
        sums = [sums[0] + term(one), sums[1] + term(other)];
    }
    sums[0] + sums[1]
}

/// How far a column moves for each unit of its reduced cost, at a penalty of 1.
pub fn step(column: &[Entry]) -> f32 {
    1.0 / column.iter().map(|(_, a)| a * a).sum::<f32>().max(1e-3)
}
