//! A bound for maps too crowded for any model: no more labels are free than there is room for.
//!
//! Labels of at least `w` by `h` within a box of `W` by `H` each hold a point of the lattice with
//! those steps, so at most `⌊W/w⌋·⌊H/h⌋` of them are free of overlap. The labels are halved by their
//! places again and again, and each group gets the lesser of its own bound and the sum of its halves'.

use itertools::Itertools;
use planopt_kernel::geometry::Rectangle;

use super::tracks::Item;
use crate::instance::Worth;

/// No labelling has a greater value.
pub fn bound(items: &[Item], worth: &[Worth]) -> i64 {
    let has_place = |(item, _): &(&Item, _)| !item.tracks.is_empty();
    of_group(
        &mut items
            .iter()
            .zip(worth.iter().map(|worth| worth.weight))
            .filter(has_place)
            .collect_vec(),
    )
}

fn of_group(labels: &mut [(&Item, i64)]) -> i64 {
    let corners =
        labels.iter().map(|label| label.0.reach()).flat_map(|reach| [reach.min, reach.max]);
    let Some(Rectangle { min, max }) = Rectangle::around(corners).filter(|_| labels.len() > 1)
    else {
        return labels.iter().map(|label| label.1).sum();
    };
    let extent = [max.x - min.x, max.y - min.y];
    let room = [0, 1].map(|axis| {
        let least = labels.iter().map(|label| label.0.size[axis]).min().unwrap_or(1);
        usize::try_from(extent[axis] / least).unwrap_or(usize::MAX)
    });
    let most = room[0].saturating_mul(room[1]);
    let own =
        (most < labels.len()).then(|| labels.iter().map(|label| label.1).k_largest(most).sum());

    let (axis, half) = (usize::from(room[1] > room[0]), labels.len() / 2);
    labels.select_nth_unstable_by_key(half, |label| label.0.range[1][axis]);
    let (lower, upper) = labels.split_at_mut(half);
    (of_group(lower) + of_group(upper)).min(own.unwrap_or(i64::MAX))
}
