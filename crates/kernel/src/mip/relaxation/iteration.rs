//! The primal-dual hybrid gradient method, reflected and anchored after Halpern, with restarts.
//!
//! One step is `x' = clamp(x − τ(c − Aᵀy))` and `y' = y + σ(side − A(2x' − x))`, with `y'` cut to
//! its sign. The next point is the reflection `2z' − z`, pulled towards the last restart.

use super::Relaxation;
use super::active::Active;
use crate::mip::columns::Columns;
use crate::mip::{Row, SafeSum};

/// Steps between two evaluations of the bound.
const STEPS: usize = 40;

/// The active columns are this many for each row, and all whose reduced cost is less than `MARGIN` times
/// the mean cost. They are chosen at a restart, or when the others cause `MAX_MISSED` of the gap.
const ACTIVE_PER_ROW: f64 = 2.5;
const MARGIN: f64 = 0.1;
const MAX_MISSED: f64 = 0.3;

/// The free part of the model by columns, and the state of the method on it.
#[derive(Clone)]
pub struct Iteration {
    /// The model's number for each column.
    pub variables: Vec<usize>,
    /// The model's number for each row.
    pub rows: Vec<usize>,
    /// The columns that the steps visit. The others rest at 0.
    active: Active,
    columns: Columns,
    costs: Vec<f64>,
    /// The sum of the costs' absolute values.
    total_cost: f64,
    constant: f64,
    /// No point of the box costs more, so a bound above it proves that there is no solution.
    pub greatest_cost: f64,
    sides: Vec<[f64; 2]>,
    row_steps: Vec<f64>,
    y: Vec<f64>,
    /// The result of the last step, before the reflection: it lies in the box, with `y` of the right
    /// signs.
    pub next_x: Vec<f64>,
    pub next_y: Vec<f64>,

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
        let mut column_of = vec![usize::MAX; model.variables.len()];
        variables.iter().enumerate().for_each(|(j, &variable)| column_of[variable] = j);
        let columns = Columns::of_rows(&reduced, variables.len(), |variable| column_of[variable]);

        let costs: Vec<f64> = variables.iter().map(|&v| sign * model.variables[v].value).collect();
        let constant = sign * model.value_at(&model.fixed_point());
        let x: Vec<f64> = variables.iter().map(|&v| relaxation.point[v]).collect();
        let active = Active::new((0..x.len()).collect(), |j| columns.get(j), &costs, &x);
        let y: Vec<f64> = rows.iter().map(|&row| relaxation.multipliers[row]).collect();
        Self {
            row_steps: active.row_steps(y.len()),
            sides: reduced.iter().map(|row| [row.lower, row.upper]).collect(),
            greatest_cost: SafeSum::from_iter(costs.iter().map(|c| c.max(0.0)).chain([constant]))
                .at_most(),
            total_cost: costs.iter().map(|cost| cost.abs()).sum(),
            active,
            next_x: x,
            next_y: y.clone(),

            anchor_y: y.clone(),
            since_restart: 0,
            total_steps: 0,
            first_residual: f64::INFINITY,
            last_residual: f64::INFINITY,
            estimate: f64::INFINITY,
            violation: f64::INFINITY,
            variables,
            rows,
            columns,
            costs,
            constant,
            y,
        }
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
        self.active.columns.iter().for_each(|own| self.next_x[own.column as usize] = own.next);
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
        let mut rest = &self.active.entries[..];
        for own in &mut self.active.columns {
            let column;
            (column, rest) = rest.split_at(own.length as usize);
            let mut reduced_cost = own.cost;
            for &(i, a) in column {
                reduced_cost -= f64::from(a) * self.y[i as usize];
            }
            own.next = (own.x - own.step * inverse * reduced_cost).clamp(0.0, 1.0);
            let reflected = 2.0 * own.next - own.x;
            if reflected != 0.0 {
                column.iter().for_each(|&(i, a)| activity[i as usize] += f64::from(a) * reflected);
                primal += (own.next - own.x).powi(2) / own.step;
            }
            own.x = reflected + pull * (own.anchor - reflected);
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
        let primal = self
            .active
            .columns
            .iter()
            .map(|own| (own.next - own.anchor).powi(2) / own.step)
            .sum::<f64>()
            .sqrt();
        let dual = itertools::izip!(&self.next_y, &self.anchor_y, &self.row_steps)
            .map(|(y, anchor, step)| (y - anchor).powi(2) / step)
            .sum::<f64>()
            .sqrt();
        if primal > 1e-9 && dual > 1e-9 * *weight {
            *weight = (*weight * (dual / primal).clamp(*weight / 16.0, *weight * 16.0)).sqrt();
        }
        self.anchor();
    }

