//! The fastest route: rule out what parity and unmatched sides can, find any quadrangulation by
//! SAT, and then the best by the coloured-quadrangle model.

mod colored_model;
mod first_mesh;

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Color, SideTable, for_each_empty_convex_polygon, hull_boundary};
use planopt_kernel::mip::Tiling;
use planopt_kernel::search::{Budget, Incumbent, Infeasibility};

use crate::{Instance, Solution};

/// No model is built for more quadrangles than this, which takes about 2 GB.
const MAX_QUADRANGLES: usize = 1_500_000;

pub fn search(
    instance: &Instance,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    incumbent.tighten(0.0);
    incumbent.enter_phase("quadrangles");
    match candidates(instance, budget) {
        Err(infeasibility) => incumbent.refute(infeasibility),
        Ok(None) => {}
        Ok(Some((boundary, tiling))) => {
            incumbent.enter_phase("coloured-quadrangle model");
            colored_model::solve(instance, &boundary, tiling.tiles(), budget, incumbent)?;
            if incumbent.is_refuted() {
                incumbent.refute(Infeasibility::new(
                    "no choice of empty convex quadrangles tiles the hull",
                    vec![],
                ));
            }
        }
    }
    Ok(())
}

/// The hull's boundary and the quadrangles that can be in a tiling, or `None` if there are too many
/// or the budget runs out.
fn candidates(
    instance: &Instance,
    budget: &Budget,
) -> Result<Option<(Vec<usize>, Tiling)>, Infeasibility> {
    let boundary = hull_boundary(&instance.points)
        .ok_or_else(|| Infeasibility::new("all points lie on one line", vec![]))?;
    // Every inner side belongs to two quadrangles, and every quadrangle has four sides.
    if boundary.len() % 2 == 1 {
        let reason = format!("the hull's boundary has {} points, an odd number", boundary.len());
        return Err(Infeasibility::new(reason, boundary));
    }
    let Some(table) = SideTable::new(&instance.points) else { return Ok(None) };
    let mut quadrangles = Vec::new();
    let listing = for_each_empty_convex_polygon(&table, 4, |corners| {
        if corners.len() == 4
            && corners
                .iter()
                .circular_tuple_windows()
                .all(|(&a, &b)| table.between(a, b).is_empty())
        {
            quadrangles.push(corners.to_vec());
        }
        if quadrangles.len() > MAX_QUADRANGLES || budget.is_spent() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    if listing.is_break() {
        return Ok(None);
    }
    let mut tiling = Tiling::new(vec![boundary.clone()], quadrangles);
    tiling.drop_unmatched().map_err(|(a, b)| {
        let reason = format!(
            "no quadrangle on the hull's side from point {a} to point {b} can be part of a tiling"
        );
        Infeasibility::new(reason, vec![a, b])
    })?;
    Ok(Some((boundary, tiling)))
}

/// The solution with these quadrangles, and its value. A quadrangulation is connected and
/// bipartite, so it has exactly two colourings, and they flip complementary sets of points.
fn solution(instance: &Instance, mut quadrangles: Vec<[usize; 4]>) -> (Solution, f64) {
    quadrangles.sort_unstable();
    let mut flipped = Vec::new();
    if let Some(given) = &instance.colors {
        let mut colors = vec![None; given.len()];
        colors[0] = Some(Color::Red);
        while colors.contains(&None) {
            for (&a, &b) in
                quadrangles.iter().flat_map(|corners| corners.iter().circular_tuple_windows())
            {
                colors[b] = colors[b].or(colors[a].map(Color::flipped));
            }
        }
        let (same, other): (Vec<_>, Vec<_>) =
            (0..given.len()).partition(|&point| colors[point] == Some(given[point]));
        flipped = if same.len() < other.len() { same } else { other };
    }
    let value = flipped.len() as f64;
    (Solution { flipped, quadrangles }, value)
}
