//! What all nodes of the search share, and the polygons and multipliers in which they differ.

use std::sync::Arc;

use itertools::Itertools;
use planopt_kernel::geometry::{Orientation, Point, hull_boundary, orientation};
use planopt_kernel::mip::Sector;
use planopt_kernel::search::Budget;
use wide::f32x8;

use super::fans::{Arrival, Fan};
use super::rays::{PointId, Rays};
use super::rows::{DEGREE, PointRows, WEDGES};
use crate::methods::partition::cyclic_pairs;

/// With more points, the first useful bound would take many minutes.
const MAX_POINTS: usize = 3000;

/// The memory for each pair of points, at its peak. The triangles get the rest, up to `MAX_ARRIVALS`.
const BYTES_EACH_PAIR: usize = 60;
const MAX_ARRIVALS: usize = 30_000_000;

pub struct Model {
    pub rays: Rays,
    /// Each point's number in the instance.
    pub sites: Vec<usize>,
    pub fans: Vec<Fan>,
    /// The edges of the boundary, with the domain on their left.
    pub boundary: Vec<(PointId, PointId)>,
    pub holes: usize,
    /// For each point of the boundary, its wedges inside.
    pub hull_sectors: Vec<Option<Sector>>,
    /// The right side of each point's degree row: 3 inside, 2 at a reflex corner of the boundary, and otherwise 1.
    pub degrees: Vec<f32>,
    /// The wedge rows of each point.
    pub wedges: Vec<[u16; WEDGES]>,
    /// At `n·head + tail`: how many wedge rows lie before a side's ray, at its tail and at its head.
    pub wedges_before: Vec<[u8; 2]>,
}

/// A connected region that does not touch itself, in place of the hull.
pub struct Domain<F> {
    /// The outer ring and those of the holes, with the region on their left.
    pub rings: Vec<Vec<usize>>,
    /// Whether a polygon may have this empty triangle in its fan: the apex, and the ends of a side.
    pub admits: F,
}

impl Model {
    /// The model of distinct points whose hull has an interior, unless it is too large or the budget runs out.
    pub fn new(points: &[Point], budget: &Budget) -> Option<Self> {
        let hull = Domain { rings: vec![hull_boundary(points)?], admits: |_| true };
        Self::within(points, &hull, budget)
    }

    /// The same for a domain that holds all the points.
    pub fn within(
        points: &[Point],
        domain: &Domain<impl Fn([usize; 3]) -> bool + Sync>,
        budget: &Budget,
    ) -> Option<Self> {
        if points.len() > MAX_POINTS {
            return None;
        }
        let left = budget.capacity(1).checked_sub(BYTES_EACH_PAIR * points.len().pow(2))?;
        let sites = (0..points.len()).sorted_unstable_by_key(|&site| points[site]).collect_vec();
        let rays = Rays::new(sites.iter().map(|&site| points[site]).collect(), budget)?;
        let admits =
            |triangle: [PointId; 3]| (domain.admits)(triangle.map(|id| sites[id as usize]));
        let fans = Fan::all(&rays, admits, MAX_ARRIVALS.min(left / size_of::<Arrival>()), budget)?;
        let id =
            |site: usize| rays.points.partition_point(|&point| point < points[site]) as PointId;
        let mut boundary = Vec::new();
        let mut hull_sectors = vec![None; points.len()];
        let mut degrees = vec![3.0; points.len()];
        for (&a, &b, &c) in
            domain.rings.iter().flat_map(|ring| ring.iter().circular_tuple_windows())
        {
            let [before, point, next] = [a, b, c].map(id);
            let is_reflex = orientation(points[a], points[b], points[c]) == Orientation::Right;
            boundary.push((before, point));
            hull_sectors[point as usize] = Some(rays.sector(before, point, next));
            degrees[point as usize] = if is_reflex { 2.0 } else { 1.0 };
        }
        let holes = domain.rings.len() - 1;
        let wedges = spread_wedges(&rays, &fans);
        let before = |center: PointId, other: PointId| {
            let ray = rays.from(center)[other as usize];
            wedges[center as usize].iter().filter(|&&wedge| wedge < ray).count() as u8
        };
        let sides = rays.ids().cartesian_product(rays.ids());
        let wedges_before =
            sides.map(|(head, tail)| [before(tail, head), before(head, tail)]).collect();
        Some(Self {
            rays,
            sites,
            fans,
            boundary,
            holes,
            hull_sectors,
            degrees,
            wedges,
            wedges_before,
        })
    }

    pub fn point_count(&self) -> usize {
        self.sites.len()
    }

