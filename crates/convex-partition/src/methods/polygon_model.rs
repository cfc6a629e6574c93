//! The polygon model of a small region that need not be convex, with every polygon listed, for the kernel's tiling
//! search. Its rows are the edge rows and the [degree rows](crate::methods::degrees).

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{SideTable, edges_of};
use planopt_kernel::mip::{Complete, Layout, Tiling, Tuning, ones};
use planopt_kernel::search::{Budget, Incumbent};

use crate::methods::degrees::degree_rows;
use crate::methods::partition::{Face, all_polygons};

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
    solve_among(table, boundary, polygons, budget, incumbent)
}

/// Searches for the fewest of these `polygons` that tile the region.
pub fn solve_among(
    table: &SideTable<'_>,
    boundary: &[usize],
    polygons: Vec<Face>,
    budget: &Budget,
    incumbent: &Incumbent<Vec<Face>>,
) -> Result<(), SolveError> {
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
