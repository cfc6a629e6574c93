//! Points that were meant to lie on a line, and miss it by rounding.
//!
//! A tiling takes its points exactly, so a turned grid is no grid. Some points are sampled, and each is
//! held against the lines through two of its nearest neighbours.

use itertools::Itertools;
use planopt_kernel::exact::{Decimal, Grid};
use planopt_kernel::geometry::{Orientation, Point, orientation};

use super::Table;

/// How many neighbours a point is held against, and how many distances are computed to find them.
const NEIGHBOURS: usize = 8;
const EFFORT: usize = 1_000_000;

/// A miss by this share of the distance between the neighbours is no chance. One by the second share is
/// none if it is within the last digit, and happens at a fifth of the points.
const NO_CHANCE: f64 = 1e-10;
const MAX_MISS: f64 = 1e-3;

impl Table {
    /// Warns if the `positions` of the rows in use are nearly collinear, but not exactly.
    pub fn doubt_collinear(&self, positions: &[[Decimal; 2]]) {
        let finest = positions.iter().flatten().map(|number| number.exponent()).min().unwrap_or(0);
        // Whole numbers are taken to be meant.
        if finest >= 0 || positions.len() > EFFORT / 5 {
            return;
        }
        let rough = positions.iter().map(|position| position.map(Decimal::to_f64)).collect_vec();
        let step = (rough.len() * rough.len()).div_ceil(EFFORT).max(rough.len() / 200).max(1);
        let samples = (0..rough.len()).step_by(step);
        let misses = samples
            .clone()
            .filter_map(|at| near_miss(positions, &rough, at, 10f64.powi(finest)))
            .collect_vec();
        let are_many = misses.len() >= (samples.len() / 5).max(3);
        if let Some((rows, _)) = misses.iter().find(|(_, share)| are_many || *share < NO_CHANCE) {
            self.warn(format!(
                "some points are nearly collinear but not exactly, such as those of {}; they are taken \
                 as they are, so if rounding has moved them off their lines, solve them before they are \
                 turned or projected",
                rows.iter().sorted().map(|&row| self.place(row)).join(", ")
            ));
        }
    }
}

/// Three rows of which `middle` misses the segment between the others by about the last `digit` at most,
/// and by what share of its length.
fn near_miss(
    positions: &[[Decimal; 2]],
    rough: &[[f64; 2]],
    middle: usize,
    digit: f64,
) -> Option<([usize; 3], f64)> {
    let offset = |row: usize| [0, 1].map(|axis| rough[row][axis] - rough[middle][axis]);
    let others = (0..rough.len()).map(|row| (offset(row).iter().map(|d| d * d).sum::<f64>(), row));
    let nearest =
        others.filter(|other| other.0 > 0.0).k_smallest_by(NEIGHBOURS, |a, b| a.0.total_cmp(&b.0));
    let noise = (1.5 * digit).max(1e-15 * rough[middle][0].abs().max(rough[middle][1].abs()));
    nearest.map(|other| other.1).collect_vec().into_iter().tuple_combinations().find_map(
        |(first, last)| {
            let (u, v) = (offset(first), offset(last));
            let length = (u[0] - v[0]).hypot(u[1] - v[1]);
            let share = (u[0] * v[1] - u[1] * v[0]).abs() / (length * length);
            let is_near = u[0] * v[0] + u[1] * v[1] < 0.0
                && share < (noise / length).clamp(NO_CHANCE, MAX_MISS);
            let rows = [first, middle, last];
            let (_, exact) =
                is_near.then(|| Grid::snap(&rows.map(|row| positions[row]), ["x", "y"]).ok())??;
            let [a, b, c] = [0, 1, 2].map(|at| Point::from(exact[at]));
            (orientation(a, b, c) != Orientation::Collinear).then_some((rows, share))
        },
    )
}
