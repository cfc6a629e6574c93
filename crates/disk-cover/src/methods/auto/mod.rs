//! The fastest route: for each group of disks that can interfere, local search for a coloured
//! cover, then the least cover without colours as a bound, and colouring cuts only if a gap is left.

mod coloring;
mod cover_model;
mod coverage;
mod cuts;
mod feasibility;
mod local_search;

use itertools::Itertools;
use planopt_cli::wording::counted;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent, Infeasibility, solve_parts};

use self::coverage::Coverage;
use self::local_search::LocalSearch;
use crate::{Choice, GOAL, Instance, Options, Solution};

/// The steps of local search for each point of a part, before its first model.
const FIRST_STEPS: usize = 20;

/// The chosen disks of one part, by their numbers in the instance.
type Cover = Vec<Choice>;

pub fn search(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    incumbent.tighten(1.0);
    incumbent.enter_phase("reductions");
    let Some(coverage) = Coverage::new(instance, budget) else { return Ok(()) };
    let uncovered = coverage.uncovered();
    if let [first, ..] = uncovered[..] {
        let reason = match uncovered.len() {
            1 => format!("point {first} lies in no disk"),
            count => {
                format!("{} lie in no disk, the first being point {first}", counted(count, "point"))
            }
        };
        incumbent.refute(Infeasibility::new(reason, uncovered));
        return Ok(());
    }
    let components = coverage.without_dominated_points(budget).components();
    // More colours than disks are of no use.
    let colors = |component: &Coverage| options.colors.get().min(component.disks.len());

    incumbent.enter_phase("local search");
    let start = |component: &Coverage| {
        let part = Incumbent::new(GOAL);
        part.tighten(component.packing_bound() as f64);
        LocalSearch::new(component, colors(component), budget)
            .run(2 * component.points.len(), &part);
        part
    };
    let parts = components.iter().map(start).collect_vec();
    incumbent.enter_phase("cover model");
    solve_parts(
        &parts,
        (incumbent, |sum| sum),
        budget,
        |part| components[part].disks.len(),
        |part, budget| {
            solve_component(&components[part], colors(&components[part]), budget, &parts[part])
        },
        |covers| {
            let chosen = covers.iter().flatten().copied().sorted_unstable().collect_vec();
            let value = chosen.len() as f64;
            (Solution { chosen }, value)
        },
    )
}

fn solve_component(
    coverage: &Coverage,
    colors: usize,
    budget: &Budget,
    incumbent: &Incumbent<Cover>,
) -> Result<(), SolveError> {
    let keep_searching =
        |budget: &Budget| LocalSearch::new(coverage, colors, budget).run(usize::MAX, incumbent);
    let has_helpers = budget.threads() > 1;
    budget.with_helpers(keep_searching, |budget| {
        let mut search = LocalSearch::new(coverage, colors, budget);
        search.run(FIRST_STEPS * coverage.points.len(), incumbent);
        if incumbent.best().is_none() {
            feasibility::decide(coverage, colors, budget, incumbent);
        }
        // Without a thread of its own, local search takes turns with the models.
        let steps = if has_helpers { 0 } else { coverage.points.len() };
        let interlude = &mut || search.run(steps, incumbent);
        cover_model::bound_without_colors(coverage, colors, interlude, budget, incumbent)?;
        (0..10 * FIRST_STEPS).for_each(|_| interlude());
        cover_model::solve(coverage, colors, interlude, budget, incumbent)
    })
}
