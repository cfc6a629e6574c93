//! The models of Mauri, Ribeiro and Lorena, 2010, for the most conflict-free labels.
//!
//! `x` is 1 if a candidate is taken, and `z` if a point's label is overlapped. The plain model has a row
//! (3) for each ordered conflict. The strengthened one has a row (5) for each candidate and each other
//! point, with all of that point's candidates that overlap it. A point's `z` costs its weight.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Model, Problem, Row, Tuning, Verdict};
use planopt_kernel::search::{Budget, Incumbent};

use super::graph::ConflictGraph;
use super::memory;
use super::part::{Choices, Part};
use crate::instance::Worth;

type Best = Incumbent<Choices<ConflictGraph>>;

pub fn solve_plain(
    graph: &ConflictGraph,
    budget: &Budget,
    incumbent: &Best,
) -> Result<(), SolveError> {
    solve(graph, false, budget, incumbent)
}

pub fn solve_strong(
    graph: &ConflictGraph,
    budget: &Budget,
    incumbent: &Best,
) -> Result<(), SolveError> {
    solve(graph, true, budget, incumbent)
}

fn solve(
    graph: &ConflictGraph,
    is_strong: bool,
    budget: &Budget,
    incumbent: &Best,
) -> Result<(), SolveError> {
    budget.require("the model", graph.entry_count(), memory::CONFLICT_ROW)?;
    let mut model = Model::default();
    (0..graph.candidate_count())
        .for_each(|candidate| _ = model.add_variable(-graph.cost(candidate) as f64));
    model.add_constant(Worth::total(graph.worth()) as f64);
    for (point, worth) in graph.worth().iter().enumerate() {
        let z = model.add_variable(-worth.weight as f64);
        if worth.is_required {
            model.fix(z, false);
        }
        model.add_rows([Row::exactly(Row::sum(graph.candidates(point)), 1.0)]);
        for own in graph.candidates(point) {
            let groups = graph
                .neighbours(own)
                .chunk_by(|&a, &b| is_strong && graph.point_of(a) == graph.point_of(b));
            model.add_rows(groups.map(|others| overlap_row(own, others, z)));
        }
    }
    mip::branch_and_cut(&model, &mut Positions(graph), budget, incumbent)
}

/// If the variable `own` and one of `others` are 1, so is `z`.
pub fn overlap_row(own: usize, others: &[usize], z: usize) -> Row {
    Row::at_most(Row::sum(others.iter().copied().chain([own])).chain([(z, -1.0)]), 1.0)
}

struct Positions<'a>(&'a ConflictGraph);

impl Problem for Positions<'_> {
    type Solution = Choices<ConflictGraph>;

    const HAS_LAZY_ROWS: bool = false;

    fn tuning(&self) -> Tuning {
        Tuning::ALL
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Self::Solution> {
        let choices = (0..self.0.point_count())
            .map(|point| self.0.candidates(point).find(|&candidate| x[candidate] > 0.5))
            .collect_vec();
        let value = self.0.value(&choices).expect("the rows keep the required labels free");
        Verdict::Solution(choices, value as f64)
    }
}
