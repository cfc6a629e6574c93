//! Random two-coloured points in a square.

use clap::Args;
use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::{Color, random_color, uniform_points};
use planopt_kernel::search::{Budget, Random};
use planopt_kernel::wording::parse_count;

use crate::{Instance, Options};

/// So many sets are drawn in search of one that has a quadrangulation. About one in ten has.
const MAX_DRAWS: usize = 2000;

/// Beyond this, deciding whether a set has one can take many minutes.
const MAX_TILEABLE: usize = 250;

/// The shape of a random set. Start from the default, and set the fields.
#[derive(Clone, Debug, Args)]
#[non_exhaustive]
pub struct Generator {
    /// How many points, at most as many as the square holds; most sets have no quadrangulation
    #[arg(short = 'n', long, value_name = "N", default_value_t = Self::default().points, value_parser = parse_count::<1>)]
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
    draw(generator, &mut Budget::default().with_seed(seed).random())
}

/// Like [`generate`], but draws set after set until one has a convex quadrangulation.
///
/// # Errors
/// If there are more than 250 points, or no such set turns up, as for five points.
pub fn generate_tileable(
    generator: &Generator,
    seed: u64,
) -> Result<(Vec<[Decimal; 2]>, Vec<Color>), InstanceError> {
    if generator.points > MAX_TILEABLE {
        return Err(InstanceError::new(format!(
            "a tileable set can have at most {MAX_TILEABLE} points"
        )));
    }
    let budget = Budget::default().with_seed(seed);
    let mut random = budget.random();
    for _ in 0..MAX_DRAWS {
        let (rows, colors) = draw(generator, &mut random);
        let outcome = crate::solve(&Instance::new(&rows, None)?, &Options::default(), &budget);
        if outcome.map_err(|error| InstanceError::new(error.to_string()))?.solution.is_some() {
            return Ok((rows, colors));
        }
    }
    Err(InstanceError::new(format!(
        "none of {MAX_DRAWS} sets of this size has a convex quadrangulation"
    )))
}

fn draw(generator: &Generator, random: &mut Random) -> (Vec<[Decimal; 2]>, Vec<Color>) {
    let points = uniform_points(generator.points, generator.side, random).into_iter();
    points.map(|point| (point.map(Decimal::from), random_color(random))).multiunzip()
}