    /// The rows of each point, without cuts or decisions.
    pub fn plain_rows(&self) -> Vec<Arc<PointRows>> {
        let rows = |id: PointId| PointRows::new(self.wedges[id as usize], self.rays.count(id));
        self.rays.ids().map(rows).map(Arc::new).collect()
    }

    /// The right sides of a point's wedge rows and degree row, and of its cuts.
    pub fn right_sides(&self, point: usize, rows: &PointRows) -> [[f32; 8]; 2] {
        let hull = self.hull_sectors[point];
        let fixed = std::array::from_fn(|row| match (row, hull) {
            (DEGREE, _) => self.degrees[point],
            (_, None) => 1.0,
            (_, Some(inside)) => inside.holds(rows.wedges[row]).into(),
        });
        [fixed, std::array::from_fn(|cut| (cut < rows.cuts().len()).into())]
    }

    /// The polygon that has these points on its boundary, counter-clockwise.
    pub fn polygon(&self, boundary: &[PointId]) -> Polygon {
        let point = |id: PointId| self.rays.points[id as usize];
        let corner = |(&before, &own, &next): (&PointId, &PointId, &PointId)| Corner {
            point: own,
            next,
            sector: self.rays.sector(before, own, next),
            is_straight: orientation(point(before), point(own), point(next))
                == Orientation::Collinear,
        };
        let corners = boundary.iter().circular_tuple_windows().map(corner).collect();
        Polygon { corners, key: Polygon::key_of(boundary) }
    }
}

/// For each point, wedges that divide its rays evenly, each ray counted by the triangles along it. That does not
/// depend on the scales of the axes.
fn spread_wedges(rays: &Rays, fans: &[Fan]) -> Vec<[u16; WEDGES]> {
    let mut uses = rays.ids().map(|id| vec![0u32; rays.count(id).into()]).collect_vec();
    for (apex, fan) in rays.ids().zip(fans) {
        for (place, &corner) in rays.greater(apex).iter().enumerate() {
            for arrival in &fan.arrivals[fan.arriving_at(place)][1..] {
                for (a, b) in cyclic_pairs(&[apex, arrival.tail, corner]) {
                    uses[a as usize][rays.from(a)[b as usize] as usize] += 1;
                    uses[b as usize][rays.from(b)[a as usize] as usize] += 1;
                }
            }
        }
    }
    let spread = |mut sums: Vec<u32>| {
        (1..sums.len()).for_each(|ray| sums[ray] += sums[ray - 1]);
        let total = f64::from(sums[sums.len() - 1]);
        std::array::from_fn(|row| {
            let share = (row as f64 + 0.5) / WEDGES as f64;
            sums.partition_point(|&sum| f64::from(sum) < share * total) as u16
        })
    };
    uses.into_iter().map(spread).collect()
}

/// A point on a polygon's boundary.
#[derive(Clone, Copy)]
pub struct Corner {
    pub point: PointId,
    pub next: PointId,
    pub sector: Sector,
    pub is_straight: bool,
}

#[derive(Clone)]
pub struct Polygon {
    pub corners: Arc<[Corner]>,
    /// A hash of its points.
    pub key: u64,
}

impl Polygon {
    pub fn key_of(boundary: &[PointId]) -> u64 {
        let round = |bits: u64| (bits ^ bits >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mix = |&point: &PointId| round(round(round(u64::from(point) + 1)));
        boundary.iter().map(mix).fold(0, u64::wrapping_add)
    }

    pub fn sector_at(&self, point: PointId) -> Option<Sector> {
        self.corners.iter().find(|corner| corner.point == point).map(|corner| corner.sector)
    }
}

/// The row of the edge between two points, and the coefficient of a polygon that runs from `tail` to `head`.
#[inline]
pub fn edge_row(tail: PointId, head: PointId) -> (usize, f32) {
    let greater = usize::from(tail.max(head));
    (
        greater * (greater - 1) / 2 + usize::from(tail.min(head)),
        if tail < head { 1.0 } else { -1.0 },
    )
}

/// A number for each row.
#[derive(Clone)]
pub struct Multipliers {
    /// For each point: those of its wedge rows and its degree row, and those of its cuts.
    pub points: Vec<[f32x8; 2]>,
    pub edges: Vec<f32>,
}

impl Multipliers {
    /// Those of the degree bound. At them, every polygon that is clear of the hull has a reduced cost of 0.
    pub fn of_degrees(model: &Model) -> Self {
        let point = |&degree: &f32| {
            let mut fixed = [0.0; 8];
            fixed[DEGREE] = if degree > 1.0 { 0.5 } else { 0.0 };
            [fixed.into(), f32x8::ZERO]
        };
        let edges = vec![0.0; model.point_count() * (model.point_count() - 1) / 2];
        Self { points: model.degrees.iter().map(point).collect(), edges }
    }
}