    fn anchor(&mut self) {
        self.active.columns.iter_mut().for_each(|own| (own.x, own.anchor) = (own.next, own.next));
        self.y.clone_from(&self.next_y);

        self.anchor_y.clone_from(&self.next_y);
        self.since_restart = 0;
    }

    /// Of a model with many more columns than rows, lets those rest that are at 0 and have the greatest
    /// reduced costs. That makes steps both cheaper and longer. The bound always counts every column.
    fn sift(&mut self, reduced_costs: &[f64], bound: f64) {
        let kept = (ACTIVE_PER_ROW * self.y.len() as f64) as usize;
        if self.costs.len() < 2 * kept.max(1) {
            return;
        }
        let shortfall = |j: usize| -reduced_costs[j].min(0.0);
        let missed = (0..self.costs.len()).map(shortfall).sum::<f64>()
            - self.active.columns.iter().map(|own| shortfall(own.column as usize)).sum::<f64>();
        if self.since_restart > 0 && missed < MAX_MISSED * (self.estimate - bound).abs() {
            return;
        }
        let mean = self.total_cost / self.costs.len() as f64;
        let threshold = reduced_costs
            .to_vec()
            .select_nth_unstable_by(kept, f64::total_cmp)
            .1
            .max(MARGIN * mean);
        let chosen = (0..self.costs.len())
            .filter(|&j| reduced_costs[j] <= threshold || self.next_x[j] > 0.0)
            .collect();
        self.active = Active::new(chosen, |j| self.columns.get(j), &self.costs, &self.next_x);
        self.row_steps = self.active.row_steps(self.y.len());
        self.anchor();
    }

    /// The better of `L(y)` and `L(t·y)`, less a margin for the rounding of its sum, and the reduced costs.
    /// It also chooses the active columns anew.
    pub fn lagrangean(&mut self) -> (f64, Vec<f64>) {
        let term = |(&y, &[lower, upper]): (&f64, &[f64; 2])| {
            if y == 0.0 { 0.0 } else { y * if y > 0.0 { lower } else { upper } }
        };
        let worth: SafeSum = self.next_y.iter().zip(&self.sides).map(term).collect();
        let worth = worth.at_least();
        let mut activity = vec![0.0; self.y.len()];
        let (mut cost, mut prices) = (self.constant, vec![0.0; self.costs.len()]);
        for (j, price) in prices.iter_mut().enumerate() {
            *price = self.columns.price(j, &self.next_y);
            if self.next_x[j] > 0.0 {
                cost += self.costs[j] * self.next_x[j];
                self.columns
                    .get(j)
                    .iter()
                    .for_each(|&(i, a)| activity[i as usize] += f64::from(a) * self.next_x[j]);
            }
        }
        (self.estimate, self.violation) = (cost, 0.0);
        for (activity, [lower, upper], y) in itertools::izip!(activity, &self.sides, &self.next_y) {
            let violation = (lower - activity).max(activity - upper).max(0.0);
            self.estimate += violation * y.abs();
            self.violation = self.violation.max(violation);
        }
        let reduced = |scale: f64| {
            self.costs.iter().zip(&prices).map(move |(cost, price)| cost - scale * price)
        };
        let empty = self.columns.sum_for(&self.next_y, self.total_cost);
        let bound = |scale: f64| {
            let mut sum = empty;
            sum.extend([self.constant, scale * worth]);
            sum.extend(reduced(scale).filter(|&r| r < 0.0));
            (sum.at_least(), scale)
        };
        let (plain, scaled) = (bound(1.0), bound(best_scale(&self.costs, &prices, worth)));
        let (bound, scale) = if scaled.0 > plain.0 { scaled } else { plain };
        let [reduced_costs, unscaled]: [Vec<f64>; 2] =
            [scale, 1.0].map(|scale| reduced(scale).collect());
        self.sift(&unscaled, plain.0);
        (bound, reduced_costs)
    }
}

/// The factor `t ≤ 1` on the multipliers with the best bound, if no cost is negative. Thousands of reduced
/// costs that are barely negative add up to much, and a slightly smaller `t` clears most of them.
fn best_scale(costs: &[f64], prices: &[f64], worth: f64) -> f64 {
    let overpriced =
        costs.iter().zip(prices).filter(|&(&cost, &price)| 0.0 <= cost && cost < price);
    let mut breaks: Vec<(f64, f64)> =
        overpriced.map(|(cost, &price)| (cost / price, price)).collect();
    breaks.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut slope = worth;
    let turn = breaks.into_iter().find(|&(_, price)| {
        slope -= price;
        slope <= 0.0
    });
    turn.map_or(1.0, |(scale, _)| scale)
}
