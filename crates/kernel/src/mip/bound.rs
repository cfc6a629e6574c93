//! The first-order relaxation alone, for a model that is too large for the simplex method.

use super::Model;
use super::relaxation::Relaxation;
use crate::search::{Budget, Incumbent, Sense};

/// The relaxation is solved once its bound can rise by only this share of itself.
const PRECISION: f64 = 2e-4;

/// The most calls of [`Relaxation::advance`].
const MAX_ADVANCES: usize = 500;

/// A point counts as optimal once it misses no row, and the bound, by more than this. Lesser values count as 0.
const ACCURACY: f64 = 1e-3;

/// Solves the relaxation approximately. After every few steps `report` is given a bound that holds for all
/// solutions of the model, and says whether to go on.
pub fn first_order_bounds(model: Model, sense: Sense, mut report: impl FnMut(f64) -> bool) {
    let mut relaxation = Relaxation::new(model, sense);
    for _ in 0..MAX_ADVANCES {
        relaxation.advance();
        let is_solved = relaxation.remaining_rise().abs() <= PRECISION * relaxation.bound().abs();
        if !report(sense.sign() * relaxation.bound()) || is_solved {
            return;
        }
    }
}

/// A nearly optimal point of the relaxation, whose bound goes to `incumbent`. It need not be a vertex. There is none
/// if the budget runs out or the relaxation is found to have no solution.
pub fn first_order_point<S>(
    model: Model,
    budget: &Budget,
    incumbent: &Incumbent<S>,
) -> Option<Vec<f64>> {
    let sense = incumbent.goal().sense;
    let mut relaxation = Relaxation::new(model, sense);
    for _ in 0..MAX_ADVANCES {
        relaxation.advance();
        if budget.is_spent() || relaxation.bound() == f64::INFINITY {
            return None;
        }
        incumbent.tighten(sense.sign() * relaxation.bound());
        if relaxation.remaining_rise().abs() < ACCURACY && relaxation.violation() < ACCURACY {
            break;
        }
    }
    Some(relaxation.point().iter().map(|&x| if x < ACCURACY { 0.0 } else { x }).collect())
}
