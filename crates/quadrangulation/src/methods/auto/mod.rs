//! The fastest route: rule out what parity and unmatched sides can, find any mesh, and then search the
//! model over coloured quadrangles, whose relaxation guides a SAT solver to solutions. If the quadrangles
//! are too many to list, a mesh is looked for among the [short ones](large).

mod colored_model;
mod encoding;
mod large;
mod obstacle;
mod region_model;
mod short_mesh;

use planopt_kernel::SolveError;
use planopt_kernel::geometry::one_walk;
use planopt_kernel::mip::Ledger;
use planopt_kernel::search::{Budget, Incumbent};

pub use self::obstacle::explain;
use super::GOAL;
use super::quadrangles::{Quadrangles, even_boundary};
use crate::{Instance, Solution};

/// Any four points in convex position are a quadrangle, and all meshes need the same flips. So beyond this many
/// the list is not worth its time.
const MAX_LISTED_CONVEX: usize = 24;

pub fn search(
    instance: &Instance,
    ledger: Option<&Ledger>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    incumbent.enter_phase("quadrangles");
    let reason = match even_boundary(instance) {
        Ok(boundary) => return search_within(instance, boundary, ledger, budget, incumbent),
        Err(reason) => reason,
    };
    incumbent.refute(reason);
    match (ledger, &instance.region) {
        // The checker counts the whole boundary, so two odd parts take the search.
        (Some(ledger), Some(region))
            if instance.colors.is_none() && region.boundary().len().is_multiple_of(2) =>
        {
            let boundary = one_walk(region.boundary(), instance.points.len());
            search_within(instance, boundary, Some(ledger), budget, &Incumbent::new(GOAL))?;
        }
        (Some(ledger), _) => ledger.count(instance.point_count(), f64::INFINITY),
        (None, _) => {}
    }
    Ok(())
}

fn search_within(
    instance: &Instance,
    boundary: Vec<usize>,
    ledger: Option<&Ledger>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let is_round = instance.points.len() > MAX_LISTED_CONVEX && large::is_convex(instance);
    let mut quadrangles = match (!is_round).then(|| Quadrangles::list(instance, boundary, budget)) {
        Some(Ok(Some(quadrangles))) => quadrangles,
        Some(Ok(None)) => return Ok(()),
        None | Some(Err(_)) => {
            if let Some(ledger) = ledger {
                ledger.count(instance.point_count(), large::least_flips(instance));
                ledger.give_up("the quadrangles are too many for a proof");
            }
            large::search(instance, budget, incumbent);
            return Ok(());
        }
    };
    let matched = quadrangles.drop_unmatched();
    ledger.inspect(|ledger| ledger.drop_unmatched(matched.is_err()));
    if let Err(infeasibility) = matched {
        incumbent.refute(infeasibility);
        return Ok(());
    }
    incumbent.enter_phase("first mesh");
    short_mesh::find(&quadrangles, budget, incumbent)?;
    if incumbent.is_settled() || budget.is_spent() {
        return Ok(());
    }
    incumbent.enter_phase("coloured-quadrangle model");
    // A certificate knows of colours only where the instance has them.
    if instance.region.is_some() || ledger.is_some() && instance.colors.is_none() {
        region_model::solve(&quadrangles, ledger, budget, incumbent)?;
    } else {
        colored_model::solve(&quadrangles, ledger, budget, incumbent)?;
    }
    if incumbent.is_refuted() {
        incumbent.refute(explain(&quadrangles, budget));
    }
    Ok(())
}
