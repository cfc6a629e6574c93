//! Random two-coloured points in a square, mixed or in patches.

use clap::Args;
use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::{Color, random_color, uniform_points};
use planopt_kernel::search::Budget;

/// The shape of a random set. Start from the default, and set the fields.
#[derive(Clone, Debug, Args)]
#[non_exhaustive]
pub struct Generator {
    /// How many points, at most as many as the square holds
    #[arg(short = 'n', long, value_name = "N", default_value_t = Self::default().points, value_parser = planopt_cli::count(1))]
    pub points: usize,
    /// The side of the square; a small one gives many collinear points
    #[arg(long, value_name = "N", default_value_t = Self::default().side)]
    pub side: u32,
    /// Colour the points by the nearest of this many centres, instead of at random
    #[arg(long, value_name = "N", value_parser = planopt_cli::count(1))]
    pub patches: Option<usize>,
}

impl Default for Generator {
    fn default() -> Self {
        Self { points: 18, side: 1_000_000, patches: None }
    }
}

/// The rows `[x, y]` of distinct uniform points with whole coordinates, and their colours.
pub fn generate(generator: &Generator, seed: u64) -> (Vec<[Decimal; 2]>, Vec<Color>) {
    let mut random = Budget::default().with_seed(seed).random();
    let points = uniform_points(generator.points, generator.side, &mut random);
    let centers = uniform_points(generator.patches.unwrap_or(0), generator.side, &mut random);
    let mut color = |[x, y]: [i64; 2]| {
        let nearest = centers
            .iter()
            .position_min_by_key(|[a, b]| i128::from(a - x).pow(2) + i128::from(b - y).pow(2));
        nearest
            .map_or_else(|| random_color(&mut random), |patch| [Color::Red, Color::Blue][patch % 2])
    };
    points.into_iter().map(|point| (point.map(Decimal::from), color(point))).multiunzip()
}
