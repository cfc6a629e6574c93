//! Ceilings on the weight of one island, for any number of places.
//!
//! The heaviest island of `m` places takes O(m³). A larger set is dealt into samples of `m`, at O(n m²) in all: a
//! convex region holds an island of each sample, so it weighs at most the sum of their heaviest. Each sample has
//! its share of each colour in each neighbourhood, so that little of its weight is luck.
//!
//! Order the places from left to right. An island is its first place, plus what lies on or under its upper chain,
//! less what lies under its lower chain. A chain takes its sides in the order of their slopes, so one pass over all
//! sides in that order finds the best chains from a first place to every last one.

use std::cmp::Ordering;

use itertools::Itertools;
use planopt_kernel::geometry::{Point, compare_directions};
use planopt_kernel::search::{Budget, Incumbent};
use wide::f32x4;

use super::ceilings::Ceilings;
use crate::Solution;
use crate::methods::places::Places;

/// Weights are rounded up until a sample has about this much in all. Sums of twice that are exact in an `f32`, which
/// has a vector maximum on every processor.
const MOST_WEIGHT: u64 = 1 << 22;

/// One pass serves so many vectors of first places. More would save passes, and no longer fit in the cache.
const VECTORS: usize = 8;
const LANES: usize = 4;

/// The memory that a sample of `size` places takes.
pub fn bytes(size: usize) -> usize {
    24 * size * size
}

/// Lowers the ceilings of the islands, with samples of at most `size` places. They are exact if that is all places,
/// unless weights are rounded.
pub fn lower_ceilings(
    places: &Places,
    ceilings: &mut Ceilings,
    size: usize,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) {
    let mut order = Vec::new();
    for sign in [1, -1] {
        let start = order.len();
        let all = places.points().iter().copied().zip(places.weights().iter().copied());
        order.extend(all.filter(|(_, weight)| weight.signum() == sign));
        order_by_neighbourhood(&mut order[start..], true);
    }
    let count = order.len().div_ceil(size);
    // A sample counts with all its weight until it is solved.
    let mut sums = places.totals();
    for first in 0..count {
        let sample = order[first..].iter().copied().step_by(count).sorted_unstable();
        let (points, weights): (Vec<Point>, Vec<i64>) = sample.unzip();
        let sides = Sides::new(&points);
        for (sum, sign) in sums.iter_mut().zip([1, -1]) {
            let weights = weights.iter().map(|weight| sign * weight).collect_vec();
            let total: i64 = weights.iter().filter(|&&weight| weight > 0).sum();
            *sum -=
                sides.heaviest(&weights, budget).map_or(0, |heaviest| (total - heaviest).max(0));
        }
        ceilings.lower_islands(sums);
        let is_over = budget.is_spent();
        // That takes a pass over all places, so it is done some 64 times.
        if is_over || (count - 1 - first).is_multiple_of(count.div_ceil(64)) {
            ceilings.tighten(places, incumbent);
        }
        if is_over || incumbent.is_settled() {
            return;
        }
    }
}

/// Puts the places in the order of the leaves of a k-d tree.
fn order_by_neighbourhood(places: &mut [(Point, i64)], is_by_x: bool) {
    if places.len() > 1 {
        let middle = places.len() / 2;
        places.select_nth_unstable_by_key(
            middle,
            |(point, _)| if is_by_x { point.x } else { point.y },
        );
        let (low, high) = places.split_at_mut(middle);
        order_by_neighbourhood(low, !is_by_x);
        order_by_neighbourhood(high, !is_by_x);
    }
}

/// From a place of a sample to a later one.
#[derive(Clone, Copy)]
struct Side {
    from: u16,
    to: u16,
    /// Whether the next side has a greater slope.
    ends_slope: bool,
}

/// A side, and what it adds to a chain.
struct Step {
    from: u16,
    to: u16,
    gain: f32,
}

/// All sides between some ordered places, by rising slope.
struct Sides(Vec<Side>);

