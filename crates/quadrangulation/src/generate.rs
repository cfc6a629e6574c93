//! Random two-coloured points in a square.

use clap::Args;
use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::{Color, random_color, uniform_points};
use planopt_kernel::search::Budget;

/// The shape of a random set. Start from the default, and set the fields.
#[derive(Clone, Debug, Args)]
#[non_exhaustive]
pub struct Generator {
    /// How many points, at most as many as the square holds; most sets have no quadrangulation
    #[arg(short = 'n', long, value_name = "N", default_value_t = Self::default().points, value_parser = planopt_cli::count(1))]
    pub points: usize,
    /// The side of the square; a small one gives many collinear points
    #[arg(long, value_name = "N", default_value_t = Self::default().side)]
    pub side: u32,
}

impl Default for Generator {
    fn default() -> Self {
        Self { points: 30, side: 1_000_000 }
    }
}

/// The rows `[x, y]` of distinct uniform points with whole coordinates, and their random colours.
pub fn generate(generator: &Generator, seed: u64) -> (Vec<[Decimal; 2]>, Vec<Color>) {
    let mut random = Budget::default().with_seed(seed).random();
    let points = uniform_points(generator.points, generator.side, &mut random).into_iter();
    points.map(|point| (point.map(Decimal::from), random_color(&mut random))).multiunzip()
}
