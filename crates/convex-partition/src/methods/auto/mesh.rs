//! A convex partition that can gain and lose edges in constant time.
//!
//! Each edge is two half-edges, `h` and `h ^ 1`, each with its face on its left.

use itertools::Itertools;
use planopt_kernel::geometry::{Orientation, Point, orientation};

use crate::methods::partition::Face;

#[derive(Clone, Copy, Default)]
struct HalfEdge {
    origin: usize,
    next: usize,
    previous: usize,
}

#[derive(Clone)]
pub struct Mesh<'a> {
    points: &'a [Point],
    /// The hull's edges come first. Their outer halves are not linked.
    halves: Vec<HalfEdge>,
    hull_halves: usize,
}

impl<'a> Mesh<'a> {
    /// The region that the `faces` tile. Its outline counts as the hull, and need not be convex.
    pub fn new(points: &'a [Point], faces: &[impl AsRef<[usize]>]) -> Self {
        let all: Vec<(usize, usize)> = faces
            .iter()
            .flat_map(|face| face.as_ref().iter().copied().circular_tuple_windows())
            .collect();
        let side = |index: usize| all[index];
        let undirected =
            |&index: &usize| (side(index).0.min(side(index).1), side(index).0.max(side(index).1));
        let sides = (0..all.len()).sorted_by_cached_key(undirected).collect_vec();
        let (hull, inner): (Vec<_>, Vec<_>) =
            sides.chunk_by(|a, b| undirected(a) == undirected(b)).partition(|edge| edge.len() == 1);

        let mut halves = vec![HalfEdge::default(); 2 * (hull.len() + inner.len())];
        let mut half_of = vec![0; sides.len()];
        for (edge, &sides) in hull.iter().chain(&inner).enumerate() {
            (halves[2 * edge].origin, halves[2 * edge + 1].origin) = side(sides[0]);
            sides.iter().enumerate().for_each(|(half, &side)| half_of[side] = 2 * edge + half);
        }
        let mut mesh = Self { points, halves, hull_halves: 2 * hull.len() };
        let mut rest = &half_of[..];
        for face in faces {
            let own = rest.split_off(..face.as_ref().len()).unwrap_or_default();
            own.iter().circular_tuple_windows().for_each(|(&a, &b)| mesh.link(a, b));
        }
        mesh
    }

    pub fn faces(&self) -> Vec<Face> {
        let mut is_walked = vec![false; self.halves.len()];
        let face = |start: usize| {
            let fresh = self
                .walk(start, |h| h.next)
                .take_while(|&half| !std::mem::replace(&mut is_walked[half], true));
            fresh.map(|half| self.origin(half)).collect_vec()
        };
        (0..self.hull_halves)
            .step_by(2)
            .chain(self.inner_halves())
            .map(face)
            .filter(|face| !face.is_empty())
            .collect()
    }

    pub fn edge_count(&self) -> usize {
        self.halves.len() / 2
    }

    /// The halves of the edges inside the hull.
    pub fn inner_halves(&self) -> std::ops::Range<usize> {
        self.hull_halves..self.halves.len()
    }

    /// Whether the angle at the origin of an inner `half` would be at most 180° without it.
    pub fn is_spare_at_origin(&self, half: usize) -> bool {
        self.is_convex(
            self.origin(self.halves[half].previous),
            self.origin(half),
            self.target(self.halves[half ^ 1].next),
        )
    }

    /// Removes an inner edge. Its origin and target must both spare it.
    pub fn remove(&mut self, half: usize) {
        self.detach(half);
        // The last edge moves into the gap.
        let (gap, last) = (half & !1, self.halves.len() - 2);
        if gap != last {
            for (from, to) in [(last, gap), (last + 1, gap + 1)] {
                self.halves[to] = self.halves[from];
                self.link(self.halves[to].previous, to);
                self.link(to, self.halves[to].next);
            }
        }
        self.halves.truncate(last);
    }

    /// The half-edges, in the two faces of an inner `half`, to whose origins it can turn about its
    /// own origin. Its target must spare it, and its origin must not.
    pub fn turns(&self, half: usize) -> impl Iterator<Item = usize> {
        let (before, pivot) = (self.origin(self.halves[half].previous), self.origin(half));
        let after = self.target(self.halves[half ^ 1].next);
        // The valid targets lie in a cone that holds the present one.
        let fits = move |&other: &usize| {
            self.is_convex(before, pivot, self.origin(other))
                && self.is_convex(self.origin(other), pivot, after)
        };
        let on_left = self.walk(self.halves[half].next, |h| h.next).skip(1).take_while(fits);
        on_left.chain(self.walk(self.halves[half ^ 1].previous, |h| h.previous).take_while(fits))
    }

    /// Turns an inner `half` to the origin of one of its [`Self::turns`].
    pub fn turn(&mut self, half: usize, target: usize) {
        let out = self.halves[half ^ 1].next;
        self.detach(half);
        self.attach(half, out, target);
    }

    /// The half-edges of the face of `half` to whose origins a diagonal leads from its own.
    pub fn diagonals(&self, half: usize) -> impl Iterator<Item = usize> {
        let [before, own, after] =
            [self.origin(self.halves[half].previous), self.origin(half), self.target(half)]
                .map(|p| self.points[p]);
        let face =
            self.walk(self.halves[half].next, |h| h.next).take_while(move |&other| other != half);
        face.filter(move |&other| {
            let end = self.points[self.origin(other)];
            orientation(own, after, end) == Orientation::Left
                && orientation(before, own, end) == Orientation::Left
        })
    }

    /// Adds the edge to one of the [`Self::diagonals`] of `half`.
    pub fn split(&mut self, half: usize, diagonal: usize) {
        self.halves.extend([HalfEdge::default(); 2]);
        self.attach(self.halves.len() - 2, half, diagonal);
    }

    pub fn start(&self, half: usize) -> Point {
        self.points[self.origin(half)]
    }

    fn origin(&self, half: usize) -> usize {
        self.halves[half].origin
    }

    fn target(&self, half: usize) -> usize {
        self.halves[half ^ 1].origin
    }

    /// Whether the path turns left or goes straight on.
    fn is_convex(&self, a: usize, b: usize, c: usize) -> bool {
        let [a, b, c] = [a, b, c].map(|point| self.points[point]);
        match orientation(a, b, c) {
            Orientation::Left => true,
            Orientation::Collinear => a != b && b != c && (a < b) == (b < c),
            Orientation::Right => false,
        }
    }

    fn walk(&self, start: usize, step: fn(&HalfEdge) -> usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), move |&half| Some(step(&self.halves[half])))
    }

    fn link(&mut self, first: usize, second: usize) {
        self.halves[first].next = second;
        self.halves[second].previous = first;
    }

    fn detach(&mut self, half: usize) {
        for half in [half, half ^ 1] {
            self.link(self.halves[half].previous, self.halves[half ^ 1].next);
        }
    }

    /// Makes `half` run from the origin of `from` to that of `to`, which are in one face.
    fn attach(&mut self, half: usize, from: usize, to: usize) {
        let (before_from, before_to) = (self.halves[from].previous, self.halves[to].previous);
        for (half, start, before, next) in
            [(half, from, before_from, to), (half ^ 1, to, before_to, from)]
        {
            self.halves[half].origin = self.origin(start);
            self.link(before, half);
            self.link(half, next);
        }
    }
}
