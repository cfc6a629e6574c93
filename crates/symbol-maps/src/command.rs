//! The command line.

use std::path::Path;

use planopt_cli::geography::{Outline, OutlineFlags};
use planopt_cli::input::{InputError, Source};
use planopt_cli::picture::Picture;
use planopt_cli::wording::{counted, csv, rounded};
use planopt_cli::{Records, Tool};
use planopt_kernel::search::{Budget, Goal, Incumbent};
use planopt_kernel::{InstanceError, SolveError};
use serde::{Deserialize, Serialize};

use crate::input::{Input, InputFlags};
use crate::painting::Painting;
use crate::{Generator, Objective, Options, Solution, Violation, report};

/// Runs `symbol-maps` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::main::<Command>()
}

#[derive(clap::Args, Serialize, Deserialize)]
struct Flags {
    #[command(flatten)]
    #[serde(flatten)]
    options: Options,
    #[command(flatten)]
    #[serde(flatten)]
    input: InputFlags,
}

struct Command {
    input: Input,
    options: Options,
    outline: Outline,
}

impl Tool for Command {
    const NAME: &'static str = env!("CARGO_PKG_NAME");
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str = "A CSV file with longitude, latitude and a value, or with x, y and r; \
        GeoJSON points; or `-` for standard input";

    const LAYOUTS: &'static [&'static str] = &["x,y,r"];

    type Flags = Flags;
    type PictureFlags = OutlineFlags;
    type GenerateFlags = Generator;
    type Solution = Solution;
    type Violation = Violation;

    fn read(source: &Source, flags: &mut Flags) -> Result<Self, InputError> {
        Ok(Self {
            input: Input::read(source, &mut flags.input)?,
            options: flags.options.clone(),
            outline: Outline::default(),
        })
    }

    fn prepare_picture(&mut self, flags: &OutlineFlags) -> Result<(), InputError> {
        self.outline = Outline::read(flags, &self.input.projector)?;
        Ok(())
    }

    fn other_inputs<'a>(_: &'a Flags, picture: &'a OutlineFlags) -> Vec<&'a Path> {
        Vec::from_iter(picture.path())
    }

    fn warnings(&self) -> &[String] {
        &self.input.warnings
    }

    fn size(&self) -> String {
        counted(self.input.instance.disk_count(), "disk")
    }

    fn goal(&self) -> Goal {
        crate::GOAL
    }

    fn describe(&self, value: f64) -> String {
        match self.options.objective {
            Objective::Total => format!("{} of visible outline", rounded(value)),
            Objective::Min => format!("{} of outline on the least visible disk", rounded(value)),
        }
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

    fn draw(&self, solution: Option<&Solution>, _: &[usize]) -> Picture {
        let painting = solution
            .map(|solution| Painting::new(&self.input.instance, self.options.drawing, solution));
        crate::draw::draw(&self.input, &self.outline, painting.as_ref())
    }

    fn notes(&self, solution: &Solution) -> Vec<(&'static str, String)> {
        report::notes(&self.input, self.options.objective, solution)
    }

    fn records(&self, solution: Option<&Solution>) -> Option<Records<'_>> {
        Some(report::records(&self.input, &self.options, solution))
    }

    fn generate(generator: &Generator, seed: u64) -> Result<String, InstanceError> {
        Ok(csv("x,y,r", crate::generate(generator, seed)))
    }
}
