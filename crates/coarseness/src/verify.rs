//! The checker. It wraps each island's hull by itself, and compares the hulls side by side.

use itertools::Itertools;
use planopt_kernel::geometry::{
    Orientation, Point, Rectangle, RectangleIndex, Segment, orientation,
};

use crate::{Instance, Options, Solution};

/// Why a solution is rejected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Violation {
    #[error("an island names point {0}, which the input does not have")]
    NoSuchPoint(usize),
    #[error("point {0} is named twice")]
    Repeated(usize),
    #[error("point {0} is in no island")]
    Missing(usize),
    #[error("island {0} has no points")]
    Empty(usize),
    #[error("the hulls of islands {0} and {1} share a point")]
    Touching(usize, usize),
}

/// Checks a solution, and returns the least discrepancy of its islands.
///
/// # Errors
/// The first rule that it breaks.
pub fn verify(instance: &Instance, _: &Options, solution: &Solution) -> Result<f64, Violation> {
    let mut is_named = vec![false; instance.point_count()];
    for &point in solution.islands.iter().flatten() {
        if std::mem::replace(is_named.get_mut(point).ok_or(Violation::NoSuchPoint(point))?, true) {
            return Err(Violation::Repeated(point));
        }
    }
    if let Some(point) = is_named.iter().position(|&is| !is) {
        return Err(Violation::Missing(point));
    }

    let hulls = solution
        .islands
        .iter()
        .map(|rows| wrap(&rows.iter().map(|&row| instance.points[row]).collect_vec()))
        .collect_vec();
    let bounds = |(island, hull): (usize, &Vec<Point>)| {
        Rectangle::around(hull.iter().copied()).ok_or(Violation::Empty(island))
    };
    let bounds: Vec<Rectangle> = hulls.iter().enumerate().map(bounds).try_collect()?;
    let index = RectangleIndex::new(bounds.iter().copied());
    for (a, hull) in hulls.iter().enumerate() {
        if let Some(b) = index.near(bounds[a]).filter(|&b| a < b && meet(hull, &hulls[b])).min() {
            return Err(Violation::Touching(a, b));
        }
    }
    Ok(solution.islands.iter().map(|rows| instance.surplus(rows).abs()).min().unwrap_or(0) as f64)
}

/// The hull's corners, counter-clockwise, by gift wrapping.
fn wrap(points: &[Point]) -> Vec<Point> {
    let start = points.iter().min().copied();
    let next = |&from: &Point| {
        let outer = points.iter().fold(from, |best, &point| match orientation(from, best, point) {
            Orientation::Right => point,
            Orientation::Collinear if Segment(from, point).contains(best) => point,
            _ => best,
        });
        Some(outer).filter(|&outer| Some(outer) != start)
    };
    std::iter::successors(start, next).collect()
}

/// Two convex sets meet if their boundaries do, or if one lies inside the other.
fn meet(a: &[Point], b: &[Point]) -> bool {
    let sides = |hull: &[Point]| {
        hull.iter().circular_tuple_windows().map(|(&from, &to)| Segment(from, to)).collect_vec()
    };
    let (sides_a, sides_b) = (sides(a), sides(b));
    let is_inside = |point: Point, sides: &[Segment]| {
        sides.iter().all(|side| orientation(side.0, side.1, point) == Orientation::Left)
    };
    is_inside(a[0], &sides_b)
        || is_inside(b[0], &sides_a)
        || sides_a.iter().cartesian_product(&sides_b).any(|(one, other)| one.meets(*other))
}
