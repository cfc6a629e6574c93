//! The independent parts of a task, and from their choices back to one solution.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent, solve_parts};

use super::part::{Choices, Part};
use super::reasons;
use super::split::{Piece, Split};
use super::task::Task;
use crate::Solution;
use crate::instance::Worth;

/// The sweeps of the annealing run that every part starts with.
const FIRST_SWEEPS: usize = 10;

/// Makes a solution of the whole's choices, with its value unless a required label is not free.
type Finish<'a, P> = Box<dyn Fn(Choices<P>) -> (Solution, Option<i64>) + 'a>;

/// Components with their incumbents, which report to the whole instance's.
pub struct Parts<'a, P: Part> {
    task: &'a Task<'a>,
    split: Split<P>,
    incumbents: Vec<Incumbent<Choices<P>>>,
    finish: Finish<'a, P>,
}

impl<'a, P: Part> Parts<'a, P> {
    pub fn new(task: &'a Task<'a>, split: Split<P>, finish: Finish<'a, P>) -> Self {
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
        Self { task, split, incumbents, finish }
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
        let Self { task, split, incumbents, finish } = self;
        let pieces = &split.pieces;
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
                incumbents[index].refute(reasons::no_room(culprits));
            }
            Ok(())
        };
        let assemble = |best: &[Choices<P>]| {
            let (solution, value) = finish(split.join(best));
            (
                solution,
                task.instance.value(value.expect("every part has placed its required labels")),
            )
        };
        let from_sum = |sum: f64| {
            if sum.is_finite() { task.instance.value(split.offset + sum as i64) } else { sum }
        };
        let size = |index: usize| pieces[index].points.len();
        solve_parts(incumbents, (task.incumbent, from_sum), task.budget, size, solve, assemble)
    }
}
