//! Random points in a rectangle, with labels of one size.

use clap::Args;
use planopt_kernel::exact::Decimal;
use planopt_kernel::search::Budget;
use rand::Rng;

/// The shape of a random map. Start from the default, and set the fields.
#[derive(Clone, Debug, Args)]
#[non_exhaustive]
pub struct Generator {
    /// How many points
    #[arg(short = 'n', long, value_name = "N", default_value_t = Self::default().points, value_parser = planopt_cli::count(1))]
    pub points: usize,
    /// The width of the map
    #[arg(long, value_name = "N", default_value_t = Self::default().map_width, value_parser = planopt_cli::count(1))]
    pub map_width: usize,
    /// The height of the map
    #[arg(long, value_name = "N", default_value_t = Self::default().map_height, value_parser = planopt_cli::count(1))]
    pub map_height: usize,
    /// The width of a label
    #[arg(long, value_name = "N", default_value_t = Self::default().width, value_parser = planopt_cli::count(1))]
    pub width: usize,
    /// The height of a label
    #[arg(long, value_name = "N", default_value_t = Self::default().height, value_parser = planopt_cli::count(1))]
    pub height: usize,
}

/// The sizes of the field's usual benchmark.
impl Default for Generator {
    fn default() -> Self {
        Self { points: 500, map_width: 792, map_height: 612, width: 30, height: 7 }
    }
}

/// The rows `[x, y, width, height]` of a map of uniform points with whole coordinates.
pub fn generate(generator: &Generator, seed: u64) -> Vec<[Decimal; 4]> {
    let mut random = Budget::default().with_seed(seed).random();
    let mut row = || {
        let [x, y] =
            [generator.map_width, generator.map_height].map(|side| random.random_range(0..=side));
        [x, y, generator.width, generator.height].map(|value| Decimal::new(value as i128, 0))
    };
    (0..generator.points).map(|_| row()).collect()
}
