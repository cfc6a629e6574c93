//! What a problem supplies to a run, with one trait for each job.

use std::path::Path;

use planopt_kernel::mip::Ledger;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};
use planopt_kernel::{SolveError, certificate};
use planopt_picture::{Fonts, Look, Picture};
use planopt_tables::input::{InputError, Source};
use planopt_tables::{Polygon, Records};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// An instance as it was read, together with its options. Whatever does the four jobs is one.
pub trait Problem: Reader + Solver + Painter + Exporter {}

impl<T: Reader + Solver + Painter + Exporter> Problem for T {}

/// From a file to an instance.
pub trait Reader: Sized + Send + Sync + 'static {
    /// The columns of a table without a header, such as `x,y,r`. The first that fits is taken.
    const LAYOUTS: &'static [&'static str] = &["x,y"];

    /// The problem's flags of `solve`. They are stored as the `options` of a solution file.
    type Flags: clap::Args + Send + Serialize + DeserializeOwned;

    /// Reads an instance. Whatever it chooses for a flag that was not given, it notes in `flags`, so
    /// that a stored solution does not depend on the defaults of a later release. What it accepts
    /// but may be a mistake, it tells [`Source::warn`].
    ///
    /// # Errors
    /// If the input is faulty, or does not suit the flags.
    fn read(source: &Source, flags: &mut Self::Flags) -> Result<Self, InputError>;
}

/// From an instance to a checked solution.
pub trait Solver {
    /// The tool's name, which is also the `problem` of its solution files.
    const NAME: &'static str;

    /// Whether it has [`Self::prove`] and [`Self::certified_input`].
    const HAS_CERTIFICATES: bool = false;

    /// The problem's fields of a solution file.
    type Solution: Clone + Send + Serialize + DeserializeOwned + 'static;
    /// Why the checker rejects a solution.
    type Violation: std::error::Error;

    /// The instance's size in words, such as "150 disks".
    fn size(&self) -> String;

    /// The kind of objective.
    fn goal(&self) -> Goal;

    /// An objective value in words, such as "29 faces".
    fn describe(&self, value: f64) -> String;

    /// The method that [`Self::search`] uses.
    fn method(&self) -> impl clap::ValueEnum;

    /// Solves the instance.
    ///
    /// # Errors
    /// If the search itself fails.
    fn search(
        &self,
        budget: &Budget,
        incumbent: &Incumbent<Self::Solution>,
    ) -> Result<(), SolveError>;

    /// [`Self::search`], with the proof of each bound in a `ledger`.
    ///
    /// # Errors
    /// If the method keeps no proof, or the search itself fails.
    fn prove(
        &self,
        _ledger: &Ledger,
        _budget: &Budget,
        _incumbent: &Incumbent<Self::Solution>,
    ) -> Result<(), SolveError> {
        Err(SolveError::Unsupported(format!("{} has no certificates", Self::NAME)))
    }

    /// The instance as a certificate states it.
    fn certified_input(&self) -> Option<certificate::Input> {
        None
    }

    /// Turns the search's numbers of points into those of the file's rows, if they differ. All
    /// other methods take solutions in that form.
    fn renumber(&self, _outcome: &mut Outcome<Self::Solution>) {}

    /// Checks a solution, and returns its value.
    ///
    /// # Errors
    /// The first rule that the solution breaks.
    fn verify(&self, solution: &Self::Solution) -> Result<f64, Self::Violation>;
}

/// From a solution to a picture.
pub trait Painter: Solver {
    /// The column that colours the marks without `--color-by`, if the input has it.
    const COLOR_COLUMN: Option<&'static str> = None;

    /// The problem's own flags of `solve` and `render` that change the picture alone. They are not stored.
    type PictureFlags: clap::Args + Send;

    /// The fonts with which the problem has measured its input, if it has a `--font` of its own. The rest
    /// of the page then uses them too.
    fn fonts(&self) -> Option<&Fonts> {
        None
    }

    /// Reads what the picture needs.
    ///
    /// # Errors
    /// If a file is faulty.
    fn prepare_picture(&mut self, _flags: &Self::PictureFlags) -> Result<(), InputError> {
        Ok(())
    }

    /// Draws the instance with a solution that the checker has accepted, or without one.
    /// `marked` are the points that explain why there is none; some may be out of range.
    ///
    /// It starts with [`Picture::new`], and uses [`Picture::marks`] for what stands for a row of
    /// [`Exporter::pictured`].
    fn draw(&self, look: &Look, solution: Option<&Self::Solution>, marked: &[usize]) -> Picture;
}

/// From a solution that the checker has accepted to the summary and to tables.
pub trait Exporter: Reader + Painter {
    /// Whether its solutions have [`Self::polygons`], and so can be written as a mesh.
    const HAS_POLYGONS: bool = false;

    /// The files that no output may replace, besides the input: those that the flags read.
    fn protected_files<'a>(
        _flags: &'a Self::Flags,
        _picture: &'a Self::PictureFlags,
    ) -> Vec<&'a Path> {
        Vec::new()
    }

    /// Further lines of the summary, each with a name of at most ten letters.
    fn notes(&self, _solution: &Self::Solution) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// How the user knows a point that a reason for infeasibility gives by its index.
    fn name_point(&self, _point: usize) -> Option<String> {
        None
    }

    /// Whether this input has [`Self::records`] or [`Self::polygons`], to write as CSV and GeoJSON.
    fn has_table(&self) -> bool {
        true
    }

    /// The input's table with the solution's columns.
    fn records(&self, _solution: Option<&Self::Solution>) -> Option<Records<'_>> {
        None
    }

    /// The tables whose rows the picture's marks stand for, in the order in which a
    /// [`Row`](planopt_picture::Row) counts them. They are the same with and without a solution, whose
    /// columns only add to the tooltips.
    fn pictured(&self, solution: Option<&Self::Solution>) -> Vec<Records<'_>> {
        Vec::from_iter(self.records(solution))
    }

    /// For a solution that consists of polygons, those. In GeoJSON they follow any [`Self::records`], and
    /// in CSV they stand in for missing ones.
    fn polygons(&self, _solution: Option<&Self::Solution>) -> Option<Vec<Polygon>> {
        None
    }

    /// The file that a flag of this problem asks for, besides those of `-o`.
    fn export_path(_flags: &Self::Flags) -> Option<&Path> {
        None
    }

    /// The content of the file at [`Self::export_path`].
    fn export(&self, _solution: &Self::Solution) -> String {
        String::new()
    }
}

/// The [`Painter::PictureFlags`] of a problem that has none.
#[derive(clap::Args)]
pub struct NoFlags {}
