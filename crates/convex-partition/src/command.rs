//! The command line.

use planopt_cli::Command;
use planopt_kernel::InstanceError;
use planopt_tables::wording::csv;

use crate::{ConvexPartition, Generator};

/// Runs `convex-partition` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::run::<ConvexPartition>()
}

impl Command for ConvexPartition {
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str = "A table with the columns x and y, a file of polygons, a CG:SHOP 2020 instance, or `-` for standard input";

    type GenerateFlags = Generator;

    fn generate(generator: &Generator, seed: u64) -> Result<String, InstanceError> {
        Ok(csv("x,y", crate::generate(generator, seed)))
    }
}
