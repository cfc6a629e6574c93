//! The models of Mauri, Ribeiro and Lorena, 2010, for the most conflict-free labels.
//!
//! `x` is 1 if a candidate is taken, and `z` if a point's label is overlapped. The plain model has a row
//! (3) for each ordered conflict. The strengthened one has a row (5) for each candidate and each other
//! point, with all of that point's candidates that overlap it. A point's `z` costs its weight.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Complete, Model, Row, Tuning};
use planopt_kernel::search::{Budget, Incumbent};

use super::auto::rounds;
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
    let labelling = |x: &[f64]| {
        let taken = |point: usize| graph.candidates(point).find(|&candidate| x[candidate] > 0.5);
        let choices = (0..graph.point_count()).map(taken).collect_vec();
        let value = graph.value(&choices).expect("the rows keep the required labels free");
        (choices, value as f64)
    };
    mip::branch_and_cut(&model, &mut Complete(Tuning::ALL, labelling), budget, incumbent)?;
    // SCIP leaves a gap only where the weights have too many digits for it.
    rounds::settle(graph, budget, incumbent)
}

/// If the variable `own` and one of `others` are 1, so is `z`.
pub fn overlap_row(own: usize, others: &[usize], z: usize) -> Row {
    Row::at_most(Row::sum(others.iter().copied().chain([own])).chain([(z, -1.0)]), 1.0)
}
