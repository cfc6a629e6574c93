//! The command line.

use planopt_cli::Command;
use planopt_kernel::InstanceError;
use planopt_tables::wording::colored_csv;

use crate::{Coarseness, Generator};

/// Runs `coarseness` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::run::<Coarseness>()
}

impl Command for Coarseness {
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str =
        "A CSV file with the columns x, y and color, or `-` for standard input";

    type GenerateFlags = Generator;

    fn generate(generator: &Generator, seed: u64) -> Result<String, InstanceError> {
        Ok(colored_csv(crate::generate(generator, seed)))
    }
}
