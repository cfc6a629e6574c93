//! The *pieces* of a region: the convex polygons within it that have vertices for corners and none inside.
//!
//! Seen from any of its vertices, the *apex*, a piece is a fan of triangles. If a triangle whose sides cross no
//! boundary holds a vertex, then it holds one that the apex sees. So the fans grow along the lines of sight, and
//! cost O(d²) at an apex where a vertex sees d others, and then about O(d) a piece.

use std::ops::ControlFlow;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::super::{Orientation, Segment};
use super::Patch;

/// Which pieces are wanted. Those are all, unless a method says otherwise.
pub trait PieceRules {
    /// A piece has at most so many vertices.
    const MOST_VERTICES: usize = usize::MAX;

    /// How many edges of the patch's faces a line of sight may cross. With a limit, not all pieces are found, and a
    /// polygon that is may hold vertices that are out of sight.
    fn depth(&self) -> usize {
        usize::MAX
    }

    /// A piece has a *pivot* among its vertices, and each side that is not the boundary's ends in one.
    fn is_pivot(&self, _vertex: usize) -> bool {
        true
    }

    /// Whether a piece may have these three vertices in a row.
    fn admits(&self, _corner: [usize; 3]) -> bool {
        true
    }
}

/// Calls `visit` with all vertices on the boundary of each piece, counter-clockwise, until it breaks. `goes_on` is
/// asked now and then, even while no piece turns up, and breaks the listing if it says no.
pub fn for_each_piece<R: PieceRules>(
    patch: &Patch,
    rules: &R,
    mut goes_on: impl FnMut() -> bool,
    mut visit: impl FnMut(&[usize]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let count = patch.points().len();
    let mut stars = vec![Vec::new(); count];
    let mut onward = vec![Vec::new(); count];
    for vertex in 0..count {
        let rim = patch.rim(vertex);
        onward[vertex].extend(rim.map(|[_, after]| after));
        if !rules.is_pivot(vertex) {
            continue;
        } else if !goes_on() {
            return ControlFlow::Break(());
        }
        stars[vertex] = patch.sight(vertex, rules.depth()).vertices;
        for &other in
            stars[vertex].iter().filter(|other| rim.is_none_or(|rim| !rim.contains(other)))
        {
            onward[vertex].push(other);
            onward[other].extend((!rules.is_pivot(other)).then_some(vertex));
        }
    }
    for (apex, star) in stars.iter().enumerate() {
        let mut fans =
            Fans { patch, rules, onward: &onward, apex, star, steps: FxHashMap::default() };
        for ray in 0..star.len() {
            fans.grow(ray, &mut goes_on, &mut visit)?;
        }
    }
    ControlFlow::Continue(())
}

/// The pieces whose least pivot is `apex`.
struct Fans<'a, R> {
    patch: &'a Patch,
    rules: &'a R,
    /// For each vertex, where a side can lead from it.
    onward: &'a [Vec<usize>],
    apex: usize,
    /// What the apex sees. A *ray* is a position in it.
    star: &'a [usize],
    /// For a vertex and its ray, each next one that makes an empty triangle with the apex, and its ray.
    steps: FxHashMap<[usize; 2], Vec<[usize; 2]>>,
}

/// `goes_on` is asked after so many steps.
const PATIENCE: usize = 1024;

