//! The heaviest islands, by the O(n⁴) recurrence (5.7) and (5.8), for points in general position.
//!
//! An island is a fan of triangles from its least point `k`. `B(l, m, d)` is the best path from `k` whose last
//! side is `lm` and whose fan has the signed discrepancy `d`. With the sides into `l` and out of it sorted by
//! direction, one sweep finds the best path that turns left there, for all `m`.
//!
//! The weight of the points within is charged to the sides: what lies below an upper side, less what lies below
//! a lower one.

use itertools::Itertools;

use crate::methods::islands::{Geometry, Island, members, only};

/// The sides at one corner `l` of the fans from one `k`.
struct Corner {
    point: usize,
    /// The points that can come before it and after it, counter-clockwise.
    arriving: Vec<usize>,
    leaving: Vec<usize>,
}

pub struct IslandPricer<'a> {
    geometry: &'a Geometry<'a>,
    /// For each `k`, the greater points, counter-clockwise.
    fans: Vec<Vec<Corner>>,
    /// How many points are blue. A signed discrepancy is stored with this added.
    blue: usize,
}

impl<'a> IslandPricer<'a> {
    pub fn new(geometry: &'a Geometry<'a>) -> Self {
        let (points, table) = (geometry.points(), &geometry.table);
        let around = |center: usize, others: &[usize]| {
            let order = |&a: &usize, &b: &usize| {
                table.turns_left(center, b, a).cmp(&table.turns_left(center, a, b))
            };
            others.iter().copied().sorted_by(order).collect_vec()
        };
        let fan = |apex: usize| {
            let greater =
                around(apex, &points.iter().positions(|&point| point > points[apex]).collect_vec());
            let corner = |(index, &point): (usize, &usize)| Corner {
                point,
                arriving: around(point, &greater[..index]),
                leaving: around(point, &greater[index + 1..]),
            };
            greater.iter().enumerate().map(corner).collect()
        };
        let blue = geometry.places.weights().iter().filter(|&&weight| weight < 0).count();
        Self { geometry, fans: (0..points.len()).map(fan).collect(), blue }
    }

    /// Islands of positive weight as their weights and corners, the heaviest first: each single point, each
    /// segment, and the best polygon for each `k` and `m`. An island weighs as much as its points, the edges of
    /// its hull and its discrepancy together.
    pub fn heaviest(
        &self,
        point: impl Fn(usize) -> f64,
        edge: impl Fn(usize, usize) -> f64,
        discrepancy: impl Fn(usize) -> f64,
    ) -> Vec<(f64, Vec<usize>)> {
        let (geometry, points) = (self.geometry, self.geometry.points());
        let (count, width) = (points.len(), points.len() + 1);
        let below = |a: usize, b: usize| {
            let is_between =
                |&other: &usize| points[a] < points[other] && points[other] < points[b];
            members(geometry.left_of(b, a)).filter(is_between).map(&point).sum::<f64>()
        };
        let side = |(a, b): (usize, usize)| match points[a].cmp(&points[b]) {
            std::cmp::Ordering::Less => edge(a, b) - below(a, b),
            std::cmp::Ordering::Equal => 0.0,
            std::cmp::Ordering::Greater => edge(a, b) + below(b, a) + point(a),
        };
        let sides = (0..count).cartesian_product(0..count).map(side).collect_vec();
        let side = |a: usize, b: usize| sides[a * count + b];
        let closing =
            (0..width).map(|stored| discrepancy(stored.abs_diff(self.blue))).collect_vec();
        let stored = |island: Island| (geometry.weight(island) + self.blue as i64) as usize;

        let mut islands = Vec::new();
        // For each `l`, `m` and `d`: the weight of the best path, and the point before `l` on it.
        let mut paths = vec![(f64::NEG_INFINITY, 0); count * count * width];
        let at = |l: usize, m: usize| (l * count + m) * width;
        for (k, corners) in self.fans.iter().enumerate() {
            islands.push((point(k) + closing[stored(only(k))], vec![k]));
            for &Corner { point: l, ref arriving, ref leaving } in corners {
                let start = stored(only(k) | only(l));
                islands.push((point(k) + point(l) + edge(k, l) + closing[start], vec![k, l]));
                let ends = arriving
                    .iter()
                    .cartesian_product(0..width)
                    .map(|(&o, d)| (paths[at(o, l) + d].0 + closing[d], o, d));
                if let Some((weight, mut o, mut d)) =
                    ends.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|end| end.0 + side(l, k) > 0.0)
                {
                    let mut polygon = vec![l];
                    while let (&m, true) = (&polygon[polygon.len() - 1], o != k) {
                        polygon.push(o);
                        (o, d) = (
                            paths[at(o, m) + d].1,
                            (d as i64 - geometry.weight(geometry.cap(o, m, k))) as usize,
                        );
                    }
                    islands.push((
                        weight + side(l, k),
                        polygon.into_iter().chain([k]).rev().collect(),
                    ));
                }

                let mut best = vec![(f64::NEG_INFINITY, k); width];
                best[start].0 = point(k) + side(k, l);
                let mut arriving = arriving.iter().peekable();
                for &m in leaving {
                    while let Some(&o) = arriving.next_if(|&&o| geometry.table.turns_left(o, l, m))
                    {
                        for (best, path) in best.iter_mut().zip(&paths[at(o, l)..]) {
                            *best = if path.0 > best.0 { (path.0, o) } else { *best };
                        }
                    }
                    let gain = geometry.weight(geometry.cap(l, m, k)) as isize;
                    for (d, path) in paths[at(l, m)..][..width].iter_mut().enumerate() {
                        let before =
                            d.checked_add_signed(-gain).and_then(|before| best.get(before));
                        *path = before.map_or((f64::NEG_INFINITY, k), |&(weight, o)| {
                            (weight + side(l, m), o)
                        });
                    }
                }
            }
        }
        islands.retain(|island| island.0 > 0.0);
        islands.sort_by(|a, b| b.0.total_cmp(&a.0));
        islands
    }
}
