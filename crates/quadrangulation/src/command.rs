//! The command line.

use itertools::Itertools;
use planopt_cli::input::{Classes, Column, InputError, Source, Table};
use planopt_cli::picture::Picture;
use planopt_cli::wording::{colored_csv, counted};
use planopt_cli::{NoFlags, Polygon, Records, Tool};
use planopt_kernel::search::{Budget, Goal, Incumbent};
use planopt_kernel::{InstanceError, SolveError};

use crate::{Decimal, Generator, Instance, Options, Solution, Violation};

/// Runs `quadrangulation` on the process's arguments, and ends the process.
pub fn run_command_line() -> ! {
    planopt_cli::main::<Command>()
}

#[derive(clap::Args)]
struct GenerateFlags {
    #[command(flatten)]
    generator: Generator,
    /// Draw set after set until one has a convex quadrangulation; for up to 250 points
    #[arg(long)]
    tileable: bool,
}

struct Command {
    table: Table,
    coordinates: [Column; 2],
    rows: Vec<[Decimal; 2]>,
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
    type GenerateFlags = GenerateFlags;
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
        let coordinates = table.columns(["x", "y"])?;
        Ok(Self {
            table,
            coordinates,
            rows,
            instance,
            options: options.clone(),
            classes,
            warnings: Vec::from_iter(warning),
        })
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

    fn name_point(&self, point: usize) -> Option<String> {
        (point < self.rows.len()).then(|| self.table.place(point))
    }

    fn records(&self, solution: Option<&Solution>) -> Option<Records<'_>> {
        let mut records = Records::new(&self.table, self.coordinates);
        let Some(solution) = solution else { return Some(records) };
        if let Some(classes) = &self.classes {
            let is_flipped = |row: usize| solution.flipped.contains(&row);
            records.add("flipped", is_flipped);
            records.add("final_color", |row| {
                let color = classes.colors()[row];
                let color = if is_flipped(row) { color.flipped() } else { color };
                classes.name(color).map_or_else(|| color.to_string(), str::to_owned)
            });
        }
        let sides =
            solution.quadrangles.iter().flat_map(|corners| corners.iter().circular_tuple_windows());
        let neighbours =
            sides.flat_map(|(&a, &b)| [(a, b), (b, a)]).sorted().dedup().into_group_map();
        records.add("neighbours", |row| neighbours.get(&row).cloned());
        Some(records)
    }

    fn polygons(&self, solution: Option<&Solution>) -> Option<Vec<Polygon>> {
        let polygon =
            |corners: &[usize; 4]| Polygon(corners.map(|row| (row, self.rows[row])).into());
        Some(solution?.quadrangles.iter().map(polygon).collect())
    }

    fn generate(flags: &GenerateFlags, seed: u64) -> Result<String, InstanceError> {
        Ok(colored_csv(match flags.tileable {
            true => crate::generate_tileable(&flags.generator, seed)?,
            false => crate::generate(&flags.generator, seed),
        }))
    }
}
