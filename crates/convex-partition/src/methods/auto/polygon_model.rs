//! The polygon model of a small region that need not be convex, with every polygon listed, for the kernel's tiling
//! search. Its rows are the edge rows and the degree rows of the [priced model](super::priced).

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{SideTable, edges_of};
use planopt_kernel::mip::{Complete, Layout, Row, Tiling, Tuning, ones};
use planopt_kernel::search::{Budget, Incumbent};

use crate::methods::partition::{Face, all_polygons};

/// A degree row has many more entries than an edge row, and would slow the descent at full size.
pub const DEGREE_SCALE: f64 = 0.25;

/// Searches for the fewest faces within a simple `boundary`, unless there are too many polygons.
pub fn solve_listed(
    table: &SideTable<'_>,
    boundary: &[usize],
    budget: &Budget,
    incumbent: &Incumbent<Vec<Face>>,
) -> Result<(), SolveError> {
    let Some(mut polygons) = all_polygons(table, budget) else { return Ok(()) };
    let outline = edges_of(boundary).collect_vec();
    polygons.retain(|polygon| {
        !edges_of(polygon).any(|edge| outline.iter().any(|&side| table.cross(edge, side)))
    });
    let tiling = Tiling::new(vec![boundary.to_vec()], polygons);
    let mut model = tiling.model(|_| 1.0);
    if budget.is_spent() {
        return Ok(());
    }
    model.add_rows(degree_rows(table, boundary, tiling.tiles()));
    let read = |x: &[f64]| {
        let taken = ones(x).into_iter().filter_map(|variable| tiling.tiles().get(variable));
        let faces = taken.cloned().collect_vec();
        let count = faces.len() as f64;
        (faces, count)
    };
    let points = table.points();
    let most_tiles = (2 * points.len()).min(incumbent.value() as usize);
    let layout = Layout { points, variants: 1, most_tiles };
    tiling.solve(&model, layout, &Complete(Tuning::PRESOLVE, read), budget, incumbent)
}

fn degree_rows(table: &SideTable<'_>, boundary: &[usize], polygons: &[Face]) -> Vec<Row> {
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
