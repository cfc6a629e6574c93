//! A tiling's model by columns, and the bound that any multipliers give.
//!
//! For multipliers `y` of the right signs and reduced costs `r = c − Aᵀy`, a solution `x` costs at least
//! `y·b + r·x`. It has at most `κ` tiles, so adding any `μ ≥ 0` to each tile's `r` adds at most `κμ`:
//!
//! ```text
//! cost ≥ y·b − κμ + Σⱼ min(rⱼ + μ, 0)
//! ```
//!
//! with `μ = 0` for the variables that are no tiles. A variable with `rⱼ + μ > 0` adds that much if it is 1.
//! The shift makes thousands of reduced costs that are barely negative harmless.

use crate::mip::model::{Entry, Model, narrow};

/// The model as equations. Its variables are the first columns, and a slack for each inequality follows.
pub struct Matrix {
    starts: Vec<u32>,
    entries: Vec<Entry>,
    pub costs: Vec<f32>,
    pub sides: Vec<f64>,
    pub variables: usize,
    constant: f64,
    tiles: usize,
    most_tiles: usize,
}

/// What some multipliers prove.
pub struct Certificate {
    pub bound: f64,
    /// The bound if no reduced cost were negative. It proves nothing.
    pub hope: f64,
    /// For each column asked about.
    pub reduced_costs: Vec<f64>,
    shift: f64,
}

impl Matrix {
    /// The first `tiles` variables are tiles. Those that are fixed get no entries.
    pub fn new(model: &Model, tiles: usize, most_tiles: usize) -> Self {
        let variables = model.variables.len();
        let rows: Vec<_> = model.rows.iter().filter_map(|row| model.without_fixed(row)).collect();
        let mut starts = vec![0; variables + 1];
        rows.iter().flat_map(|row| &row.terms).for_each(|&(column, _)| starts[column + 1] += 1);
        (0..variables).for_each(|column| starts[column + 1] += starts[column]);
        let (mut next, mut entries) = (starts.clone(), vec![(0, 0.0); starts[variables] as usize]);

        let mut costs: Vec<_> = model.variables.iter().map(|own| narrow(own.value)).collect();
        for (i, row) in rows.iter().enumerate() {
            for &(column, a) in &row.terms {
                entries[next[column] as usize] = (i as u32, narrow(a));
                next[column] += 1;
            }
            if row.lower < row.upper {
                let size = row.terms.iter().fold(1.0, |least, term| term.1.abs().min(least));
                entries.push((i as u32, narrow(if row.lower.is_finite() { -size } else { size })));
                starts.push(entries.len() as u32);
                costs.push(0.0);
            }
        }
        let sides =
            rows.iter().map(|row| if row.lower.is_finite() { row.lower } else { row.upper });
        let constant = model.value_at(&model.fixed_point());
        Self {
            starts,
            entries,
            costs,
            sides: sides.collect(),
            variables,
            constant,
            tiles,
            most_tiles,
        }
    }

    #[inline]
    pub fn column(&self, column: u32) -> &[Entry] {
        &self.entries
            [self.starts[column as usize] as usize..self.starts[column as usize + 1] as usize]
    }

    /// No solution costs more.
    pub fn greatest_cost(&self) -> f64 {
        self.constant + self.costs.iter().map(|&cost| f64::from(cost.max(0.0))).sum::<f64>()
    }

    /// A bound on the solutions in which all but these `columns`, which are in order, are 0.
    pub fn certify(&self, columns: &[u32], multipliers: &[f32]) -> Certificate {
        let mut y: Vec<f64> = multipliers.iter().map(|&y| y.into()).collect();
        for slack in self.variables..self.costs.len() {
            let (i, a) = self.column(slack as u32)[0];
            if f64::from(a) * y[i as usize] > 0.0 {
                y[i as usize] = 0.0;
            }
        }
        let reduced_cost = |&column: &u32| {
            let worth = self.column(column).iter().map(|&(i, a)| f64::from(a) * y[i as usize]);
            f64::from(self.costs[column as usize]) - worth.sum::<f64>()
        };
        let reduced_costs: Vec<f64> = columns.iter().map(reduced_cost).collect();
        let (tiles, others) =
            reduced_costs.split_at(columns.partition_point(|&j| (j as usize) < self.tiles));
        let mut negative: Vec<f64> = tiles.iter().copied().filter(|&r| r < 0.0).collect();
        let mut shift = 0.0;
        if negative.len() > self.most_tiles {
            shift = -*negative.select_nth_unstable_by(self.most_tiles, f64::total_cmp).1;
            negative.truncate(self.most_tiles);
        }
        let loss = negative.iter().chain(others).map(|r| r.min(0.0)).sum::<f64>();
        let terms = y.iter().zip(&self.sides).map(|(y, side)| y * side);
        let hope = self.constant + terms.clone().sum::<f64>();
        let magnitude = terms.zip(&y).map(|(term, y)| term.abs() + y.abs()).sum::<f64>() - loss;
        // Multipliers that have overflowed give no number, and no bound.
        let bound = (hope + loss - 1e-11 * magnitude).max(f64::NEG_INFINITY);
        Certificate { bound, hope, reduced_costs, shift }
    }

    /// A bound on the solutions in which `column` is 1.
    pub fn bound_with(&self, certificate: &Certificate, column: u32, reduced_cost: f64) -> f64 {
        certificate.bound
            + match column as usize {
                j if j < self.tiles => reduced_cost + certificate.shift,
                j if j < self.variables => reduced_cost,
                _ => 0.0,
            }
    }
}
