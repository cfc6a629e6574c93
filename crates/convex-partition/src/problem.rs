//! The problem as a run takes it: from a table to a solution, a picture and tables.

use std::path::{Path, PathBuf};

use planopt_kernel::mip::Ledger;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};
use planopt_kernel::{SolveError, certificate};
use planopt_picture::{Look, Picture};
use planopt_run::{Exporter, Painter, Reader, Solver};
use planopt_tables::geography::{Chart, Outline, OutlineFlags, Projector};
use planopt_tables::input::{Column, InputError, Numbering, Source, Table};
use planopt_tables::wording::counted;
use planopt_tables::{Polygon, Records};
use serde::{Deserialize, Serialize};

use crate::cgshop::{self, Naming};
use crate::methods::auto::region::thinned_triangulation;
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
    /// With its columns of coordinates. An instance of the challenge is no table.
    table: Option<(Table, [Column; 2])>,
    instance: Instance,
    options: Options,
    naming: Naming,
    numbering: Numbering,
    chart: Chart,
    outline: Outline,
    /// For a region, the table's row for each of its polygons.
    polygon_rows: Vec<usize>,
}

const MERGED: &str = "repeated points are one point";

impl ConvexPartition {
    fn new(instance: Instance, naming: Naming) -> Self {
        Self {
            table: None,
            numbering: Numbering::whole(instance.point_count()),
            instance,
            options: Options::default(),
            naming,
            chart: Projector::planar().into(),
            outline: Outline::default(),
            polygon_rows: Vec::new(),
        }
    }

    fn of_challenge(source: &Source) -> Result<Self, InputError> {
        let (instance, naming) = cgshop::read(source)?;
        let repeats = instance.sites.repeats().count();
        if repeats > 0 {
            source.warn(format!("{}: has {}; {MERGED}", source.name(), counted(repeats, "repeat")));
        }
        Ok(Self::new(instance, naming))
    }

    fn of_points(mut table: Table) -> Result<Self, InputError> {
        let coordinates = table.columns(["x", "y"])?;
        table.leave_out_unplaced(coordinates)?;
        let positions = table.plain_positions(coordinates)?;
        table.doubt_collinear(&positions);
        let chart = Chart::unprojected(&table, coordinates, &positions);
        let instance = Instance::new(&positions).map_err(|error| table.locate(error))?;
        let repeats = table.repeats(&instance.sites, "point", MERGED);
        repeats.inspect(|warning| table.source().warn(warning));
        let numbering = table.numbering();
        let naming = Naming::by_rows(table.source(), numbering.count());
        Ok(Self {
            table: Some((table, coordinates)),
            numbering,
            chart,
            ..Self::new(instance, naming)
        })
    }

    fn of_region(table: Table) -> Result<Self, InputError> {
        let coordinates = table.columns(["x", "y"])?;
        let given = table.region(coordinates)?;
        let instance = Instance::of_region(&given.polygons, &given.points)
            .map_err(|error| given.locate(&table, error))?;
        let naming = Naming::by_rows(table.source(), instance.point_count());
        Ok(Self {
            chart: Chart::unprojected(&table, coordinates, &given.positions()),
            polygon_rows: given.polygon_rows().to_vec(),
            table: Some((table, coordinates)),
            ..Self::new(instance, naming)
        })
    }

    /// A solution of a file, with the search's numbers of the points.
    fn by_points(&self, solution: &Solution) -> Result<Solution, Violation> {
        let mut own = solution.clone();
        self.numbering.to_items(own.edges.iter_mut().flatten()).map_err(Violation::NoSuchPoint)?;
        Ok(own)
    }
}

fn points_named(violation: &mut Violation) -> Vec<&mut usize> {
    match violation {
        Violation::NoSuchPoint(_) => Vec::new(),
        Violation::Unused(point)
        | Violation::Reflex(point)
        | Violation::Outline(point)
        | Violation::Winding(point)
        | Violation::Outside(point)
        | Violation::ReflexInRegion(point) => vec![point],
        Violation::Loop(edge) | Violation::Repeated(edge) | Violation::MissingSide(edge) => {
            edge.iter_mut().collect()
        }
        Violation::ThroughPoint(edge, point) => edge.iter_mut().chain([point]).collect(),
        Violation::Crossing(first, second) => first.iter_mut().chain(second).collect(),
    }
}

