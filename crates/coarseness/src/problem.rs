//! The problem as a run takes it: from a table to a solution, a picture and tables.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};
use planopt_kernel::{InstanceError, SolveError};
use planopt_picture::{Look, Picture};
use planopt_run::{Exporter, Painter, Reader, Solver};
use planopt_tables::Records;
use planopt_tables::geography::{Chart, Outline, OutlineFlags};
use planopt_tables::input::{Classes, Column, InputError, Numbering, Source, Table};
use planopt_tables::wording::{counted, rounded};
use serde::{Deserialize, Serialize};

use crate::coloring::{Coloring, doubt_counts, each_against_the_rest};
use crate::{Color, Instance, Options, Solution, Violation, draw, each_class, methods, report};

/// The problem's flags of `solve`.
#[derive(clap::Args, Serialize, Deserialize)]
pub struct Flags {
    /// Measure this class against all the others
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    class: Option<String>,
    /// Measure every class against all the others, for a table of their scores
    #[arg(long, conflicts_with = "class")]
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    each_class: bool,
    /// Also write the table of --each-class as CSV
    #[arg(long, value_name = "FILE", requires = "each_class", conflicts_with = "class")]
    #[serde(skip)]
    scores: Option<PathBuf>,
    /// The variant and the method.
    #[command(flatten)]
    #[serde(flatten)]
    pub options: Options,
}

/// An input of `coarseness` as it was read, with its options.
pub struct Coarseness {
    table: Table,
    coordinates: [Column; 2],
    /// One, or with `--each-class` one for each class.
    colorings: Vec<Coloring>,
    is_each_class: bool,
    options: Options,
    numbering: Numbering,
    chart: Chart,
    outline: Outline,
    has_outline_file: bool,
}

impl Coarseness {
    /// A solution of a file, with the search's numbers of the points.
    fn by_points(&self, solution: &Solution) -> Result<Solution, Violation> {
        let mut own = solution.clone();
        self.numbering.to_items(all_points(&mut own)).map_err(Violation::NoSuchPoint)?;
        Ok(own)
    }

    /// A violation with the file's numbers of the points.
    fn by_rows(&self, violation: Violation) -> Violation {
        match violation {
            Violation::Repeated(point) => Violation::Repeated(self.numbering.index(point)),
            Violation::Missing(point) => Violation::Missing(self.numbering.index(point)),
            Violation::OfClass(class, inner) => {
                Violation::OfClass(class, self.by_rows(*inner).into())
            }
            other => other,
        }
    }
}

/// Every mention of a point.
fn all_points(solution: &mut Solution) -> impl Iterator<Item = &mut usize> {
    let of_classes = solution.classes.iter_mut().flat_map(|class| &mut class.solution.islands);
    solution.islands.iter_mut().chain(of_classes).flatten()
}

impl Reader for Coarseness {
    const LAYOUTS: &'static [&'static str] = &["x,y,color"];

    type Flags = Flags;

    fn read(source: &Source, flags: &mut Flags) -> Result<Self, InputError> {
        let mut table = Table::parse_with_polygons(source)?;
        let coordinates = table.columns(["x", "y"])?;
        let color = table.class_column(coordinates, flags.class.as_deref())?;
        table.leave_out_unplaced(coordinates)?;
        table.leave_out_unclassed(color, flags.class.is_none() && !flags.each_class)?;
        let rows = table.plain_positions(coordinates)?;
        let all_classes = match &flags.class {
            _ if flags.each_class => each_against_the_rest(&table, color)?,
            Some(name) => vec![Classes::one_against_the_rest(&table, color, name)?],
            None => vec![Classes::read_with_advice(
                &table,
                color,
                "; --class NAME measures one against the rest, and --each-class --balanced all in turn",
            )?],
        };
        let colors = all_classes.first().map_or(&[][..], Classes::colors);
        let first = Instance::new(&rows, colors).map_err(|error| table.locate(error))?;
        let coloring = |classes: Classes| Coloring {
            instance: first.recolored(classes.colors().to_vec()),
            classes,
        };
        let colorings = all_classes.into_iter().map(coloring).collect_vec();
        if !flags.options.balanced {
            doubt_counts(&table, &colorings);
        } else if first.class_sizes().contains(&0) {
            return Err(table.locate(InstanceError::new(methods::ONE_CLASS)));
        }
        Ok(Self {
            numbering: table.numbering(),
            chart: Chart::unprojected(&table, coordinates, &rows),
            outline: Outline::default(),
            has_outline_file: false,
            table,
            coordinates,
            colorings,
            is_each_class: flags.each_class,
            options: flags.options.clone(),
        })
    }
}

impl Solver for Coarseness {
    const NAME: &'static str = env!("CARGO_PKG_NAME");

    type Solution = Solution;
    type Violation = Violation;

    fn size(&self) -> String {
        counted(self.colorings[0].instance.point_count(), "point")
    }

    fn goal(&self) -> Goal {
        methods::goal(&self.options)
    }

    fn describe(&self, value: f64) -> String {
        let balanced = if self.options.balanced { "balanced " } else { "" };
        match self.is_each_class {
            true => format!("{} as the lowest {balanced}score of a class", rounded(value)),
            false => format!("{} as the least {balanced}discrepancy of an island", rounded(value)),
        }
    }

