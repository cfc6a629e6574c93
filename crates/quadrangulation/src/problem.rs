//! The problem as a run takes it: from a table to a solution, a picture and tables.

use std::collections::HashSet;
use std::path::Path;

use itertools::Itertools;
use planopt_kernel::mip::Ledger;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};
use planopt_kernel::{SolveError, certificate};
use planopt_picture::{Look, Picture};
use planopt_run::{Exporter, Painter, Reader, Solver};
use planopt_tables::geography::{Chart, Outline, OutlineFlags};
use planopt_tables::input::{Classes, Column, InputError, Numbering, Source, Table};
use planopt_tables::wording::counted;
use planopt_tables::{Polygon, Records};

use crate::draw::Rows;
use crate::{Instance, Options, Solution, Violation};

/// An input of `quadrangulation` as it was read, with its options.
pub struct Quadrangulation {
    table: Table,
    coordinates: [Column; 2],
    /// The point of each of the table's rows in use.
    points_of_rows: Vec<usize>,
    /// For a region, the table's row for each of its polygons.
    polygon_rows: Vec<usize>,
    instance: Instance,
    options: Options,
    classes: Option<Classes>,
    numbering: Numbering,
    chart: Chart,
    outline: Outline,
}

impl Quadrangulation {
    /// Only points have colours. That of a polygon's row is no more than any other of its columns.
    fn of_region(mut table: Table, options: &Options) -> Result<Self, InputError> {
        let coordinates = table.columns(["x", "y"])?;
        let color = table.find("color")?;
        let color = color.filter(|&column| table.rows().any(|row| !table.is_missing(row, column)));
        color.map(|column| table.leave_out_unclassed(column, true)).transpose()?;
        let classes = color.map(|column| Classes::read(&table, column)).transpose()?;
        let given = table.region(coordinates)?;
        let colors = classes.as_ref().map(|classes| {
            (0..given.points.len()).map(|row| classes.colors().get(row).copied()).collect_vec()
        });
        let (instance, mut points_of_rows) =
            Instance::of_partly_colored_region(&given.polygons, &given.points, colors.as_deref())
                .map_err(|error| given.locate(&table, error))?;
        points_of_rows.truncate(table.rows().len());
        Ok(Self {
            numbering: Numbering::whole(instance.point_count()),
            chart: Chart::unprojected(&table, coordinates, &given.positions()),
            outline: Outline::default(),
            table,
            coordinates,
            points_of_rows,
            polygon_rows: given.polygon_rows().to_vec(),
            instance,
            options: options.clone(),
            classes,
        })
    }

    fn all_records(&self, solution: Option<&Solution>) -> Records<'_> {
        let mut records = Records::new(&self.table, self.coordinates);
        let Some(solution) = solution else { return records };
        if let Some(classes) = &self.classes {
            let flipped: HashSet<_> = solution.flipped.iter().collect();
            let is_flipped = |row: usize| flipped.contains(&self.index_of(row));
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
        records.add("neighbours", |row| neighbours.get(&self.index_of(row)).cloned());
        records
    }

    /// The index that a solution file has for a row in use.
    fn index_of(&self, row: usize) -> usize {
        self.numbering.index(self.points_of_rows[row])
    }

    /// A solution of a file, with the search's numbers of the points.
    fn by_points(&self, solution: &Solution) -> Result<Solution, Violation> {
        let mut own = solution.clone();
        self.numbering.to_items(points_of(&mut own)).map_err(Violation::NoSuchPoint)?;
        Ok(own)
    }
}

fn points_of(solution: &mut Solution) -> impl Iterator<Item = &mut usize> {
    solution.quadrangles.iter_mut().flatten().chain(&mut solution.flipped)
}

fn points_named(violation: &mut Violation) -> Vec<&mut usize> {
    match violation {
        Violation::NoSuchPoint(_) => Vec::new(),
        Violation::Unused(point)
        | Violation::FlippedTwice(point)
        | Violation::NoColors(point)
        | Violation::Colorless(point) => {
            vec![point]
        }
        Violation::Overlap(side)
        | Violation::Unmatched(side)
        | Violation::SameColor(side)
        | Violation::MissingSide(side)
        | Violation::Loose(side)
        | Violation::Outside(side)
        | Violation::NoColoring(side) => side.iter_mut().collect(),
        Violation::ThroughPoint(side, point) => side.iter_mut().chain([point]).collect(),
        Violation::NotConvex(corners) => corners.iter_mut().collect(),
    }
}

