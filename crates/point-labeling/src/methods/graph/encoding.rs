//! The conflict graph as clauses.
//!
//! A candidate has the variables *placed* and *free*, which are one variable for most labels. A free
//! candidate is placed, and nothing that overlaps it is. No clause keeps a point from two positions,
//! since dropping one of them never does harm.

use itertools::Itertools;
use planopt_kernel::sat::{Literal, Solver};

use super::ConflictGraph;
use crate::Objective;
use crate::methods::part::{Encoding, Part};

pub struct Clauses<'a> {
    graph: &'a ConflictGraph,
    placed: Vec<Literal>,
    free: Vec<Literal>,
    goals: Vec<Literal>,
}

impl<'a> Clauses<'a> {
    pub fn new(graph: &'a ConflictGraph, solver: &mut Solver) -> Self {
        let labels_all = graph.objective == Objective::ConflictFree;
        let mut variables = |count: usize| (0..count).map(|_| solver.new_variable()).collect_vec();
        let placed = variables(graph.candidate_count());
        let free = if labels_all { variables(graph.candidate_count()) } else { placed.clone() };
        let goals = variables(graph.point_count());
        for (point, &goal) in goals.iter().enumerate() {
            solver.add_clause(free[graph.candidates(point)].iter().copied().chain([!goal]));
            if labels_all {
                solver.add_clause(placed[graph.candidates(point)].iter().copied());
                graph
                    .candidates(point)
                    .for_each(|own| solver.add_clause([!free[own], placed[own]]));
            }
            for own in graph.candidates(point) {
                for &other in
                    graph.neighbours(own).iter().filter(|&&other| labels_all || own < other)
                {
                    solver.add_clause([!free[own], !placed[other]]);
                }
            }
        }
        Self { graph, placed, free, goals }
    }
}

impl Encoding<usize> for Clauses<'_> {
    fn goals(&self) -> &[Literal] {
        &self.goals
    }

    fn costs(&self) -> Vec<(Literal, i64)> {
        self.placed
            .iter()
            .enumerate()
            .map(|(candidate, &placed)| (placed, self.graph.cost(candidate)))
            .collect()
    }

    fn decode(&mut self, solver: &mut Solver) -> Option<Vec<Option<usize>>> {
        let first = |point: usize, variables: &[Literal]| {
            self.graph.candidates(point).find(|&candidate| solver.holds(variables[candidate]))
        };
        Some(
            (0..self.goals.len())
                .map(|point| first(point, &self.free).or_else(|| first(point, &self.placed)))
                .collect(),
        )
    }
}
