//! From an instance to independent parts, and from their choices back to a solution.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent, Infeasibility, solve_parts};

use super::board::{Board, Spots};
use super::graph::{ConflictGraph, Reductions};
use super::packing;
use super::part::{Choices, Part};
use super::sliders::Sliders;
use super::tracks::Item;
use crate::instance::{Layout, Worth};
use crate::report::named;
use crate::{Instance, Label, Objective, Options, Solution};

/// The sweeps of the annealing run that every part starts with.
const FIRST_SWEEPS: usize = 10;

pub struct Task<'a> {
    instance: &'a Instance,
    objective: Objective,
    /// `None` for a conflict graph.
    board: Option<Board<'a>>,
    budget: &'a Budget,
    incumbent: &'a Incumbent<Solution>,
}

/// A part cut from a whole, and the whole's number for each of its points.
pub struct Piece<P> {
    pub part: P,
    pub points: Vec<usize>,
}

/// The labels that reductions have decided, and the components that are left.
pub struct Split<P: Part> {
    pub fixed: Choices<P>,
    pub pieces: Vec<Piece<P>>,
}

/// Components with their incumbents, which report to the whole instance's.
pub struct Parts<'a, P: Part> {
    task: &'a Task<'a>,
    split: Split<P>,
    /// What the fixed labels are worth.
    offset: i64,
    incumbents: Vec<Incumbent<Choices<P>>>,
    finish: &'a dyn Fn(Choices<P>) -> (Solution, i64),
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
                        named(&homeless)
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

impl<'a, P: Part> Parts<'a, P> {
    fn new(
        task: &'a Task<'a>,
        split: Split<P>,
        offset: i64,
        finish: &'a dyn Fn(Choices<P>) -> (Solution, i64),
    ) -> Self {
        let incumbents = split.pieces.iter().map(|_| Incumbent::new(Goal::MOST)).collect_vec();
        for (Piece { part, .. }, incumbent) in split.pieces.iter().zip(&incumbents) {
            incumbent.tighten(Worth::total(part.worth()) as f64);
        }
        task.budget.map(incumbents.len(), |index| {
            let part = &split.pieces[index].part;
            part.offer(
                part.anneal(FIRST_SWEEPS, &mut task.budget.random(), task.budget),
                &incumbents[index],
            );
        });
        task.incumbent.enter_phase("components");
        Self { task, split, offset, incumbents, finish }
    }

    pub fn count(&self) -> usize {
        self.incumbents.len()
    }

    pub fn part(&self, index: usize) -> &P {
        &self.split.pieces[index].part
    }

    pub fn budget(&self) -> &Budget {
        self.task.budget
    }

    pub fn is_over(&self) -> bool {
        self.task.budget.is_spent()
            || self.task.incumbent.is_settled()
            || self.incumbents.iter().all(Incumbent::is_settled)
    }

    /// Calls `solve` for each part that is not settled.
    pub fn solve_each(
        &self,
        solve: impl Fn(&P, &Budget, &Incumbent<Choices<P>>) -> Result<(), SolveError> + Sync,
    ) -> Result<(), SolveError> {
        let pieces = &self.split.pieces;
        self.solve_numbered(|index, budget, incumbent| {
            solve(&pieces[index].part, budget, incumbent)
        })
    }

    /// The same, by the part's number. A part that is refuted names its own points.
    pub fn solve_numbered(
        &self,
        solve: impl Fn(usize, &Budget, &Incumbent<Choices<P>>) -> Result<(), SolveError> + Sync,
    ) -> Result<(), SolveError> {
        let (Split { fixed, pieces }, instance, incumbents) =
            (&self.split, self.task.instance, &self.incumbents);
        let solve = |index: usize, budget: &Budget| {
            solve(index, budget, &incumbents[index])?;
            if let Some(infeasibility) = incumbents[index]
                .is_refuted()
                .then(|| incumbents[index].outcome())
                .transpose()?
                .and_then(|outcome| outcome.infeasibility)
            {
                let Piece { part, points } = &pieces[index];
                let required = part.worth().iter().positions(|worth| worth.is_required);
                let culprits = if infeasibility.points.is_empty() {
                    required.collect()
                } else {
                    infeasibility.points
                };
                let culprits =
                    culprits.into_iter().map(|point| points[point]).sorted_unstable().collect_vec();
                incumbents[index].refute(Infeasibility::new(
                    format!(
                        "the labels of {} cannot all be placed free of overlap",
                        named(&culprits)
                    ),
                    culprits,
                ));
            }
            Ok(())
        };
        let assemble = |best: &[Choices<P>]| {
            let mut choices = fixed.clone();
            for (Piece { part, points }, local) in pieces.iter().zip(best) {
                points.iter().zip(local).for_each(|(&point, choice)| {
                    choices[point] = choice.map(|choice| part.lift(choice))
                });
            }
            let (solution, value) = (self.finish)(choices);
            (solution, instance.value(value))
        };
        let from_sum =
            |sum: f64| if sum.is_finite() { instance.value(self.offset + sum as i64) } else { sum };
        let size = |index: usize| pieces[index].points.len();
        solve_parts(
            incumbents,
            (self.task.incumbent, from_sum),
            self.task.budget,
            size,
            solve,
            assemble,
        )
    }
}
