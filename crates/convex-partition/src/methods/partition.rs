//! A partition as edges, as faces, and as a solution.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_kernel::geometry::{
    Edge, Point, SideTable, compare_directions, edges_of, for_each_empty_convex_polygon,
};
use planopt_kernel::graph::face_cycles;
use planopt_kernel::search::Budget;

use crate::{Instance, Solution};

/// The memory that one corner of one polygon takes in a model, at its peak.
pub const BYTES_EACH: usize = 170;

/// Every site on a face's boundary, counter-clockwise.
pub type Face = Vec<usize>;

/// Each item of a cycle with the next.
pub fn cyclic_pairs<T: Copy>(cycle: &[T]) -> impl Iterator<Item = (T, T)> {
    (1..=cycle.len()).map(|end| (cycle[end - 1], cycle[if end == cycle.len() { 0 } else { end }]))
}

/// The partition of a hull with these edges, which may repeat, and its number of faces by Euler's formula.
pub fn solution(instance: &Instance, edges: impl IntoIterator<Item = Edge>) -> (Solution, f64) {
    let solution = with_edges(instance, edges);
    let faces = solution.edges.len() + 1 - instance.sites.shapes().len();
    (solution, faces as f64)
}

fn with_edges(instance: &Instance, edges: impl IntoIterator<Item = Edge>) -> Solution {
    let rows = |edge: Edge| edge.map(|site| instance.sites.rows(site)[0]);
    Solution { edges: edges.into_iter().map(rows).sorted_unstable().dedup().collect() }
}

/// The partition with these faces, and their number.
pub fn solution_of_faces<F: AsRef<[usize]>>(
    instance: &Instance,
    faces: impl IntoIterator<Item = F>,
) -> (Solution, f64) {
    let mut edges = Vec::new();
    let count = faces.into_iter().map(|face| edges.extend(edges_of(face.as_ref()))).count();
    (with_edges(instance, edges), count as f64)
}

/// The faces of a valid solution, without the outside and the holes.
pub fn faces(instance: &Instance, solution: &Solution) -> Vec<Face> {
    let points = instance.sites.shapes();
    let mut around = vec![Vec::new(); points.len()];
    for [a, b] in solution.edges.iter().map(|edge| edge.map(|row| instance.sites.site_of(row))) {
        around[a].push(b);
        around[b].push(a);
    }
    for (&center, others) in points.iter().zip(&mut around) {
        others.sort_by(|&a, &b| compare_directions(center, points[a], points[b]));
    }
    let mut faces = face_cycles(&around);
    faces.retain(|face| match &instance.region {
        Some(region) => region.has_side([face[0], face[1]]) || !region.has_side([face[1], face[0]]),
        None => is_counter_clockwise(points, face),
    });
    faces
}

/// A convex cycle turns strictly at its least point.
fn is_counter_clockwise(points: &[Point], cycle: &[usize]) -> bool {
    let corner = cycle
        .iter()
        .map(|&site| points[site])
        .circular_tuple_windows()
        .min_by_key(|&(_, point, _)| point);
    corner.is_some_and(|(before, point, next)| compare_directions(point, next, before).is_lt())
}

/// All empty convex polygons, unless there are too many or the budget runs out.
pub fn all_polygons(table: &SideTable<'_>, budget: &Budget) -> Option<Vec<Face>> {
    let (mut polygons, mut entries) = (Vec::new(), 0);
    let listing = for_each_empty_convex_polygon(table, usize::MAX, |corners| {
        let polygon = table.boundary(corners);
        entries += polygon.len();
        polygons.push(polygon);
        let gives_up =
            !budget.fits(entries, BYTES_EACH) || polygons.len() % 1024 == 0 && budget.is_spent();
        if gives_up { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    listing.is_continue().then_some(polygons)
}
