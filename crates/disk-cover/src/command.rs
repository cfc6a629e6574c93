//! The command line.

use planopt_cli::Command;
use planopt_kernel::InstanceError;
use planopt_tables::wording::csv;

use crate::{DiskCover, Generator};

/// Runs `disk-cover` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::run::<DiskCover>()
}

impl Command for DiskCover {
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str = "A table of points, with x and y or longitude and latitude; rows \
        whose kind is `disk` are the sites, with their radius r; or `-` for standard input";

    type GenerateFlags = Generator;

    fn generate(generator: &Generator, seed: u64) -> Result<String, InstanceError> {
        let (points, disks) = crate::generate(generator, seed);
        let points = points.into_iter().map(|[x, y]| [format!("point,{x},{y},")]);
        Ok(csv(
            "kind,x,y,r",
            points.chain(disks.into_iter().map(|[x, y, r]| [format!("disk,{x},{y},{r}")])),
        ))
    }
}
