//! From the values that a relaxation gives the edges to a partition: the greedy triangulation that takes them by
//! falling value, and then the others by rising length, without the edges that it can spare.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;
use planopt_kernel::geometry::{Edge, Patch, Point, Segment};
use planopt_kernel::graph::face_cycles;

use super::super::annealing::remove_spare_edges;
use super::super::mesh::Mesh;
use crate::methods::partition::Face;

pub struct Rounding<'a> {
    patch: &'a Patch,
    /// What each vertex sees.
    stars: &'a [Vec<usize>],
    /// The edges that are not the boundary's, from the shortest on.
    diagonals: Vec<Edge>,
}

impl<'a> Rounding<'a> {
    /// The patch must not touch itself.
    pub fn new(patch: &'a Patch, stars: &'a [Vec<usize>]) -> Self {
        let seen = stars.iter().enumerate().flat_map(|(a, star)| star.iter().map(move |&b| [a, b]));
        let mut diagonals =
            seen.filter(|&edge| is_diagonal(patch, edge) && edge[0] < edge[1]).collect_vec();
        diagonals.sort_by_cached_key(|&[a, b]| {
            let [x, y] = patch.points()[a].offset_from(patch.points()[b]);
            x.hypot(y).to_bits()
        });
        Self { patch, stars, diagonals }
    }

    pub fn round(&self, values: &HashMap<Edge, f64>) -> Vec<Face> {
        let points = self.patch.points();
        let valued = values.iter().filter(|entry| is_diagonal(self.patch, *entry.0));
        let valued = valued.sorted_by(|a, b| b.1.total_cmp(a.1).then(a.0.cmp(b.0))).collect_vec();
        let segment = |[a, b]: Edge| Segment(points[a], points[b]);
        // All triangulations have as many.
        let sides: usize = self.patch.faces().iter().map(|face| 3 * (face.len() - 2)).sum();
        let wanted = (sides - self.patch.boundary().count()) / 2;
        let mut taken: Vec<Edge> = Vec::new();
        for &edge in valued.iter().map(|entry| entry.0).chain(&self.diagonals) {
            if taken.len() == wanted {
                break;
            }
            // An edge that has just blocked one is likely to block the next.
            match taken
                .iter()
                .position(|&other| other == edge || segment(other).crosses(segment(edge)))
            {
                Some(blocker) => taken.swap(blocker / 2, blocker),
                None => taken.push(edge),
            }
        }
        let mut mesh = Mesh::new(points, &self.faces(&taken.into_iter().collect()));
        let favoured = valued.iter().take_while(|entry| *entry.1 > 0.5);
        let favoured: HashSet<_> =
            favoured.map(|&(&[a, b], _)| ends(points[a], points[b])).collect();
        remove_spare_edges(&mut mesh, |a, b| !favoured.contains(&ends(a, b)));
        remove_spare_edges(&mut mesh, |_, _| true);
        mesh.faces()
    }

    fn faces(&self, diagonals: &HashSet<Edge>) -> Vec<Face> {
        let around = |(a, star): (usize, &Vec<usize>)| {
            let is_edge = |&b: &usize| {
                !is_diagonal(self.patch, [a, b]) || diagonals.contains(&[a.min(b), a.max(b)])
            };
            star.iter().copied().filter(is_edge).collect()
        };
        let mut faces = face_cycles(&self.stars.iter().enumerate().map(around).collect_vec());
        faces.retain(|face| self.patch.rim(face[0]).is_none_or(|[before, _]| face[1] != before));
        faces
    }
}

/// Whether two vertices that see each other are no neighbours on the boundary.
fn is_diagonal(patch: &Patch, [a, b]: Edge) -> bool {
    patch.rim(a).is_none_or(|rim| !rim.contains(&b))
}

fn ends(a: Point, b: Point) -> [Point; 2] {
    [a.min(b), a.max(b)]
}
