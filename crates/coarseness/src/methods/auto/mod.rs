//! The fastest route: a partition by straight cuts, and then the question "can every island have a
//! discrepancy of d?" for rising d, put to the island model over only those islands.

mod island_model;
mod islands;
mod line_cuts;
mod places;

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent};

use self::islands::Geometry;
use self::places::Places;
use crate::{Instance, Solution};

/// The attempts at straight cuts before the model, and at most beside it or in its place.
const FIRST_ATTEMPTS: usize = 200;
const LATER_ATTEMPTS: usize = 10_000_000;

pub fn search(
    instance: &Instance,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let places = Places::new(instance);
    let (whole, value) = places.solution(&[(0..places.points().len()).collect()]);
    incumbent.offer(whole, value);
    incumbent.tighten(places.counting_bound() as f64);

    incumbent.enter_phase("straight cuts");
    line_cuts::improve(&places, FIRST_ATTEMPTS, budget, incumbent);
    let keep_cutting =
        |budget: &Budget| line_cuts::improve(&places, LATER_ATTEMPTS, budget, incumbent);
    budget.with_helpers(keep_cutting, |budget| {
        incumbent.enter_phase("island model");
        prove(&places, budget, incumbent)?;
        incumbent.enter_phase("straight cuts");
        keep_cutting(budget);
        Ok(())
    })
}

/// Raises the target until no partition reaches it. Gives up if there are too many islands.
fn prove(
    places: &Places<'_>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let Some(geometry) = Geometry::new(places) else { return Ok(()) };
    while !incumbent.is_settled() {
        let target = incumbent.value() as i64 + 1;
        let Some(islands) = geometry.islands(target, budget) else { break };
        let found = Incumbent::new(Goal::FEWEST);
        found.tighten(0.0);
        island_model::solve(places.points(), &islands, budget, &found)?;
        if let Some((groups, _)) = found.best() {
            let (solution, value) = places.solution(&groups);
            incumbent.offer(solution, value);
        } else if found.is_refuted() {
            incumbent.tighten((target - 1) as f64);
        } else {
            break;
        }
    }
    Ok(())
}
