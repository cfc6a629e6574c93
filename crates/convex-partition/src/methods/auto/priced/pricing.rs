//! The bound that any multipliers give, and the polygons of least reduced cost, in O(1) for most triangles.
//!
//! By Euler's formula, a partition of `n` points, `h` of them on the hull, has `1 − n + h/2` faces and ½ more for
//! each point on each face. So a polygon costs ½ a point, and its reduced cost `r` is that less the multipliers `y` of
//! its entries. With those of inequalities at least 0,
//!
//! ```text
//! faces ≥ 1 − n + h/2 + y·b + Σ r(face)
//! ```
//!
//! No two faces have the same last side, the one that ends at their least point. So for a partition of at most `κ`
//! faces, the last sum is at least that of the `κ` most negative among the sides' least reduced costs.
//!
//! The multipliers are rounded to whole [`UNIT`]s first, and all else is exact. In a domain, `h` counts the points
//! of all rings, and each hole takes one face off.

use std::sync::Arc;

use itertools::Itertools;
use planopt_kernel::mip::Sector;

use super::fans::Arrival;
use super::model::{Model, Multipliers, edge_row};
use super::rays::PointId;
use super::rows::{DEGREE, PointRows, WEDGES};

/// A cost, in units.
pub type Cost = i64;

/// So many make one face.
const UNIT: Cost = planopt_kernel::certificate::UNIT;

/// No multiplier counts as larger. A point then adds less than 2³⁹ to a polygon, which so costs less than 2⁵¹.
const MAX_MULTIPLIER: f32 = 1024.0;

/// The cost of what is forbidden. No polygon's worth brings it down to 0.
const FORBIDDEN: Cost = 1 << 56;

/// A polygon is of use to the descent if its reduced cost is below this.
const WANTED: Cost = -UNIT / 10_000;

/// What some multipliers prove.
pub struct Certificate {
    pub bound: f64,
    /// The bound if no reduced cost were negative. It proves nothing.
    pub hope: f64,
    /// The boundaries of some polygons whose reduced cost is negative.
    pub polygons: Vec<Vec<PointId>>,
}

/// The multipliers at one point.
struct PointPrices<'a> {
    rows: &'a PointRows,
    is_plain: bool,
    /// The sum for the first so many wedge rows.
    wedge_sums: [Cost; WEDGES + 1],
    degree: Cost,
    /// The sum for each set of cuts.
    cut_sums: Vec<Cost>,
}

impl PointPrices<'_> {
    /// What a corner costs beyond the shares of its two sides.
    #[inline]
    fn extra(&self, sector: Sector) -> Cost {
        match self.rows.forbids(sector) {
            true => FORBIDDEN,
            false => -self.cut_sums[self.rows.marks(sector, false).cuts as usize],
        }
    }
}

/// An even number of units, so that half of it is whole.
pub fn rounded(multiplier: f32) -> Cost {
    2 * (multiplier.clamp(-MAX_MULTIPLIER, MAX_MULTIPLIER) * (UNIT / 2) as f32) as Cost
}

pub struct Pricer<'a> {
    model: &'a Model,
    /// At `n·head + tail`, a side's share of the reduced cost.
    sides: Vec<Cost>,
    /// For each arrival of the present fan, the cheapest path that ends in it, and in it or an earlier one at its corner.
    paths: Vec<Cost>,
    least_paths: Vec<Cost>,
}

impl<'a> Pricer<'a> {
    pub fn new(model: &'a Model) -> Self {
        let longest = model.fans.iter().map(|fan| fan.arrivals.len()).max().unwrap_or(0);
        let sides = vec![0; model.point_count().pow(2)];
        Self { model, sides, paths: vec![0; longest], least_paths: vec![0; longest] }
    }

    /// A bound on the partitions of at most `most_faces` that keep the decisions in `rows`, and about so many
    /// polygons for each apex.
    pub fn certify(
        &mut self,
        rows: &[Arc<PointRows>],
        multipliers: &Multipliers,
        most_faces: usize,
        polygons_each: usize,
    ) -> Certificate {
        let (prices, hope) = self.round(rows, multipliers);
        self.price_sides(&prices, &multipliers.edges);
        let mut polygons = Vec::new();
        let mut negative = Vec::new();
        for apex in self.model.rays.ids() {
            let least = self.price_fan(apex, &prices, polygons_each, &mut polygons);
            negative.extend(least.into_iter().filter(|&cost| cost < 0));
        }
        if negative.len() > most_faces {
            negative.select_nth_unstable(most_faces);
            negative.truncate(most_faces);
        }
        let bound = negative.into_iter().fold(hope, Cost::saturating_add);
        Certificate { bound: bound as f64 / UNIT as f64, hope: hope as f64 / UNIT as f64, polygons }
    }

