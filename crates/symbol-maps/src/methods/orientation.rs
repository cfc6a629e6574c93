//! Physically realizable drawings in SAT: one variable for each overlapping pair.

use planopt_kernel::sat::{Literal, Solver};
use planopt_kernel::search::Budget;
use rustc_hash::FxHashMap;

pub struct Orientation {
    pub solver: Solver,
    /// For `a < b`, whether `a` lies above `b`.
    variables: FxHashMap<(usize, usize), Literal>,
}

impl Orientation {
    pub fn new(budget: &Budget) -> Self {
        Self { solver: Solver::new(budget), variables: FxHashMap::default() }
    }

    /// The literal "`a` lies above `b`".
    pub fn above(&mut self, a: usize, b: usize) -> Literal {
        let variable = *self
            .variables
            .entry((a.min(b), a.max(b)))
            .or_insert_with(|| self.solver.new_variable());
        if a < b { variable } else { !variable }
    }

    /// Keeps three disks from lying on each other in a circle, either way round.
    pub fn forbid_circle(&mut self, [a, b, c]: [usize; 3]) {
        let circle = [(a, b), (b, c), (c, a)].map(|(upper, lower)| self.above(upper, lower));
        self.solver.add_clause(circle);
        self.solver.add_clause(circle.map(|literal| !literal));
    }

    /// Reads the solver's assignment. Of a pair that no clause speaks of, the later disk is the upper.
    pub fn is_above(&self, a: usize, b: usize) -> bool {
        self.variables
            .get(&(a.min(b), a.max(b)))
            .is_some_and(|&variable| self.solver.holds(variable))
            == (a < b)
    }
}
