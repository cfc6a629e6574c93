//! The methods, and the choice between them.

mod annealing;
mod auto;
mod board;
mod constraint_graph;
mod graph;
mod lagrangean;
mod memory;
mod mncflp;
mod packing;
mod part;
mod parts;
mod proof;
mod size;
mod sliders;
mod task;
mod tracks;

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};

use self::graph::Reductions;
use self::task::Task;
use crate::instance::Layout;
use crate::{Instance, LabelModel, Method, Objective, Options, Solution};

pub fn goal(instance: &Instance, options: &Options) -> Goal {
    let is_whole = options.objective != Objective::Size && instance.value(1) == 1.0;
    if is_whole { Goal::MOST } else { Goal::LONGEST }
}

/// Solves an instance, as far as the budget allows.
///
/// # Errors
/// If the method or the objective does not serve the instance, the method does not fit in memory, or
/// the search itself fails. Running out of time is no error.
pub fn solve(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
) -> Result<Outcome<Solution>, SolveError> {
    let incumbent = Incumbent::new(goal(instance, options));
    search(instance, options, budget, &incumbent)?;
    incumbent.outcome()
}

/// [`solve`], into an incumbent that the command line can watch.
pub fn search(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    require_variant(instance, options)?;
    if options.objective == Objective::Size {
        return size::search(instance, options, budget, incumbent);
    }
    let Some(task) = Task::start(instance, options, budget, incumbent) else { return Ok(()) };
    incumbent.enter_phase("reductions");
    match options.method {
        Method::Greedy => Ok(()),
        Method::ConstraintGraph => task.with_sliders(false, constraint_graph::solve_all),
        Method::Auto => auto::search(&task),
        Method::Annealing if task.slides() => task.with_sliders(false, annealing::anneal_all),
        Method::Annealing => task.with_graph(Reductions::None, annealing::anneal_all),
        Method::Mncflp => {
            task.with_graph(Reductions::Wagner, |parts| parts.solve_each(mncflp::solve_plain))
        }
        Method::MncflpStrong => {
            task.with_graph(Reductions::Wagner, |parts| parts.solve_each(mncflp::solve_strong))
        }
        Method::Lagrangean => {
            task.with_graph(Reductions::Wagner, |parts| parts.solve_each(lagrangean::solve))
        }
    }
}

fn require_variant(instance: &Instance, options: &Options) -> Result<(), SolveError> {
    let (is_graph, models) = match &instance.layout {
        Layout::Graph { .. } => (true, Vec::new()),
        Layout::Boxes(boxes) => (
            false,
            boxes.features.iter().map(|feature| feature.model.unwrap_or(options.model)).collect(),
        ),
    };
    let is_conflict_free = options.objective == Objective::ConflictFree;
    let cause = match options.method {
        _ if is_graph && options.objective == Objective::Size => {
            "a conflict graph has no sizes to scale"
        }
        _ if is_conflict_free && models.iter().any(|model| model.slides()) => {
            "--objective conflict-free needs a position model: 1p, 2p, 4p or 8p"
        }
        Method::ConstraintGraph
            if is_graph || is_conflict_free || models.contains(&LabelModel::EightPosition) =>
        {
            "this method serves --objective most and size, for boxes in every model but 8p"
        }
        Method::Mncflp | Method::MncflpStrong | Method::Lagrangean if !is_conflict_free => {
            "this method serves only --objective conflict-free"
        }
        _ => return Ok(()),
    };
    Err(SolveError::Unsupported(cause.into()))
}
