//! The command line.

use planopt_cli::Tool;
use planopt_cli::input::{InputError, Source, Table};
use planopt_cli::picture::Picture;
use planopt_cli::wording::{counted, csv, rounded};
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent};

use crate::{Generator, Instance, Objective, Options, Solution, Violation};

/// Runs `symbol-maps` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::main::<Command>()
}

struct Command {
    instance: Instance,
    options: Options,
    names: Vec<String>,
    warnings: Vec<String>,
}

impl Tool for Command {
    const NAME: &'static str = env!("CARGO_PKG_NAME");
    const ABOUT: &'static str = env!("CARGO_PKG_DESCRIPTION");
    const INPUT_HELP: &'static str =
        "A CSV file with the columns x, y, r and optionally name, or `-` for standard input";
    const GOAL: Goal = crate::GOAL;

    type Flags = Options;
    type GenerateFlags = Generator;
    type Solution = Solution;
    type Violation = Violation;

    fn read(source: &Source, options: &Options) -> Result<Self, InputError> {
        let table = Table::parse(source)?;
        let instance = Instance::new(&table.all_numbers(["x", "y", "r"])?)
            .map_err(|error| table.locate(error))?;
        let warning = table.repeats(&instance.symbols, "disk", "identical disks are one symbol");
        let names = table.all_texts("name")?;
        Ok(Self { instance, options: options.clone(), names, warnings: Vec::from_iter(warning) })
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn size(&self) -> String {
        counted(self.instance.disk_count(), "disk")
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
        crate::search(&self.instance, &self.options, budget, incumbent)
    }

    fn verify(&self, solution: &Solution) -> Result<f64, Violation> {
        crate::verify(&self.instance, &self.options, solution)
    }

    fn draw(&self, solution: Option<&Solution>, _: &[usize]) -> Picture {
        crate::draw::draw(&self.instance, &self.names, solution)
    }

    fn generate(generator: &Generator, seed: u64) -> String {
        csv("x,y,r", crate::generate(generator, seed))
    }
}
