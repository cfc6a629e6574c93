//! Partitions to start from.
//!
//! A point between two edges on one line needs no third. Where many points share few lines, a start that
//! has those lines is far better than anything that local search makes of a Delaunay triangulation.

use itertools::Itertools;
use planopt_kernel::geometry::{Orientation, Point, orientation, triangulate_along};
use planopt_kernel::search::Budget;

use super::annealing::remove_spare_edges;
use super::mesh::Mesh;
use crate::methods::partition::Face;

/// The directions that are tried, and the least share of a triangulation's sides that one must have.
const DIRECTIONS: usize = 3;
const LEAST_SHARE: f64 = 0.02;

pub const UP: Point = Point { x: 0, y: 1 };
const RIGHT: Point = Point { x: 1, y: 0 };

/// A triangulation without the edges that it can spare. Those along `direction` go last.
pub fn thinned(points: &[Point], triangles: &[[usize; 3]], direction: Option<Point>) -> Vec<Face> {
    let mut mesh = Mesh::new(points, triangles);
    if let Some(direction) = direction {
        let is_across = |a: Point, b: Point| {
            orientation(Point::default(), direction, Point::new(b.x - a.x, b.y - a.y))
                != Orientation::Collinear
        };
        remove_spare_edges(&mut mesh, is_across);
    }
    remove_spare_edges(&mut mesh, |_, _| true);
    mesh.faces()
}

/// The start that keeps the lines of a `direction`, in O(n log n).
pub fn swept(points: &[Point], direction: Point) -> Vec<Face> {
    thinned(points, &triangulate_along(points, direction), Some(direction))
}

/// One start for each of the most common directions in a triangulation, and for the axes.
pub fn along_lines(points: &[Point], triangles: &[[usize; 3]], budget: &Budget) -> Vec<Vec<Face>> {
    let direction = |(&a, &b): (&usize, &usize)| {
        let (from, to) = (points[a].min(points[b]), points[a].max(points[b]));
        let divisor = planopt_kernel::exact::gcd(to.x - from.x, (to.y - from.y).abs());
        Point::new((to.x - from.x) / divisor, (to.y - from.y) / divisor)
    };
    let sample = triangles
        .iter()
        .step_by(triangles.len().div_ceil(10_000))
        .flat_map(|triangle| triangle.iter().circular_tuple_windows());
    let counts = sample.map(direction).counts();
    let least = LEAST_SHARE * counts.values().sum::<usize>() as f64;
    let common = counts
        .into_iter()
        .filter(|entry| entry.1 > 2 && entry.1 as f64 >= least)
        .k_largest_by_key(DIRECTIONS, |&(direction, count)| (count, direction));
    let common = common.map(|entry| entry.0).chain([UP, RIGHT]).unique().collect_vec();
    budget.map(common.len(), |index| swept(points, common[index])).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use planopt_kernel::search::Incumbent;

    use super::*;
    use crate::{Decimal, Instance, Options, verify};

    #[test]
    fn a_grid_is_cut_into_strips() {
        // The budget ends when the search first has that few faces.
        for (side, [dx, dy]) in [(5, [0, 1]), (100, [0, 1]), (30, [3, 7])] {
            let rows = (0..side)
                .cartesian_product(0..side)
                .map(|(i, j): (i64, i64)| [i * dy + j * dx, j * dy - i * dx].map(Decimal::from));
            let (instance, stop) =
                (Instance::new(&rows.collect_vec()).unwrap(), std::sync::Arc::default());
            let budget = Budget::default()
                .with_time_limit(std::time::Duration::from_secs(100))
                .with_stop_flag(std::sync::Arc::clone(&stop));
            let incumbent = Incumbent::new(crate::methods::GOAL);
            std::thread::scope(|scope| {
                let search = scope.spawn(|| {
                    crate::methods::search(
                        &instance,
                        &Options::default(),
                        None,
                        &budget,
                        &incumbent,
                    )
                });
                while incumbent.value() >= side as f64 && !search.is_finished() {
                    std::thread::yield_now();
                }
                stop.store(true, std::sync::atomic::Ordering::Relaxed);
            });
            assert!(
                verify(&instance, &Options::default(), &incumbent.best().unwrap().0).unwrap()
                    < side as f64
            );
        }
    }
}
