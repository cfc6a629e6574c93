//! The degree rows over polygons: an inner point has three corners, or two if one of them is straight.
//!
//! So a straight corner counts as one and a half. Two corners at a point are both straight, as neither is reflex.

use itertools::Itertools;
use planopt_kernel::geometry::SideTable;
use planopt_kernel::mip::Row;

use super::partition::Face;

/// A degree row has many more entries than an edge row, and would slow the descent at full size.
pub const DEGREE_SCALE: f64 = 0.25;

/// One for each point that is not on the `boundary`. Variable `i` is polygon `i`.
pub fn degree_rows(table: &SideTable<'_>, boundary: &[usize], polygons: &[Face]) -> Vec<Row> {
    let mut terms = vec![Vec::new(); table.points().len()];
    for (variable, polygon) in polygons.iter().enumerate() {
        for (&a, &b, &c) in polygon.iter().circular_tuple_windows() {
            let weight = if table.turns_left(a, b, c) { 1.0 } else { 1.5 };
            terms[b].push((variable, weight * DEGREE_SCALE));
        }
    }
    let inner = terms.into_iter().enumerate().filter(|(point, _)| !boundary.contains(point));
    inner.map(|(_, terms)| Row::at_least(terms, 3.0 * DEGREE_SCALE)).collect()
}
