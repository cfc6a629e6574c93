//! Random points for property tests.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use proptest::prelude::*;

/// Points of a lattice that is either so small that they repeat and line up, or large.
pub fn lattice_points(count: RangeInclusive<usize>) -> impl Strategy<Value = Vec<[i64; 2]>> {
    let side = prop_oneof![Just(3i64), Just(4), Just(6), Just(1000)];
    side.prop_flat_map(move |side| prop::collection::vec([0..side, 0..side], count.clone()))
}

/// Like [`lattice_points`], with the repeats left out.
pub fn distinct_points(count: RangeInclusive<usize>) -> impl Strategy<Value = Vec<[i64; 2]>> {
    lattice_points(count).prop_map(|mut points| {
        let mut seen = HashSet::new();
        points.retain(|&point| seen.insert(point));
        points
    })
}
