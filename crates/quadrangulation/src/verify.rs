//! The checker.
//!
//! With all quadrangles turned counter-clockwise, no side may occur twice in one direction, and a
//! side without a reverse must be a side of the hull. The boundaries then add up to the hull's, so
//! each place in the hull lies in exactly one quadrangle.

use std::collections::BTreeSet;

use itertools::Itertools;
use planopt_kernel::geometry::{Orientation, Segment, hull_boundary, orientation};

use crate::{Instance, Options, Solution};

/// Why a solution is rejected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Violation {
    #[error("the solution names point {0}, which the input does not have")]
    NoSuchPoint(usize),
    #[error("the quadrangle {0:?} is not strictly convex")]
    NotConvex([usize; 4]),
    #[error("two quadrangles overlap along the side {0:?}")]
    Overlap([usize; 2]),
    #[error("the side {0:?} passes through point {1}")]
    ThroughPoint([usize; 2], usize),
    #[error("the side {0:?} is inside the hull, but only one quadrangle has it")]
    Unmatched([usize; 2]),
    #[error("point {0} is the corner of no quadrangle")]
    Unused(usize),
    #[error("point {0} is flipped twice")]
    FlippedTwice(usize),
    #[error("point {0} is flipped, but the input has no colours")]
    NoColors(usize),
    #[error("after the flips, both ends of the side {0:?} have the same colour")]
    SameColor([usize; 2]),
}

/// Checks a solution, and returns its number of flips.
///
/// # Errors
/// The first rule that it breaks.
pub fn verify(instance: &Instance, _: &Options, solution: &Solution) -> Result<f64, Violation> {
    let named = solution.quadrangles.iter().flatten().chain(&solution.flipped);
    if let Some(point) = named.copied().find(|&point| point >= instance.point_count()) {
        return Err(Violation::NoSuchPoint(point));
    }
    let sides = tiling_sides(instance, solution)?;
    if let Some(&point) = solution.flipped.iter().duplicates().next() {
        return Err(Violation::FlippedTwice(point));
    }
    let Some(mut colors) = instance.colors.clone() else {
        return solution.flipped.first().map_or(Ok(0.0), |&point| Err(Violation::NoColors(point)));
    };
    solution.flipped.iter().for_each(|&point| colors[point] = colors[point].flipped());
    match sides.into_iter().find(|&[a, b]| colors[a] == colors[b]) {
        Some(side) => Err(Violation::SameColor(side)),
        None => Ok(solution.flipped.len() as f64),
    }
}

/// The directed sides, if the quadrangles form a quadrangulation.
fn tiling_sides(
    instance: &Instance,
    solution: &Solution,
) -> Result<BTreeSet<[usize; 2]>, Violation> {
    let points = &instance.points;
    let mut sides = BTreeSet::new();
    for &quadrangle in &solution.quadrangles {
        let turns = quadrangle
            .iter()
            .map(|&corner| points[corner])
            .circular_tuple_windows()
            .map(|(a, b, c)| orientation(a, b, c));
        let turn = turns.dedup().exactly_one().ok().filter(|&turn| turn != Orientation::Collinear);
        let turn = turn.ok_or(Violation::NotConvex(quadrangle))?;
        for (a, b) in quadrangle.into_iter().circular_tuple_windows() {
            if !sides.insert(if turn == Orientation::Left { [a, b] } else { [b, a] }) {
                return Err(Violation::Overlap([a, b]));
            }
        }
    }
    let boundary = hull_boundary(points).unwrap_or_default();
    let hull: BTreeSet<[usize; 2]> =
        boundary.into_iter().circular_tuple_windows().map(|(a, b)| [a, b]).collect();
    if let Some(&[a, b]) =
        sides.iter().find(|&&[a, b]| !sides.contains(&[b, a]) && !hull.contains(&[a, b]))
    {
        let passed =
            points.iter().position(|&point| Segment(points[a], points[b]).passes_through(point));
        return Err(passed
            .map_or(Violation::Unmatched([a, b]), |point| Violation::ThroughPoint([a, b], point)));
    }
    match (0..points.len()).find(|&point| sides.range([point, 0]..[point + 1, 0]).next().is_none())
    {
        Some(point) => Err(Violation::Unused(point)),
        None => Ok(sides),
    }
}
