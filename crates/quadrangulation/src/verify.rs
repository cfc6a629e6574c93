//! The checker.
//!
//! With all quadrangles turned counter-clockwise, no side may occur twice in one direction, and a
//! side without a reverse must be a side of the hull. The boundaries then add up to the hull's, so
//! each place in the hull lies in exactly one quadrangle. For polygons the same goes for their
//! boundary, all of which must be sides. Corners without a colour get theirs from their neighbours.

use std::collections::BTreeSet;

use itertools::Itertools;
use planopt_kernel::geometry::{Color, Orientation, Segment, orientation};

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
    #[error("the edge {0:?} of the polygons' boundary has no quadrangle on its left")]
    MissingSide([usize; 2]),
    #[error(
        "the side {0:?} has a quadrangle on one hand only, and that is not the polygons' boundary"
    )]
    Loose([usize; 2]),
    #[error("the quadrangle with the side {0:?} lies outside the polygons")]
    Outside([usize; 2]),
    #[error("point {0} is flipped, but has no colour")]
    Colorless(usize),
    #[error(
        "after the flips, the corners without a colour cannot get any so that the side {0:?} and all others join unlike ones"
    )]
    NoColoring([usize; 2]),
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
    for &point in &solution.flipped {
        colors[point] = Some(colors[point].ok_or(Violation::Colorless(point))?.flipped());
    }
    let clash = |colors: &[Option<Color>]| {
        sides.iter().copied().find(|&[a, b]| colors[a].is_some() && colors[a] == colors[b])
    };
    if let Some(side) = clash(&colors) {
        return Err(Violation::SameColor(side));
    }
    color_corners(&sides, &mut colors);
    clash(&colors)
        .map_or(Ok(solution.flipped.len() as f64), |side| Err(Violation::NoColoring(side)))
}

/// Spreads the colours along the `sides`. A polygon that none reaches starts with any.
fn color_corners(sides: &BTreeSet<[usize; 2]>, colors: &mut [Option<Color>]) {
    for start in (0..colors.len()).sorted_by_key(|&point| colors[point].is_none()).collect_vec() {
        let mut open = vec![(start, *colors[start].get_or_insert(Color::Red))];
        while let Some((point, color)) = open.pop() {
            for &[_, next] in sides.range([point, 0]..[point + 1, 0]) {
                if colors[next].is_none() {
                    open.push((next, *colors[next].insert(color.flipped())));
                }
            }
        }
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
    let boundary = BTreeSet::from_iter(instance.boundary());
    if let Some(&[a, b]) =
        sides.iter().find(|&&[a, b]| !sides.contains(&[b, a]) && !boundary.contains(&[a, b]))
    {
        let passed =
            points.iter().position(|&point| Segment(points[a], points[b]).passes_through(point));
        return Err(match passed {
            Some(point) => Violation::ThroughPoint([a, b], point),
            None if instance.region.is_some() => Violation::Loose([a, b]),
            None => Violation::Unmatched([a, b]),
        });
    }
    if instance.region.is_some() {
        if let Some(&side) = boundary.difference(&sides).next() {
            return Err(Violation::MissingSide(side));
        }
        // A quadrangle on the outer hand of the boundary would cancel the one within.
        let is_outer =
            |&&[a, b]: &&[usize; 2]| boundary.contains(&[b, a]) && !boundary.contains(&[a, b]);
        if let Some(&side) = sides.iter().find(is_outer) {
            return Err(Violation::Outside(side));
        }
    }
    match (0..points.len()).find(|&point| sides.range([point, 0]..[point + 1, 0]).next().is_none())
    {
        Some(point) => Err(Violation::Unused(point)),
        None => Ok(sides),
    }
}
