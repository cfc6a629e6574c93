//! The linear relaxation of a model, solved approximately by a first-order method.
//!
//! The relaxations here are so degenerate that the simplex method stalls on them, while the
//! primal-dual hybrid gradient method, with Halpern's anchoring and restarts, needs one pass over
//! the matrix a step. It need not converge to be of use. For *any* multipliers `y` of the right
//! signs, with `r = c − Aᵀy`, every solution `x` costs at least
//!
//! ```text
//! L(y) = Σᵢ yᵢ·sideᵢ + Σⱼ min(rⱼ, 0)
//! ```
//!
//! and at least `L(y) + |rⱼ|` if `xⱼ` is not at the end of `[0, 1]` that `rⱼ` prefers. So each
//! bound rests on one sum, and not on the method.

use super::{Model, Row};
use crate::search::Sense;

/// Steps between two evaluations of the bound.
const STEPS: usize = 40;

/// A model, and what its relaxation has proved so far. All values here are costs.
#[derive(Clone)]
pub struct Relaxation {
    model: Model,
    sign: f64,
    /// The latest point, for every variable of the model.
    point: Vec<f64>,
    /// The latest multiplier of each row of the model.
    multipliers: Vec<f64>,
    bound: f64,
    /// For each variable, a bound on the solutions in which it is 0, and in which it is 1.
    conditional: Vec<[f64; 2]>,
    /// The ratio of dual to primal step sizes.
    weight: f64,
    iteration: Option<Iteration>,
    /// Matrix entries visited so far: a measure of time that is the same in every run.
    work: u64,
}

impl Relaxation {
    /// Starts from the origin.
    pub fn new(model: Model, sense: Sense) -> Self {
        let total: f64 = model.variables.iter().map(|variable| variable.value.abs()).sum();
        Self {
            sign: sense.sign(),
            point: model.fixed_point(),
            multipliers: vec![0.0; model.rows.len()],
            bound: f64::NEG_INFINITY,
            conditional: vec![[f64::NEG_INFINITY; 2]; model.variables.len()],
            weight: if total > 0.0 { total / model.variables.len() as f64 } else { 1.0 },
            iteration: None,
            work: 0,
            model,
        }
    }

    /// The model, with the rows and the fixings made here.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// No solution of the model costs less. It is infinite if there is none.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The latest point. It satisfies the rows only approximately.
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// Matrix entries visited so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// A bound on the solutions in which `variable` has `value`.
    pub fn bound_if(&self, variable: usize, value: bool) -> f64 {
        self.conditional[variable][usize::from(value)].max(self.bound)
    }

    /// An estimate of how much the bound can still rise. It is no proof of anything.
    pub fn remaining_rise(&self) -> f64 {
        self.iteration.as_ref().map_or(f64::INFINITY, |it| it.estimate - self.bound)
    }

    /// By how much the point misses the row that it misses most.
    pub fn violation(&self) -> f64 {
        self.iteration.as_ref().map_or(f64::INFINITY, |it| it.violation)
    }

    /// Adds rows, and keeps the point and the multipliers.
    pub fn add_rows(&mut self, rows: Vec<Row>) {
        self.model.add_rows(rows);
        self.multipliers.resize(self.model.rows.len(), 0.0);
        self.iteration = None;
    }

    /// Drops the rows from `first` on that have no multiplier and room to spare.
    pub fn drop_slack_rows(&mut self, first: usize) {
        let count = self.model.rows.len();
        let rows = self.model.rows.split_off(first);
        for (row, y) in rows.into_iter().zip(self.multipliers.split_off(first)) {
            if y != 0.0 || row.violation(&self.point) > -1e-3 {
                self.model.rows.push(row);
                self.multipliers.push(y);
            }
        }
        if self.model.rows.len() < count {
            self.iteration = None;
        }
    }

    /// Gives `variable` its value. From here on, bounds speak of the solutions that agree.
    pub fn fix(&mut self, variable: usize, value: bool) {
        self.model.fix(variable, value);
        self.point[variable] = f64::from(value);
        self.bound = self.bound_if(variable, value);
        self.iteration = None;
    }

    /// Fixes each variable that has the same value in all solutions that cost at most `limit`, if
    /// that is at least `share` of the free ones. From here on, bounds speak of those solutions.
    pub fn fix_beyond(&mut self, limit: f64, share: f64) {
        let free = self.model.free_variables();
        let forced = |&variable: &usize| {
            let excluded =
                [true, false].into_iter().find(|&value| self.bound_if(variable, value) > limit);
            excluded.map(|value| (variable, !value))
        };
        let fixings: Vec<_> = free.iter().filter_map(forced).collect();
        if fixings.len() as f64 >= share * free.len() as f64 {
            fixings.into_iter().for_each(|(variable, value)| self.fix(variable, value));
        }
    }

