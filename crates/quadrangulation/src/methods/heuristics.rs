//! The heuristics of Section 4.4 of Sapucaia's thesis: the set-partition model over a few quadrangles.
//!
//! That those tile nothing says nothing about the others, so a heuristic never reports infeasibility.

use std::collections::HashMap;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{
    Edge, edges_of, greedy_triangulation, rank_of, triangulate, triangulation_edges,
};
use planopt_kernel::search::{Budget, Incumbent};

use super::quadrangles::{Quadrangles, even_boundary};
use super::set_partition::SetPartition;
use crate::{Instance, Solution};

/// Which quadrangles are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// Those in the relaxation's support, in those colourings.
    Quadrangles,
    /// Those whose edges all belong to one in the support.
    Edges,
    /// Those within the triangulation that takes the relaxation's edges by falling value.
    Greedy { flips: bool },
    /// Those within the Delaunay triangulation.
    Delaunay { flips: bool },
}

pub fn solve(
    instance: &Instance,
    choice: Choice,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let Ok(boundary) =
        even_boundary(instance).map_err(|obstacle| incumbent.give_up(obstacle.reason))
    else {
        return Ok(());
    };
    let Some(quadrangles) = &Quadrangles::list(instance, boundary, budget)? else { return Ok(()) };
    let x = match choice {
        Choice::Delaunay { .. } => Vec::new(),
        _ => {
            incumbent.enter_phase("relaxation");
            let Some(x) = SetPartition::whole(quadrangles).relax(budget, incumbent)? else {
                if !budget.is_spent() {
                    incumbent.give_up("the relaxation has no solution");
                }
                return Ok(());
            };
            x
        }
    };
    incumbent.enter_phase("restricted model");
    let restricted = Incumbent::new(crate::methods::GOAL);
    SetPartition { quadrangles, columns: columns(quadrangles, choice, &x) }
        .solve(budget, &restricted)?;
    if let Some((solution, flips)) = restricted.best() {
        incumbent.offer(solution, flips);
    } else if restricted.is_refuted() {
        incumbent.give_up("the quadrangles that this heuristic keeps do not tile the hull");
    }
    Ok(())
}

/// The coloured quadrangles that are kept for the relaxation's point `x`.
fn columns(
    Quadrangles { table, all, .. }: &Quadrangles<'_>,
    choice: Choice,
    x: &[f64],
) -> Vec<usize> {
    let support = x.iter().positions(|&x| rank_of(x) < 0).collect_vec();
    let shares = support
        .iter()
        .flat_map(|&column| edges_of(&all[column / 2]).map(move |edge| (edge, x[column])));
    let values: HashMap<Edge, f64> = shares.into_grouping_map().sum();
    let edges = match choice {
        Choice::Quadrangles => return support,
        Choice::Edges => values.into_keys().sorted_unstable().collect(),
        Choice::Greedy { flips } => {
            let rank = |edge| rank_of(values.get(&edge).copied().unwrap_or(0.0));
            triangulation_edges(table, &greedy_triangulation(table, rank), flips)
        }
        Choice::Delaunay { flips } => {
            triangulation_edges(table, &triangulate(table.points()), flips)
        }
    };
    let is_within =
        |corners: &Vec<usize>| edges_of(corners).all(|edge| edges.binary_search(&edge).is_ok());
    all.iter().positions(is_within).flat_map(|number| [2 * number, 2 * number + 1]).collect()
}
