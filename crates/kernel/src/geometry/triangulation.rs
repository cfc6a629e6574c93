//! Triangulations of distinct points, in O(n log n).
//!
//! `cdt` works in floating point, so it gets only points that survive rounding, and its Delaunay
//! triangulation is taken only after the exact predicates have checked it.
//! Otherwise an exact sweep gives a triangulation with thin triangles.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::sweep_order::survives_rounding;
use super::{Orientation, Point, hull_boundary, orientation};
use crate::exact::{gcd, sign};

/// Counter-clockwise triangles that tile the hull and have every point as a corner. There are none
/// if the points lie on one line.
pub fn triangulate(points: &[Point]) -> Vec<[usize; 3]> {
    let Some(boundary) = hull_boundary(points) else { return Vec::new() };
    delaunay(points)
        .filter(|triangles| is_triangulation(points, &boundary, triangles))
        .unwrap_or_else(|| triangulate_along(points, Point::new(0, 1)))
}

fn delaunay(points: &[Point]) -> Option<Vec<[usize; 3]>> {
    let offsets =
        points.iter().map(|point| [point.x - points[0].x, point.y - points[0].y]).collect_vec();
    let step = offsets
        .iter()
        .flatten()
        .fold(0, |step, offset| if step == 1 { 1 } else { gcd(step, offset.abs()) });
    let offsets =
        offsets.into_iter().map(|offset| offset.map(|length| length / step)).collect_vec();
    if !survives_rounding(&offsets) {
        return None;
    }
    let offsets = offsets.into_iter().map(|[x, y]| (x as f64, y as f64)).collect_vec();
    let triangles = std::panic::catch_unwind(|| cdt::triangulate_points(&offsets)).ok()?.ok()?;
    Some(triangles.into_iter().map(|(a, b, c)| [a, b, c]).collect())
}

/// If all triangles turn left and their sides cancel except along the hull, each point of the hull
/// lies in exactly one of them. Euler's formula then tells whether every point is a corner.
fn is_triangulation(points: &[Point], boundary: &[usize], triangles: &[[usize; 3]]) -> bool {
    let mut sides: FxHashSet<_> =
        boundary.iter().circular_tuple_windows().map(|(&a, &b)| (b, a)).collect();
    triangles.len() + boundary.len() + 2 == 2 * points.len()
        && triangles.iter().all(|&[a, b, c]| {
            orientation(points[a], points[b], points[c]) == Orientation::Left
                && [(a, b), (b, c), (c, a)].into_iter().all(|side| sides.insert(side))
        })
        && sides.iter().all(|&(a, b)| sides.contains(&(b, a)))
}

/// A triangulation that joins all neighbours on the lines of a `direction`. It adds the points line by
/// line, each joined to the hull's sides that it sees.
pub fn triangulate_along(points: &[Point], direction: Point) -> Vec<[usize; 3]> {
    let order = |a: &usize, b: &usize| {
        let (a, b) = (points[*a], points[*b]);
        sign::of_determinant(a.x - b.x, direction.y, a.y - b.y, direction.x).then(a.cmp(&b))
    };
    let mut triangles = Vec::new();
    let mut chains = [(Vec::new(), Orientation::Right), (Vec::new(), Orientation::Left)];
    for next in (0..points.len()).sorted_unstable_by(order) {
        for (chain, outside) in &mut chains {
            while let [.., a, b] = chain[..]
                && orientation(points[a], points[b], points[next]) == *outside
            {
                triangles.push(if *outside == Orientation::Left {
                    [a, b, next]
                } else {
                    [b, a, next]
                });
                chain.pop();
            }
            chain.push(next);
        }
    }
    triangles
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;
    use planopt_conformance::seeded;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(3000))]

        /// Tight clusters far apart are what makes `cdt` panic.
        #[test]
        fn cdt_takes_what_survives_rounding(
            places in prop::collection::vec([0..4i128, 0..4, 0..3, 0..3], 4..12),
            bits in 1..50u32,
        ) {
            let point = |&[x, y, dx, dy]: &[i128; 4]| Point::new((x << bits) + dx, (y << bits) + dy);
            let points = places.iter().map(point).unique().collect_vec();
            let Some(boundary) = hull_boundary(&points) else { return Ok(()) };
            let offsets = points.iter().map(|point| [point.x - points[0].x, point.y - points[0].y]).collect_vec();
            if survives_rounding(&offsets) {
                let rounded = offsets.iter().map(|&[x, y]| (x as f64, y as f64)).collect_vec();
                prop_assert!(cdt::triangulate_points(&rounded).is_ok());
            }
            prop_assert!(is_triangulation(&points, &boundary, &triangulate(&points)));
        }
    }

    #[test]
    fn cdt_still_gets_large_scattered_sets_and_wide_grids() {
        let mut random = crate::search::Budget::default().random();
        let scattered = super::super::uniform_points(5000, u32::MAX, &mut random);
        let scattered = scattered.into_iter().map(|[x, y]| Point::new(x.into(), y.into()));
        let grid = iproduct!(0..7, 0..7).map(|(x, y)| Point::new(x << 60, y << 60));
        assert!(
            delaunay(&scattered.collect_vec()).is_some() && delaunay(&grid.collect_vec()).is_some()
        );
    }

    #[test]
    fn the_check_accepts_cdt_on_a_grid_and_rejects_damage() {
        let points = iproduct!(0..7, 0..7).map(|(x, y)| Point::new(x, y)).collect_vec();
        let boundary = hull_boundary(&points).unwrap();
        let triangles = delaunay(&points).unwrap();
        assert!(is_triangulation(&points, &boundary, &triangles));

        let damaged = |damage: fn(&mut Vec<[usize; 3]>)| {
            let mut triangles = triangles.clone();
            damage(&mut triangles);
            is_triangulation(&points, &boundary, &triangles)
        };
        assert!(!damaged(|triangles| triangles.truncate(71)));
        assert!(!damaged(|triangles| triangles[5].reverse()));
        assert!(!damaged(|triangles| triangles[5] = triangles[6]));
        assert!(!damaged(|triangles| triangles[5] = [0, 48, 6]));
    }
}
