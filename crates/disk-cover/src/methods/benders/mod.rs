//! The logic-based Benders decomposition of Section 6.3 of Sapucaia's thesis. The master is the set cover
//! model, and the [`subproblem`] colours its solutions or cuts them off.

mod lifting;
mod presolved;
mod subproblem;

use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Problem, Row, Tuning, Verdict, ones};
use planopt_kernel::search::Incumbent;

use self::presolved::{Heuristic, Presolved};
use super::task::{BYTES_PER_COEFFICIENT, Cover, TUNING, Task};
use crate::Options;
use crate::methods::GOAL;

/// Cuts off each solution that the one search of the master meets.
pub fn solve_lazily(task: Task<'_>, options: &Options) -> Result<(), SolveError> {
    require_memory(task)?;
    // Any site may come to be in a cut, so in the model none gives way to another.
    let model = Presolved::new(task, |_| false).model(task);
    let core = Presolved::new(task, |_| true);
    let mut master = Lazy { task, options, heuristic: core.heuristic(task.budget) };
    mip::solve(model, &mut master, task.budget, task.incumbent)
}

/// Solves the master to the end, cuts off its optimum, and starts again.
pub fn solve_iteratively(task: Task<'_>, options: &Options) -> Result<(), SolveError> {
    require_memory(task)?;
    let mut cuts: Vec<Row> = Vec::new();
    while !task.is_over() {
        let mut is_free = vec![true; task.coverage.sites.len()];
        cuts.iter().flat_map(Row::variables).for_each(|site| is_free[site] = false);
        let presolved = Presolved::new(task, |site| is_free[site]);
        let mut model = presolved.model(task);
        model.add_rows(cuts.iter().cloned());

        let least = Incumbent::new(GOAL);
        // Rows are only added, so the last optimum is a bound on this one.
        least.tighten(task.incumbent.bound());
        let heuristic = presolved.heuristic(task.budget);
        let mut master =
            Master { task, cuts: &cuts, heuristic, least: &least, tried: f64::INFINITY };
        mip::solve(model, &mut master, task.budget, &least)?;
        master.pass_on();
        let Some((chosen, _)) = least.best().filter(|_| least.is_settled()) else { break };
        match subproblem::judge(task, options, &chosen) {
            Verdict::Solution(cover, _) => _ = task.offer(cover),
            Verdict::Violates(rows) => cuts.extend(rows),
            Verdict::Undecided => break,
        }
    }
    Ok(())
}

fn require_memory(task: Task<'_>) -> Result<(), SolveError> {
    task.budget.require("the master problem", task.coverage.pairs(), BYTES_PER_COEFFICIENT)
}

/// The chosen sites with colours, if they can have any.
fn colored(task: Task<'_>, chosen: &[usize]) -> Option<Cover> {
    task.color(&task.coverage.select(chosen))?.ok()
}

struct Lazy<'a> {
    task: Task<'a>,
    options: &'a Options,
    heuristic: Heuristic<'a>,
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

    fn heuristic(&mut self, _: &[f64]) -> Option<(Cover, f64)> {
        self.heuristic.below(self.task.limit(), |chosen| colored(self.task, &chosen))
    }
}

/// The master with the cuts so far, which knows nothing else of colours.
struct Master<'a> {
    task: Task<'a>,
    cuts: &'a [Row],
    heuristic: Heuristic<'a>,
    least: &'a Incumbent<Vec<usize>>,
    /// The size of the last cover that was tried for a colouring.
    tried: f64,
}

impl Master<'_> {
    /// Passes on the bound, and the best cover if it can be coloured, for a run that ends early.
    fn pass_on(&mut self) {
        self.task.incumbent.tighten(self.least.bound().min(self.least.value()));
        if let Some((chosen, size)) = self.least.best().filter(|best| best.1 < self.tried) {
            self.tried = size;
            if let Some(cover) = colored(self.task, &chosen) {
                self.task.offer(cover);
            }
        }
    }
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

    fn heuristic(&mut self, _: &[f64]) -> Option<(Vec<usize>, f64)> {
        self.pass_on();
        self.heuristic.below(self.least.value() as usize, |chosen| {
            let mut x = vec![0.0; self.task.coverage.sites.len()];
            chosen.iter().for_each(|&site| x[site] = 1.0);
            self.cuts.iter().all(|cut| cut.violation(&x) <= 0.0).then_some(chosen)
        })
    }
}
