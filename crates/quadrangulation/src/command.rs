//! The command line.

use planopt_cli::input::{Classes, InputError, Source, Table};
use planopt_cli::picture::Picture;
use planopt_cli::wording::{colored_csv, counted};
use planopt_cli::{NoFlags, Tool};
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent};

use crate::{Generator, Instance, Options, Solution, Violation};

/// Runs `quadrangulation` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::main::<Command>()
}

struct Command {
    instance: Instance,
    options: Options,
    classes: Option<Classes>,
    warnings: Vec<String>,
}

impl Tool for Command {
    const NAME: &'static str = env!("CARGO_PKG_NAME");
    const LAYOUTS: &'static [&'static str] = &["x,y,color", "x,y"];
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str =
        "A CSV file with the columns x, y and optionally color, or `-` for standard input";

    type Flags = Options;
    type PictureFlags = NoFlags;
    type GenerateFlags = Generator;
    type Solution = Solution;
    type Violation = Violation;

    fn read(source: &Source, options: &mut Options) -> Result<Self, InputError> {
        let table = Table::parse(source)?;
        let rows = table.all_numbers(["x", "y"])?;
        let classes =
            table.find("color")?.map(|column| Classes::read(&table, column)).transpose()?;
        let instance = Instance::new(&rows, classes.as_ref().map(Classes::colors))
            .map_err(|error| table.locate(error))?;
        // A further column may be meant as the colour.
        let warning = (classes.is_none() && table.width() > 2).then(|| {
            format!(
                "{}: no column is named \"color\", so any quadrangulation will do",
                source.name()
            )
        });
        Ok(Self { instance, options: options.clone(), classes, warnings: Vec::from_iter(warning) })
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn size(&self) -> String {
        counted(self.instance.point_count(), "point")
    }

    fn goal(&self) -> Goal {
        crate::GOAL
    }

    fn describe(&self, value: f64) -> String {
        counted(value as usize, "flip")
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
        crate::draw::draw(&self.instance, self.classes.as_ref(), solution, marked)
    }

    fn generate(generator: &Generator, seed: u64) -> String {
        colored_csv(crate::generate(generator, seed))
    }
}
