//! The checker. It finds each island's hull by itself, and compares two hulls in O(h log h) for h corners.

use itertools::Itertools;
use planopt_kernel::geometry::{
    Orientation, Point, Rectangle, RectangleIndex, compare_directions, hull_corners, orientation,
};
use planopt_kernel::wording::quoted;

use crate::{Instance, Options, Shuffles, Solution};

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
    #[error("the shuffles do not add up: {0}")]
    Shuffles(&'static str),
    #[error("the table of classes is wrong: {0}")]
    Table(&'static str),
    #[error("for the class {}, {}", quoted(.0), .1)]
    OfClass(String, Box<Violation>),
}

/// Checks a solution, and returns the least discrepancy of its islands. Of its shuffles, it checks that the
/// rank follows from their scores and bounds.
///
/// # Errors
/// The first rule that it breaks.
pub fn verify(
    instance: &Instance,
    options: &Options,
    solution: &Solution,
) -> Result<f64, Violation> {
    if !solution.classes.is_empty() {
        return Err(Violation::Table("none was asked for"));
    }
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
        .map(|rows| hull(rows.iter().map(|&row| instance.points[row])))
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
    let surpluses = instance.surpluses(options, &solution.islands);
    let value = surpluses.into_iter().map(f64::abs).reduce(f64::min).unwrap_or(0.0);
    if let Some(shuffles) = &solution.shuffles {
        check_shuffles(shuffles, options, value).map_err(Violation::Shuffles)?;
    }
    Ok(value)
}

fn check_shuffles(shuffles: &Shuffles, options: &Options, value: f64) -> Result<(), &'static str> {
    let Shuffles { score, bound, scores, bounds, .. } = shuffles.clone();
    if scores.len() > options.shuffles.unwrap_or(0) {
        Err("they are more than were asked for")
    } else if scores.len() != bounds.len() {
        Err("they do not have one bound each")
    } else if value > bound || scores.iter().zip(&bounds).any(|(score, bound)| score > bound) {
        Err("a score is better than its bound")
    } else if score > value {
        Err("they are compared with a better score than the islands have")
    } else if *shuffles != Shuffles::new(score, [value, bound], scores, bounds) {
        Err("the p-values do not follow from the scores and bounds")
    } else {
        Ok(())
    }
}

/// The hull's corners, counter-clockwise from the least.
fn hull(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let distinct = points.sorted_unstable().dedup().collect_vec();
    hull_corners(&distinct).into_iter().map(|corner| distinct[corner]).collect()
}

/// Two hulls meet if the origin is among the differences `p − q` of their points. These form a convex polygon,
/// whose sides are those of `a`, and those of `b` reversed, in the order of their directions.
fn meet(a: &[Point], b: &[Point]) -> bool {
    let origin = Point::default();
    let minus = |p: Point, q: Point| Point::new(p.x - q.x, p.y - q.y);
    let forward = a.iter().circular_tuple_windows().map(|(&from, &to)| minus(to, from));
    let reversed = b.iter().circular_tuple_windows().map(|(&from, &to)| minus(from, to));
    let sides = forward.chain(reversed).filter(|&side| side != origin);
    let mut corner = minus(a[0], b.iter().copied().fold(b[0], Point::max));
    let mut corners = vec![corner];
    for side in sides.sorted_by(|&one, &other| compare_directions(origin, one, other)) {
        corner = Point::new(corner.x + side.x, corner.y + side.y);
        corners.push(corner);
    }
    // The polygon may be a segment or a point, whose sides do not bound it along its line.
    let is_between = corners.iter().any(|&corner| corner <= origin)
        && corners.iter().any(|&corner| corner >= origin);
    is_between
        && corners
            .iter()
            .tuple_windows()
            .all(|(&from, &to)| orientation(from, to, origin) != Orientation::Right)
}

#[cfg(test)]
mod tests {
    use planopt_conformance::{lattice_points, seeded};
    use planopt_kernel::geometry::Segment;
    use proptest::prelude::*;

    use super::*;

    /// Two convex sets meet if their boundaries do, or if one lies inside the other.
    fn meet_side_by_side(a: &[Point], b: &[Point]) -> bool {
        let sides = |hull: &[Point]| {
            hull.iter().circular_tuple_windows().map(|(&from, &to)| Segment(from, to)).collect_vec()
        };
        let is_inside = |point: Point, hull: &[Point]| {
            sides(hull).iter().all(|side| orientation(side.0, side.1, point) == Orientation::Left)
        };
        is_inside(a[0], b)
            || is_inside(b[0], a)
            || sides(a).into_iter().cartesian_product(sides(b)).any(|(one, other)| one.meets(other))
    }

    proptest! {
        #![proptest_config(seeded(5000))]

        #[test]
        fn hulls_meet_as_their_sides_say(points in lattice_points(2..=8), split: usize) {
            let (first, second) = points.split_at(1 + split % (points.len() - 1));
            let [a, b] = [first, second].map(|half| hull(half.iter().map(|&[x, y]| Point::new(x.into(), y.into()))));
            prop_assert_eq!(meet(&a, &b), meet_side_by_side(&a, &b));
        }
    }
}
