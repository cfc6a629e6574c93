//! The command line.

use planopt_cli::Command;
use planopt_kernel::InstanceError;
use planopt_tables::wording::csv;

use crate::{Generator, PointLabeling};

/// Runs `point-labeling` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::run::<PointLabeling>()
}

impl Command for PointLabeling {
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str = "A CSV or GeoJSON file of places with a text, or with x, y, width and height; \
        lines of the form x y \"name\"; a .dat conflict graph; or `-` for standard input";

    type GenerateFlags = Generator;

    fn generate(generator: &Generator, seed: u64) -> Result<String, InstanceError> {
        Ok(csv("x,y,width,height", crate::generate(generator, seed)))
    }
}
