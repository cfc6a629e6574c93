//! The problem as a run takes it: from a table to a solution, a picture and tables.

use std::path::{Path, PathBuf};

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent};
use planopt_picture::Picture;
use planopt_run::{Exporter, NoFlags, Painter, Reader, Solver};
use planopt_tables::Polygon;
use planopt_tables::input::{InputError, Source, Table};
use planopt_tables::wording::counted;
use serde::{Deserialize, Serialize};

use crate::cgshop::{self, Naming};
use crate::methods::partition::faces;
use crate::{Instance, Options, Solution, Violation};

/// The problem's flags of `solve`.
#[derive(clap::Args, Serialize, Deserialize)]
pub struct Flags {
    /// Also write the solution in the format of the CG:SHOP 2020 challenge
    #[arg(long, value_name = "FILE")]
    #[serde(skip)]
    cgshop: Option<PathBuf>,
    /// Start from the partition in a solution file of this tool
    #[arg(long, value_name = "FILE")]
    #[serde(skip)]
    start: Option<PathBuf>,
    /// The variant and the method.
    #[command(flatten)]
    #[serde(flatten)]
    pub options: Options,
}

/// An input of `convex-partition` as it was read, with its options.
pub struct ConvexPartition {
    instance: Instance,
    options: Options,
    naming: Naming,
}

impl Reader for ConvexPartition {
    type Flags = Flags;

    fn read(source: &Source, flags: &mut Flags) -> Result<Self, InputError> {
        const MERGED: &str = "repeated points are one point";
        let (instance, naming, warning) = if source.is_json() && !source.is_geojson() {
            let (instance, naming) = cgshop::read(source)?;
            let repeats = instance.sites.repeats().count();
            let warning = (repeats > 0).then(|| {
                format!("{}: has {}; {MERGED}", source.name(), counted(repeats, "repeat"))
            });
            (instance, naming, warning)
        } else {
            let table = Table::parse(source)?;
            let instance = Instance::new(&table.all_numbers(["x", "y"])?)
                .map_err(|error| table.locate(error))?;
            let warning = table.repeats(&instance.sites, "point", MERGED);
            (instance, Naming::by_rows(source, table.rows().len()), warning)
        };
        let mut options = flags.options.clone();
        if let Some(path) = &flags.start {
            let file = source.companion(path)?;
            let start = file.json()?;
            crate::verify(&instance, &options, &start).map_err(|fault| {
                file.error(format!("this is no partition of {}: {fault}", source.name()))
            })?;
            options.start = Some(start);
        }
        warning.into_iter().for_each(|warning| source.warn(warning));
        Ok(Self { instance, options, naming })
    }
}

impl Solver for ConvexPartition {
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
        counted(value as usize, "face")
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

impl Painter for ConvexPartition {
    type PictureFlags = NoFlags;

    fn draw(&self, solution: Option<&Solution>, _: &[usize]) -> Picture {
        crate::draw::draw(&self.instance, solution)
    }
}

impl Exporter for ConvexPartition {
    fn polygons(&self, solution: Option<&Solution>) -> Option<Vec<Polygon>> {
        let Instance { sites, grid } = &self.instance;
        let point = |site: usize| {
            (
                sites.rows(site)[0],
                [sites.shapes()[site].x, sites.shapes()[site].y].map(|steps| grid.decimal(steps)),
            )
        };
        let faces = solution.into_iter().flat_map(|solution| faces(&self.instance, solution));
        Some(faces.map(|face| Polygon(face.into_iter().map(point).collect())).collect())
    }

    fn export_path(flags: &Flags) -> Option<&Path> {
        flags.cgshop.as_deref()
    }

    fn export(&self, solution: &Solution) -> String {
        self.naming.write(solution)
    }
}
