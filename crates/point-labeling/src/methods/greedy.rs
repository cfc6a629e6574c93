//! The first fit and the first bound, with which every method starts.

use super::graph::ConflictGraph;
use super::reasons;
use super::task::{Ground, Task};
use crate::instance::Worth;

/// Gives the incumbent a bound and a first fit, or refutes it if a label has nowhere to go.
pub fn start(task: &Task<'_>) {
    let worth = &task.instance.worth;
    task.tighten(Worth::total(worth));
    match &task.ground {
        Ground::Board(board) => match reasons::no_place(board) {
            Some(infeasibility) => task.incumbent.refute(infeasibility),
            None => task.offer(board.solution(board.first_fit(Worth::order(worth)))),
        },
        Ground::Lists { positions, neighbours } => {
            let graph = ConflictGraph::of_lists(*positions, neighbours, worth, task.objective);
            task.offer(graph.solution(&graph.first_fit()));
        }
    }
}
