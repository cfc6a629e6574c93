//! Small regions on a lattice, with all their tilings, found without the kernel.
//!
//! Some points are triangulated, and each triangle is left out or goes to one of two owners. That gives holes, rings
//! that touch, shared sides, straight corners and points inside.

use std::collections::BTreeSet;

use proptest::prelude::*;

type Point = [i64; 2];
type Side = [Point; 2];
type Rings<T> = Vec<Vec<[T; 2]>>;

/// Polygons and the points inside them.
#[derive(Clone, Debug)]
pub struct LatticeRegion {
    /// Each as its outer ring and its holes, which run either way.
    pub polygons: Vec<Rings<i64>>,
    /// The points that are on no ring.
    pub inner: Vec<Point>,
    /// For each polygon, counter-clockwise triangles that tile it.
    triangles: Vec<Vec<[Point; 3]>>,
    /// The triangles of the hull that are in no polygon.
    gaps: Vec<[Point; 3]>,
}

/// Regions of up to so many points.
pub fn lattice_regions(most_points: usize) -> impl Strategy<Value = LatticeRegion> {
    let points = prop_oneof![Just(4i64), Just(6), Just(40)].prop_flat_map(move |side| {
        prop::collection::btree_set([0..side, 0..side], most_points.div_ceil(2)..=most_points)
    });
    let owners = prop::collection::vec(
        prop_oneof![3 => Just(0u8), 12 => Just(1), 1 => Just(2)],
        2 * most_points,
    );
    (points, owners, any::<u64>()).prop_filter_map("it has no area", |(points, owners, salt)| {
        LatticeRegion::new(&Vec::from_iter(points), &owners, salt)
    })
}

fn turn(a: Point, b: Point, c: Point) -> i64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn sides(polygon: &[Point]) -> impl Iterator<Item = Side> {
    (0..polygon.len()).map(|at| [polygon[at], polygon[(at + 1) % polygon.len()]])
}

fn area(polygon: &[Point]) -> i64 {
    sides(polygon).map(|[a, b]| turn([0, 0], a, b)).sum()
}

/// Whether two convex polygons have no inner point in common.
fn are_apart(one: &[Point], other: &[Point]) -> bool {
    let separates = |one: &[Point], other: &[Point]| {
        sides(one).any(|[a, b]| other.iter().all(|&c| turn(a, b, c) <= 0))
    };
    separates(one, other) || separates(other, one)
}

/// The convex polygons of `points` with none inside, counter-clockwise and with all points on their sides.
fn empty_polygons(points: &[Point]) -> Vec<Vec<Point>> {
    let polygon = |set: u32| {
        let is_member = |at: &usize| set >> at & 1 == 1;
        let members: Vec<_> = (0..points.len()).filter(is_member).map(|at| points[at]).collect();
        let is_next = |a: Point, b: Point| {
            let is_between = |c: Point| a.min(b) < c && c < a.max(b);
            a != b
                && members
                    .iter()
                    .all(|&c| turn(a, b, c) > 0 || turn(a, b, c) == 0 && !is_between(c))
        };
        let mut cycle = vec![members[0]];
        for _ in 1..members.len() {
            let last = cycle[cycle.len() - 1];
            cycle.push(
                *members.iter().find(|&&next| !cycle.contains(&next) && is_next(last, next))?,
            );
        }
        let covered = points.iter().filter(|&&c| sides(&cycle).all(|[a, b]| turn(a, b, c) >= 0));
        let is_closed = is_next(cycle[cycle.len() - 1], cycle[0]);
        (is_closed && area(&cycle) > 0 && covered.count() == cycle.len()).then_some(cycle)
    };
    (1..1 << points.len()).filter_map(polygon).collect()
}

/// The sides of some triangles that have none of them on their right.
fn boundary(triangles: &[[Point; 3]]) -> BTreeSet<Side> {
    let all: BTreeSet<_> = triangles.iter().flat_map(|corners| sides(corners)).collect();
    all.iter().copied().filter(|&[a, b]| !all.contains(&[b, a])).collect()
}

/// One closed walk for each connected set of sides, the outer one first.
fn rings(mut left: BTreeSet<Side>) -> Vec<Vec<Point>> {
    let mut rings = Vec::new();
    while let Some(&[start, _]) = left.first() {
        let (mut trail, mut ring) = (vec![start], Vec::new());
        while let Some(&last) = trail.last() {
            match left.iter().copied().find(|side| side[0] == last) {
                Some(side) => trail.extend(left.take(&side).map(|side| side[1])),
                None => ring.extend(trail.pop()),
            }
        }
        rings.push(ring);
    }
    rings
}

