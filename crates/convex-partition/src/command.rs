//! The command line.

use itertools::Itertools;
use planopt_cli::Command;
use planopt_kernel::InstanceError;
use planopt_tables::wording::csv;

use crate::{ConvexPartition, Decimal, Generator, RegionKind};

/// Runs `convex-partition` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::run::<ConvexPartition>()
}

/// The flags of `generate`.
#[derive(clap::Args)]
pub struct GenerateFlags {
    #[command(flatten)]
    generator: Generator,
    /// Write a polygon of this kind, whose corners are the points
    #[arg(long, value_name = "KIND", value_enum)]
    region: Option<RegionKind>,
    /// How many holes the polygon has [default: 0]
    #[arg(long, value_name = "N", requires = "region")]
    holes: Option<usize>,
}

impl Command for ConvexPartition {
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str = "A table with the columns x and y, a file of polygons, a CG:SHOP 2020 instance, or `-` for standard input";

    type GenerateFlags = GenerateFlags;

    fn generate(flags: &GenerateFlags, seed: u64) -> Result<String, InstanceError> {
        let Some(kind) = flags.region else {
            return Ok(csv("x,y", crate::generate(&flags.generator, seed)));
        };
        let rings = crate::generate_region(&flags.generator, kind, flags.holes.unwrap_or(0), seed)?;
        let closed = |ring: &Vec<[Decimal; 2]>| {
            ring.iter().chain(ring.first()).map(|[x, y]| format!("{x} {y}")).join(", ")
        };
        Ok(format!("wkt\n\"POLYGON (({}))\"\n", rings.iter().map(closed).join("), (")))
    }
}
