//! The problem as a run takes it: from a table to a solution, a picture and tables.

use std::path::{Path, PathBuf};

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};
use planopt_picture::{Look, MapFlags, Picture, Setting};
use planopt_run::{Exporter, Painter, Reader, Solver};
use planopt_tables::Records;
use planopt_tables::input::{InputError, Source};
use serde::{Deserialize, Serialize};

use crate::input::{Channels, Input, InputFlags};
use crate::{Options, Solution, Violation, methods, nearest, report, summary};

/// The problem's flags of `solve`.
#[derive(clap::Args, Serialize)]
pub struct Flags {
    #[command(flatten)]
    #[serde(flatten)]
    input: InputFlags,
    /// The variant and the method.
    #[command(flatten)]
    #[serde(flatten)]
    pub options: Options,
    /// Also write the points, each with its nearest chosen site and the distance, as .csv or .geojson
    #[arg(long, value_name = "FILE", value_parser = nearest::path)]
    #[serde(skip)]
    nearest: Option<PathBuf>,
}

impl<'de> Deserialize<'de> for Flags {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (input, options) =
            planopt_kernel::exact::json_decimal::deserialize_flattened(deserializer)?;
        Ok(Self { input, options, nearest: None })
    }
}

/// An input of `disk-cover` as it was read, with its options.
pub struct DiskCover {
    input: Input,
    options: Options,
    setting: Setting,
    /// The format of the table of the nearest sites.
    exports_geojson: bool,
}

impl DiskCover {
    /// A solution of a file, with the search's numbers of the disks.
    fn by_disks(&self, solution: &Solution) -> Result<Solution, Violation> {
        let mut own = solution.clone();
        let disks = own.chosen.iter_mut().map(|choice| &mut choice.disk);
        self.input.disks.numbering.to_items(disks).map_err(Violation::NoSuchDisk)?;
        let points = own.uncovered.iter_mut().flatten();
        self.input.points.numbering.to_items(points).map_err(Violation::Mislisted)?;
        Ok(own)
    }
}

impl Reader for DiskCover {
    const LAYOUTS: &'static [&'static str] = &["kind,x,y,r", "kind,x,y", "x,y"];

    type Flags = Flags;

    fn read(source: &Source, flags: &mut Flags) -> Result<Self, InputError> {
        let names = flags.input.channels.clone().unwrap_or_default();
        flags.options.colors = names.len().try_into().unwrap_or(flags.options.colors);
        let count = if flags.options.ignores_colors { 0 } else { flags.options.colors.get() };
        let channels = Channels { count, names };
        let times = flags.options.times.get();
        if flags.options.budget.is_some() && flags.options.partial && times > 1 {
            return Err(source.error(
                "under --budget a point counts only with all the disks of --times, so leave out --partial",
            ));
        }
        if flags.options.budget.is_some() && (1..times).contains(&count) {
            source.warn(format!(
                "{times} disks over a point need {times} channels, so no point counts; if there are no channels, use --colors none"
            ));
        }
        Ok(Self {
            input: Input::read(source, &flags.input, channels, flags.options.budget)?,
            options: flags.options.clone(),
            setting: Setting::default(),
            exports_geojson: flags.nearest.as_deref().is_some_and(nearest::is_geojson),
        })
    }
}

impl Solver for DiskCover {
    const NAME: &'static str = env!("CARGO_PKG_NAME");

    type Solution = Solution;
    type Violation = Violation;

    fn size(&self) -> String {
        summary::size(&self.input, &self.options)
    }

    fn goal(&self) -> Goal {
        methods::goal(&self.input.instance, &self.options)
    }

    fn describe(&self, value: f64) -> String {
        summary::describe(&self.input, &self.options, value)
    }

    fn method(&self) -> impl clap::ValueEnum {
        self.options.method
    }

