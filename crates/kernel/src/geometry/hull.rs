//! Convex hulls of distinct points, by Andrew's monotone chains, in O(n log n).

use itertools::Itertools;

use super::{Orientation, Point, orientation};

/// The hull's corners, counter-clockwise from the least point. Collinear points have two.
pub fn hull_corners(points: &[Point]) -> Vec<usize> {
    monotone_chains(points, |turn| turn == Orientation::Left)
}

/// Every point on the hull's boundary, counter-clockwise from the least, or `None` if the hull
/// has no interior.
pub fn hull_boundary(points: &[Point]) -> Option<Vec<usize>> {
    let turns = |&c: &Point| orientation(points[0], points[1], c) != Orientation::Collinear;
    let has_interior = points.iter().skip(2).any(turns);
    has_interior.then(|| monotone_chains(points, |turn| turn != Orientation::Right))
}

fn monotone_chains(points: &[Point], keeps: impl Fn(Orientation) -> bool) -> Vec<usize> {
    let mut order = (0..points.len()).sorted_unstable_by_key(|&i| points[i]).collect_vec();
    if order.len() < 2 {
        return order;
    }
    let mut hull = Vec::new();
    for _ in ["lower", "upper"] {
        let start = hull.len();
        for &next in &order {
            while let [.., a, b] = hull[start..]
                && !keeps(orientation(points[a], points[b], points[next]))
            {
                hull.pop();
            }
            hull.push(next);
        }
        hull.pop();
        order.reverse();
    }
    hull
}
