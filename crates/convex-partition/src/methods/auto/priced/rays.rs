//! The order of all other points around each point, in O(n² log n).
//!
//! The directions from a point to the others are its *rays*, numbered counter-clockwise from just after straight
//! down. Wedge `k` lies between ray `k` and the next.

use itertools::Itertools;
use planopt_kernel::geometry::{Point, compare_directions};
use planopt_kernel::mip::Sector;
use planopt_kernel::search::Budget;

/// A point, by its place in the order of all.
pub type PointId = u16;

pub struct Rays {
    /// In order, so that a point's rays to greater points come first.
    pub points: Vec<Point>,
    stars: Vec<Star>,
}

/// The other points as one point sees them.
struct Star {
    /// By ray, and on each the nearest first.
    order: Vec<PointId>,
    ray_to: Vec<u16>,
    /// For each other point, the one before it on its ray, or the centre.
    before: Vec<PointId>,
    ray_count: u16,
    has_hidden: bool,
}

impl Rays {
    /// The `points` are distinct and in order. There is no answer if the budget runs out.
    pub fn new(points: Vec<Point>, budget: &Budget) -> Option<Self> {
        let count = PointId::try_from(points.len()).ok()?;
        let star = |center: usize| {
            let direction = |&a: &PointId, &b: &PointId| {
                compare_directions(points[center], points[a as usize], points[b as usize])
            };
            let own = center as PointId;
            let mut order = (own + 1..count).chain((0..own).rev()).collect_vec();
            order.sort_by(direction);
            let mut ray_to = vec![0; points.len()];
            let mut before = vec![own; points.len()];
            let mut ray_count = 0;
            for ray in order.chunk_by(|a, b| direction(a, b).is_eq()) {
                ray.iter().for_each(|&other| ray_to[other as usize] = ray_count);
                ray.windows(2).for_each(|pair| before[pair[1] as usize] = pair[0]);
                ray_count += 1;
            }
            Star {
                has_hidden: usize::from(ray_count) < order.len(),
                order,
                ray_to,
                before,
                ray_count,
            }
        };
        let stars = budget.map(points.len(), star)?;
        Some(Self { points, stars })
    }

    pub fn ids(&self) -> std::ops::Range<PointId> {
        0..self.points.len() as PointId
    }

    pub fn count(&self, center: PointId) -> u16 {
        self.star(center).ray_count
    }

    /// For each point, the ray of `center` on which it lies.
    pub fn from(&self, center: PointId) -> &[u16] {
        &self.star(center).ray_to
    }

    /// The points greater than `center`, by ray, and on each the nearest first.
    pub fn greater(&self, center: PointId) -> &[PointId] {
        &self.star(center).order[..self.points.len() - 1 - center as usize]
    }

    /// For each ray of `center`, a point on it.
    pub fn targets(&self, center: PointId) -> Vec<PointId> {
        let order = self.star(center).order.iter().copied();
        order
            .dedup_by(|&a, &b| self.from(center)[a as usize] == self.from(center)[b as usize])
            .collect()
    }

    /// The last point before `to` on the way from `from`, which may be `from` itself.
    pub fn before(&self, from: PointId, to: PointId) -> PointId {
        self.star(from).before[to as usize]
    }

    /// The points that others hide from `center`, on each ray the nearest first.
    pub fn hidden(&self, center: PointId) -> impl Iterator<Item = PointId> {
        let star = self.star(center);
        let order = if star.has_hidden { &star.order[..] } else { &[] };
        order.iter().copied().filter(move |&other| self.before(center, other) != center)
    }

    /// The wedges of `point` on the left of a path through it.
    pub fn sector(&self, before: PointId, point: PointId, next: PointId) -> Sector {
        Sector { from: self.from(point)[next as usize], to: self.from(point)[before as usize] }
    }

    fn star(&self, center: PointId) -> &Star {
        &self.stars[center as usize]
    }
}
