//! The empty convex polygons of a point set.
//!
//! A polygon is *empty* if no point lies in its interior; points may lie on its sides. Seen from
//! its least corner it is a fan of empty triangles with no point on a diagonal, so each polygon is
//! reached once by growing fans counter-clockwise. That costs O(n³) triangle tests and O(n) a
//! polygon. A polygon is named by its strict corners alone, so points on its sides do not multiply
//! the count.

use std::ops::ControlFlow;

use itertools::Itertools;

use super::SideTable;

/// Calls `visit` with the corners of each empty convex polygon that has at most `max_corners`,
/// counter-clockwise from the least, until it breaks.
pub fn for_each_empty_convex_polygon(
    table: &SideTable<'_>,
    max_corners: usize,
    mut visit: impl FnMut(&[usize]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let points = table.points();
    for apex in 0..points.len() {
        let greater = (0..points.len()).filter(|&i| points[i] > points[apex]).collect_vec();
        let mut successors = vec![Vec::new(); points.len()];
        for &a in &greater {
            let closes =
                |&&b: &&usize| table.turns_left(apex, a, b) && table.is_empty_triangle(apex, a, b);
            successors[a].extend(greater.iter().filter(closes));
        }
        let fan = Fan { table, successors, max_corners };
        for &second in &greater {
            fan.grow(&mut vec![apex, second], &mut visit)?;
        }
    }
    ControlFlow::Continue(())
}

struct Fan<'a> {
    table: &'a SideTable<'a>,
    /// For a point `a`, each `b` such that the apex, `a` and `b` form an empty triangle.
    successors: Vec<Vec<usize>>,
    max_corners: usize,
}

impl Fan<'_> {
    fn grow(
        &self,
        corners: &mut Vec<usize>,
        visit: &mut impl FnMut(&[usize]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (before, last) = (corners[corners.len() - 2], corners[corners.len() - 1]);
        for &next in &self.successors[last] {
            if self.table.turns_left(before, last, next) {
                corners.push(next);
                visit(corners)?;
                if corners.len() < self.max_corners
                    && self.table.between(corners[0], next).is_empty()
                {
                    self.grow(corners, visit)?;
                }
                corners.pop();
            }
        }
        ControlFlow::Continue(())
    }
}
