//! The empty convex polygons, as paths through the empty triangles. Random points have about 2n² of those.
//!
//! A polygon is a fan of empty triangles from its least corner, the *apex*. Paths run over strict corners only: a
//! side may pass through points, and a diagonal of the fan may not. Finding the triangles takes O(n³) comparisons
//! of small numbers.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use planopt_kernel::geometry::{Orientation, orientation};
use planopt_kernel::search::Budget;

use super::rays::{PointId, Rays};

/// A side by which a polygon can arrive at a corner.
#[derive(Clone, Copy)]
pub struct Arrival {
    /// The corner before.
    pub tail: PointId,
    /// The tail's ray along this side, and the corner's ray back.
    pub ray_out: u16,
    pub ray_back: u16,
    /// The arrivals at the tail after which this side turns left are so many, from `first_before` on.
    before_count: u16,
    first_before: u32,
}

impl Arrival {
    pub fn before(self) -> Range<usize> {
        self.first_before as usize..self.first_before as usize + self.before_count as usize
    }
}

/// The polygons of one apex. Its corners are the [`Rays::greater`] points, by their place among those.
pub struct Fan {
    /// Corner by corner: the side from the apex, and then one for each empty triangle, by rising angle there.
    pub arrivals: Vec<Arrival>,
    starts: Vec<u32>,
}

impl Fan {
    /// The fan of each point, unless they have more than `most` arrivals or the budget runs out.
    /// They have the triangles that it `admits`.
    pub fn all(
        rays: &Rays,
        admits: impl Fn([PointId; 3]) -> bool + Sync,
        most: usize,
        budget: &Budget,
    ) -> Option<Vec<Self>> {
        let total = AtomicUsize::new(0);
        let fan = |apex: usize| {
            let fan = (total.load(Ordering::Relaxed) <= most)
                .then(|| Self::new(rays, apex as PointId, &admits))?;
            total.fetch_add(fan.arrivals.len(), Ordering::Relaxed);
            Some(fan)
        };
        budget.map(rays.points.len(), fan)?.into_iter().collect()
    }

    fn new(rays: &Rays, apex: PointId, admits: impl Fn([PointId; 3]) -> bool) -> Self {
        let corners = rays.greater(apex);
        let point = |id: PointId| rays.points[id as usize];
        let mut fan = Self { arrivals: Vec::new(), starts: vec![0] };
        let mut tails = Vec::new();
        // The corners on earlier rays than the present one are so many.
        let mut earlier = 0;
        for (place, &corner) in corners.iter().enumerate() {
            if rays.before(apex, corner) == apex {
                earlier = place;
            }
            // Going back around the apex, a triangle is empty if none before it had a smaller angle at the corner.
            let ray_to = rays.from(corner);
            let mut least = u16::MAX;
            for (place, &tail) in corners[..earlier].iter().enumerate().rev() {
                let angle = ray_to[tail as usize].wrapping_sub(ray_to[apex as usize]);
                if angle <= least {
                    least = angle;
                    tails.extend(admits([apex, tail, corner]).then_some(place));
                }
            }
            let arrival = |tail: PointId, before: Range<usize>| Arrival {
                tail,
                ray_out: rays.from(tail)[corner as usize],
                ray_back: ray_to[tail as usize],
                before_count: before.len() as u16,
                first_before: before.start as u32,
            };
            fan.arrivals.push(arrival(apex, 0..0));
            while let Some(place) = tails.pop() {
                let tail = corners[place];
                let all = fan.arriving_at(place);
                let turns_left = |before: &Arrival| {
                    orientation(point(before.tail), point(tail), point(corner)) == Orientation::Left
                };
                let count = match rays.before(apex, tail) == apex {
                    true => fan.arrivals[all.start + 1..all.end].partition_point(turns_left),
                    false => 0,
                };
                fan.arrivals.push(arrival(tail, all.start..all.start + 1 + count));
            }
            fan.starts.push(fan.arrivals.len() as u32);
        }
        fan.arrivals.shrink_to_fit();
        fan
    }

    /// The arrivals at the corner in this place.
    #[inline]
    pub fn arriving_at(&self, place: usize) -> Range<usize> {
        self.starts[place] as usize..self.starts[place + 1] as usize
    }
}
