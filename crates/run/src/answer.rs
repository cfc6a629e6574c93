//! An instance with its checked solution, and every form in which that can be had.

use std::path::Path;
use std::sync::Arc;

use planopt_kernel::search::Status;
use planopt_tables::geography::System;
use planopt_tables::polygons;

use crate::drawing::Drawing;
use crate::solution_file::SolutionFile;
use crate::{Destination, Error, Format, Problem};

/// What a run has established, or a solution file says. The checker has accepted its solution.
pub struct Answer<T: Problem> {
    pub(crate) problem: Arc<T>,
    pub(crate) file: SolutionFile<T>,
    pub(crate) input_name: String,
    /// What the positions of its tables are in.
    pub(crate) system: Option<System>,
    pub(crate) drawing: Drawing,
}

impl<T: Problem> Answer<T> {
    /// What is established.
    pub fn status(&self) -> Status {
        self.file.header.status
    }

    /// The solution, if the status is `Optimal` or `Feasible`. Its indices count the input's rows.
    pub fn solution(&self) -> Option<&T::Solution> {
        self.file.solution.as_ref()
    }

    /// The solution's value.
    pub fn objective(&self) -> Option<f64> {
        self.file.header.objective
    }

    /// What no solution can beat.
    pub fn bound(&self) -> Option<f64> {
        self.file.header.bound
    }

    /// Why there is no solution, if the status is `Infeasible` or `Unknown`.
    pub fn reason(&self) -> Option<&str> {
        self.file.header.reason.as_deref()
    }

    /// The instance as it was read.
    pub fn problem(&self) -> &T {
        &self.problem
    }

    /// The result in a phrase, such as "29 faces, proved optimal".
    pub fn verdict(&self) -> String {
        self.file.verdict(&self.problem)
    }

    /// The content of an output file.
    ///
    /// # Errors
    /// If the format is a table and the input is none, or a mesh and the solution is none.
    pub fn content(&self, format: Format) -> Result<Vec<u8>, Error> {
        let undrawn = |cause| Error::Bug(format!("the picture cannot be drawn: {cause}"));
        match format {
            Format::Json => Ok(self.file.to_json()?.into()),
            Format::Svg => Ok(self.page().to_svg().into()),
            Format::Png => self.page().to_png().map_err(undrawn),
            Format::Pdf => self.page().to_pdf().map_err(undrawn),
            Format::Html => {
                // The folders in the input's path are no business of the page's readers.
                let name = self.input_name.rsplit('/').next().unwrap_or_default();
                Ok(self.page().to_html(name, &self.problem.pictured(self.solution())).into())
            }
            Format::Csv | Format::GeoJson if !self.problem.has_table() => {
                Err(Error::Usage("this input is no table".into()))
            }
            Format::Csv => self.to_csv(),
            Format::GeoJson => self.to_geojson(),
            Format::Obj if !T::HAS_POLYGONS => Err(Error::Usage("this solution is no mesh".into())),
            Format::Obj => {
                let faces = self.problem.polygons(self.solution()).unwrap_or_default();
                Ok(polygons::to_obj(&faces).into())
            }
        }
    }

    /// Writes a file in the format that its extension names. It appears whole or not at all.
    ///
    /// # Errors
    /// If there is no such format, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let destination = Destination::new(path.as_ref(), &Format::of::<T>(), &[])?;
        destination.write(&self.content(destination.format)?)
    }

    fn to_csv(&self) -> Result<Vec<u8>, Error> {
        let Some(records) = self.problem.records(self.solution()) else {
            let faces = self.problem.polygons(self.solution()).unwrap_or_default();
            return Ok(polygons::to_csv(&faces).into());
        };
        records.to_csv().map_err(|cause| Error::Bug(format!("the table is not CSV: {cause}")))
    }

    fn to_geojson(&self) -> Result<Vec<u8>, Error> {
        let records = self.problem.records(self.solution());
        let points =
            records.map(|records| records.to_features()).transpose().map_err(Error::bug)?;
        let faces = self.problem.polygons(self.solution()).unwrap_or_default();
        Ok(polygons::to_geojson(&points.unwrap_or_default(), &faces, self.system.as_ref()).into())
    }
}
