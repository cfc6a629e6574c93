//! The fastest route: rule out what parity and unmatched sides can, find any mesh, and then search the
//! model over coloured quadrangles, whose relaxation guides a SAT solver to solutions.

mod colored_model;
mod encoding;
mod obstacle;
mod region_model;
mod short_mesh;

use planopt_kernel::SolveError;

use planopt_kernel::search::{Budget, Incumbent};

pub use self::obstacle::explain;
use super::quadrangles::{Quadrangles, even_boundary};
use crate::{Instance, Solution};

pub fn search(
    instance: &Instance,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    incumbent.enter_phase("quadrangles");
    let Ok(boundary) = even_boundary(instance).map_err(|reason| incumbent.refute(reason)) else {
        return Ok(());
    };
    let listed = Quadrangles::list(instance, boundary, budget);
    let Ok(Some(mut quadrangles)) = listed.map_err(|error| incumbent.give_up(error.to_string()))
    else {
        return Ok(());
    };
    if let Err(infeasibility) = quadrangles.drop_unmatched() {
        incumbent.refute(infeasibility);
        return Ok(());
    }
    incumbent.enter_phase("first mesh");
    short_mesh::find(&quadrangles, budget, incumbent)?;
    if incumbent.is_settled() || budget.is_spent() {
        return Ok(());
    }
    incumbent.enter_phase("coloured-quadrangle model");
    match instance.region {
        Some(_) => region_model::solve(&quadrangles, budget, incumbent)?,
        None => colored_model::solve(&quadrangles, budget, incumbent)?,
    }
    if incumbent.is_refuted() {
        incumbent.refute(explain(&quadrangles, budget));
    }
    Ok(())
}
