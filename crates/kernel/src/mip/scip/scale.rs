//! How costs are put to SCIP, and how far its answers are believed.
//!
//! SCIP takes a variable for whole when it is within `τ = 10⁻⁶` of that, and compares sums to a relative `τ`.
//! A vertex has at most one variable between its bounds for each row. So SCIP cannot tell values apart that
//! differ by less than `τ·size`, where the *size* is the sum of the greatest costs, one for each row.
//!
//! A count is left to SCIP if that is at most a tenth of the *grain*, the costs' common divisor, or if no
//! cost is more than a grain. Otherwise SCIP gets costs that are scaled down to that size, and its bound loses
//! a margin, which leaves a gap. A smaller `τ` is no way out: at 10⁻⁹, with costs of 10⁸, SCIP cuts off optima.

use itertools::Itertools;

use crate::exact::gcd;
use crate::mip::Model;
use crate::search::{Goal, TOLERANCE};

/// What SCIP takes for infinity.
const INFINITY: f64 = 1e20;

/// SCIP's tolerance `τ`, and the difference up to which it takes two costs for equal.
const FEASIBILITY_TOLERANCE: f64 = 1e-6;
const EPSILON: f64 = 1e-9;

/// The greatest size, in grains, of a count that is left to SCIP.
const TRUSTED_SIZE: f64 = 0.1 / FEASIBILITY_TOLERANCE;

/// The bound on a larger count loses `τ·size` so many times.
const SAFETY: f64 = 2.5;

/// Translates between SCIP's objective, which is `factor · (cost − offset) / grain`, and the problem's.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    goal: Goal,
    offset: f64,
    grain: f64,
    factor: f64,
    /// By how many grains SCIP's bound may be too high.
    margin: f64,
}

impl Scale {
    pub fn new(model: &Model, goal: Goal, has_lazy_rows: bool) -> Self {
        let plain = Self {
            goal,
            offset: goal.sense.sign() * model.value_at(&model.fixed_point()),
            grain: 1.0,
            factor: 1.0,
            margin: 0.0,
        };
        if goal.integral { plain.for_count(model, has_lazy_rows) } else { plain.for_length(model) }
    }

    /// SCIP's tolerances are absolute, so lengths are brought to a mean of one.
    fn for_length(self, model: &Model) -> Self {
        let costs = model.variables.iter().map(|variable| variable.value.abs());
        let total: f64 = costs.clone().sum();
        let count = costs.filter(|&cost| cost != 0.0).count() as f64;
        let factor = if total == 0.0 { 1.0 } else { count / total };
        Self { factor, margin: EPSILON * total, ..self }
    }

    fn for_count(self, model: &Model, has_lazy_rows: bool) -> Self {
        let free = model.variables.iter().filter(|variable| variable.fixed.is_none());
        let costs = free.map(|variable| variable.value.abs()).collect_vec();
        let divisor = |divisor, &cost: &f64| match cost.fract() {
            0.0 if divisor != 1 => gcd(divisor, cost as i128),
            _ => 1,
        };
        let grain = costs.iter().fold(0, divisor).max(1) as f64;
        let rows = if has_lazy_rows { costs.len() } else { model.rows.len().max(1) };
        let is_plain = costs.iter().all(|&cost| cost <= grain);
        let size = costs.into_iter().k_largest_by(rows, f64::total_cmp).sum::<f64>() / grain;
        if is_plain || size <= TRUSTED_SIZE {
            return Self { grain, ..self };
        }
        let margin = SAFETY * FEASIBILITY_TOLERANCE * size;
        Self { grain, factor: TRUSTED_SIZE / size, margin, ..self }
    }

    /// Whether the objective is a count whose last unit SCIP cannot resolve.
    pub fn is_large_count(&self) -> bool {
        self.goal.integral && self.margin > 0.0
    }

    /// SCIP's cost for a variable's `value`.
    pub fn cost(&self, value: f64) -> f64 {
        self.factor * self.goal.sense.sign() * value / self.grain
    }

    /// SCIP's limit for the solutions that cost less than `cutoff`.
    pub fn limit(&self, cutoff: f64) -> f64 {
        (self.factor * self.limit_in_grains(cutoff)).min(INFINITY)
    }

    fn limit_in_grains(&self, cutoff: f64) -> f64 {
        let grains = (cutoff - self.offset) / self.grain;
        match self.goal.integral {
            true if self.is_large_count() => grains.ceil() - 0.5,
            true => grains.ceil(),
            false => grains,
        }
    }

    /// The cost that is proved by SCIP's `bound`, in a run whose limit was for `cutoff` or more.
    pub fn bound(&self, bound: f64, cutoff: f64) -> f64 {
        let bound = if bound.abs() < INFINITY { bound } else { bound * f64::INFINITY };
        if self.goal.integral {
            let grains = (bound / self.factor).min(self.limit_in_grains(cutoff));
            return self.offset + self.grain * self.goal.round_up(grains - self.margin);
        }
        // A length is promised to a relative `TOLERANCE`, of which the search uses a tenth. Half is left for
        // SCIP. That is enough unless the length is tiny beside the costs; one of zero has no relative error.
        let cost = (bound / self.factor + self.offset).min(cutoff);
        let allowed = TOLERANCE / 2.0 * cost.abs();
        if cost == 0.0 { cost } else { cost - (self.margin - allowed).max(0.0) }
    }
}