    fn method(&self) -> impl clap::ValueEnum {
        self.options.method
    }

    fn search(&self, budget: &Budget, incumbent: &Incumbent<Solution>) -> Result<(), SolveError> {
        match self.is_each_class {
            true => each_class::search(&self.colorings, &self.options, budget, incumbent),
            false => methods::search(&self.colorings[0].instance, &self.options, budget, incumbent),
        }
    }

    fn renumber(&self, outcome: &mut Outcome<Solution>) {
        self.numbering.to_indices(outcome.solution.iter_mut().flat_map(all_points));
    }

    fn verify(&self, solution: &Solution) -> Result<f64, Violation> {
        let own = self.by_points(solution)?;
        let verdict = match self.is_each_class {
            true => each_class::verify(&self.colorings, &self.options, &own),
            false => crate::verify(&self.colorings[0].instance, &self.options, &own),
        };
        verdict.map_err(|violation| self.by_rows(violation))
    }
}

impl Painter for Coarseness {
    type PictureFlags = OutlineFlags;

    fn prepare_picture(&mut self, flags: &OutlineFlags) -> Result<(), InputError> {
        self.outline = self.chart.outline(flags, [&self.table])?;
        self.has_outline_file = flags.path().is_some();
        Ok(())
    }

    fn draw(&self, look: &Look, solution: Option<&Solution>, _: &[usize]) -> Picture {
        let Self { colorings, options, outline, .. } = self;
        let own = solution.and_then(|solution| self.by_points(solution).ok());
        if !self.is_each_class {
            return draw::draw(look, &colorings[0], options, outline, own.as_ref());
        }
        let mut picture =
            draw::panels::draw(look, colorings, options, outline.narrowing(), own.as_ref());
        if self.has_outline_file {
            picture.warn(
                "the panels of --each-class have no outline; --class NAME draws one class on it",
            );
        }
        picture
    }
}

/// Where a point lies in a partition.
#[derive(Clone, Copy, Default)]
struct Membership<'a> {
    island: usize,
    discrepancy: f64,
    majority: Option<&'a str>,
    /// Of the whole partition.
    score: f64,
}

impl Coarseness {
    /// For each point. With `--each-class`, that is in the partition for its own class.
    fn memberships(&self, solution: &Solution) -> Vec<Membership<'_>> {
        let partitions = match self.is_each_class {
            true => solution.classes.iter().map(|class| &class.solution.islands).collect(),
            false => vec![&solution.islands],
        };
        let mut memberships = vec![Membership::default(); self.colorings[0].instance.point_count()];
        for (coloring, islands) in self.colorings.iter().zip(partitions) {
            let surpluses = coloring.instance.surpluses(&self.options, islands);
            let score = surpluses.iter().map(|surplus| surplus.abs()).fold(f64::INFINITY, f64::min);
            let is_own =
                |&&row: &&usize| !self.is_each_class || coloring.instance.colors[row] == Color::Red;
            for (island, (rows, surplus)) in islands.iter().zip(surpluses).enumerate() {
                let majority = coloring.majority(surplus);
                let membership = Membership { island, discrepancy: surplus.abs(), majority, score };
                rows.iter().filter(is_own).for_each(|&row| memberships[row] = membership);
            }
        }
        memberships
    }

    /// Adds a column of shares, or of whole numbers if the classes are not balanced.
    fn add_scores(&self, records: &mut Records<'_>, name: &str, score: impl Fn(usize) -> f64) {
        match self.options.balanced {
            true => records.add(name, score),
            false => records.add(name, |row| score(row) as i64),
        }
    }
}

impl Exporter for Coarseness {
    fn protected_files<'a>(_: &'a Flags, picture: &'a OutlineFlags) -> Vec<&'a Path> {
        Vec::from_iter(picture.path())
    }

    fn notes(&self, solution: &Solution) -> Vec<(&'static str, String)> {
        if self.is_each_class {
            return report::classes(&solution.classes, &self.options);
        }
        let Ok(solution) = self.by_points(solution) else { return Vec::new() };
        let surpluses = self.colorings[0].instance.surpluses(&self.options, &solution.islands);
        let mut notes = vec![report::islands(&surpluses, &self.options)];
        if let Some(shuffles) = &solution.shuffles {
            let value = surpluses.into_iter().map(f64::abs).fold(f64::INFINITY, f64::min);
            notes.extend(report::shuffles(shuffles, value, &self.options));
        }
        notes
    }

    fn records(&self, solution: Option<&Solution>) -> Option<Records<'_>> {
        let mut records = Records::new(&self.table, self.coordinates);
        let Some(Ok(own)) = solution.map(|solution| self.by_points(solution)) else {
            return Some(records);
        };
        let memberships = self.memberships(&own);
        records.add("island", |row| memberships[row].island);
        self.add_scores(&mut records, "discrepancy", |row| memberships[row].discrepancy);
        records.add("majority", |row| memberships[row].majority);
        if self.is_each_class {
            self.add_scores(&mut records, "score", |row| memberships[row].score);
        }
        Some(records)
    }

    fn export_path(flags: &Flags) -> Option<&Path> {
        flags.scores.as_deref()
    }

    fn export(&self, solution: &Solution) -> String {
        report::classes_csv(&solution.classes, &self.options)
    }
}
