//! Points in the order of a k-d tree, which lists those in a disk in ascending order.
//!
//! A box that lies wholly in the disk gives a run of numbers without further tests, so the tests are only
//! along the rim. They are all exact.

use planopt_kernel::geometry::{Disk, Point, Rectangle};

/// The points of a box of at most this many are tested one by one.
const LEAF: usize = 8;

pub struct KdTree {
    points: Vec<Point>,
    /// The box of all points is number 1, and the halves of box `b` are `2b` and `2b + 1`.
    boxes: Vec<Rectangle>,
}

impl KdTree {
    /// It is quick if the `points` have the order of [`order_by_place`].
    pub fn new(points: Vec<Point>) -> Self {
        let count = 4 * points.len().div_ceil(LEAF).max(1);
        let mut tree = Self { points, boxes: vec![Point::default().into(); count] };
        tree.measure(1, 0, tree.points.len());
        tree
    }

    /// The positions of the points in `disk`.
    pub fn within(&self, disk: Disk) -> Vec<u32> {
        let mut found = Vec::new();
        self.collect(disk, (1, 0, self.points.len()), &mut found);
        found
    }

    fn measure(&mut self, number: usize, start: usize, end: usize) {
        if let Some(around) = Rectangle::around(self.points[start..end].iter().copied()) {
            self.boxes[number] = around;
        }
        if end - start > LEAF {
            self.measure(2 * number, start, start.midpoint(end));
            self.measure(2 * number + 1, start.midpoint(end), end);
        }
    }

    fn collect(
        &self,
        disk: Disk,
        (number, start, end): (usize, usize, usize),
        found: &mut Vec<u32>,
    ) {
        let (Rectangle { min, max }, Point { x, y }) = (self.boxes[number], disk.center);
        let further = |least, at, most| if at - least > most - at { least } else { most };
        if !disk.contains(Point::new(x.clamp(min.x, max.x), y.clamp(min.y, max.y))) {
            return;
        }
        if disk.contains(Point::new(further(min.x, x, max.x), further(min.y, y, max.y))) {
            found.extend(start as u32..end as u32);
        } else if end - start > LEAF {
            self.collect(disk, (2 * number, start, start.midpoint(end)), found);
            self.collect(disk, (2 * number + 1, start.midpoint(end), end), found);
        } else {
            found.extend(
                (start..end).filter(|&at| disk.contains(self.points[at])).map(|at| at as u32),
            );
        }
    }
}

/// Sorts as a k-d tree does, so that neighbours in the plane tend to be neighbours in memory.
pub fn order_by_place(ids: &mut [usize], place: &impl Fn(usize) -> Point, by_y: bool) {
    if ids.len() > 1 {
        let half = ids.len() / 2;
        ids.select_nth_unstable_by_key(half, |&id| {
            (if by_y { place(id).y } else { place(id).x }, id)
        });
        let (low, high) = ids.split_at_mut(half);
        order_by_place(low, place, !by_y);
        order_by_place(high, place, !by_y);
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use planopt_conformance::{lattice_points, seeded};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn finds_what_testing_each_point_finds(places in lattice_points(2..=150), radius in prop_oneof![1..6i128, 1..900i128]) {
            let all = places.iter().map(|&[x, y]| Point::new(x.into(), y.into())).collect_vec();
            let mut ids = (1..all.len()).collect_vec();
            order_by_place(&mut ids, &|id| all[id], false);
            let (points, disk) = (ids.iter().map(|&id| all[id]).collect_vec(), Disk { center: all[0], radius });
            let expected = points.iter().positions(|&point| disk.contains(point)).map(|at| at as u32).collect_vec();
            prop_assert_eq!(KdTree::new(points).within(disk), expected);
        }
    }
}
