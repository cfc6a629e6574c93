//! What every method works on: an instance as a board or a graph, and where its results go.

use itertools::Itertools;
use planopt_cli::wording::listed;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent, Infeasibility};

use super::board::{Board, Spots};
use super::graph::{ConflictGraph, Reductions};
use super::packing;
use super::part::{Choices, Part};
use super::parts::Parts;
use super::sliders::Sliders;
use super::tracks::Item;
use crate::instance::{Layout, Worth};

use crate::{Instance, Label, Objective, Options, Solution};

pub struct Task<'a> {
    pub instance: &'a Instance,
    objective: Objective,
    /// `None` for a conflict graph.
    board: Option<Board<'a>>,
    pub budget: &'a Budget,
    pub incumbent: &'a Incumbent<Solution>,
}

impl<'a> Task<'a> {
    /// Gives the incumbent a bound and a first fit, or refutes it if a label has nowhere to go.
    pub fn start(
        instance: &'a Instance,
        options: &Options,
        budget: &'a Budget,
        incumbent: &'a Incumbent<Solution>,
    ) -> Option<Self> {
        let objective = options.objective;
        incumbent.tighten(instance.value(Worth::total(&instance.worth)));
        let board = match &instance.layout {
            Layout::Boxes(boxes) => Some(Board::new(
                Item::all(boxes, options.model, instance.step_cost),
                &instance.worth,
                objective,
            )),
            Layout::Graph { .. } => None,
        };
        let task = Self { instance, objective, board, budget, incumbent };
        let (solution, value) = match &task.board {
            Some(board) => {
                let is_needed = |point: usize| {
                    objective == Objective::ConflictFree || instance.worth[point].is_required
                };
                let homeless = board
                    .items
                    .iter()
                    .positions(|item| item.tracks.is_empty())
                    .filter(|&point| is_needed(point))
                    .collect_vec();
                if !homeless.is_empty() {
                    let reason = format!(
                        "the frame and the obstacles leave no place for the label of {}",
                        listed("point", &homeless)
                    );
                    incumbent.refute(Infeasibility::new(reason, homeless));
                    return None;
                }
                task.finish_spots(board, board.first_fit())
            }
            None => {
                let graph = task.graph().ok()??;
                task.finish_positions(&graph, &graph.first_fit())
            }
        };
        if let Some(value) = value {
            incumbent.offer(solution, instance.value(value));
        }
        Some(task)
    }

    /// Gives the incumbent the packing bound, and tells whether it is that which ends the search.
    pub fn is_settled_by_packing(&self) -> bool {
        let Some(board) = self.board.as_ref().filter(|_| !self.incumbent.is_settled()) else {
            return false;
        };
        self.incumbent
            .tighten(self.instance.value(packing::bound(&board.items, &self.instance.worth)));
        self.incumbent.is_settled()
    }

    pub fn slides(&self) -> bool {
        self.board.iter().flat_map(|board| &board.items).any(|item| item.model.slides())
    }

    /// Runs `method` on the components of the conflict graph.
    pub fn with_graph(
        &self,
        reductions: Reductions,
        method: impl FnOnce(&Parts<'_, ConflictGraph>) -> Result<(), SolveError>,
    ) -> Result<(), SolveError> {
        let Some(graph) = self.graph()? else { return Ok(()) };
        let split = graph.split(reductions, self.budget);
        let offset = split.fixed.iter().flatten().map(|&candidate| graph.gain(candidate)).sum();
        let finish = |choices: Choices<ConflictGraph>| match &self.board {
            None => self.finish_positions(&graph, &choices),
            Some(board) => {
                let track = |point: usize, candidate: usize| {
                    board.items[point].tracks[candidate - graph.candidates(point).start]
                };
                let spots = choices
                    .iter()
                    .enumerate()
                    .map(|(point, choice)| choice.map(|candidate| track(point, candidate)));
                self.finish_spots(
                    board,
                    spots.map(|track| track.map(|track| track.spot(track.least))).collect(),
                )
            }
        };
        method(&Parts::new(self, split, offset, &|choices| with_value(finish(choices))))
    }

    /// Runs `method` on the groups of labels that can meet.
    pub fn with_sliders(
        &self,
        reduces: bool,
        method: impl FnOnce(&Parts<'_, Sliders>) -> Result<(), SolveError>,
    ) -> Result<(), SolveError> {
        let Some(board) = &self.board else { return Ok(()) };
        let Some(sliders) =
            Sliders::of_board(board, &self.instance.worth, self.instance.step_cost, self.budget)?
        else {
            return Ok(());
        };
        let split = sliders.split(reduces, self.budget);
        let offset = split
            .fixed
            .iter()
            .zip(&self.instance.worth)
            .filter_map(|(spot, worth)| worth.gain(true, (*spot)?.cost))
            .sum();
        method(&Parts::new(self, split, offset, &|spots| {
            with_value(self.finish_spots(board, spots))
        }))
    }

    fn graph(&self) -> Result<Option<ConflictGraph>, SolveError> {
        match (&self.board, &self.instance.layout) {
            (Some(board), _) => {
                ConflictGraph::of_board(board, self.instance, self.objective, self.budget)
            }
            (None, Layout::Graph { positions, neighbours }) => Ok(Some(ConflictGraph::of_lists(
                *positions,
                neighbours,
                &self.instance.worth,
                self.objective,
            ))),
            (None, Layout::Boxes(_)) => Ok(None),
        }
    }

    fn finish_spots(&self, board: &Board<'_>, mut spots: Spots) -> (Solution, Option<i64>) {
        board.polish(&mut spots);
        let Layout::Boxes(boxes) = &self.instance.layout else {
            unreachable!("only boxes have a board")
        };
        let label =
            |[x, y]: [i128; 2]| Label::Box { x: boxes.grid.decimal(x), y: boxes.grid.decimal(y) };
        (
            Solution {
                labels: spots.iter().map(|spot| spot.map(|spot| label(spot.corner))).collect(),
                scale: None,
            },
            board.value(&spots),
        )
    }

    fn finish_positions(
        &self,
        graph: &ConflictGraph,
        choices: &Choices<ConflictGraph>,
    ) -> (Solution, Option<i64>) {
        let label = |candidate: usize| {
            Label::Position(candidate - graph.candidates(graph.point_of(candidate)).start)
        };
        (
            Solution {
                labels: choices.iter().map(|choice| choice.map(label)).collect(),
                scale: None,
            },
            graph.value(choices),
        )
    }
}

fn with_value((solution, value): (Solution, Option<i64>)) -> (Solution, i64) {
    (solution, value.expect("every part has placed its required labels"))
}
