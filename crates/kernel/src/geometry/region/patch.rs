//! A region that convex faces tile, and what its vertices see of each other.
//!
//! Where the region touches itself, or along a wall, each of the angles at a point is a *vertex* of its own. So a
//! vertex lies inside, or has one edge of the boundary that arrives and one that leaves.
//!
//! Sight spreads from face to face through ever narrower cones, as in the triangular expansion method.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::super::{Orientation, Point, orientation};
use crate::graph::connected_components;

/// A region with its vertices and faces.
#[derive(Clone, Debug)]
pub struct Patch {
    points: Vec<Point>,
    origins: Vec<usize>,
    faces: Vec<Vec<usize>>,
    sides: Vec<Side>,
    /// The first side out of each vertex, counter-clockwise.
    leaving: Vec<usize>,
    rims: Vec<Option<[usize; 2]>>,
}

/// A directed edge with its face on the left.
#[derive(Clone, Copy, Debug)]
struct Side {
    from: usize,
    face: usize,
    previous: usize,
    next: usize,
    twin: Option<usize>,
}

/// What a vertex sees: those to which a segment leads through the region and through no other point.
pub struct Sight {
    /// Counter-clockwise. For a vertex of the boundary, its two neighbours there are the first and the last.
    pub vertices: Vec<usize>,
    /// Whether no further ones lie beyond the depth that was asked for.
    pub is_whole: bool,
}

/// What is yet to be looked at.
enum Glance {
    Vertex(usize),
    /// What lies behind a side, strictly between the directions to two vertices.
    Behind {
        side: usize,
        right: usize,
        left: usize,
        depth: usize,
    },
}

impl Patch {
    /// The region of some convex, counter-clockwise `faces` that meet edge to edge. Only the `points` that they
    /// name count.
    pub fn new(points: &[Point], faces: &[impl AsRef<[usize]>]) -> Self {
        Self::with_walls(points, faces, |_| false)
    }

    pub(super) fn with_walls(
        points: &[Point],
        faces: &[impl AsRef<[usize]>],
        is_wall: impl Fn([usize; 2]) -> bool,
    ) -> Self {
        let mut sides = linked_sides(faces, is_wall);
        let origin_of = sides.iter().map(|side| side.from).collect_vec();
        let (mut leaving, mut rims) = (Vec::new(), Vec::new());
        let mut is_numbered = vec![false; sides.len()];
        // An angle at the boundary is entered by its first side, which has no twin.
        let rank = |&side: &usize| (origin_of[side], sides[side].twin.is_some());
        for first in (0..sides.len()).sorted_by_key(rank) {
            if is_numbered[first] {
                continue;
            }
            let fan = fan(&sides, first).collect_vec();
            for &side in &fan {
                sides[side].from = leaving.len();
                is_numbered[side] = true;
            }
            let rim = [sides[fan[fan.len() - 1]].previous, sides[first].next];
            rims.push(sides[first].twin.is_none().then_some(rim));
            leaving.push(first);
        }
        rims.iter_mut().flatten().flatten().for_each(|side| *side = sides[*side].from);
        let origins = leaving.iter().map(|&side| origin_of[side]).collect_vec();
        let faces = sides.chunk_by(|a, b| a.face == b.face);
        Self {
            points: origins.iter().map(|&origin| points[origin]).collect(),
            faces: faces.map(|face| face.iter().map(|side| side.from).collect()).collect(),
            origins,
            sides,
            leaving,
            rims,
        }
    }

    /// Where each vertex is. Several may be in one place.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The number that each vertex had among the points that the patch was made from, in ascending order.
    pub fn origins(&self) -> &[usize] {
        &self.origins
    }

    /// The faces, by their vertices.
    pub fn faces(&self) -> &[Vec<usize>] {
        &self.faces
    }

    /// For a vertex of the boundary, the one before it and the one after it, with the region on the left.
    pub fn rim(&self, vertex: usize) -> Option<[usize; 2]> {
        self.rims[vertex]
    }

    /// The edges of the boundary, with the region on their left.
    pub fn boundary(&self) -> impl Iterator<Item = [usize; 2]> {
        self.rims.iter().enumerate().filter_map(|(vertex, rim)| Some([vertex, (*rim)?[1]]))
    }

    /// Which way the path through three vertices turns.
    #[inline]
    pub fn turn(&self, a: usize, b: usize, c: usize) -> Orientation {
        orientation(self.points[a], self.points[b], self.points[c])
    }

    /// Whether that path turns left or goes straight on.
    #[inline]
    pub fn is_convex(&self, a: usize, b: usize, c: usize) -> bool {
        match self.turn(a, b, c) {
            Orientation::Left => true,
            Orientation::Right => false,
            Orientation::Collinear => {
                (self.points[a] < self.points[b]) == (self.points[b] < self.points[c])
            }
        }
    }

