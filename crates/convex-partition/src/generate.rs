//! Random points in a square.

use clap::Args;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::uniform_points;
use planopt_kernel::search::Budget;
use planopt_kernel::wording::parse_count;

/// The shape of a random set. Start from the default, and set the fields.
#[derive(Clone, Debug, Args)]
#[non_exhaustive]
pub struct Generator {
    /// How many points, at most as many as the square holds
    #[arg(short = 'n', long, value_name = "N", default_value_t = Self::default().points, value_parser = parse_count::<3>)]
    pub points: usize,
    /// The side of the square; a small one gives many collinear points
    #[arg(long, value_name = "N", default_value_t = Self::default().side, value_parser = clap::value_parser!(u32).range(1..))]
    pub side: u32,
}

impl Default for Generator {
    fn default() -> Self {
        Self { points: 40, side: 1_000_000 }
    }
}

/// The rows `[x, y]` of distinct uniform points with whole coordinates.
pub fn generate(generator: &Generator, seed: u64) -> Vec<[Decimal; 2]> {
    let mut random = Budget::default().with_seed(seed).random();
    uniform_points(generator.points, generator.side, &mut random)
        .into_iter()
        .map(|point| point.map(Decimal::from))
        .collect()
}
