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
        let (weights, costs) = crate::generate_amounts(points.len(), disks.len(), seed);
        let row = |place: String, amounts: String| {
            [place].into_iter().chain(generator.weighted.then_some(amounts))
        };
        let points = points.into_iter().zip(weights);
        let points =
            points.map(|([x, y], weight)| row(format!("point,{x},{y},"), format!("{weight},")));
        let disks = disks.into_iter().zip(costs);
        let disks =
            disks.map(|([x, y, r], cost)| row(format!("disk,{x},{y},{r}"), format!(",{cost}")));
        let header = if generator.weighted { "kind,x,y,r,weight,cost" } else { "kind,x,y,r" };
        Ok(csv(header, points.chain(disks)))
    }
}
