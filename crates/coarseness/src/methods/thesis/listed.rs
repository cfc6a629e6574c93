//! Model (5.1) with a variable for every island, and the improvements of Section 5.3.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Model, Row};
use planopt_kernel::search::{Budget, Incumbent};

use super::model::IslandModel;
use super::{Improvements, lower_the_bound};
use crate::Solution;
use crate::methods::forest::Forest;
use crate::methods::islands::{Geometry, Island};

/// The memory that an island and a crossing row take, with SCIP's copies.
const ISLAND_BYTES: usize = 12_000;
const CROSSING_BYTES: usize = 2000;

pub fn solve(
    geometry: &Geometry<'_>,
    improvements: Improvements,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    // At most one pair of edges crosses among any four points.
    budget.require("the crossing rows", geometry.points().len().pow(4) / 24, CROSSING_BYTES)?;
    let Some(islands) = list(geometry, incumbent.value() as i64, budget)? else { return Ok(()) };
    let greatest = islands.iter().map(|&island| geometry.weight(island).abs()).max();
    incumbent.tighten(greatest.unwrap_or(0) as f64);
    let problem = || IslandModel::new(geometry, improvements.least_discrepancy, incumbent);
    if improvements.upper_bound {
        let relax = || {
            mip::solve_relaxation(model(&problem(), &islands), &mut problem(), budget, incumbent)
                .map(drop)
        };
        lower_the_bound(relax, budget, incumbent)?;
    }
    if incumbent.is_settled() || budget.is_spent() {
        return Ok(());
    }
    incumbent.enter_phase("island model");
    mip::branch_and_cut(&model(&problem(), &islands), &mut problem(), budget, incumbent)
}

/// The islands whose discrepancy is at least `least ≥ 1`. No other can be chosen. `None` if the budget runs out.
pub fn list(
    geometry: &Geometry<'_>,
    least: i64,
    budget: &Budget,
) -> Result<Option<Vec<Island>>, SolveError> {
    let Some((forest, _)) = Forest::new(geometry, &geometry.directions(), budget) else {
        return Ok(None);
    };
    let mut islands = Vec::new();
    let mut keep = |island| {
        islands.push(island);
        if budget.fits(islands.len(), ISLAND_BYTES) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    if [forest.negated(), forest]
        .iter()
        .any(|forest| forest.for_each_island(geometry, least, &mut keep).is_break())
    {
        return Err(budget.exceeded_by("the list of islands"));
    }
    Ok(Some(islands))
}

fn model(problem: &IslandModel<'_>, islands: &[Island]) -> Model {
    let mut model = problem.model();
    for &island in islands {
        let variable = model.add_column(0.0, &problem.terms(island));
        let allowing = problem.up_to(problem.discrepancy(island)).map(|z| (z, -1.0));
        model.add_rows([Row::at_most(allowing.chain([(variable, 1.0)]), 0.0)]);
    }
    problem
        .up_to(usize::MAX)
        .chain(0..problem.edges.len())
        .for_each(|variable| model.branch_first_on(variable));
    model.add_rows(problem.crossing_rows((0..problem.edges.len()).collect_vec()));
    model
}
