//! The command line.

use planopt_cli::Command;
use planopt_kernel::InstanceError;
use planopt_tables::wording::colored_csv;

use crate::{Generator, Quadrangulation};

/// Runs `quadrangulation` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::run::<Quadrangulation>()
}

/// The flags of `generate`.
#[derive(clap::Args)]
pub struct GenerateFlags {
    #[command(flatten)]
    generator: Generator,
    /// Draw set after set until one has a convex quadrangulation; for up to 250 points
    #[arg(long)]
    tileable: bool,
}

impl Command for Quadrangulation {
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str = "A table with the columns x, y and optionally color, a file of polygons, or `-` for standard input";

    type GenerateFlags = GenerateFlags;

    fn generate(flags: &GenerateFlags, seed: u64) -> Result<String, InstanceError> {
        Ok(colored_csv(match flags.tileable {
            true => crate::generate_tileable(&flags.generator, seed)?,
            false => crate::generate(&flags.generator, seed),
        }))
    }
}
