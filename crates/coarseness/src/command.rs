//! The command line.

use planopt_cli::input::{Classes, InputError, Source, Table};
use planopt_cli::picture::Picture;
use planopt_cli::wording::{colored_csv, counted};
use planopt_cli::{NoFlags, Tool};
use planopt_kernel::search::{Budget, Goal, Incumbent};
use planopt_kernel::{InstanceError, SolveError};

use crate::{Generator, Instance, Options, Solution, Violation};

/// Runs `coarseness` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::main::<Command>()
}

struct Command {
    instance: Instance,
    options: Options,
    classes: Classes,
}

impl Tool for Command {
    const NAME: &'static str = env!("CARGO_PKG_NAME");
    const LAYOUTS: &'static [&'static str] = &["x,y,color"];
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str =
        "A CSV file with the columns x, y and color, or `-` for standard input";

    type Flags = Options;
    type PictureFlags = NoFlags;
    type GenerateFlags = Generator;
    type Solution = Solution;
    type Violation = Violation;

    fn read(source: &Source, options: &mut Options) -> Result<Self, InputError> {
        let table = Table::parse(source)?;
        let [.., color] = table.columns(["x", "y", "color"])?;
        let (rows, classes) = (table.all_numbers(["x", "y"])?, Classes::read(&table, color)?);
        let instance =
            Instance::new(&rows, classes.colors()).map_err(|error| table.locate(error))?;
        Ok(Self { instance, options: options.clone(), classes })
    }

    fn size(&self) -> String {
        counted(self.instance.point_count(), "point")
    }

    fn goal(&self) -> Goal {
        crate::GOAL
    }

    fn describe(&self, value: f64) -> String {
        format!("{value} as the least discrepancy of an island")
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

    fn draw(&self, solution: Option<&Solution>, _: &[usize]) -> Picture {
        crate::draw::draw(&self.instance, &self.classes, solution)
    }

    fn generate(generator: &Generator, seed: u64) -> Result<String, InstanceError> {
        Ok(colored_csv(crate::generate(generator, seed)))
    }
}
