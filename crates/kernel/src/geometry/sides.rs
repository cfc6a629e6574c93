//! The orientation of every triple of a small point set, as bit sets. It takes O(n³) to build, and
//! then tells in O(n/64) whether a triangle is empty.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Orientation, Point, orientation};

/// Two points, the lesser number first.
pub type Edge = [usize; 2];

/// The edges around a polygon.
pub fn edges_of(polygon: &[usize]) -> impl Iterator<Item = Edge> {
    polygon.iter().circular_tuple_windows().map(|(&a, &b)| [a.min(b), a.max(b)])
}

/// For each ordered pair of distinct points, the points left of it and the points between it.
pub struct SideTable<'a> {
    points: &'a [Point],
    words: usize,
    left: Vec<u64>,
    between: FxHashMap<(usize, usize), Vec<usize>>,
}

impl<'a> SideTable<'a> {
    /// The most points for which a table is built: 16 MB and a tenth of a second.
    pub const MAX_POINTS: usize = 512;

    /// The table of distinct `points`, or `None` if there are more than [`Self::MAX_POINTS`].
    pub fn new(points: &'a [Point]) -> Option<Self> {
        let n = points.len();
        if n > Self::MAX_POINTS {
            return None;
        }
        let words = n.div_ceil(64);
        let mut left = vec![0; n * n * words];
        let mut between: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        // In this order, the middle one of three collinear points is `b`.
        let order = (0..n).sorted_unstable_by_key(|&i| points[i]).collect_vec();
        for (&a, &b, &c) in order.iter().tuple_combinations() {
            let (b, c) = match orientation(points[a], points[b], points[c]) {
                Orientation::Left => (b, c),
                Orientation::Right => (c, b),
                Orientation::Collinear => {
                    between.entry((a, c)).or_default().push(b);
                    between.entry((c, a)).or_default().insert(0, b);
                    continue;
                }
            };
            for [from, to, point] in [[a, b, c], [b, c, a], [c, a, b]] {
                left[(from * n + to) * words + point / 64] |= 1 << (point % 64);
            }
        }
        Some(Self { points, words, left, between })
    }

    /// The points that the indices refer to.
    pub fn points(&self) -> &'a [Point] {
        self.points
    }

    /// The points strictly left of the line from `a` to `b`: point `i` is bit `i % 64` of word
    /// `i / 64`.
    #[inline]
    pub fn left_of(&self, a: usize, b: usize) -> &[u64] {
        &self.left[(a * self.points.len() + b) * self.words..][..self.words]
    }

    /// Whether the path `a`, `b`, `c` turns strictly left.
    #[inline]
    pub fn turns_left(&self, a: usize, b: usize, c: usize) -> bool {
        self.left_of(a, b)[c / 64] >> (c % 64) & 1 == 1
    }

    /// The points strictly between `a` and `b`, in order from `a`.
    pub fn between(&self, a: usize, b: usize) -> &[usize] {
        self.between.get(&(a, b)).map_or(&[], Vec::as_slice)
    }

    /// The segments that pass through no point, in order.
    pub fn edges(&self) -> Vec<Edge> {
        (0..self.points.len())
            .array_combinations()
            .filter(|&[a, b]| self.between(a, b).is_empty())
            .collect()
    }

    /// Whether each of two segments has the ends of the other strictly on its two sides.
    #[inline]
    pub fn cross(&self, one: Edge, other: Edge) -> bool {
        let separates = |[a, b]: Edge, [c, d]: Edge| {
            self.turns_left(a, b, c) && self.turns_left(b, a, d)
                || self.turns_left(a, b, d) && self.turns_left(b, a, c)
        };
        separates(one, other) && separates(other, one)
    }

    /// Whether no point lies strictly inside the counter-clockwise triangle.
    pub fn is_empty_triangle(&self, a: usize, b: usize, c: usize) -> bool {
        itertools::izip!(self.left_of(a, b), self.left_of(b, c), self.left_of(c, a))
            .all(|(ab, bc, ca)| ab & bc & ca == 0)
    }

    /// The corners of a polygon and the points on its sides, in order.
    pub fn boundary(&self, corners: &[usize]) -> Vec<usize> {
        let mut boundary = Vec::with_capacity(corners.len());
        for (&a, &b) in corners.iter().circular_tuple_windows() {
            boundary.push(a);
            boundary.extend(self.between(a, b));
        }
        boundary
    }
}