impl Reader for ConvexPartition {
    type Flags = Flags;

    fn read(source: &Source, flags: &mut Flags) -> Result<Self, InputError> {
        let mut problem = if cgshop::is_instance(source) {
            Self::of_challenge(source)?
        } else {
            let table = Table::parse_with_region(source)?;
            if table.is_region() { Self::of_region(table)? } else { Self::of_points(table)? }
        };
        if flags.cgshop.is_some() && problem.instance.region.is_some() {
            return Err(
                source.error("--cgshop writes partitions of a hull, and this input has polygons")
            );
        }
        problem.options = flags.options.clone();
        if let Some(path) = &flags.start {
            let file = source.companion(path)?;
            let start = file.json()?;
            let own = problem.verify(&start).and_then(|_| problem.by_points(&start));
            problem.options.start = Some(own.map_err(|fault| {
                file.error(format!("this is no partition of {}: {fault}", source.name()))
            })?);
        }
        Ok(problem)
    }
}

impl Solver for ConvexPartition {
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
        counted(value as usize, "face")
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
        let edges = outcome.solution.iter_mut().flat_map(|solution| &mut solution.edges);
        self.numbering.to_indices(edges.flatten());
    }

    fn verify(&self, solution: &Solution) -> Result<f64, Violation> {
        let mut verdict = crate::verify(&self.instance, &self.options, &self.by_points(solution)?);
        if let Err(violation) = &mut verdict {
            self.numbering.to_indices(points_named(violation));
        }
        verdict
    }
}

impl Painter for ConvexPartition {
    type PictureFlags = OutlineFlags;

    fn prepare_picture(&mut self, flags: &OutlineFlags) -> Result<(), InputError> {
        self.outline = self.chart.outline(flags, [])?;
        Ok(())
    }

    fn draw(&self, look: &Look, solution: Option<&Solution>, _: &[usize]) -> Picture {
        let own = solution.and_then(|solution| self.by_points(solution).ok());
        crate::draw::draw(look, &self.instance, &self.outline, &self.polygon_rows, own.as_ref())
    }
}

impl Exporter for ConvexPartition {
    const HAS_POLYGONS: bool = true;

    fn protected_files<'a>(_: &'a Flags, picture: &'a OutlineFlags) -> Vec<&'a Path> {
        Vec::from_iter(picture.path())
    }

    fn notes(&self, solution: &Solution) -> Vec<(&'static str, String)> {
        let Some(region) = &self.instance.region else { return Vec::new() };
        let plain = thinned_triangulation(self.instance.sites.shapes(), region).len();
        let saved = plain.saturating_sub(faces(&self.instance, solution).len());
        let note = format!(
            "{saved} of the {} of a triangulation without its needless edges",
            counted(plain, "face")
        );
        vec![("saved", note)]
    }

    fn polygons(&self, solution: Option<&Solution>) -> Option<Vec<Polygon>> {
        let point = |site: usize| {
            let row = self.instance.sites.rows(site)[0];
            (self.numbering.index(row), self.instance.position(row))
        };
        let own = solution.and_then(|solution| self.by_points(solution).ok());
        let faces = own.iter().flat_map(|solution| faces(&self.instance, solution));
        Some(faces.map(|face| Polygon(face.into_iter().map(point).collect())).collect())
    }

    fn pictured(&self, _: Option<&Solution>) -> Vec<Records<'_>> {
        self.table.iter().map(|(table, coordinates)| Records::new(table, *coordinates)).collect()
    }

    fn export_path(flags: &Flags) -> Option<&Path> {
        flags.cgshop.as_deref()
    }

    fn export(&self, solution: &Solution) -> String {
        self.naming.write(solution)
    }
}
