//! Closed walks along a boundary.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use itertools::Itertools;
use rug::Integer;
use rustc_hash::FxHashSet;

use super::super::Point;

/// The sign of a ring's area, which is positive if it runs counter-clockwise.
pub fn sign_of_area(points: &[Point], ring: &[usize]) -> Ordering {
    let trapezoid = |(a, b): (Point, Point)| Integer::from(a.x - b.x) * (a.y + b.y);
    let corners = ring.iter().map(|&corner| points[corner]);
    corners.circular_tuple_windows().map(trapezoid).sum::<Integer>().cmp0()
}

/// For each connected set of a `boundary`'s directed edges, a closed walk that takes each of them once, by
/// Hierholzer's method. It passes a point twice where rings touch.
pub fn closed_walks(boundary: &[[usize; 2]]) -> Vec<Vec<usize>> {
    let mut leaving = BTreeMap::<usize, Vec<usize>>::new();
    boundary.iter().for_each(|&[from, to]| leaving.entry(from).or_default().push(to));
    let mut walks = Vec::new();
    for &[start, _] in boundary {
        let mut trail = vec![start];
        let mut walk = Vec::new();
        while let Some(point) = trail.last() {
            match leaving.get_mut(point).and_then(Vec::pop) {
                Some(next) => trail.push(next),
                None => walk.extend(trail.pop()),
            }
        }
        walk.reverse();
        walk.pop();
        walks.extend((!walk.is_empty()).then_some(walk));
    }
    walks
}

/// The edges of a `boundary` that are not there in both directions.
pub fn without_walls(boundary: &[[usize; 2]]) -> Vec<[usize; 2]> {
    let all: FxHashSet<_> = boundary.iter().collect();
    boundary.iter().copied().filter(|&[a, b]| !all.contains(&[b, a])).collect()
}

/// A whole `boundary` as the one outline that a [`Tiling`](crate::mip::Tiling) takes. Several walks are joined by
/// edges to and from a `hub`, which must be no point's number. Those cancel in the edge rows, and so would a
/// wall, which is left out: that no tile reaches across it is enough.
pub fn one_walk(boundary: &[[usize; 2]], hub: usize) -> Vec<usize> {
    let mut walks = closed_walks(&without_walls(boundary));
    if walks.len() > 1 {
        walks.iter_mut().for_each(|walk| walk.extend([walk[0], hub]));
    }
    walks.concat()
}
