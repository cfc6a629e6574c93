//! Random two-coloured points in a square, mixed, in patches or in blobs.

use clap::Args;
use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::{Color, random_color, uniform_points};
use planopt_kernel::search::{Budget, Random};
use planopt_kernel::wording::parse_count;
use rand::Rng;

/// The shape of a random set. Start from the default, and set the fields.
#[derive(Clone, Debug, Args)]
#[non_exhaustive]
pub struct Generator {
    /// How many points, at most as many as the square holds
    #[arg(short = 'n', long, value_name = "N", default_value_t = Self::default().points, value_parser = parse_count::<1>)]
    pub points: usize,
    /// The side of the square; a small one gives many collinear points
    #[arg(long, value_name = "N", default_value_t = Self::default().side)]
    pub side: u32,
    /// Colour the points by the nearest of this many centres, instead of at random
    #[arg(long, value_name = "N", value_parser = parse_count::<1>)]
    pub patches: Option<usize>,
    /// Put the points in this many separate round blobs, of alternating colour
    #[arg(long, value_name = "N", conflicts_with = "patches", value_parser = parse_count::<1>)]
    pub blobs: Option<usize>,
}

impl Default for Generator {
    fn default() -> Self {
        Self { points: 18, side: 1_000_000, patches: None, blobs: None }
    }
}

/// The rows `[x, y]` of points with whole coordinates, and their colours. They are distinct and uniform,
/// unless they lie in blobs.
pub fn generate(generator: &Generator, seed: u64) -> (Vec<[Decimal; 2]>, Vec<Color>) {
    let mut random = Budget::default().with_seed(seed).random();
    if let Some(count) = generator.blobs {
        return blobs(count, generator, &mut random);
    }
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

/// Point `i` is uniform in the disk of blob `i mod count`. The disks lie at random, a radius or more apart.
fn blobs(
    count: usize,
    generator: &Generator,
    random: &mut Random,
) -> (Vec<[Decimal; 2]>, Vec<Color>) {
    // The room that they keep free covers less than half of the square, so each soon finds a place.
    let (count, mut centers) = (count.clamp(1, generator.points.max(1)), Vec::<[f64; 2]>::new());
    let radius = 0.125 / (count as f64).sqrt();
    while centers.len() < count {
        let [x, y] = [(); 2].map(|()| random.random_range(0.0..1.0));
        if centers.iter().all(|[a, b]| (a - x).hypot(b - y) >= 3.0 * radius) {
            centers.push([x, y]);
        }
    }
    let scale = f64::from(generator.side) / (1.0 + 2.0 * radius);
    let point = |blob: usize| {
        let mut offsets =
            std::iter::repeat_with(|| [(); 2].map(|()| random.random_range(-1.0..1.0f64)));
        let offset = offsets.find(|[x, y]| x * x + y * y <= 1.0).unwrap_or_default();
        let position =
            [0, 1].map(|axis| scale * (centers[blob][axis] + radius * (1.0 + offset[axis])));
        (position.map(|x| Decimal::from(x.round() as i64)), [Color::Red, Color::Blue][blob % 2])
    };
    (0..count).cycle().take(generator.points).map(point).multiunzip()
}
