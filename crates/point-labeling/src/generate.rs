//! Random points in a rectangle, uniform or clustered, with labels of one size.

use std::f64::consts::TAU;

use clap::Args;
use planopt_kernel::exact::Decimal;
use planopt_kernel::search::{Budget, Random};
use planopt_kernel::wording::parse_count;
use rand::Rng;

/// The shape of a random map. Start from the default, and set the fields.
#[derive(Clone, Debug, Args)]
#[non_exhaustive]
pub struct Generator {
    /// How many points
    #[arg(short = 'n', long, value_name = "N", default_value_t = Self::default().points, value_parser = parse_count::<1>)]
    pub points: usize,
    /// Gather the points round this many centres, instead of spreading them evenly
    #[arg(long, value_name = "N", value_parser = parse_count::<1>)]
    pub clusters: Option<usize>,
    /// The width of the map
    #[arg(long, value_name = "N", default_value_t = Self::default().map_width, value_parser = parse_count::<1>)]
    pub map_width: usize,
    /// The height of the map
    #[arg(long, value_name = "N", default_value_t = Self::default().map_height, value_parser = parse_count::<1>)]
    pub map_height: usize,
    /// The width of a label
    #[arg(long, value_name = "N", default_value_t = Self::default().width, value_parser = parse_count::<1>)]
    pub width: usize,
    /// The height of a label
    #[arg(long, value_name = "N", default_value_t = Self::default().height, value_parser = parse_count::<1>)]
    pub height: usize,
}

/// The sizes of both papers' random instances.
impl Default for Generator {
    fn default() -> Self {
        Self { points: 500, clusters: None, map_width: 792, map_height: 612, width: 30, height: 7 }
    }
}

/// The rows `[x, y, width, height]` of a map with whole coordinates.
pub fn generate(generator: &Generator, seed: u64) -> Vec<[Decimal; 4]> {
    let mut random = Budget::default().with_seed(seed).random();
    let sides = [generator.map_width, generator.map_height];
    let uniform = |random: &mut Random| sides.map(|side| random.random_range(0..=side));
    let centers: Vec<_> =
        (0..generator.clusters.unwrap_or(0)).map(|_| uniform(&mut random)).collect();
    // The distance from the centre is exponential, as from a city to its suburbs. The map wraps round.
    let clustered = |random: &mut Random| {
        let center = centers[random.random_range(0..centers.len())];
        let distance = -0.2 * (1.0 - random.random::<f64>()).ln() / (centers.len() as f64).sqrt();
        let direction = <[f64; 2]>::from((TAU * random.random::<f64>()).sin_cos());
        [0, 1].map(|axis| {
            (center[axis] as f64 + distance * direction[axis] * sides[axis] as f64)
                .rem_euclid(sides[axis] as f64) as usize
        })
    };
    let mut row = || {
        let [x, y] = if centers.is_empty() { uniform(&mut random) } else { clustered(&mut random) };
        [x, y, generator.width, generator.height].map(|value| Decimal::new(value as i128, 0))
    };
    (0..generator.points).map(|_| row()).collect()
}
