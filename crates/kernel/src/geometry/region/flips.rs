//! Lawson's flips, which turn a triangulation into the constrained Delaunay triangulation.
//!
//! Whether a flip is wanted is decided in floating point, and whether it is possible exactly. `cdt` takes
//! constraints too, but not points that rounding would confuse.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::super::{Orientation, Point, orientation};

/// The flips can be quadratic in number. They end after so many, and so many more for each triangle.
const MOST_FLIPS: usize = 2_000_000;
const FLIPS_EACH: usize = 10;

/// A point counts as within a circle if its determinant is more than this share of its terms.
const MARGIN: f64 = 1e-12;

pub fn towards_delaunay(
    points: &[Point],
    triangles: &[[usize; 3]],
    is_fixed: impl Fn([usize; 2]) -> bool,
) -> Vec<[usize; 3]> {
    let sides = |[a, b, c]: [usize; 3]| [([a, b], c), ([b, c], a), ([c, a], b)];
    let all = || triangles.iter().copied().flat_map(sides);
    let mut opposite: FxHashMap<[usize; 2], usize> = all().collect();
    let mut doubtful = all().map(|entry| entry.0).filter(|[a, b]| a < b).collect_vec();
    let mut flips_left = MOST_FLIPS + FLIPS_EACH * triangles.len();
    let turns_left =
        |[a, b, c]: [usize; 3]| orientation(points[a], points[b], points[c]) == Orientation::Left;
    while let Some([a, b]) = doubtful.pop().filter(|_| flips_left > 0) {
        let (Some(&c), Some(&d)) = (opposite.get(&[a, b]), opposite.get(&[b, a])) else { continue };
        let flipped = [[a, d, c], [d, b, c]];
        if is_in_circle([a, b, c].map(|corner| points[corner].offset_from(points[d])))
            && flipped.into_iter().all(turns_left)
            && !is_fixed([a, b])
        {
            opposite.remove(&[a, b]);
            opposite.remove(&[b, a]);
            opposite.extend(flipped.into_iter().flat_map(sides));
            doubtful.extend([[a, d], [d, b], [b, c], [c, a]]);
            flips_left -= 1;
        }
    }
    let triangles = opposite.into_iter().map(|([a, b], c)| [a, b, c]);
    triangles.filter(|[a, b, c]| a < b && a < c).sorted_unstable().collect()
}

/// Whether the origin is clearly within the circle through a counter-clockwise triangle.
fn is_in_circle(corners: [[f64; 2]; 3]) -> bool {
    let (mut determinant, mut size) = (0.0, 0.0);
    for ([x, y], [ax, ay], [bx, by]) in corners.into_iter().circular_tuple_windows() {
        determinant += (x * x + y * y) * (ax * by - ay * bx);
        size += (x * x + y * y) * ((ax * by).abs() + (ay * bx).abs());
    }
    determinant > MARGIN * size
}
