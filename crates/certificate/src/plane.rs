//! The directions around each point, in O(n² log n). Every later question of geometry compares their numbers.
//!
//! The `m` lines from a point to the others are sorted by slope, with the upright one last. Along line `k`, direction
//! `k` leads to greater points and direction `m + k` to lesser ones. So the directions run counter-clockwise, and
//! `m` steps are half a turn. Wedge `k` lies between direction `k` and the next.

use ethnum::I256;

use crate::{PointId, Rejection};

/// The checker takes no more points.
pub const MAX_POINTS: usize = 3000;

/// Below this, a difference of coordinates fits in 128 bits, and a product of two in 256.
const MAX_COORDINATE: u128 = 1 << 126;

/// A direction from a point, or the wedge that follows it.
pub type Direction = u16;

/// The wedges of a point from `from` up to just before `to`, counter-clockwise.
#[derive(Clone, Copy)]
pub struct Sector {
    pub from: Direction,
    pub to: Direction,
}

impl Sector {
    /// Counting on from `from`, the wedge comes before `to`. Past the last wedge, the count goes on at 0.
    #[inline]
    pub fn holds(self, wedge: Direction) -> bool {
        wedge.wrapping_sub(self.from) < self.to.wrapping_sub(self.from)
    }
}

/// The other points as one point sees them.
struct Star {
    lines: Direction,
    direction_to: Vec<Direction>,
    /// The first point on the way to each other one.
    first_towards: Vec<PointId>,
}

pub struct Plane(Vec<Star>);

impl Plane {
    /// The `points` are in order.
    pub fn new(points: &[[i128; 2]]) -> Result<Self, Rejection> {
        if points.len() > MAX_POINTS {
            return Err(Rejection::Beyond("the input has too many points"));
        }
        if points.iter().flatten().any(|number| number.unsigned_abs() >= MAX_COORDINATE) {
            return Err(Rejection::Beyond("a coordinate is too large"));
        }
        if !points.is_sorted_by(|a, b| a < b) {
            return Err(Rejection::Beyond("the points are not distinct and in order"));
        }
        Ok(Self((0..points.len()).map(|center| Star::new(points, center)).collect()))
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn direction(&self, from: usize, to: usize) -> Direction {
        self.0[from].direction_to[to]
    }

    /// The first point after `from` on the way to `to`, which may be `to` itself.
    pub fn first_towards(&self, from: usize, to: usize) -> usize {
        self.0[from].first_towards[to].into()
    }

    /// The steps of half a turn at a point.
    #[inline]
    pub fn half_turn(&self, point: usize) -> Direction {
        self.0[point].lines
    }

    /// The steps that a sector takes, less than a whole turn.
    #[inline]
    pub fn width(&self, point: usize, Sector { from, to }: Sector) -> Direction {
        if from <= to { to - from } else { 2 * self.half_turn(point) + to - from }
    }

    /// The wedges of `point` on the left of a path through it.
    pub fn sector(&self, before: usize, point: usize, next: usize) -> Sector {
        Sector { from: self.direction(point, next), to: self.direction(point, before) }
    }

    /// Whether a path through three points turns strictly left.
    pub fn turns_left(&self, before: usize, point: usize, next: usize) -> bool {
        let is_distinct = before != point && point != next;
        let width = self.width(point, self.sector(before, point, next));
        is_distinct && 0 < width && width < self.half_turn(point)
    }

    /// Whether two segments cross in a point that is inside both.
    pub fn cross(&self, one: [usize; 2], other: [usize; 2]) -> bool {
        let separates = |[a, b]: [usize; 2], [c, d]: [usize; 2]| {
            self.turns_left(c, a, b) && self.turns_left(b, a, d)
                || self.turns_left(d, a, b) && self.turns_left(b, a, c)
        };
        separates(one, other) && separates(other, one)
    }
}

impl Star {
    fn new(points: &[[i128; 2]], center: usize) -> Self {
        // From the lesser of the two points to the greater: to the right, or straight up.
        let along = |other: usize| {
            let [less, greater] = [points[center.min(other)], points[center.max(other)]];
            [0, 1].map(|axis| I256::from(greater[axis] - less[axis]))
        };
        let by_slope = |&a: &usize, &b: &usize| {
            let [a, b] = [along(a), along(b)];
            (a[1] * b[0]).cmp(&(b[1] * a[0]))
        };
        // The sort is stable, so the points of a line stay in order along it.
        let mut others: Vec<usize> = (0..points.len()).filter(|&other| other != center).collect();
        others.sort_by(by_slope);
        let lines: Vec<&[usize]> = others.chunk_by(|a, b| by_slope(a, b).is_eq()).collect();

        let mut direction_to = vec![0; points.len()];
        let mut first_towards = vec![0; points.len()];
        for (number, line) in lines.iter().enumerate() {
            let lesser = line.partition_point(|&other| other < center);
            for &other in *line {
                let (direction, first) = match other > center {
                    true => (number, line[lesser]),
                    false => (lines.len() + number, line[lesser - 1]),
                };
                direction_to[other] = direction as Direction;
                first_towards[other] = first as PointId;
            }
        }
        Self { lines: lines.len() as Direction, direction_to, first_towards }
    }
}