    /// The prices at each point, and `1 − n + h/2 + y·b`.
    fn round<'b>(
        &self,
        rows: &'b [Arc<PointRows>],
        multipliers: &Multipliers,
    ) -> (Vec<PointPrices<'b>>, Cost) {
        let model = self.model;
        let mut hope = (2 + model.boundary.len() as Cost - 2 * rows.len() as Cost) * UNIT / 2;
        hope -= model.holes as Cost * UNIT;
        for &(tail, head) in &model.boundary {
            let (row, sign) = edge_row(tail, head);
            hope += rounded(sign * multipliers.edges[row]);
        }
        let mut prices = Vec::with_capacity(rows.len());
        for (point, (rows, [fixed, cuts])) in rows.iter().zip(&multipliers.points).enumerate() {
            let mut fixed = fixed.to_array().map(rounded);
            fixed[DEGREE] = fixed[DEGREE].max(0);
            let cuts = cuts.to_array().map(|multiplier| rounded(multiplier).max(0));
            let sides = model.right_sides(point, rows).into_iter().flatten();
            hope += fixed.iter().chain(&cuts).zip(sides).map(|(y, b)| y * b as Cost).sum::<Cost>();

            let mut cut_sums = vec![0];
            for cut in &cuts[..rows.cuts().len()] {
                (0..cut_sums.len()).for_each(|set| cut_sums.push(cut_sums[set] + cut));
            }
            prices.push(PointPrices {
                rows,
                is_plain: rows.is_plain(),
                wedge_sums: std::array::from_fn(|count| fixed[..count].iter().sum()),
                degree: fixed[DEGREE],
                cut_sums,
            });
        }
        (prices, hope)
    }

    /// A side pays for its edges, for the points after its tail, and for its part in each corner's wedges: those
    /// before the ray back, less those before the ray on. A corner that a side reaches from the right also holds the last
    /// wedge and so gets all once more, unless it is the apex.
    fn price_sides(&mut self, prices: &[PointPrices<'_>], edges: &[f32]) {
        let Model { rays, wedges_before, .. } = self.model;
        let count = prices.len();
        let into_each = self.sides.chunks_mut(count).zip(wedges_before.chunks(count));
        for (own, (sides, wedges_before)) in prices.iter().zip(into_each) {
            let point = UNIT / 2 - own.degree;
            for (side, other, &[out, back]) in itertools::izip!(sides, prices, wedges_before) {
                *side =
                    point + other.wedge_sums[out as usize % 8] - own.wedge_sums[back as usize % 8];
            }
        }
        let pairs = (0..count).flat_map(|greater| (0..greater).map(move |less| (less, greater)));
        for ((less, greater), &multiplier) in pairs.zip(edges) {
            let price = rounded(multiplier);
            self.sides[greater * count + less] -= price;
            self.sides[less * count + greater] += price - prices[less].wedge_sums[WEDGES];
        }
        for tail in rays.ids() {
            for head in rays.hidden(tail) {
                let passed = rays.before(tail, head);
                let at = &prices[passed as usize];
                let straight = at.extra(rays.sector(tail, passed, head)) - at.degree / 2;
                let cost = self.side(tail, passed) + straight + self.side(passed, head);
                self.sides[head as usize * count + tail as usize] = cost.min(FORBIDDEN);
            }
        }
    }

    #[inline]
    fn side(&self, tail: PointId, head: PointId) -> Cost {
        self.sides[head as usize * self.model.point_count() + tail as usize]
    }

    /// For each corner of the fan, the least reduced cost of a polygon that returns from there to the apex.
    ///
    /// The angle at the apex ties the last side to the first. So the paths are found once for each run of first sides
    /// that no cut or decision tells apart.
    fn price_fan(
        &mut self,
        apex: PointId,
        prices: &[PointPrices<'_>],
        polygons_each: usize,
        polygons: &mut Vec<Vec<PointId>>,
    ) -> Vec<Cost> {
        let model = self.model;
        let corners = model.rays.greater(apex);
        let ray_of = |corner: &PointId| model.rays.from(apex)[*corner as usize];
        let own = &prices[apex as usize];
        let ends = own.rows.named_wedges().into_iter();
        let ends = ends.map(|wedge| corners.partition_point(|corner| ray_of(corner) <= wedge));
        let runs = [0].into_iter().chain(ends).chain([corners.len()]).dedup().collect_vec();
        let mut least = vec![FORBIDDEN; corners.len()];
        let mut wanted = Vec::new();
        for (&start, &end) in runs.iter().tuple_windows() {
            self.find_paths(apex, start..end, prices);
            for (place, &corner) in corners.iter().enumerate().skip(start + 1) {
                let angle = Sector { from: ray_of(&corners[start]), to: ray_of(&corner) };
                let closing = self.side(corner, apex) + own.wedge_sums[WEDGES] + own.extra(angle);
                let (cost, last) = self.last_arrival(apex, place, prices);
                let cost = cost + closing;
                least[place] = least[place].min(cost);
                if cost < WANTED {
                    wanted.push((cost, corner, last));
                }
            }
            wanted.sort_unstable();
            let best = wanted.drain(..).take(polygons_each);
            polygons.extend(best.map(|(_, corner, last)| self.trace(apex, corner, last, prices)));
        }
        least
    }

    /// Finds the cheapest paths that go from the apex to one of the corners in the `first` places.
    fn find_paths(
        &mut self,
        apex: PointId,
        first: std::ops::Range<usize>,
        prices: &[PointPrices<'_>],
    ) {
        let fan = &self.model.fans[apex as usize];
        let count = prices.len();
        let skipped = fan.arriving_at(first.start).start;
        self.paths[..skipped].fill(FORBIDDEN);
        self.least_paths[..skipped].fill(FORBIDDEN);
        for (place, &corner) in self.model.rays.greater(apex).iter().enumerate().skip(first.start) {
            let sides = &self.sides[corner as usize * count..][..count];
            let arriving = fan.arriving_at(place);
            let mut least = if place < first.end { sides[apex as usize] } else { FORBIDDEN };
            self.paths[arriving.start] = least;
            self.least_paths[arriving.start] = least;
            for index in arriving.start + 1..arriving.end {
                let arrival = fan.arrivals[index];
                let at = &prices[arrival.tail as usize];
                let mut before = self.least_paths[arrival.before().end - 1];
                if !at.is_plain && before < FORBIDDEN / 2 {
                    before = self.cheapest(&fan.arrivals, arrival.before(), arrival.ray_out, at).0;
                }
                let cost = (before + sides[arrival.tail as usize]).min(FORBIDDEN);
                least = least.min(cost);
                self.paths[index] = cost;
                self.least_paths[index] = least;
            }
        }
    }

    /// Of some arrivals at a point, the one after which leaving by `ray` is cheapest, with that cost first.
    #[inline]
    fn cheapest(
        &self,
        arrivals: &[Arrival],
        among: std::ops::Range<usize>,
        ray: u16,
        at: &PointPrices<'_>,
    ) -> (Cost, usize) {
        let mut best = (FORBIDDEN, 0);
        for index in among {
            let extra = match at.is_plain {
                true => 0,
                false => at.extra(Sector { from: ray, to: arrivals[index].ray_back }),
            };
            let cost = self.paths[index] + extra;
            best = std::hint::select_unpredictable(cost < best.0, (cost, index), best);
        }
        best
    }

    /// The best triangle with which to end at the corner in this place.
    #[inline]
    fn last_arrival(
        &self,
        apex: PointId,
        place: usize,
        prices: &[PointPrices<'_>],
    ) -> (Cost, usize) {
        let fan = &self.model.fans[apex as usize];
        let corner = self.model.rays.greater(apex)[place];
        let arriving = fan.arriving_at(place);
        let ray = fan.arrivals[arriving.start].ray_back;
        self.cheapest(
            &fan.arrivals,
            arriving.start + 1..arriving.end,
            ray,
            &prices[corner as usize],
        )
    }

    /// Every point on the cheapest polygon whose `last` arrival is at `corner`, counter-clockwise.
    fn trace(
        &self,
        apex: PointId,
        corner: PointId,
        mut last: usize,
        prices: &[PointPrices<'_>],
    ) -> Vec<PointId> {
        let arrivals = &self.model.fans[apex as usize].arrivals;
        let mut boundary = vec![apex];
        let mut go_back_to = |tail: PointId| {
            while let Some(&head) = boundary.last().filter(|&&head| head != tail) {
                boundary.push(self.model.rays.before(tail, head));
            }
        };
        go_back_to(corner);
        while arrivals[last].tail != apex {
            let arrival = arrivals[last];
            go_back_to(arrival.tail);
            let at = &prices[arrival.tail as usize];
            last = self.cheapest(arrivals, arrival.before(), arrival.ray_out, at).1;
        }
        go_back_to(apex);
        boundary.pop();
        boundary.reverse();
        boundary
    }
}
