//! A lower bound that needs no model.
//!
//! A point inside the hull has at least three edges, unless it lies between two other points, and
//! any point has at least two. Euler's formula, faces = edges − points + 1, does the rest.

use itertools::Itertools;
use planopt_kernel::geometry::{Point, compare_directions};
use planopt_kernel::search::Budget;

/// Testing every point takes O(n² log n), which is about a second for this many.
pub const MAX_POINTS: usize = 3000;

/// The bound. Of a set with more than `max_points` points, each is assumed to lie between others.
pub fn least_faces(
    points: &[Point],
    boundary: &[usize],
    max_points: usize,
    budget: &Budget,
) -> usize {
    let mut is_inner = vec![true; points.len()];
    boundary.iter().for_each(|&point| is_inner[point] = false);
    let needs_three = |point: usize| is_inner[point] && !lies_between_others(points[point], points);
    let tested = budget.map(if points.len() <= max_points { points.len() } else { 0 }, needs_three);
    let surplus = tested.into_iter().flatten().filter(|&needs| needs).count();
    // An inner point alone takes a second face.
    (surplus.div_ceil(2) + 1).max(1 + usize::from(boundary.len() < points.len()))
}

fn lies_between_others(center: Point, points: &[Point]) -> bool {
    // Mirroring the lesser points through the centre gives opposite points the same direction.
    let folded = |&point: &Point| match point < center {
        true => (Point::new(2 * center.x - point.x, 2 * center.y - point.y), true),
        false => (point, false),
    };
    let direction = |a: &(Point, bool), b: &(Point, bool)| compare_directions(center, a.0, b.0);
    let others = points.iter().filter(|&&point| point != center).map(folded);
    others
        .sorted_unstable_by(direction)
        .tuple_windows()
        .any(|(a, b)| a.1 != b.1 && direction(&a, &b).is_eq())
}