    /// Takes a few steps, and updates the point and the bounds.
    pub fn advance(&mut self) {
        let mut it = self.iteration.take().unwrap_or_else(|| Iteration::new(self));
        it.run(&mut self.weight);
        self.work += (STEPS * (it.entries.len() + 4 * it.x.len() + 4 * it.y.len())) as u64;
        for (&variable, &x) in it.variables.iter().zip(&it.next_x) {
            self.point[variable] = x;
        }
        for (&row, &y) in it.rows.iter().zip(&it.next_y) {
            self.multipliers[row] = y;
        }

        let (bound, reduced_costs) = it.lagrangean();
        self.bound = self.bound.max(if bound > it.greatest_cost { f64::INFINITY } else { bound });
        for (&variable, r) in it.variables.iter().zip(reduced_costs) {
            let against = &mut self.conditional[variable][usize::from(r > 0.0)];
            *against = against.max(bound + r.abs());
        }
        self.iteration = Some(it);
    }
}

/// The free part of the model by columns, and the state of the method on it.
#[derive(Clone)]
struct Iteration {
    variables: Vec<usize>,
    rows: Vec<usize>,
    starts: Vec<u32>,
    entries: Vec<(u32, f32)>,
    costs: Vec<f64>,
    constant: f64,
    /// No point of the box costs more, so a bound above it proves that there is no solution.
    greatest_cost: f64,
    sides: Vec<[f64; 2]>,
    /// Pock and Chambolle's diagonal step sizes: one over the absolute sum of a column or row.
    column_steps: Vec<f64>,
    row_steps: Vec<f64>,
    x: Vec<f64>,
    y: Vec<f64>,
    next_x: Vec<f64>,
    next_y: Vec<f64>,
    anchor_x: Vec<f64>,
    anchor_y: Vec<f64>,
    since_restart: usize,
    total_steps: usize,
    first_residual: f64,
    last_residual: f64,
    estimate: f64,
    violation: f64,
}

impl Iteration {
    fn new(relaxation: &Relaxation) -> Self {
        let Relaxation { model, sign, .. } = relaxation;
        let variables = model.free_variables();
        let (rows, reduced): (Vec<usize>, Vec<Row>) = model
            .rows
            .iter()
            .enumerate()
            .filter_map(|(i, row)| Some((i, model.without_fixed(row)?)))
            .unzip();
        let mut columns = vec![Vec::new(); model.variables.len()];
        for (i, row) in reduced.iter().enumerate() {
            for &(variable, a) in &row.terms {
                assert!(
                    f64::from(a as f32) == a,
                    "coefficients are small multiples of a power of two"
                );
                columns[variable].push((i as u32, a as f32));
            }
        }
        let (mut starts, mut entries) = (vec![0], Vec::new());
        for &variable in &variables {
            entries.extend(&columns[variable]);
            starts.push(entries.len() as u32);
        }
        let step = |sum: f64| 0.998 / sum.max(1.0);
        let column_sum = |v: usize| columns[v].iter().map(|entry| f64::from(entry.1.abs())).sum();
        let costs: Vec<f64> = variables.iter().map(|&v| sign * model.variables[v].value).collect();
        let constant = sign * model.value_at(&model.fixed_point());
        let x: Vec<f64> = variables.iter().map(|&v| relaxation.point[v]).collect();
        let y: Vec<f64> = rows.iter().map(|&row| relaxation.multipliers[row]).collect();
        Self {
            column_steps: variables.iter().map(|&v| step(column_sum(v))).collect(),
            row_steps: reduced
                .iter()
                .map(|row| step(row.terms.iter().map(|t| t.1.abs()).sum()))
                .collect(),
            sides: reduced.iter().map(|row| [row.lower, row.upper]).collect(),
            greatest_cost: constant
                + costs.iter().map(|c| c.max(0.0) + 1e-9 * c.abs()).sum::<f64>()
                + 1e-6,
            next_x: x.clone(),
            next_y: y.clone(),
            anchor_x: x.clone(),
            anchor_y: y.clone(),
            since_restart: 0,
            total_steps: 0,
            first_residual: f64::INFINITY,
            last_residual: f64::INFINITY,
            estimate: f64::INFINITY,
            violation: f64::INFINITY,
            variables,
            rows,
            starts,
            entries,
            costs,
            constant,
            x,
            y,
        }
    }

    fn column(&self, j: usize) -> &[(u32, f32)] {
        &self.entries[self.starts[j] as usize..self.starts[j + 1] as usize]
    }