impl LatticeRegion {
    fn new(points: &[Point], owners: &[u8], salt: u64) -> Option<Self> {
        let mut candidates = empty_polygons(points);
        candidates.retain(|polygon| polygon.len() == 3);
        candidates.sort_by_key(|corners| {
            let mix = |sum: u64, &at: &i64| (sum ^ at as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            corners.as_flattened().iter().fold(salt, mix)
        });
        let mut all: Vec<([Point; 3], u8)> = Vec::new();
        for corners in candidates {
            if all.iter().all(|(other, _)| are_apart(other, &corners)) {
                all.push(([corners[0], corners[1], corners[2]], owners[all.len()]));
            }
        }
        let gaps = all.extract_if(.., |entry| entry.1 == 0).map(|entry| entry.0).collect();
        let mut triangles = Vec::new();
        while let Some((first, owner)) = all.pop() {
            let mut part = vec![first];
            let touches = |part: &[[Point; 3]], other: &[Point; 3]| {
                part.iter()
                    .any(|own| own.iter().filter(|corner| other.contains(corner)).count() == 2)
            };
            while let Some(at) =
                all.iter().position(|entry| entry.1 == owner && touches(&part, &entry.0))
            {
                part.push(all.remove(at).0);
            }
            triangles.push(part);
        }
        let mut polygons: Vec<_> = triangles.iter().map(|part| rings(boundary(part))).collect();
        let turned =
            polygons.iter_mut().flatten().enumerate().filter(|(at, _)| salt >> at & 1 == 1);
        turned.for_each(|(_, ring)| ring.reverse());
        let mut inner: BTreeSet<Point> = triangles.iter().flatten().flatten().copied().collect();
        polygons.iter().flatten().flatten().for_each(|corner| _ = inner.remove(corner));
        let inner = Vec::from_iter(inner);
        (!polygons.is_empty()).then_some(Self { polygons, inner, triangles, gaps })
    }

    /// The distinct points, in the order in which they first appear.
    pub fn points(&self) -> Vec<Point> {
        let mut seen = BTreeSet::new();
        let all = self.polygons.iter().flatten().flatten().chain(&self.inner);
        all.copied().filter(|&point| seen.insert(point)).collect()
    }

    /// The polygons and the inner points, with other numbers.
    pub fn map<T>(&self, number: impl Fn(i64) -> T) -> (Vec<Rings<T>>, Vec<[T; 2]>) {
        let all = |points: &Vec<Point>| points.iter().map(|point| point.map(&number)).collect();
        let polygons = self.polygons.iter().map(|rings| rings.iter().map(all).collect());
        (polygons.collect(), all(&self.inner))
    }

    /// The convex polygons that lie within one of the region's and have no point inside, with all points on their
    /// sides, counter-clockwise.
    pub fn pieces(&self) -> Vec<Vec<Point>> {
        let mut pieces = empty_polygons(&self.points());
        pieces.retain(|piece| {
            let meets =
                |triangles: &Vec<[Point; 3]>| triangles.iter().any(|own| !are_apart(own, piece));
            !meets(&self.gaps) && self.triangles.iter().filter(|part| meets(part)).count() == 1
        });
        pieces
    }

    /// Calls `visit` with each tiling by some of the `pieces`. It returns how many pieces a further one may have.
    pub fn for_each_tiling(
        &self,
        pieces: &[Vec<Point>],
        mut visit: impl FnMut(&[&[Point]]) -> usize,
    ) {
        let open = self.triangles.iter().flat_map(|part| boundary(part)).collect();
        extend(pieces, &open, &mut Vec::new(), &mut { usize::MAX }, &mut visit);
    }
}

/// Each `open` side needs a piece on its left.
fn extend<'a>(
    pieces: &'a [Vec<Point>],
    open: &BTreeSet<Side>,
    chosen: &mut Vec<&'a [Point]>,
    most: &mut usize,
    visit: &mut impl FnMut(&[&[Point]]) -> usize,
) {
    let Some(first) = open.first() else {
        *most = visit(chosen);
        return;
    };
    for piece in pieces.iter().filter(|piece| sides(piece).any(|side| side == *first)) {
        if chosen.len() < *most && chosen.iter().all(|other| are_apart(other, piece)) {
            let mut open = open.clone();
            for [a, b] in sides(piece) {
                if !open.remove(&[a, b]) {
                    open.insert([b, a]);
                }
            }
            chosen.push(piece);
            extend(pieces, &open, chosen, most, visit);
            chosen.pop();
        }
    }
}
