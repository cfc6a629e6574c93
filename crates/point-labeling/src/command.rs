//! The command line.

use planopt_cli::input::{InputError, Source, Table};
use planopt_cli::picture::Picture;
use planopt_cli::wording::{counted, csv};
use planopt_cli::{NoFlags, Tool};
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent};

use crate::{Generator, Instance, LabelModel, Objective, Options, Solution, Violation, dat};

/// Runs `point-labeling` on the process's arguments, and ends the process.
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
    const INPUT_HELP: &'static str = "A CSV file with the columns x, y, width, height and optionally \
        name, a .dat conflict graph, or `-` for standard input";
    const GOAL: Goal = crate::GOAL;

    type Flags = Options;
    type PictureFlags = NoFlags;
    type GenerateFlags = Generator;
    type Solution = Solution;
    type Violation = Violation;

    fn read(source: &Source, options: &mut Options) -> Result<Self, InputError> {
        let mut warnings = Vec::new();
        let (instance, names) = if dat::is_conflict_graph(source) {
            if options.model != LabelModel::default() {
                warnings.push(
                    "--model has no effect: a conflict graph brings its own positions".into(),
                );
            }
            (dat::read(source)?, Vec::new())
        } else {
            let table = Table::parse(source)?;
            let rows = table.all_numbers(["x", "y", "width", "height"])?;
            (Instance::new(&rows).map_err(|error| table.locate(error))?, table.all_texts("name")?)
        };
        Ok(Self { instance, options: options.clone(), names, warnings })
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn size(&self) -> String {
        counted(self.instance.point_count(), "point")
    }

    fn describe(&self, value: f64) -> String {
        match self.options.objective {
            Objective::Most => counted(value as usize, "label"),
            Objective::ConflictFree => counted(value as usize, "conflict-free label"),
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
        crate::draw::draw(&self.instance, self.options.model, &self.names, solution)
    }

    fn generate(generator: &Generator, seed: u64) -> String {
        csv("x,y,width,height", crate::generate(generator, seed))
    }
}
