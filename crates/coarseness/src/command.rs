//! The command line.

use itertools::Itertools;
use planopt_cli::input::{Classes, Column, InputError, Source, Table};
use planopt_cli::picture::Picture;
use planopt_cli::wording::{colored_csv, counted};
use planopt_cli::{NoFlags, Records, Tool};
use planopt_kernel::search::{Budget, Goal, Incumbent};
use planopt_kernel::{InstanceError, SolveError};

use serde::{Deserialize, Serialize};

use crate::{Color, Generator, Instance, Options, Solution, Violation};

/// Runs `coarseness` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::main::<Command>()
}

#[derive(clap::Args, Serialize, Deserialize)]
struct Flags {
    /// Measure this class against all the others
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    class: Option<String>,
    #[command(flatten)]
    #[serde(flatten)]
    options: Options,
}

struct Command {
    table: Table,
    coordinates: [Column; 2],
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

    type Flags = Flags;
    type PictureFlags = NoFlags;
    type GenerateFlags = Generator;
    type Solution = Solution;
    type Violation = Violation;

    fn read(source: &Source, flags: &mut Flags) -> Result<Self, InputError> {
        let table = Table::parse(source)?;
        let [x, y, color] = table.columns(["x", "y", "color"])?;
        let rows = table.all_numbers(["x", "y"])?;
        let classes = match &flags.class {
            Some(name) => Classes::one_against_the_rest(&table, color, name)?,
            None => Classes::read_with_advice(
                &table,
                color,
                "; --class NAME measures one against the rest",
            )?,
        };
        let instance =
            Instance::new(&rows, classes.colors()).map_err(|error| table.locate(error))?;
        Ok(Self { table, coordinates: [x, y], instance, options: flags.options.clone(), classes })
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

    fn notes(&self, solution: &Solution) -> Vec<(&'static str, String)> {
        let discrepancies = solution.islands.iter().map(|rows| self.instance.surplus(rows).abs());
        let range = match discrepancies.minmax().into_option() {
            Some((least, most)) if least < most => {
                format!(", with discrepancies from {least} to {most}")
            }
            _ => String::new(),
        };
        vec![("islands", format!("{}{range}", solution.islands.len()))]
    }

    fn records(&self, solution: Option<&Solution>) -> Option<Records<'_>> {
        let mut records = Records::new(&self.table, self.coordinates);
        let Some(Solution { islands }) = solution else { return Some(records) };
        let mut numbers = vec![0; self.instance.point_count()];
        for (number, rows) in islands.iter().enumerate() {
            rows.iter().for_each(|&row| numbers[row] = number);
        }
        let surpluses = islands.iter().map(|rows| self.instance.surplus(rows)).collect_vec();
        records.add("island", |row| numbers[row]);
        records.add("discrepancy", |row| surpluses[numbers[row]].abs());
        records.add("majority", |row| match surpluses[numbers[row]] {
            0 => None,
            surplus => self.classes.name(if surplus > 0 { Color::Red } else { Color::Blue }),
        });
        Some(records)
    }

    fn generate(generator: &Generator, seed: u64) -> Result<String, InstanceError> {
        Ok(colored_csv(crate::generate(generator, seed)))
    }
}