    fn search(&self, budget: &Budget, incumbent: &Incumbent<Solution>) -> Result<(), SolveError> {
        methods::search(&self.input.instance, &self.options, budget, incumbent)
    }

    fn renumber(&self, outcome: &mut Outcome<Solution>) {
        let Input { instance, points, disks, .. } = &self.input;
        if let Some(solution) = &mut outcome.solution {
            methods::list_uncovered(instance, &self.options, solution);
            points.numbering.to_indices(solution.uncovered.iter_mut().flatten());
            disks.numbering.to_indices(solution.chosen.iter_mut().map(|choice| &mut choice.disk));
        }
        if let Some(why) = &mut outcome.infeasibility {
            summary::explain(&self.input, &self.options, why);
        }
    }

    fn verify(&self, solution: &Solution) -> Result<f64, Violation> {
        let mut verdict =
            crate::verify(&self.input.instance, &self.options, &self.by_disks(solution)?);
        let disks = &self.input.disks.numbering;
        match &mut verdict {
            Ok(_) | Err(Violation::NoSuchDisk(_) | Violation::OverBudget { .. }) => {}
            Err(
                Violation::Uncovered(point)
                | Violation::TooFewDisks { point, .. }
                | Violation::Mislisted(point),
            ) => self.input.points.numbering.to_indices([point]),
            Err(Violation::Conflict(first, second)) => disks.to_indices([first, second]),
            Err(
                Violation::Repeated(disk)
                | Violation::BuiltLeftOut(disk)
                | Violation::NoSuchColor { disk, .. }
                | Violation::Recolored { disk, .. },
            ) => disks.to_indices([disk]),
        }
        verdict
    }
}

impl Painter for DiskCover {
    type PictureFlags = MapFlags;

    fn prepare_picture(&mut self, flags: &MapFlags) -> Result<(), InputError> {
        let Input { chart, globe, table, sites, .. } = &self.input;
        let chart = globe.as_ref().map_or(chart, |globe| &globe.chart);
        let outline = chart.outline(&flags.outline, [table].into_iter().chain(sites))?;
        self.setting = Setting { names: flags.names.clone(), outline: outline.with_distances() };
        Ok(())
    }

    fn draw(&self, look: &Look, solution: Option<&Solution>, marked: &[usize]) -> Picture {
        let own = solution.and_then(|solution| self.by_disks(solution).ok());
        let marked = self.input.points.numbering.items(marked);
        crate::draw::draw(look, &self.input, &self.options, &self.setting, own.as_ref(), &marked)
    }
}

impl Exporter for DiskCover {
    fn protected_files<'a>(flags: &'a Flags, picture: &'a MapFlags) -> Vec<&'a Path> {
        flags.input.sites.as_deref().into_iter().chain(picture.outline.path()).collect()
    }

    fn notes(&self, solution: &Solution) -> Vec<(&'static str, String)> {
        let own = self.by_disks(solution);
        own.map(|own| summary::notes(&self.input, &self.options, &own)).unwrap_or_default()
    }

    fn name_point(&self, point: usize) -> Option<String> {
        report::name_point(&self.input, point)
    }

    fn records(&self, solution: Option<&Solution>) -> Option<Records<'_>> {
        let own = solution.and_then(|solution| self.by_disks(solution).ok());
        report::records(&self.input, &self.options, own.as_ref())
    }

    fn pictured(&self, solution: Option<&Solution>) -> Vec<Records<'_>> {
        let own = solution.and_then(|solution| self.by_disks(solution).ok());
        report::pictured(&self.input, &self.options, own.as_ref())
    }

    fn export_path(flags: &Flags) -> Option<&Path> {
        flags.nearest.as_deref()
    }

    fn export(&self, solution: &Solution) -> String {
        let own = self.by_disks(solution).ok();
        let content = own.and_then(|own| nearest::content(&self.input, &own, self.exports_geojson));
        content.expect("a checked solution of a table that was read has its table")
    }
}
