//! The problem as a run takes it: from a table to a solution, a picture and tables.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent};
use planopt_picture::Picture;
use planopt_run::{Exporter, NoFlags, Painter, Reader, Solver};
use planopt_tables::Records;
use planopt_tables::input::{Classes, Column, InputError, Source, Table};
use planopt_tables::wording::counted;

use serde::{Deserialize, Serialize};

use crate::{Color, Instance, Options, Solution, Violation};

/// The problem's flags of `solve`.
#[derive(clap::Args, Serialize, Deserialize)]
pub struct Flags {
    /// Measure this class against all the others
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    class: Option<String>,
    /// The variant and the method.
    #[command(flatten)]
    #[serde(flatten)]
    pub options: Options,
}

/// An input of `coarseness` as it was read, with its options.
pub struct Coarseness {
    table: Table,
    coordinates: [Column; 2],
    instance: Instance,
    options: Options,
    classes: Classes,
}

impl Reader for Coarseness {
    const LAYOUTS: &'static [&'static str] = &["x,y,color"];

    type Flags = Flags;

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
}

impl Solver for Coarseness {
    const NAME: &'static str = env!("CARGO_PKG_NAME");

    type Solution = Solution;
    type Violation = Violation;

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
}

impl Painter for Coarseness {
    type PictureFlags = NoFlags;

    fn draw(&self, solution: Option<&Solution>, _: &[usize]) -> Picture {
        crate::draw::draw(&self.instance, &self.classes, solution)
    }
}

impl Exporter for Coarseness {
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
}
