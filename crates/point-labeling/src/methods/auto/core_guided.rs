//! The proof: SAT with the goal "this point has a free label" for each point.
//!
//! A candidate has the variables *placed* and *free*, which are one variable for most labels. A
//! free candidate is placed, and nothing that overlaps it is. No clause keeps a point from two
//! positions, since dropping one of them never does harm.

use itertools::Itertools;
use planopt_kernel::sat::{CoreSearch, Literal, Solver, Step};
use planopt_kernel::search::{Budget, Incumbent};

use super::annealing::Labelling;
use super::graph::{Choices, ConflictGraph};
use crate::Objective;

pub struct Proof<'a> {
    graph: &'a ConflictGraph,
    objective: Objective,
    solver: Solver,
    search: CoreSearch,
    placed: Vec<Literal>,
    free: Vec<Literal>,
}

impl<'a> Proof<'a> {
    pub fn new(graph: &'a ConflictGraph, objective: Objective, budget: &Budget) -> Self {
        let mut solver = Solver::new(budget);
        let mut variables =
            || (0..graph.candidate_count()).map(|_| solver.new_variable()).collect_vec();
        let placed = variables();
        let free = if objective == Objective::Most { placed.clone() } else { variables() };
        let mut goals = Vec::new();
        for point in 0..graph.point_count() {
            let goal = solver.new_variable();
            solver.add_clause(free[graph.candidates(point)].iter().copied().chain([!goal]));
            goals.push(goal);
            if objective == Objective::ConflictFree {
                solver.add_clause(placed[graph.candidates(point)].iter().copied());
                graph
                    .candidates(point)
                    .for_each(|own| solver.add_clause([!free[own], placed[own]]));
            }
            for own in graph.candidates(point) {
                let others = graph.neighbours(own).iter();
                for &other in
                    others.filter(|&&other| objective == Objective::ConflictFree || own < other)
                {
                    solver.add_clause([!free[own], !placed[other]]);
                }
            }
        }
        Self { graph, objective, solver, search: CoreSearch::new(goals), placed, free }
    }

    /// Goes on until the incumbent is settled, or one step takes more than `conflicts` conflicts.
    pub fn advance(&mut self, conflicts: u32, incumbent: &Incumbent<Choices>) {
        while !incumbent.is_settled() {
            match self.search.step(&mut self.solver, conflicts) {
                Step::Raised => {
                    incumbent.tighten((self.graph.point_count() - self.search.failures()) as f64)
                }
                Step::Assignment | Step::Optimum => {
                    let choices =
                        (0..self.graph.point_count()).map(|point| self.choice(point)).collect();
                    let value = Labelling::new(self.graph, self.objective, &choices).free_count();
                    incumbent.offer(choices, value as f64);
                    self.search.relax(&mut self.solver);
                }
                Step::Paused => return,
                Step::Unsatisfiable => {
                    unreachable!("any choice of positions satisfies the clauses")
                }
            }
        }
    }

    fn choice(&self, point: usize) -> Option<usize> {
        let first = |variables: &[Literal]| {
            self.graph.candidates(point).find(|&c| self.solver.holds(variables[c]))
        };
        first(&self.free).or_else(|| first(&self.placed))
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::seeded;
    use proptest::prelude::*;

    use super::super::candidates::Candidates;
    use super::*;
    use crate::{Decimal, Instance, Options};

    proptest! {
        #![proptest_config(seeded(200))]

        /// On maps too large for exhaustive search, where the reductions have much to do.
        #[test]
        fn the_proof_alone_agrees_with_the_full_route(
            rows in prop::collection::vec([0..16i64, 0..10, 2..8, 2..4], 10..30),
            objective in prop_oneof![Just(Objective::Most), Just(Objective::ConflictFree)],
        ) {
            let instance = Instance::new(&rows.iter().map(|row| row.map(Decimal::from)).collect_vec()).unwrap();
            let (budget, options) = (Budget::default(), Options { objective, ..Options::default() });
            let graph = Candidates::new(&instance, options.model).conflict_graph(&budget).unwrap();
            let incumbent = Incumbent::new(crate::GOAL);
            incumbent.tighten(rows.len() as f64);
            Proof::new(&graph, objective, &budget).advance(u32::MAX, &incumbent);
            prop_assert!(incumbent.is_settled());
            prop_assert_eq!(Some(incumbent.value()), crate::solve(&instance, &options, &budget).unwrap().objective);
        }
    }
}
