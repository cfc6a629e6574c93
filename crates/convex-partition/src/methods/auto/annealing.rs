//! Annealing on the edges of a convex partition.
//!
//! An edge that neither end needs is removed. An edge that one end needs turns about that end,
//! which costs nothing and can free other edges. While it is warm, faces are split at random.

use planopt_kernel::geometry::Point;
use planopt_kernel::search::{Budget, Random};
use rand::Rng;
use rand::seq::IteratorRandom;

use super::mesh::Mesh;
use crate::methods::partition::Face;

/// The chance that a step splits a face, in the first and in the last sweep.
const HOT: f64 = 0.004;
const COLD: f64 = 0.0005;

/// The fewest edges met in `sweeps` sweeps over the mesh. No edge of them is spare, unless the
/// budget ran out on the way.
pub fn anneal(
    mut mesh: Mesh<'_>,
    sweeps: usize,
    random: &mut Random,
    budget: &Budget,
) -> Vec<Face> {
    remove_spare_edges(&mut mesh, |_, _| true);
    let mut best = mesh.clone();
    for sweep in (0..sweeps).take_while(|_| !budget.is_spent()) {
        let heat = HOT * (COLD / HOT).powf(sweep as f64 / sweeps as f64);
        for _ in mesh.inner_halves() {
            if !mesh.inner_halves().is_empty() {
                step(&mut mesh, heat, random);
            }
        }
        if mesh.edge_count() <= best.edge_count() {
            best.clone_from(&mesh);
        }
    }
    for mesh in [&mut mesh, &mut best] {
        remove_spare_edges(mesh, |_, _| true);
    }
    if mesh.edge_count() <= best.edge_count() { mesh.faces() } else { best.faces() }
}

fn step(mesh: &mut Mesh<'_>, heat: f64, random: &mut Random) {
    let half = random.random_range(mesh.inner_halves());
    if random.random_bool(heat) {
        if let Some(diagonal) = mesh.diagonals(half).choose(random) {
            mesh.split(half, diagonal);
        }
    } else if mesh.is_spare_at_origin(half ^ 1) {
        if mesh.is_spare_at_origin(half) {
            mesh.remove(half);
        } else if let Some(target) = mesh.turns(half).choose(random) {
            mesh.turn(half, target);
        }
    }
}

/// Removes the edges that no end needs, among those whose ends are `chosen`.
pub fn remove_spare_edges(mesh: &mut Mesh<'_>, chosen: impl Fn(Point, Point) -> bool) {
    for half in mesh.inner_halves().step_by(2).rev() {
        if chosen(mesh.start(half), mesh.start(half ^ 1))
            && mesh.is_spare_at_origin(half)
            && mesh.is_spare_at_origin(half ^ 1)
        {
            mesh.remove(half);
        }
    }
}
