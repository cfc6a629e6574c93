//! The logic-based Benders decomposition of Section 6.3 of Sapucaia's thesis. The master is the set cover
//! model, and the [`subproblem`] colours its solutions or cuts them off.

mod lifting;
mod subproblem;

use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Model, Problem, Tuning, Verdict, ones};
use planopt_kernel::search::Incumbent;

use super::task::{BYTES_PER_COEFFICIENT, Cover, TUNING, Task, cover_model};
use crate::Options;
use crate::methods::GOAL;

/// Cuts off each solution that the one search of the master meets.
pub fn solve_lazily(task: Task<'_>, options: &Options) -> Result<(), SolveError> {
    mip::branch_and_cut(&master(task)?, &mut Lazy { task, options }, task.budget, task.incumbent)
}

/// Solves the master to the end, cuts off its optimum, and starts again.
pub fn solve_iteratively(task: Task<'_>, options: &Options) -> Result<(), SolveError> {
    let mut model = master(task)?;
    while !task.is_over() {
        let least = Incumbent::new(GOAL);
        // Rows are only added, so the last optimum is a bound on this one.
        least.tighten(task.incumbent.bound());
        mip::branch_and_cut(
            &model,
            &mut Master { task, least: &least, tried: f64::INFINITY },
            task.budget,
            &least,
        )?;
        task.incumbent.tighten(least.bound());
        let Some((x, _)) = least.best().filter(|_| least.is_settled()) else { break };
        match subproblem::judge(task, options, &x) {
            Verdict::Solution(cover, _) => _ = task.offer(cover),
            Verdict::Violates(rows) => model.add_rows(rows),
            Verdict::Undecided => break,
        }
    }
    Ok(())
}

fn master(task: Task<'_>) -> Result<Model, SolveError> {
    task.budget.require("the master problem", task.coverage.pairs(), BYTES_PER_COEFFICIENT)?;
    Ok(cover_model(task.coverage))
}

struct Lazy<'a> {
    task: Task<'a>,
    options: &'a Options,
}

impl Problem for Lazy<'_> {
    type Solution = Cover;

    const HAS_LAZY_ROWS: bool = true;

    fn tuning(&self) -> Tuning {
        TUNING
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Cover> {
        subproblem::judge(self.task, self.options, &ones(x))
    }
}

/// The master with the cuts so far, which knows nothing else of colours.
struct Master<'a> {
    task: Task<'a>,
    least: &'a Incumbent<Vec<usize>>,
    /// The size of the last cover that was tried for a colouring.
    tried: f64,
}

impl Problem for Master<'_> {
    type Solution = Vec<usize>;

    const HAS_LAZY_ROWS: bool = false;

    fn tuning(&self) -> Tuning {
        TUNING
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Vec<usize>> {
        Verdict::Solution(ones(x), x.iter().sum())
    }

    /// Passes on the bound, and the best cover if it can be coloured, for a run that ends early.
    fn heuristic(&mut self, _: &[f64]) -> Option<(Vec<usize>, f64)> {
        let (task, best) = (self.task, self.least.best());
        task.incumbent.tighten(self.least.bound().min(self.least.value()));
        let (chosen, _) = best.filter(|best| best.1 < self.tried)?;
        self.tried = chosen.len() as f64;
        task.offer(task.color(&task.coverage.select(&chosen))?.ok()?);
        None
    }
}
