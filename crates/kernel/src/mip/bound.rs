//! The bound of the first-order relaxation alone, for a model that is too large to solve.

use super::Model;
use super::relaxation::Relaxation;
use crate::search::Sense;

/// The relaxation is solved once its bound can rise by only this share of itself.
const PRECISION: f64 = 2e-4;

/// The most calls of [`Relaxation::advance`].
const MAX_ADVANCES: usize = 500;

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
