//! Random maps that look like maps of cities: clustered, with a few large disks and many small.

use std::f64::consts::TAU;

use clap::Args;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::uniform_points;
use planopt_kernel::search::Budget;
use planopt_kernel::wording::parse_count;
use rand::Rng;

/// The side of the square that holds the clusters' centres.
const SIDE: u32 = 1000;

/// The shape of a random map. Start from the default, and set the fields.
#[derive(Clone, Debug, Args)]
#[non_exhaustive]
pub struct Generator {
    /// How many disks
    #[arg(short = 'n', long, value_name = "N", default_value_t = Self::default().disks, value_parser = parse_count::<1>)]
    pub disks: usize,
    /// How many clusters they form
    #[arg(long, value_name = "N", default_value_t = Self::default().clusters, value_parser = parse_count::<1>)]
    pub clusters: usize,
}

impl Default for Generator {
    fn default() -> Self {
        Self { disks: 100, clusters: 6 }
    }
}

/// The rows `[x, y, r]` of a random map, with two decimals.
pub fn generate(generator: &Generator, seed: u64) -> Vec<[Decimal; 3]> {
    let mut random = Budget::default().with_seed(seed).random();
    let centers = uniform_points(generator.clusters.max(1), SIDE, &mut random);
    let spread = 0.5 * f64::from(SIDE) / (centers.len() as f64).sqrt();
    let least_radius = 0.15 * f64::from(SIDE) / (generator.disks as f64).sqrt();
    let mut disk = || {
        let [x, y] = centers[random.random_range(0..centers.len())].map(|c| c as f64);
        let (distance, angle) = (spread * random.random::<f64>(), TAU * random.random::<f64>());
        // Areas follow Zipf's law, as populations do.
        let radius = least_radius / random.random_range(0.02..1.0f64).sqrt();
        [x + distance * angle.cos(), y + distance * angle.sin(), radius.max(0.01)]
            .map(|value| Decimal::new((100.0 * value).round() as i128, -2))
    };
    (0..generator.disks).map(|_| disk()).collect()
}
