//! Partitions into the cells of a power diagram, by local search.
//!
//! Each cell has an affine function, and a place goes to the cell whose function is greatest there. Such cells
//! are convex, so the hulls are disjoint; they need not come from straight cuts. A move tilts one function and
//! then shifts it to its best height, which one sorted pass over the places finds.

use itertools::Itertools;
use planopt_kernel::search::{Budget, Incumbent, Random};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::Solution;
use crate::methods::places::Places;

/// A partition counts only if each place's function leads by this share of the functions' size, which is far
/// beyond the rounding error. So the exact functions give the same cells.
const MARGIN: f64 = 1e-11;

/// An attempt ends after so many moves for each cell that brought it no nearer to the target.
const PATIENCE: usize = 60;

/// The chance that an attempt has one more cell, from two on.
const ONE_MORE: f64 = 0.72;

/// The rounds of Lloyd's method that may precede the moves.
const LLOYD_ROUNDS: usize = 6;

type Function = [f64; 3];

pub struct Cells<'a> {
    places: &'a Places,
    /// In units of the places' extent.
    positions: Vec<[f64; 2]>,
}

impl<'a> Cells<'a> {
    pub fn new(places: &'a Places) -> Self {
        let offsets =
            places.points().iter().map(|point| point.offset_from(places.points()[0])).collect_vec();
        let extent = [0, 1]
            .map(|axis| offsets.iter().fold(1.0, |most, offset| offset[axis].abs().max(most)));
        Self {
            places,
            positions: offsets.iter().map(|[x, y]| [x / extent[0], y / extent[1]]).collect(),
        }
    }

    /// One attempt to beat the incumbent, from new random cells.
    pub fn attempt(&self, random: &mut Random, budget: &Budget, incumbent: &Incumbent<Solution>) {
        let total: i64 = self.places.weights().iter().map(|weight| weight.abs()).sum();
        let most = (total / (self.places.weight(incumbent.value()) + 1)) as usize;
        let count = (2..most).find(|_| !random.random_bool(ONE_MORE)).unwrap_or(most.max(2));
        let mut functions = self.voronoi(count, random);
        let (mut shortfall, mut least, mut idle) = (i64::MAX, i64::MAX, 0);
        while idle < PATIENCE * count && !budget.is_spent() && !incumbent.is_settled() {
            let cell = random.random_range(0..count);
            let target = self.places.weight(incumbent.value()) + 1;
            let mut tilted = functions[cell];
            let size = 10f64.powf(random.random_range(-2.5..0.0));
            tilted[..2]
                .iter_mut()
                .for_each(|slope| *slope += size * random.random_range(-1.0..1.0));
            let (height, missing) = self.best_height(&functions, cell, tilted, target, random);
            if missing <= shortfall
                || missing - shortfall <= self.places.lightest() && random.random_bool(0.1)
            {
                (functions[cell], shortfall) =
                    ([tilted[0], tilted[1], tilted[2] + height], missing);
            }
            (least, idle) = if shortfall < least { (shortfall, 0) } else { (least, idle + 1) };
            if shortfall == 0 {
                let is_better = self.groups(&functions).is_some_and(|groups| {
                    let (solution, value) = self.places.solution(&groups);
                    incumbent.offer(solution, value)
                });
                if !is_better {
                    return;
                }
                (shortfall, least) = (i64::MAX, i64::MAX);
            }
        }
    }

    /// The functions of the Voronoi cells of sites that tend to lie apart, and perhaps in clusters' middles.
    fn voronoi(&self, count: usize, random: &mut Random) -> Vec<Function> {
        let distance = |a: &[f64; 2], b: &[f64; 2]| (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2);
        let mut sites: Vec<[f64; 2]> = Vec::new();
        for _ in 0..count {
            let room = |position: &&[f64; 2]| {
                sites.iter().map(|site| distance(site, position)).fold(9.0, f64::min)
            };
            let drawn = self
                .positions
                .choose_multiple(random, 4)
                .max_by(|a, b| room(a).total_cmp(&room(b)));
            sites.extend(drawn);
        }
        let functions = |sites: &[[f64; 2]]| {
            sites.iter().map(|&[x, y]| [x, y, -(x * x + y * y) / 2.0]).collect_vec()
        };
        for _ in 0..if random.random() { LLOYD_ROUNDS } else { 0 } {
            let (functions, mut sums) =
                (functions(&sites), sites.iter().map(|&[x, y]| [x, y, 1.0]).collect_vec());
            for &[x, y] in &self.positions {
                let sum = &mut sums[greatest(&functions, usize::MAX, [x, y]).0];
                *sum = [sum[0] + x, sum[1] + y, sum[2] + 1.0];
            }
            sites = sums.iter().map(|[x, y, count]| [x / count, y / count]).collect();
        }
        functions(&sites)
    }

    /// What to add to `function`, as that of `cell`, for the least sum of what the cells lack of `target`; and
    /// that sum.
    fn best_height(
        &self,
        functions: &[Function],
        cell: usize,
        function: Function,
        target: i64,
        random: &mut Random,
    ) -> (f64, i64) {
        let (mut sums, mut entries) =
            (vec![0; functions.len()], Vec::with_capacity(self.positions.len()));
        for (&position, &weight) in self.positions.iter().zip(self.places.weights()) {
            let (other, value) = greatest(functions, cell, position);
            sums[other] += weight;
            entries.push((value - evaluate(function, position), other as u32, weight));
        }
        entries.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let lack = |sum: i64| (target - sum.abs()).max(0);
        let mut missing: i64 = sums.iter().map(|&sum| lack(sum)).sum();
        let (mut best, mut ties) = ((entries[0].0 - 1.0, missing), 1);
        for (&(height, other, weight), next) in entries.iter().tuple_windows() {
            for (cell, change) in [(other as usize, -weight), (cell, weight)] {
                missing += lack(sums[cell] + change) - lack(sums[cell]);
                sums[cell] += change;
            }
            if missing <= best.1 && height < next.0 {
                ties = if missing < best.1 { 1 } else { ties + 1 };
                if ties == 1 || random.random_range(0..ties) == 0 {
                    best = (height.midpoint(next.0), missing);
                }
            }
        }
        best
    }

    /// The places of each cell that has any, unless one of them is too near a border.
    fn groups(&self, functions: &[Function]) -> Option<Vec<Vec<usize>>> {
        let size = functions.iter().flatten().fold(1.0, |most, x| x.abs().max(most));
        let mut groups = vec![Vec::new(); functions.len()];
        for (place, &position) in self.positions.iter().enumerate() {
            let (cell, value) = greatest(functions, usize::MAX, position);
            (value - greatest(functions, cell, position).1 > MARGIN * size)
                .then(|| groups[cell].push(place))?;
        }
        groups.retain(|group| !group.is_empty());
        Some(groups)
    }
}

#[inline]
fn evaluate([a, b, c]: Function, [x, y]: [f64; 2]) -> f64 {
    a * x + b * y + c
}

/// The cell other than `skipped` whose function is greatest at a position, and that value.
#[inline]
fn greatest(functions: &[Function], skipped: usize, position: [f64; 2]) -> (usize, f64) {
    let mut best = (0, f64::NEG_INFINITY);
    for (cell, &function) in functions.iter().enumerate() {
        let value = evaluate(function, position);
        if value > best.1 && cell != skipped {
            best = (cell, value);
        }
    }
    best
}
