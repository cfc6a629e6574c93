//! The command line.

use std::path::Path;

use planopt_cli::input::{InputError, Source};
use planopt_cli::picture::Picture;
use planopt_cli::wording::{counted, csv};
use planopt_cli::{NoFlags, Tool};
use planopt_kernel::search::{Budget, Goal, Incumbent};
use planopt_kernel::{InstanceError, SolveError};
use serde::{Deserialize, Serialize};

use crate::input::{self, DiskFlags};
use crate::{Generator, Instance, Options, Solution, Violation};

/// Runs `disk-cover` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::main::<Command>()
}

#[derive(clap::Args, Serialize)]
struct Flags {
    #[command(flatten)]
    #[serde(flatten)]
    disks: DiskFlags,
    #[command(flatten)]
    #[serde(flatten)]
    options: Options,
}

impl<'de> Deserialize<'de> for Flags {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (disks, options) = planopt_cli::json_decimal::deserialize_flattened(deserializer)?;
        Ok(Self { disks, options })
    }
}

struct Command {
    instance: Instance,
    options: Options,
}

impl Tool for Command {
    const NAME: &'static str = env!("CARGO_PKG_NAME");
    const LAYOUTS: &'static [&'static str] = &["kind,x,y,r", "kind,x,y", "x,y"];
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str = "A CSV file with the columns kind (`point` or `disk`), x, y and r, \
        or with --sites only x and y; or `-` for standard input";

    type Flags = Flags;
    type PictureFlags = NoFlags;
    type GenerateFlags = Generator;
    type Solution = Solution;
    type Violation = Violation;

    fn read(source: &Source, flags: &mut Flags) -> Result<Self, InputError> {
        Ok(Self { instance: input::read(source, &flags.disks)?, options: flags.options.clone() })
    }

    fn other_inputs<'a>(flags: &'a Flags, _: &'a NoFlags) -> Vec<&'a Path> {
        Vec::from_iter(flags.disks.sites.as_deref())
    }

    fn size(&self) -> String {
        let (points, disks) = (self.instance.point_count(), self.instance.disk_count());
        format!(
            "{}, {}, {}",
            counted(points, "point"),
            counted(disks, "site"),
            counted(self.options.colors.get(), "colour")
        )
    }

    fn goal(&self) -> Goal {
        crate::GOAL
    }

    fn describe(&self, value: f64) -> String {
        counted(value as usize, "disk")
    }

    fn method(&self) -> impl clap::ValueEnum {
        self.options.method
    }

    fn search(&self, budget: &Budget, incumbent: &Incumbent<Solution>) -> Result<(), SolveError> {
        crate::search(&self.instance, &self.options, budget, incumbent)
    }

    fn verify(&self, solution: &Solution) -> Result<f64, Violation> {
        crate::verify(&self.instance, &self.options, solution)
    }

    fn draw(&self, solution: Option<&Solution>, marked: &[usize]) -> Picture {
        crate::draw::draw(&self.instance, solution, marked)
    }

    fn generate(generator: &Generator, seed: u64) -> Result<String, InstanceError> {
        let (points, disks) = crate::generate(generator, seed);
        let points = points.into_iter().map(|[x, y]| [format!("point,{x},{y},")]);
        Ok(csv(
            "kind,x,y,r",
            points.chain(disks.into_iter().map(|[x, y, r]| [format!("disk,{x},{y},{r}")])),
        ))
    }
}
