//! Model (6.1) of Sapucaia's thesis: one variable for each site and colour. Each need is served, and of the
//! sites over any one place of the plane at most one has each colour.
//!
//! Those rows come from the convex faces of the arrangement (Sections 6.2.2 to 6.2.4), or are added as
//! they are violated (Section 6.2.5).

mod faces;
mod helpers;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::graph::pairs;
use planopt_kernel::mip::{self, Complete, Model, Problem, Row, Tuning, Verdict, ones};
use planopt_kernel::search::Rounds;

pub use self::helpers::Helper;
use super::site::{Site, conflicts};
use super::task::{BYTES_PER_COEFFICIENT, Cover, TUNING, Task};

/// Solves the model with all its rows.
pub fn solve_by_faces(task: Task<'_>) -> Result<(), SolveError> {
    let Some(stacks) = faces::stacks(&task.coverage.sites, task.budget)? else { return Ok(()) };
    let mut model = model(task, stacks.iter().map(Vec::len).sum())?;
    model.add_rows(stacks.iter().flat_map(|stack| one_of_each_color(stack, task.colors)));
    mip::branch_and_cut(
        &model,
        &mut Complete(TUNING, |x: &[f64]| solution(task, x)),
        task.budget,
        task.incumbent,
    )
}

/// Solves it with lazy colouring constraints, and perhaps a heuristic.
pub fn solve_lazily(task: Task<'_>, helper: Option<Helper>) -> Result<(), SolveError> {
    Lazy::new(task, helper).solve()
}

/// The model without its colouring constraints, which will have `further` coefficients for each colour.
fn model(task: Task<'_>, further: usize) -> Result<Model, SolveError> {
    let Task { coverage, colors, .. } = task;
    let size = (coverage.pairs() + 3 * coverage.sites.len() + further).saturating_mul(colors);
    task.budget.require("the model with colours", size, BYTES_PER_COEFFICIENT)?;
    let mut model = Model::default();
    for (site, color) in coverage.sites.iter().cartesian_product(0..colors) {
        let variable = model.add_variable(1.0);
        if !site.allows(color) {
            model.fix(variable, false);
        }
    }
    let served = |sites: &Vec<u32>| {
        let variables = sites.iter().cartesian_product(0..colors);
        Row::at_least(Row::sum(variables.map(|(&site, color)| site as usize * colors + color)), 1.0)
    };
    model.add_rows(coverage.over.iter().map(served));
    // The colours can be renamed so that each is used as often as the next, unless one is fixed.
    if coverage.sites.iter().all(|site| site.fixed_color.is_none()) {
        let ordered = |color: usize| {
            let terms = |site| [(site * colors + color - 1, 1.0), (site * colors + color, -1.0)];
            Row::at_least((0..coverage.sites.len()).flat_map(terms), 0.0)
        };
        model.add_rows((1..colors).map(ordered));
    }
    Ok(model)
}

/// The rows for sites that share a place.
fn one_of_each_color(stack: &[usize], colors: usize) -> impl Iterator<Item = Row> {
    let row = move |color| Row::at_most(Row::sum(stack.iter().map(|s| s * colors + color)), 1.0);
    (0..colors).map(row)
}

/// The sites that hold the point (6.5) between two that meet.
fn stack_between(sites: &[Site], a: usize, b: usize) -> Vec<usize> {
    let (a, b) = (&sites[a], &sites[b]);
    let holds =
        |site: &Site| site.meets(a) && site.meets(b) && site.disk.contains_between(a.disk, b.disk);
    sites.iter().positions(holds).collect()
}

/// The sites of a 0/1 point, each with the first of its colours.
fn chosen(x: &[f64], colors: usize) -> Vec<(usize, usize)> {
    let all = ones(x).into_iter().map(|variable| (variable / colors, variable % colors));
    all.dedup_by(|a, b| a.0 == b.0).collect()
}

fn solution(task: Task<'_>, x: &[f64]) -> (Cover, f64) {
    let colored = |(site, color): (usize, usize)| task.coverage.sites[site].colored(color);
    let cover = chosen(x, task.colors).into_iter().map(colored).collect_vec();
    let value = cover.len() as f64;
    (cover, value)
}

struct Lazy<'a> {
    task: Task<'a>,
    helper: Option<Helper>,
    /// How often the helper could have run.
    occasions: usize,
    /// Counts the linear programs.
    rounds: Option<&'a Rounds>,
}

impl<'a> Lazy<'a> {
    fn new(task: Task<'a>, helper: Option<Helper>) -> Self {
        Self { task, helper, occasions: 0, rounds: None }
    }

    fn solve(mut self) -> Result<(), SolveError> {
        let task = self.task;
        mip::branch_and_cut(&model(task, 0)?, &mut self, task.budget, task.incumbent)
    }

    /// Whether `helper` runs now: at first every time, and then ever more rarely.
    fn is_due(&mut self, helper: Helper) -> bool {
        self.occasions += usize::from(self.helper == Some(helper));
        self.helper == Some(helper) && self.occasions.isqrt().pow(2) == self.occasions
    }
}

impl Problem for Lazy<'_> {
    type Solution = Cover;

    const HAS_LAZY_ROWS: bool = true;

    fn tuning(&self) -> Tuning {
        TUNING
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Cover> {
        let Task { coverage, colors, .. } = self.task;
        let (sites, given): (Vec<usize>, Vec<usize>) = chosen(x, colors).into_iter().unzip();
        let meeting = conflicts(&coverage.select(&sites));
        let clashes = pairs(&meeting).filter(|&(a, b)| given[a] == given[b]);
        let clashes = clashes.map(|(a, b)| [sites[a], sites[b]]).collect_vec();
        if clashes.is_empty() {
            let (cover, value) = solution(self.task, x);
            return Verdict::Solution(cover, value);
        }
        // The covers that SCIP's own heuristics propose can clash everywhere.
        if sites.len() < self.task.limit() && self.is_due(Helper::Repair) {
            helpers::repair(self.task, &sites, clashes.as_flattened());
        }
        let stacks =
            clashes.iter().take(sites.len()).map(|&[a, b]| stack_between(&coverage.sites, a, b));
        let stacks = stacks.unique().collect_vec();
        Verdict::Violates(
            stacks.iter().flat_map(|stack| one_of_each_color(stack, colors)).collect(),
        )
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(Cover, f64)> {
        self.rounds.inspect(|rounds| rounds.count());
        if self.is_due(Helper::Relax) {
            helpers::relax(self.task, x);
        }
        None
    }
}
