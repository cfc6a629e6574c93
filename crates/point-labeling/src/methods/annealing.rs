//! The annealing baseline.

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent};

use super::part::{Choices, Part};

const SWEEPS: usize = 1000;

pub fn solve<P: Part>(
    part: &P,
    budget: &Budget,
    incumbent: &Incumbent<Choices<P>>,
) -> Result<(), SolveError> {
    part.offer(part.anneal(SWEEPS, &mut budget.random(), budget), incumbent);
    Ok(())
}
