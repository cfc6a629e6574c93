//! The primal-dual hybrid gradient method, reflected and anchored after Halpern, with restarts.
//!
//! One step is `x' = clamp(x − τ(c − Aᵀy))` and `y' = y + σ(side − A(2x' − x))`, with `y'` cut to
//! its sign. The next point is the reflection `2z' − z`, pulled towards the last restart.

use super::Relaxation;
use crate::mip::Row;

/// Steps between two evaluations of the bound.
const STEPS: usize = 40;

/// The free part of the model by columns, and the state of the method on it.
#[derive(Clone)]
pub struct Iteration {
    /// The model's number for each column.
    pub variables: Vec<usize>,
    /// The model's number for each row.
    pub rows: Vec<usize>,
    starts: Vec<u32>,
    entries: Vec<(u32, f32)>,
    costs: Vec<f64>,
    constant: f64,
    /// No point of the box costs more, so a bound above it proves that there is no solution.
    pub greatest_cost: f64,
    sides: Vec<[f64; 2]>,
    /// Pock and Chambolle's diagonal step sizes: one over the absolute sum of a column or row.
    column_steps: Vec<f64>,
    row_steps: Vec<f64>,
    x: Vec<f64>,
    y: Vec<f64>,
    /// The result of the last step, before the reflection: it lies in the box, with `y` of the right
    /// signs.
    pub next_x: Vec<f64>,
    pub next_y: Vec<f64>,
    anchor_x: Vec<f64>,
    anchor_y: Vec<f64>,
    since_restart: usize,
    total_steps: usize,
    first_residual: f64,
    last_residual: f64,
    /// The cost of `next_x`, plus what it would take to mend the rows that it misses.
    pub estimate: f64,
    pub violation: f64,
}

impl Iteration {
    pub fn new(relaxation: &Relaxation) -> Self {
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

    /// Takes a few steps, and restarts if they have gained enough or stopped gaining.
    pub fn run(&mut self, weight: &mut f64) {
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
    pub fn lagrangean(&mut self) -> (f64, Vec<f64>) {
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
