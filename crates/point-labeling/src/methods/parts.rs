//! The independent parts of a task, and from their choices back to one solution.

use itertools::Itertools;
use planopt_cli::wording::listed;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent, Infeasibility, solve_parts};

use super::part::{Choices, Part};
use super::task::Task;
use crate::Solution;
use crate::instance::Worth;

/// The sweeps of the annealing run that every part starts with.
const FIRST_SWEEPS: usize = 10;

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

impl<'a, P: Part> Parts<'a, P> {
    pub fn new(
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
                        listed("point", &culprits)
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