    fn run(&mut self, weight: &mut f64) {
        let mut activity = vec![0.0; self.y.len()];
        let mut residual = 0.0;
        for _ in 0..STEPS {
            residual = self.step(*weight, &mut activity);
            if self.since_restart == 1 {
                self.first_residual = residual;
            }
        }
        let progress = residual / self.first_residual;
        if progress < 0.2
            || progress < 0.5 && residual > self.last_residual
            || self.since_restart as f64 > 0.36 * self.total_steps as f64
        {
            self.restart(weight);
        }
        self.last_residual = residual;
    }

    /// One step, reflected and pulled towards the anchor. Returns its length.
    fn step(&mut self, weight: f64, activity: &mut [f64]) -> f64 {
        self.since_restart += 1;
        self.total_steps += 1;
        let pull = 1.0 / (self.since_restart + 1) as f64;
        let inverse = 1.0 / weight;
        let (mut primal, mut dual) = (0.0, 0.0);
        activity.fill(0.0);
        for j in 0..self.x.len() {
            let column = &self.entries[self.starts[j] as usize..self.starts[j + 1] as usize];
            let price: f64 = column.iter().map(|&(i, a)| f64::from(a) * self.y[i as usize]).sum();
            let x = self.x[j];
            let next =
                (x - self.column_steps[j] * inverse * (self.costs[j] - price)).clamp(0.0, 1.0);
            let reflected = 2.0 * next - x;
            if reflected != 0.0 {
                column.iter().for_each(|&(i, a)| activity[i as usize] += f64::from(a) * reflected);
                primal += (next - x).powi(2) / self.column_steps[j];
            }
            self.next_x[j] = next;
            self.x[j] = reflected + pull * (self.anchor_x[j] - reflected);
        }
        for (i, &activity) in activity.iter().enumerate() {
            let (y, step, [lower, upper]) = (self.y[i], self.row_steps[i] * weight, self.sides[i]);
            let next =
                (y + step * (lower - activity)).max(0.0) + (y + step * (upper - activity)).min(0.0);
            let reflected = 2.0 * next - y;
            dual += (next - y).powi(2) / self.row_steps[i];
            self.next_y[i] = next;
            self.y[i] = reflected + pull * (self.anchor_y[i] - reflected);
        }
        (weight * primal + inverse * dual).sqrt()
    }

    /// Anchors at the latest point, and moves the weight towards the ratio of the distances that
    /// the two sides have travelled.
    fn restart(&mut self, weight: &mut f64) {
        let distance = |to: &[f64], from: &[f64], steps: &[f64]| {
            itertools::izip!(to, from, steps)
                .map(|(a, b, step)| (a - b).powi(2) / step)
                .sum::<f64>()
                .sqrt()
        };
        let primal = distance(&self.next_x, &self.anchor_x, &self.column_steps);
        let dual = distance(&self.next_y, &self.anchor_y, &self.row_steps);
        if primal > 1e-9 && dual > 1e-9 * *weight {
            *weight = (*weight * (dual / primal).clamp(*weight / 16.0, *weight * 16.0)).sqrt();
        }
        self.x.clone_from(&self.next_x);
        self.y.clone_from(&self.next_y);
        self.anchor_x.clone_from(&self.next_x);
        self.anchor_y.clone_from(&self.next_y);
        self.since_restart = 0;
    }

    /// `L(y)` less a margin for the rounding of its sum, and the reduced costs.
    fn lagrangean(&mut self) -> (f64, Vec<f64>) {
        let (mut bound, mut magnitude) = (self.constant, self.constant.abs());
        for (&y, &[lower, upper]) in self.next_y.iter().zip(&self.sides) {
            let term = if y == 0.0 { 0.0 } else { y * if y > 0.0 { lower } else { upper } };
            bound += term;
            magnitude += term.abs() + y.abs();
        }
        let mut activity = vec![0.0; self.y.len()];
        let mut cost = self.constant;
        let mut reduced_costs = Vec::with_capacity(self.x.len());
        for j in 0..self.x.len() {
            let price: f64 =
                self.column(j).iter().map(|&(i, a)| f64::from(a) * self.next_y[i as usize]).sum();
            let r = self.costs[j] - price;
            bound += r.min(0.0);
            magnitude -= r.min(0.0);
            reduced_costs.push(r);
            cost += self.costs[j] * self.next_x[j];
            self.column(j)
                .iter()
                .for_each(|&(i, a)| activity[i as usize] += f64::from(a) * self.next_x[j]);
        }
        (self.estimate, self.violation) = (cost, 0.0);
        for (activity, [lower, upper], y) in itertools::izip!(activity, &self.sides, &self.next_y) {
            let violation = (lower - activity).max(activity - upper).max(0.0);
            self.estimate += violation * y.abs();
            self.violation = self.violation.max(violation);
        }
        (bound - 1e-11 * magnitude, reduced_costs)
    }
}
