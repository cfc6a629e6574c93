//! The output files of `solve`, and the content of each kind.

use std::io::Write;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::arguments::Solve;
use crate::failure::Failure;
use crate::input::Source;
use crate::output::{Destination, Format, complain};
use crate::picture::to_png;
use crate::solution_file::SolutionFile;
use crate::{Tool, polygons};

/// Where the results go.
pub struct Outputs {
    destinations: Vec<Destination>,
    /// The file that a flag of the problem asks for.
    export: Option<Destination>,
}

impl Outputs {
    /// Makes sure that each output can be written, and is no input.
    pub fn check<T: Tool>(arguments: &Solve<T>) -> Result<Self, Failure> {
        let others = T::other_inputs(&arguments.flags, &arguments.picture).into_iter();
        let others =
            others.map(|path| Source::companion_path(&arguments.input, path)).collect_vec();
        let inputs = others.iter().chain([&arguments.input]).map(PathBuf::as_path).collect_vec();
        let destination = |path: &PathBuf| Destination::new(path, Format::ALL, &inputs);
        let destinations: Vec<_> =
            arguments.output.iter().unique().map(destination).try_collect()?;
        let export = T::export_path(&arguments.flags);
        let export =
            export.map(|path| Destination::with_format(path, Format::Json, &inputs)).transpose()?;
        match &export {
            Some(export) if destinations.iter().any(|other| other.target() == export.target()) => {
                Err(Failure::Usage(format!(
                    "{} is named for two different outputs",
                    export.path.display()
                )))
            }
            _ => Ok(Self { destinations, export }),
        }
    }

    /// Makes sure that the input has what each output needs.
    pub fn suit<T: Tool>(&self, tool: &T) -> Result<(), Failure> {
        let is_table =
            |output: &&Destination| matches!(output.format, Format::Csv | Format::GeoJson);
        match self.destinations.iter().find(is_table).filter(|_| !tool.has_table()) {
            Some(table) => Err(Failure::Usage(format!(
                "cannot write {}: this input is no table",
                table.path.display()
            ))),
            None => Ok(()),
        }
    }

    pub fn has_standard_output(&self) -> bool {
        self.destinations.iter().chain(&self.export).any(Destination::is_standard_output)
    }

    /// Makes every content, and drops it.
    pub fn rehearse<T: Tool>(&self, tool: &T, file: &SolutionFile<T>) {
        self.destinations.iter().for_each(|output| drop(content(output.format, tool, file)));
        self.export.as_ref().and(file.solution.as_ref()).map(|solution| tool.export(solution));
    }

    /// Writes the solution files alone.
    pub fn write_json<T: Tool>(&self, file: &SolutionFile<T>) -> Result<(), Failure> {
        let mut all = self.destinations.iter().filter(|output| output.format == Format::Json);
        all.try_for_each(|output| output.write(file.to_json()?.as_bytes()))
    }

    /// Writes everything, and returns the paths that were written and the failures. One output that
    /// fails does not cost the others, nor the solution.
    pub fn write<T: Tool>(&self, tool: &T, file: &SolutionFile<T>) -> (Vec<&Path>, Vec<Failure>) {
        let mut results = Vec::new();
        // The solution file comes first, in case the run is ended while a picture is drawn.
        let all = self.destinations.iter().enumerate();
        for (index, output) in all.sorted_by_key(|(_, output)| output.format != Format::Json) {
            let result =
                content(output.format, tool, file).and_then(|content| output.write(&content));
            results.push((index, output, result));
        }
        let is_saved = results
            .iter()
            .any(|(_, output, result)| output.format == Format::Json && result.is_ok());
        results.sort_by_key(|entry| entry.0);
        if let Some((export, solution)) = self.export.as_ref().zip(file.solution.as_ref()) {
            results.push((results.len(), export, export.write(tool.export(solution).as_bytes())));
        }
        let (written, failures): (_, Vec<_>) = results
            .into_iter()
            .map(|(_, output, result)| result.map(|()| &*output.path))
            .partition_result();
        if !is_saved
            && !failures.is_empty()
            && let Some(path) = rescue(file)
        {
            complain(format_args!("the solution is saved in {} instead", path.display()));
        }
        (written, failures)
    }
}

/// Writes the solution file to the folder for temporary files.
fn rescue<T: Tool>(file: &SolutionFile<T>) -> Option<PathBuf> {
    let prefix = format!("{}-", T::NAME);
    let mut spare = tempfile::Builder::new().prefix(&prefix).suffix(".json").tempfile().ok()?;
    spare.write_all(file.to_json().ok()?.as_bytes()).ok()?;
    Some(spare.keep().ok()?.1)
}

pub fn content<T: Tool>(
    format: Format,
    tool: &T,
    file: &SolutionFile<T>,
) -> Result<Vec<u8>, Failure> {
    let solution = file.solution.as_ref();
    Ok(match format {
        Format::Json => file.to_json()?.into(),
        Format::Svg => file.to_svg(tool).into(),
        Format::Png => to_png(&file.to_svg(tool))
            .map_err(|cause| Failure::Bug(format!("the picture cannot be drawn: {cause}")))?,
        Format::Csv => match tool.records(solution) {
            Some(records) => records
                .to_csv()
                .map_err(|cause| Failure::Bug(format!("the table is not CSV: {cause}")))?,
            None => polygons::to_csv(&tool.polygons(solution).unwrap_or_default()).into(),
        },
        Format::GeoJson => {
            let points = tool
                .records(solution)
                .map(|records| records.to_features())
                .transpose()
                .map_err(Failure::bug)?;
            polygons::to_geojson(
                &points.unwrap_or_default(),
                &tool.polygons(solution).unwrap_or_default(),
            )
            .into()
        }
    })
}
