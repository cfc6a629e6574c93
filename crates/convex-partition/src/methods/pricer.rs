//! The heaviest empty convex polygons, by the O(n³) recurrence of Section 3.3 of Sapucaia's thesis.
//!
//! A polygon is a fan of empty triangles from its least corner `k`. For each triangle `(k, l, m)`, the
//! best path from `k` to `m` whose last side is `lm` extends the best path to `l` that turns left there.
//! With the sides into `l` and out of it sorted by direction, one sweep finds all of these.
//!
//! **Collinear points**, which the thesis leaves open, need no triangles of zero area here. Paths run
//! over strict corners only, and a side weighs as much as the edges along it together. A diagonal of the
//! fan must pass through no point, since that would be inside the polygon.

use itertools::Itertools;
use planopt_kernel::geometry::SideTable;

/// The sides at one corner `l` of the fans from one `k`.
struct Corner {
    point: usize,
    /// Whether the segment from `k` can be a diagonal.
    is_open: bool,
    /// The numbers of the triangles that end here, and of those that start here, counter-clockwise.
    arriving: Vec<usize>,
    leaving: std::ops::Range<usize>,
}

struct Fan {
    apex: usize,
    /// Counter-clockwise around the apex.
    corners: Vec<Corner>,
    /// `[l, m]` of each empty triangle.
    triangles: Vec<[usize; 2]>,
}

pub struct PolygonPricer<'a> {
    table: &'a SideTable<'a>,
    fans: Vec<Fan>,
}

impl<'a> PolygonPricer<'a> {
    pub fn new(table: &'a SideTable<'a>) -> Self {
        let points = table.points();
        let order = |center: usize, a: usize, b: usize| {
            table.turns_left(center, b, a).cmp(&table.turns_left(center, a, b))
        };
        let fan = |apex: usize| {
            let greater = (0..points.len())
                .filter(|&point| points[point] > points[apex])
                .sorted_by(|&a, &b| order(apex, a, b))
                .collect_vec();
            let (mut corners, mut triangles, mut arriving) =
                (Vec::new(), Vec::<[usize; 2]>::new(), vec![Vec::new(); points.len()]);
            for &point in &greater {
                let closes = |&next: &usize| {
                    table.turns_left(apex, point, next)
                        && table.is_empty_triangle(apex, point, next)
                };
                let start = triangles.len();
                for next in
                    greater.iter().copied().filter(closes).sorted_by(|&a, &b| order(point, a, b))
                {
                    arriving[next].push(triangles.len());
                    triangles.push([point, next]);
                }
                let mut arriving: Vec<usize> = std::mem::take(&mut arriving[point]);
                arriving.sort_by(|&a, &b| order(point, triangles[a][0], triangles[b][0]));
                corners.push(Corner {
                    point,
                    is_open: table.between(apex, point).is_empty(),
                    arriving,
                    leaving: start..triangles.len(),
                });
            }
            Fan { apex, corners, triangles }
        };
        Self { table, fans: (0..points.len()).map(fan).collect() }
    }

    /// The corners of every empty triangle.
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> {
        self.fans.iter().flat_map(|fan| fan.triangles.iter().map(|&[l, m]| [fan.apex, l, m]))
    }

    /// For each least and second-to-last corner, the corners of the heaviest polygon if it weighs more than
    /// `least`. A polygon weighs as much as its directed edges and its least corner together.
    pub fn heaviest(
        &self,
        edge: impl Fn(usize, usize) -> f64,
        apex: impl Fn(usize) -> f64,
        least: f64,
    ) -> Vec<Vec<usize>> {
        let count = self.table.points().len();
        let along = |(a, b): (usize, usize)| match a == b {
            true => 0.0,
            false => [a]
                .iter()
                .chain(self.table.between(a, b))
                .chain(&[b])
                .tuple_windows()
                .map(|(&a, &b)| edge(a, b))
                .sum(),
        };
        let sides = (0..count).cartesian_product(0..count).map(along).collect_vec();
        let side = |a: usize, b: usize| sides[a * count + b];
        let mut polygons = Vec::new();
        for Fan { apex: first, corners, triangles } in &self.fans {
            // For each triangle, the weight of the best path, and the triangle before it there.
            let mut paths: Vec<(f64, Option<usize>)> = Vec::with_capacity(triangles.len());
            for corner in corners {
                let mut best = (apex(*first) + side(*first, corner.point), None);
                let mut arriving = corner.arriving.iter().filter(|_| corner.is_open).peekable();
                for &[_, next] in &triangles[corner.leaving.clone()] {
                    while let Some(&before) = arriving.next_if(|&&before| {
                        self.table.turns_left(triangles[before][0], corner.point, next)
                    }) {
                        if paths[before].0 > best.0 {
                            best = (paths[before].0, Some(before));
                        }
                    }
                    paths.push((best.0 + side(corner.point, next), best.1));
                }
                let closed = corner
                    .leaving
                    .clone()
                    .map(|last| (paths[last].0 + side(triangles[last][1], *first), last));
                if let Some((_, last)) =
                    closed.filter(|entry| entry.0 > least).max_by(|a, b| a.0.total_cmp(&b.0))
                {
                    let chain = std::iter::successors(Some(last), |&triangle| paths[triangle].1)
                        .map(|triangle| triangles[triangle][0]);
                    let mut polygon =
                        [triangles[last][1]].into_iter().chain(chain).chain([*first]).collect_vec();
                    polygon.reverse();
                    polygons.push(polygon);
                }
            }
        }
        polygons
    }
}
