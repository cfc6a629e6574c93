//! The command line.

use planopt_cli::Command;
use planopt_kernel::InstanceError;
use planopt_tables::wording::csv;

use crate::{Generator, SymbolMaps};

/// Runs `symbol-maps` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::run::<SymbolMaps>()
}

impl Command for SymbolMaps {
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str = "A CSV file with longitude, latitude and a value, or with x, y and r; \
        GeoJSON points; or `-` for standard input";

    type GenerateFlags = Generator;

    fn generate(generator: &Generator, seed: u64) -> Result<String, InstanceError> {
        Ok(csv("x,y,r", crate::generate(generator, seed)))
    }
}
