//! The command line.

use std::path::Path;

use planopt_cli::geography::{Outline, OutlineFlags};
use planopt_cli::input::{InputError, Source};
use planopt_cli::picture::Picture;
use planopt_cli::wording::{counted, csv};
use planopt_cli::{Records, Tool};
use planopt_kernel::search::{Budget, Goal, Incumbent};
use planopt_kernel::{InstanceError, SolveError};
use serde::{Deserialize, Serialize};

use crate::input::{Channels, Input, InputFlags};
use crate::{Generator, Options, Solution, Violation, report};

/// Runs `disk-cover` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::main::<Command>()
}

#[derive(clap::Args, Serialize)]
struct Flags {
    #[command(flatten)]
    #[serde(flatten)]
    input: InputFlags,
    #[command(flatten)]
    #[serde(flatten)]
    options: Options,
}

impl<'de> Deserialize<'de> for Flags {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (input, options) = planopt_cli::json_decimal::deserialize_flattened(deserializer)?;
        Ok(Self { input, options })
    }
}

struct Command {
    input: Input,
    options: Options,
    outline: Outline,
}

impl Tool for Command {
    const NAME: &'static str = env!("CARGO_PKG_NAME");
    const LAYOUTS: &'static [&'static str] = &["kind,x,y,r", "kind,x,y", "x,y"];
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str = "A table of points, with x and y or longitude and latitude; rows \
        whose kind is `disk` are the sites, with their radius r; or `-` for standard input";

    type Flags = Flags;
    type PictureFlags = OutlineFlags;
    type GenerateFlags = Generator;
    type Solution = Solution;
    type Violation = Violation;

    fn read(source: &Source, flags: &mut Flags) -> Result<Self, InputError> {
        let names = flags.input.channels.clone().unwrap_or_default();
        flags.options.colors = names.len().try_into().unwrap_or(flags.options.colors);
        let channels = Channels { count: flags.options.colors.get(), names };
        Ok(Self {
            input: Input::read(source, &flags.input, channels)?,
            options: flags.options.clone(),
            outline: Outline::default(),
        })
    }

    fn prepare_picture(&mut self, flags: &OutlineFlags) -> Result<(), InputError> {
        self.outline = Outline::read(flags, &self.input.projector)?;
        Ok(())
    }

    fn other_inputs<'a>(flags: &'a Flags, picture: &'a OutlineFlags) -> Vec<&'a Path> {
        flags.input.sites.as_deref().into_iter().chain(picture.path()).collect()
    }

    fn size(&self) -> String {
        let (points, disks) = (self.input.instance.point_count(), self.input.instance.disk_count());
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
        crate::search(&self.input.instance, &self.options, budget, incumbent)
    }

    fn verify(&self, solution: &Solution) -> Result<f64, Violation> {
        crate::verify(&self.input.instance, &self.options, solution)
    }

    fn draw(&self, solution: Option<&Solution>, marked: &[usize]) -> Picture {
        crate::draw::draw(&self.input, &self.outline, solution, marked)
    }

    fn notes(&self, solution: &Solution) -> Vec<(&'static str, String)> {
        report::notes(&self.input, solution)
    }

    fn name_point(&self, point: usize) -> Option<String> {
        report::name_point(&self.input, point)
    }

    fn records(&self, solution: Option<&Solution>) -> Option<Records<'_>> {
        report::records(&self.input, solution)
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
