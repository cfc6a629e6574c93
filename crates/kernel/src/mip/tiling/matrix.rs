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

use crate::mip::Model;
use crate::mip::columns::{Columns, Entry, narrow};

/// The model as equations. Its variables are the first columns, and a slack for each inequality follows.
pub struct Matrix {
    columns: Columns,
    pub costs: Vec<f32>,
    /// The sum of the costs' absolute values.
    total_cost: f64,
    pub sides: Vec<f64>,
    /// The model's number for each row.
    pub model_rows: Vec<usize>,
    pub variables: usize,
    constant: f64,
    pub tiles: usize,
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
        let kept = |(number, row)| Some((number, model.without_fixed(row)?));
        let (model_rows, rows): (_, Vec<_>) =
            model.rows.iter().enumerate().filter_map(kept).unzip();
        let mut columns = Columns::of_rows(&rows, variables, |variable| variable);
        let mut costs: Vec<_> = model.variables.iter().map(|own| narrow(own.value)).collect();
        for (i, row) in rows.iter().enumerate() {
            if row.lower < row.upper {
                let size = row.terms.iter().fold(1.0, |least, term| term.1.abs().min(least));
                columns.push_slack(i, if row.lower.is_finite() { -size } else { size });
                costs.push(0.0);
            }
        }
        let sides =
            rows.iter().map(|row| if row.lower.is_finite() { row.lower } else { row.upper });
        let constant = model.value_at(&model.fixed_point());
        Self {
            columns,
            total_cost: model.variables.iter().map(|own| own.value.abs()).sum(),
            costs,
            sides: sides.collect(),
            model_rows,
            variables,
            constant,
            tiles,
            most_tiles,
        }
    }

    #[inline]
    pub fn column(&self, column: u32) -> &[Entry] {
        self.columns.get(column as usize)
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
            f64::from(self.costs[column as usize]) - self.columns.price(column as usize, &y)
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
        let mut sum = self.columns.sum_for(&y, self.total_cost);
        sum.add(self.constant);
        sum.extend(y.iter().zip(&self.sides).map(|(y, side)| y * side));
        let hope = sum.estimate();
        sum.extend(negative.iter().chain(others).copied().filter(|&r| r < 0.0));
        let bound = sum.at_least();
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
