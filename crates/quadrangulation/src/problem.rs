//! The problem as a run takes it: from a table to a solution, a picture and tables.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent};
use planopt_picture::Picture;
use planopt_run::{Exporter, NoFlags, Painter, Reader, Solver};
use planopt_tables::input::{Classes, Column, InputError, Source, Table};
use planopt_tables::wording::counted;
use planopt_tables::{Polygon, Records};

use crate::{Decimal, Instance, Options, Solution, Violation};

/// An input of `quadrangulation` as it was read, with its options.
pub struct Quadrangulation {
    table: Table,
    coordinates: [Column; 2],
    rows: Vec<[Decimal; 2]>,
    instance: Instance,
    options: Options,
    classes: Option<Classes>,
}

impl Reader for Quadrangulation {
    const LAYOUTS: &'static [&'static str] = &["x,y,color", "x,y"];

    type Flags = Options;

    fn read(source: &Source, options: &mut Options) -> Result<Self, InputError> {
        let table = Table::parse(source)?;
        let rows = table.all_numbers(["x", "y"])?;
        let classes =
            table.find("color")?.map(|column| Classes::read(&table, column)).transpose()?;
        let instance = Instance::new(&rows, classes.as_ref().map(Classes::colors))
            .map_err(|error| table.locate(error))?;
        // A further column may be meant as the colour.
        if classes.is_none() && table.width() > 2 {
            source.warn(format!(
                "{}: no column is named \"color\", so any quadrangulation will do",
                source.name()
            ));
        }
        let coordinates = table.columns(["x", "y"])?;
        Ok(Self { table, coordinates, rows, instance, options: options.clone(), classes })
    }
}

impl Solver for Quadrangulation {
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
}

impl Painter for Quadrangulation {
    type PictureFlags = NoFlags;

    fn draw(&self, solution: Option<&Solution>, marked: &[usize]) -> Picture {
        crate::draw::draw(&self.instance, self.classes.as_ref(), solution, marked)
    }
}

impl Exporter for Quadrangulation {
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
}
