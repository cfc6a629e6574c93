//! From a task to its independent parts, as conflict graphs or as sliders.

use planopt_kernel::SolveError;

use super::graph::{ConflictGraph, Reductions};
use super::part::Choices;
use super::parts::Parts;
use super::sliders::Sliders;
use super::task::{Ground, Task};

/// The components of the conflict graph, unless the time runs out.
pub fn of_graph<'a>(
    task: &'a Task<'a>,
    reductions: Reductions,
) -> Result<Option<Parts<'a, ConflictGraph>>, SolveError> {
    let graph = match &task.ground {
        Ground::Board(board) => ConflictGraph::of_board(board, task.budget)?,
        Ground::Lists { positions, neighbours } => Some(ConflictGraph::of_lists(
            *positions,
            neighbours,
            &task.instance.worth,
            task.objective,
        )),
    };
    let Some(graph) = graph else { return Ok(None) };
    let Some(split) = graph.split(reductions, task.budget) else { return Ok(None) };
    let finish = move |choices: Choices<ConflictGraph>| match task.board() {
        Some(board) => board.solution(graph.spots(board, &choices)),
        None => graph.solution(&choices),
    };
    Ok(Some(Parts::new(task, split, Box::new(finish))))
}

/// The groups of labels that can meet, unless the time runs out or the task has no board.
pub fn of_sliders<'a>(
    task: &'a Task<'a>,
    reduces: bool,
) -> Result<Option<Parts<'a, Sliders>>, SolveError> {
    let Some(board) = task.board() else { return Ok(None) };
    let sliders = Sliders::of_board(board, task.budget)?;
    let split = sliders.and_then(|sliders| sliders.split(reduces, task.budget));
    Ok(split.map(|split| Parts::new(task, split, Box::new(|spots| board.solution(spots)))))
}
