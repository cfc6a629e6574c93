//! Whether rounding would mislead `cdt`, which then panics. A panic can be caught, but not before the process's
//! hook has printed it, and that hook is not a library's to replace.
//!
//! `cdt` adds the points by their distance from the middle of their box, so that each lies outside the hull of
//! those before. It finds the side to join by the angle round the centroid of the first three. Both are rounded,
//! and so this makes sure, in O(n log n), that rounding can swap no two distances and no two angles.

use std::f64::consts::TAU;

use itertools::Itertools;

/// Up to this many steps from the first point, the distances are exact, and unequal angles stay apart.
const SMALL: i128 = 1 << 23;

/// Beyond this, rounding can make distinct points coincide.
const LARGE: i128 = 1 << 52;

/// Bounds the relative error of a squared distance, and the error of an angle, with room to spare.
const ROUNDING: f64 = 3e-15;

type Offset = [i128; 2];

/// For distinct points that do not all lie on one line, given by their offsets from the first.
pub fn survives_rounding(offsets: &[Offset]) -> bool {
    let extent = offsets.iter().flatten().map(|offset| offset.abs()).max().unwrap_or(0);
    if extent <= SMALL || extent > LARGE {
        return extent <= SMALL;
    }
    let twice_middle = [0, 1].map(|axis| {
        let along = || offsets.iter().map(|offset| offset[axis]);
        along().min().unwrap_or(0) + along().max().unwrap_or(0)
    });
    let distance =
        |&[x, y]: &Offset| (2 * x - twice_middle[0]).pow(2) + (2 * y - twice_middle[1]).pow(2);
    let by_distance = offsets.iter().copied().sorted_by_cached_key(distance).collect_vec();
    let are_apart =
        |(near, far): (i128, i128)| near == far || (far - near) as f64 > ROUNDING * far as f64;
    by_distance.iter().map(distance).tuple_windows().all(are_apart)
        && angles_are_apart(&by_distance, extent)
}

fn angles_are_apart(by_distance: &[Offset], extent: i128) -> bool {
    let [first, second, ..] = *by_distance else { return false };
    let from_first = |[x, y]: Offset| [x - first[0], y - first[1]];
    let is_off_line = |&&third: &&Offset| cross(from_first(second), from_first(third)) != 0;
    let Some(&third) = by_distance.iter().find(is_off_line) else { return false };
    // All lengths are tripled, which keeps the centroid whole.
    let ray = |point: &Offset| {
        [0, 1].map(|axis| 3 * point[axis] - first[axis] - second[axis] - third[axis])
    };
    let angle = |[x, y]: Offset| (y as f64).atan2(x as f64);
    // The centroid is rounded too, which turns a short ray more than a long one.
    let error = |[x, y]: Offset| ROUNDING * (1.0 + extent as f64 / (x.abs() + y.abs()) as f64);
    let rays = by_distance.iter().map(ray).map(|ray| (angle(ray), ray));
    let rays = rays.sorted_unstable_by(|a, b| a.0.total_cmp(&b.0)).collect_vec();
    rays.iter()
        .circular_tuple_windows()
        .all(|(&(from, a), &(to, b))| (to - from).rem_euclid(TAU) > error(a) + error(b))
}

fn cross(a: Offset, b: Offset) -> i128 {
    a[0] * b[1] - a[1] * b[0]
}
