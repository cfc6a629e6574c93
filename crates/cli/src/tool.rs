//! The part of a command line that differs from problem to problem.

use std::path::Path;

use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};
use planopt_kernel::{InstanceError, SolveError};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::input::{InputError, Source};
use crate::picture::Picture;
use crate::{Polygon, Records};

/// One problem's instance as the command line has read it, together with its options.
pub trait Tool: Sized + Send + Sync + 'static {
    /// The binary's name, which is also the `problem` of its solution files.
    const NAME: &'static str;
    /// What the tool does, in one line.
    const ABOUT: &'static str;
    /// The help text of `INPUT`.
    const INPUT_HELP: &'static str;

    /// The columns of a table without a header, such as `x,y,r`. The first that fits is taken.
    const LAYOUTS: &'static [&'static str] = &["x,y"];

    /// The problem's flags of `solve`. They are stored as the `options` of a solution file.
    type Flags: clap::Args + Send + Serialize + DeserializeOwned;
    /// The flags of `solve` and `render` that change the picture alone. They are not stored.
    type PictureFlags: clap::Args + Send;
    /// The problem's flags of `generate`.
    type GenerateFlags: clap::Args;
    /// The problem's fields of a solution file.
    type Solution: Clone + Send + Serialize + DeserializeOwned;
    /// Why the checker rejects a solution.
    type Violation: std::error::Error;

    /// Reads an instance. Whatever it chooses for a flag that was not given, it notes in `flags`, so
    /// that a stored solution does not depend on the defaults of a later release.
    ///
    /// # Errors
    /// If the input is faulty, or does not suit the flags.
    fn read(source: &Source, flags: &mut Self::Flags) -> Result<Self, InputError>;

    /// Reads what the picture needs.
    ///
    /// # Errors
    /// If a file is faulty.
    fn prepare_picture(&mut self, _flags: &Self::PictureFlags) -> Result<(), InputError> {
        Ok(())
    }

    /// The files that this problem's flags read, besides `INPUT`.
    fn other_inputs<'a>(
        _flags: &'a Self::Flags,
        _picture: &'a Self::PictureFlags,
    ) -> Vec<&'a Path> {
        Vec::new()
    }

    /// What was accepted in the input but may be a mistake.
    fn warnings(&self) -> &[String] {
        &[]
    }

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

    /// Turns the search's numbers of points into those of the file's rows, if they differ.
    fn renumber(&self, _outcome: &mut Outcome<Self::Solution>) {}

    /// Checks a solution, and returns its value.
    ///
    /// # Errors
    /// The first rule that the solution breaks.
    fn verify(&self, solution: &Self::Solution) -> Result<f64, Self::Violation>;

    /// Draws the instance with a solution that the checker has accepted, or without one.
    /// `marked` are the points that explain why there is none; some may be out of range.
    fn draw(&self, solution: Option<&Self::Solution>, marked: &[usize]) -> Picture;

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

    /// The input's table with the columns of a solution that the checker has accepted.
    fn records(&self, _solution: Option<&Self::Solution>) -> Option<Records<'_>> {
        None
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

    /// A random instance as CSV.
    ///
    /// # Errors
    /// If there is none of the kind that the flags ask for.
    fn generate(flags: &Self::GenerateFlags, seed: u64) -> Result<String, InstanceError>;
}

/// The [`Tool::PictureFlags`] of a tool that has none.
#[derive(clap::Args)]
pub struct NoFlags {}