    /// Whether the region's angle at a vertex is more than 180°, as it is at one inside.
    pub fn is_reflex(&self, vertex: usize) -> bool {
        self.rims[vertex].is_none_or(|[before, after]| !self.is_convex(before, vertex, after))
    }

    /// Whether a convex face can have the corner `a`, `b`, `c`, where `b` sees the others: it is convex, and the
    /// boundary does not leave `b` within it.
    #[inline]
    pub fn is_corner(&self, a: usize, b: usize, c: usize) -> bool {
        let is_within = |&other: &usize| {
            self.turn(a, b, other) == Orientation::Left
                && self.turn(b, c, other) == Orientation::Left
        };
        self.is_convex(a, b, c) && !self.rims[b].iter().flatten().any(is_within)
    }

    /// The connected parts. Their origins are this patch's.
    pub fn parts(&self) -> Vec<Self> {
        let part = |faces: Vec<usize>| {
            let faces = faces.into_iter().map(|face| &self.faces[face]).collect_vec();
            let mut part = Self::new(&self.points, &faces);
            part.origins.iter_mut().for_each(|origin| *origin = self.origins[*origin]);
            part
        };
        self.faces_by_part().into_iter().map(part).collect()
    }

    pub(super) fn faces_by_part(&self) -> Vec<Vec<usize>> {
        let joint = |side: &Side| Some((side.face, self.sides[side.twin?].face));
        connected_components(self.faces.len(), self.sides.iter().filter_map(joint))
    }

    /// What `apex` sees across at most `depth` edges of the faces.
    pub fn sight(&self, apex: usize, depth: usize) -> Sight {
        let is_left = |a: usize, b: usize| self.turn(apex, a, b) == Orientation::Left;
        let mut open = Vec::new();
        for first in fan(&self.sides, self.leaving[apex]) {
            let neighbour = self.sides[self.sides[first].next].from;
            open.push(Glance::Vertex(neighbour));
            for (side, right, left) in self.others(first).filter(|far| is_left(far.1, far.2)) {
                open.extend(is_left(neighbour, right).then_some(Glance::Vertex(right)));
                open.push(Glance::Behind { side, right, left, depth });
            }
        }
        open.extend(self.rims[apex].map(|[before, _]| Glance::Vertex(before)));
        open.reverse();
        let mut sight = Sight { vertices: Vec::new(), is_whole: true };
        while let Some(glance) = open.pop() {
            let (side, right, left, depth) = match glance {
                Glance::Vertex(vertex) => {
                    sight.vertices.push(vertex);
                    continue;
                }
                Glance::Behind { side, right, left, depth } => (side, right, left, depth),
            };
            let Some(twin) = self.sides[side].twin else { continue };
            let Some(depth) = depth.checked_sub(1) else {
                sight.is_whole = false;
                continue;
            };
            let known = open.len();
            for (side, from, to) in self.others(twin) {
                let is_past_right = is_left(right, from);
                if is_past_right && !is_left(from, left) {
                    break;
                }
                open.extend(is_past_right.then_some(Glance::Vertex(from)));
                let right = if is_past_right { from } else { right };
                let left = if is_left(to, left) { to } else { left };
                open.extend(is_left(right, left).then_some(Glance::Behind {
                    side,
                    right,
                    left,
                    depth,
                }));
            }
            open[known..].reverse();
        }
        sight
    }

    /// The other sides of a side's face, in order, each with its ends.
    fn others(&self, own: usize) -> impl Iterator<Item = (usize, usize, usize)> {
        let next = |&side: &usize| Some(self.sides[side].next);
        let others = std::iter::successors(next(&own), next).take_while(move |&side| side != own);
        others.map(|side| (side, self.sides[side].from, self.sides[self.sides[side].next].from))
    }
}

fn linked_sides(faces: &[impl AsRef<[usize]>], is_wall: impl Fn([usize; 2]) -> bool) -> Vec<Side> {
    let mut sides: Vec<Side> = Vec::new();
    let mut unmatched = FxHashMap::<[usize; 2], usize>::default();
    for (face, corners) in faces.iter().map(AsRef::as_ref).enumerate() {
        let first = sides.len();
        let count = corners.len();
        for (at, &from) in corners.iter().enumerate() {
            let to = corners[(at + 1) % count];
            let twin = unmatched.remove(&[to, from]).filter(|_| !is_wall([from, to]));
            match twin {
                Some(twin) => sides[twin].twin = Some(first + at),
                None => _ = unmatched.insert([from, to], first + at),
            }
            let previous = first + (at + count - 1) % count;
            sides.push(Side { from, face, previous, next: first + (at + 1) % count, twin });
        }
    }
    sides
}

/// The sides out of one point, counter-clockwise from `first` and up to the boundary.
fn fan(sides: &[Side], first: usize) -> impl Iterator<Item = usize> {
    let next = move |&side: &usize| sides[sides[side].previous].twin.filter(|&next| next != first);
    std::iter::successors(Some(first), next)
}