impl Sides {
    fn new(points: &[Point]) -> Self {
        let vector = |side: &Side| {
            let [from, to] = [side.from, side.to].map(|place| points[usize::from(place)]);
            Point::new(to.x - from.x, to.y - from.y)
        };
        let compare = |one: &Side, other: &Side| {
            compare_directions(Point::default(), vector(one), vector(other))
        };
        let pairs = (0..points.len() as u16).tuple_combinations();
        let with_slope = |(from, to): (u16, u16)| {
            let [x, y] = points[usize::from(to)].offset_from(points[usize::from(from)]);
            (y / x, Side { from, to, ends_slope: true })
        };
        // Rounded slopes leave little for the exact sort to do.
        let rough = pairs.map(with_slope).sorted_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut sides = rough.map(|(_, side)| side).collect_vec();
        sides.sort_by(compare);
        for next in 1..sides.len() {
            sides[next - 1].ends_slope = compare(&sides[next - 1], &sides[next]) != Ordering::Equal;
        }
        Self(sides)
    }

    /// At least the weight of any island, and of none. `None` if the budget runs out.
    fn heaviest(&self, weights: &[i64], budget: &Budget) -> Option<i64> {
        let total: u64 = weights.iter().map(|weight| weight.unsigned_abs()).sum();
        let step = total.div_ceil(MOST_WEIGHT).max(1) as i64;
        let rounded_up = |weight: &i64| -(-weight).div_euclid(step) as f32;
        let weights = weights.iter().map(rounded_up).collect_vec();
        let mut chains = self.steps(&weights);
        let mut heaviest = 0.0f32;
        for start in (0..weights.len()).step_by(VECTORS * LANES) {
            if budget.is_spent() {
                return None;
            }
            let [upper, lower] = chains.each_mut().map(|steps| {
                steps.retain(|step| usize::from(step.from) >= start);
                best_chains(steps, start, weights.len())
            });
            for (upper, lower) in upper.iter().zip(&lower) {
                let lanes = (0..VECTORS).flat_map(|i| (upper[i] + lower[i]).to_array());
                let islands = lanes.zip(&weights[start..]).map(|(chains, first)| chains + first);
                heaviest = islands.fold(heaviest, f32::max);
            }
        }
        Some(heaviest as i64 * step)
    }

    /// The steps of upper chains and of lower ones, each in the order in which a chain may take them.
    ///
    /// The places under a side are those that come after its start and lie under its line, but for those that also
    /// come after its end. Seen from either, they are the later places at a lesser slope.
    fn steps(&self, weights: &[f32]) -> [Vec<Step>; 2] {
        let mut passed = vec![0.0; weights.len()];
        let step = |&Side { from, to, .. }: &Side, sign: f32, passed: &[f32]| Step {
            from,
            to,
            gain: sign * (passed[usize::from(from)] - passed[usize::from(to)]),
        };
        let [mut upper, mut lower] = [(); 2].map(|()| Vec::with_capacity(self.0.len()));
        for parallel in self.0.split_inclusive(|side| side.ends_slope) {
            lower.extend(parallel.iter().map(|side| step(side, -1.0, &passed)));
            for side in parallel {
                passed[usize::from(side.from)] += weights[usize::from(side.to)];
            }
            upper.extend(parallel.iter().map(|side| step(side, 1.0, &passed)));
        }
        upper.reverse();
        [upper, lower]
    }
}

/// For each of `count` places, the best chain to it from each of the first places that begin at `start`.
fn best_chains(steps: &[Step], start: usize, count: usize) -> Vec<[f32x4; VECTORS]> {
    let at_first = |place: usize| {
        std::array::from_fn(|vector| {
            let is_first = |lane: usize| place == start + vector * LANES + lane;
            f32x4::from_array(std::array::from_fn(|lane| {
                if is_first(lane) { 0.0 } else { f32::NEG_INFINITY }
            }))
        })
    };
    let mut best: Vec<[f32x4; VECTORS]> = (start..count).map(at_first).collect();
    for step in steps {
        let gain = f32x4::splat(step.gain);
        let before = best[usize::from(step.from) - start];
        for (after, before) in best[usize::from(step.to) - start].iter_mut().zip(&before) {
            *after = after.fast_max(*before + gain);
        }
    }
    best
}
