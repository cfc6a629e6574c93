//! Random points and disks of one radius in the unit square, as in Sapucaia's thesis.

use clap::Args;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::uniform_points;
use planopt_kernel::search::Budget;

/// Coordinates have this many decimals.
const DECIMALS: u32 = 6;

/// The shape of a random instance. Start from the default, and set the fields.
#[derive(Clone, Debug, Args)]
#[non_exhaustive]
pub struct Generator {
    /// How many points
    #[arg(short = 'n', long, value_name = "N", default_value_t = Self::default().points, value_parser = planopt_cli::count(1))]
    pub points: usize,
    /// How many candidate disks; with too few, some point is in none
    #[arg(long, value_name = "N", default_value_t = Self::default().disks, value_parser = planopt_cli::count(1))]
    pub disks: usize,
    /// The radius of the disks; the square's side is 1
    #[arg(long, value_name = "R", default_value_t = Self::default().radius, value_parser = crate::input::radius)]
    pub radius: Decimal,
}

impl Default for Generator {
    fn default() -> Self {
        Self { points: 100, disks: 300, radius: Decimal::new(125, -3) }
    }
}

/// The rows `[x, y]` of uniform points, and the rows `[x, y, r]` of disks with uniform centres.
pub fn generate(generator: &Generator, seed: u64) -> (Vec<[Decimal; 2]>, Vec<[Decimal; 3]>) {
    let mut random = Budget::default().with_seed(seed).random();
    let mut sample = |count: usize| {
        let points = uniform_points(count, 10u32.pow(DECIMALS), &mut random).into_iter();
        points.map(|point| point.map(|steps| Decimal::new(steps.into(), -(DECIMALS as i32))))
    };
    (
        sample(generator.points).collect(),
        sample(generator.disks).map(|[x, y]| [x, y, generator.radius]).collect(),
    )
}