impl Reader for Quadrangulation {
    const LAYOUTS: &'static [&'static str] = &["x,y,color", "x,y"];

    type Flags = Options;

    fn read(source: &Source, options: &mut Options) -> Result<Self, InputError> {
        let mut table = Table::parse_with_region(source)?;
        if table.is_region() {
            return Self::of_region(table, options);
        }
        let coordinates = table.columns(["x", "y"])?;
        let color = table.find("color")?;
        table.leave_out_unplaced(coordinates)?;
        color.map(|column| table.leave_out_unclassed(column, true)).transpose()?;
        let rows = table.plain_positions(coordinates)?;
        table.doubt_collinear(&rows);
        let classes = color.map(|column| Classes::read(&table, column)).transpose()?;
        let instance = Instance::new(&rows, classes.as_ref().map(Classes::colors))
            .map_err(|error| table.locate(error))?;
        // A further column may be meant as the colour.
        if classes.is_none() && table.other_columns(coordinates).next().is_some() {
            source.warn(format!(
                "{}: no column is named \"color\", so any quadrangulation will do",
                source.name()
            ));
        }
        Ok(Self {
            numbering: table.numbering(),
            chart: Chart::unprojected(&table, coordinates, &rows),
            outline: Outline::default(),
            table,
            coordinates,
            points_of_rows: (0..rows.len()).collect(),
            polygon_rows: Vec::new(),
            instance,
            options: options.clone(),
            classes,
        })
    }
}

impl Solver for Quadrangulation {
    const NAME: &'static str = env!("CARGO_PKG_NAME");
    const HAS_CERTIFICATES: bool = true;

    type Solution = Solution;
    type Violation = Violation;

    fn size(&self) -> String {
        let points = counted(self.instance.point_count(), "point");
        match self.polygon_rows.len() {
            0 => points,
            polygons => format!("{}, {points}", counted(polygons, "polygon")),
        }
    }

    fn goal(&self) -> Goal {
        crate::methods::GOAL
    }

    fn describe(&self, value: f64) -> String {
        counted(value as usize, "flip")
    }

    fn method(&self) -> impl clap::ValueEnum {
        self.options.method
    }

    fn search(&self, budget: &Budget, incumbent: &Incumbent<Solution>) -> Result<(), SolveError> {
        crate::methods::search(&self.instance, &self.options, None, budget, incumbent)
    }

    fn prove(
        &self,
        ledger: &Ledger,
        budget: &Budget,
        incumbent: &Incumbent<Solution>,
    ) -> Result<(), SolveError> {
        crate::methods::search(&self.instance, &self.options, Some(ledger), budget, incumbent)
    }

    fn certified_input(&self) -> Option<certificate::Input> {
        Some(crate::certified::input(&self.instance))
    }

    fn renumber(&self, outcome: &mut Outcome<Solution>) {
        self.numbering.to_indices(outcome.solution.iter_mut().flat_map(points_of));
        // Names only explain, so two columns of them are no fault.
        let names =
            self.table.find("name").ok().flatten().filter(|_| self.instance.region.is_none());
        let name = |point: usize| Some(self.table.text(point, names?));
        self.numbering.explain(&mut outcome.infeasibility, name);
    }

    fn verify(&self, solution: &Solution) -> Result<f64, Violation> {
        let mut verdict = crate::verify(&self.instance, &self.options, &self.by_points(solution)?);
        if let Err(violation) = &mut verdict {
            self.numbering.to_indices(points_named(violation));
        }
        verdict
    }
}

impl Painter for Quadrangulation {
    type PictureFlags = OutlineFlags;

    fn prepare_picture(&mut self, flags: &OutlineFlags) -> Result<(), InputError> {
        self.outline = self.chart.outline(flags, [])?;
        Ok(())
    }

    fn draw(&self, look: &Look, solution: Option<&Solution>, marked: &[usize]) -> Picture {
        let own = solution.and_then(|solution| self.by_points(solution).ok());
        let marked = self.numbering.items(marked);
        crate::draw::draw(
            look,
            &self.instance,
            &self.outline,
            &Rows {
                points: &self.points_of_rows,
                polygons: &self.polygon_rows,
                classes: self.classes.as_ref(),
            },
            own.as_ref(),
            &marked,
        )
    }
}

impl Exporter for Quadrangulation {
    const HAS_POLYGONS: bool = true;

    fn protected_files<'a>(_: &'a Options, picture: &'a OutlineFlags) -> Vec<&'a Path> {
        Vec::from_iter(picture.path())
    }

    fn name_point(&self, point: usize) -> Option<String> {
        let point = self.numbering.item(point)?;
        if self.instance.region.is_none() {
            return Some(self.table.place(point));
        }
        let [x, y] = self.instance.position(point);
        Some(format!("({x}, {y})"))
    }

    fn records(&self, solution: Option<&Solution>) -> Option<Records<'_>> {
        if self.instance.region.is_none() {
            return Some(self.all_records(solution));
        }
        // Without colours, the quadrangles are all that there is to tell.
        self.classes.as_ref()?;
        let mut records = self.all_records(solution);
        records.retain(|row| self.table.rows().contains(&row));
        Some(records)
    }

    fn pictured(&self, solution: Option<&Solution>) -> Vec<Records<'_>> {
        vec![self.all_records(solution)]
    }

    fn polygons(&self, solution: Option<&Solution>) -> Option<Vec<Polygon>> {
        let corner =
            |&index: &usize| Some((index, self.instance.position(self.numbering.item(index)?)));
        let polygon = |corners: &[usize; 4]| Polygon(corners.iter().filter_map(corner).collect());
        Some(solution?.quadrangles.iter().map(polygon).collect())
    }
}
