//! A bound below the prices' ceiling, from taking their relaxation further with [{0, 1/2}-cuts](super::parity).
//!
//! It serves deep crowds, where most cliques cross the border of any region that elimination can solve.

use planopt_kernel::search::{Budget, Random};

use super::Model;
use super::prices::Relaxation;
use crate::methods::memory;

/// The rounds end when `PATIENCE` of them close less than the gap over `STALL`.
const PATIENCE: usize = 25;
const STALL: i64 = 60;

pub struct Cutting {
    pub relaxation: Relaxation,
    /// The best bound at the start, and after each round.
    bounds: Vec<i64>,
    random: Random,
}

impl Cutting {
    /// Goes on from a relaxation that has given this `ceiling`.
    pub fn new(relaxation: Relaxation, ceiling: i64, budget: &Budget) -> Self {
        Self { relaxation, bounds: vec![ceiling], random: budget.random() }
    }

    /// No set has a greater value.
    pub fn bound(&self) -> i64 {
        self.bounds[self.bounds.len() - 1]
    }

    pub fn advance(&mut self, model: &Model, budget: &Budget, work: &mut usize) {
        self.relaxation.advance_with_cuts(model, &mut self.random, budget, work);
        self.bounds.push(self.bound().min(self.relaxation.bound(model).unwrap_or(i64::MAX)));
    }

    /// Whether another round is worth while, where a set of the value `known` is at hand.
    pub fn goes_on(&self, known: i64, budget: &Budget) -> bool {
        let gain = self.bounds.iter().nth_back(PATIENCE).map(|earlier| earlier - self.bound());
        gain.is_none_or(|gain| gain > (self.bound() - known) / STALL)
            && budget.fits(2 * self.relaxation.coefficient_count(), memory::CLIQUE_MEMBER)
    }
}