impl<R: PieceRules> Fans<'_, R> {
    /// Visits those whose first side runs along the ray `first`.
    fn grow(
        &mut self,
        first: usize,
        goes_on: &mut impl FnMut() -> bool,
        visit: &mut impl FnMut(&[usize]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Self { patch, apex, star, .. } = *self;
        let mut piece = vec![apex];
        // The vertices that may yet be put after so many others, with their rays.
        let mut open =
            Vec::from_iter(self.is_free(star[first]).then_some((1, [star[first], first])));
        let mut steps = 0;
        while let Some((kept, [last, ray])) = open.pop() {
            if steps % PATIENCE == 0 && !goes_on() {
                return ControlFlow::Break(());
            }
            steps += 1;
            piece.truncate(kept);
            piece.push(last);
            let before = piece[kept - 1];
            if ray != first && self.close(&mut piece) {
                visit(&piece)?;
            }
            piece.truncate(kept + 1);
            // A point on the way to the apex would lie inside a wider fan.
            if piece.len() == R::MOST_VERTICES || ray != first && star[ray] != last {
                continue;
            }
            if ray == first {
                let is_ahead = |&&next: &&usize| {
                    patch.turn(before, last, next) == Orientation::Collinear
                        && self.is_free(next)
                        && self.admits(before, last, next)
                };
                open.extend(
                    self.onward[last].iter().find(is_ahead).map(|&next| (kept + 1, [next, ray])),
                );
            }
            if !self.steps.contains_key(&[last, ray]) {
                self.steps.insert([last, ray], self.empty_triangles(last, ray));
            }
            let fits = |&&[next, _]: &&[usize; 2]| {
                self.admits(before, last, next) && patch.is_convex(next, apex, star[first])
            };
            open.extend(self.steps[&[last, ray]].iter().filter(fits).map(|&step| (kept + 1, step)));
        }
        ControlFlow::Continue(())
    }

    /// Adds the vertices on the straight way back to the apex, and tells whether that makes a piece.
    fn close(&self, piece: &mut Vec<usize>) -> bool {
        let points = self.patch.points();
        while let [_, second, ..] = piece[..]
            && let [.., before, last] = piece[..]
            && piece.len() <= R::MOST_VERTICES
        {
            let onward = &self.onward[last];
            if onward.contains(&self.apex) {
                return self.admits(before, last, self.apex)
                    && self.admits(last, self.apex, second);
            }
            let way = Segment(points[last], points[self.apex]);
            match onward.iter().find(|&&next| way.passes_through(points[next])) {
                Some(&next) if self.is_free(next) && self.admits(before, last, next) => {
                    piece.push(next)
                }
                _ => break,
            }
        }
        false
    }

    /// The entry of [`Self::steps`] for `from`, which lies on `ray`.
    fn empty_triangles(&self, from: usize, ray: usize) -> Vec<[usize; 2]> {
        let Self { patch, apex, star, .. } = *self;
        let is_left = |a, b, c| patch.turn(a, b, c) == Orientation::Left;
        let wrapped = if patch.rim(apex).is_none() { 0..ray } else { 0..0 };
        let later = (ray + 1..star.len()).chain(wrapped);
        // Each later ray within 180°, and the vertex on an earlier one that narrows the view from `from` most.
        let mut narrowest = None;
        let mut with_blocker = |later: usize| {
            let blocker = narrowest;
            if blocker.is_none_or(|blocker| is_left(from, blocker, star[later])) {
                narrowest = Some(star[later]);
            }
            (later, blocker)
        };
        let later = later.take_while(|&later| is_left(apex, from, star[later]));
        let later = later.map(&mut with_blocker).collect_vec();
        let step = |&next: &usize| {
            let at = later.partition_point(|entry| is_left(apex, star[entry.0], next));
            let &(ray, blocker) = later.get(at)?;
            let is_on_ray = patch.turn(apex, star[ray], next) == Orientation::Collinear;
            let is_empty = blocker.is_none_or(|blocker| is_left(from, blocker, next));
            (is_on_ray && is_empty).then_some([next, ray])
        };
        let ahead = self.onward[from]
            .iter()
            .filter(|&&next| self.is_free(next) && is_left(apex, from, next));
        ahead.filter_map(step).collect()
    }

    /// Whether a vertex may be in a piece of this apex.
    fn is_free(&self, vertex: usize) -> bool {
        vertex > self.apex || !self.rules.is_pivot(vertex)
    }

    fn admits(&self, a: usize, b: usize, c: usize) -> bool {
        self.patch.is_corner(a, b, c) && self.rules.admits([a, b, c])
    }
}
