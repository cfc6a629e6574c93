//! The output files of a run.

use std::io::Write;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use planopt_tables::input::Source;

use crate::certificate::expect_certificates;
use crate::solution_file::SolutionFile;
use crate::{Answer, Destination, Error, Format, Job, Problem};

/// Where the results go.
pub struct Outputs {
    destinations: Vec<Destination>,
    /// The file that a flag of the problem asks for.
    export: Option<Destination>,
    certificate: Option<Destination>,
}

/// What became of the outputs.
pub struct Written {
    pub paths: Vec<PathBuf>,
    pub failures: Vec<Error>,
    /// Where the solution file is instead, if an output failed and none holds it.
    pub spare: Option<PathBuf>,
}

impl Outputs {
    /// Makes sure that each output can be written, and is no input.
    pub fn check<T: Problem>(job: &Job<T>) -> Result<Self, Error> {
        let input = job.input.path();
        let further = T::protected_files(&job.flags, &job.picture).into_iter();
        let further = further.map(|path| Source::companion_path(input.unwrap_or(path), path));
        let further = further.collect_vec();
        let files = further.iter().chain(&job.look.fonts);
        let inputs = files.map(PathBuf::as_path).chain(input).collect_vec();
        let destination = |path: &PathBuf| Destination::new(path, &Format::of::<T>(), &inputs);
        let destinations: Vec<_> = job.outputs.iter().unique().map(destination).try_collect()?;
        let mut taken = destinations.iter().map(Destination::target).collect_vec();
        let mut further = |path: &Path| {
            let further = Destination::with_format(path, Format::Json, &inputs)?;
            if taken.contains(&further.target()) {
                let path = path.display();
                return Err(Error::Usage(format!("{path} is named for two different outputs")));
            }
            taken.push(further.target());
            Ok(further)
        };
        if job.certificate.is_some() {
            expect_certificates::<T>()?;
        }
        let export = T::export_path(&job.flags).map(&mut further).transpose()?;
        let certificate = job.certificate.as_deref().map(further).transpose()?;
        Ok(Self { destinations, export, certificate })
    }

    /// Makes sure that the input has what each output needs.
    pub fn suit<T: Problem>(&self, problem: &T) -> Result<(), Error> {
        let is_table =
            |output: &&Destination| matches!(output.format, Format::Csv | Format::GeoJson);
        match self.destinations.iter().find(is_table).filter(|_| !problem.has_table()) {
            Some(table) => Err(Error::Usage(format!(
                "cannot write {}: this input is no table",
                table.path.display()
            ))),
            None => Ok(()),
        }
    }

    pub fn has_standard_output(&self) -> bool {
        let mut all = self.destinations.iter().chain(&self.export).chain(&self.certificate);
        all.any(Destination::is_standard_output)
    }

    /// Makes every content, and drops it.
    pub fn rehearse<T: Problem>(&self, answer: &Answer<T>) {
        self.destinations.iter().for_each(|output| drop(answer.content(output.format)));
        if let (Some(_), Some(solution)) = (&self.export, answer.solution()) {
            answer.problem.export(solution);
        }
        if !self.has_standard_output() {
            answer.summary(&[]);
        }
    }

    /// Writes the solution files alone.
    pub fn write_json<T: Problem>(&self, file: &SolutionFile<T>) -> Result<(), Error> {
        let mut all = self.destinations.iter().filter(|output| output.format == Format::Json);
        all.try_for_each(|output| output.write(file.to_json()?.as_bytes()))
    }

    /// Writes everything. One output that fails does not cost the others, nor the solution.
    pub fn write<T: Problem>(&self, answer: &Answer<T>) -> Written {
        let mut results = Vec::new();
        // The solution file comes first, in case the run is ended while a picture is drawn.
        let all = self.destinations.iter().enumerate();
        for (index, output) in all.sorted_by_key(|(_, output)| output.format != Format::Json) {
            let result = answer.content(output.format).and_then(|content| output.write(&content));
            results.push((index, output, result));
        }
        let is_saved = results
            .iter()
            .any(|(_, output, result)| output.format == Format::Json && result.is_ok());
        results.sort_by_key(|entry| entry.0);
        if let Some((export, solution)) = self.export.as_ref().zip(answer.solution()) {
            let result = export.write(answer.problem.export(solution).as_bytes());
            results.push((results.len(), export, result));
        }
        let (paths, failures): (_, Vec<_>) = results
            .into_iter()
            .map(|(_, output, result)| result.map(|()| output.path.clone()))
            .partition_result();
        let spare = (!is_saved && !failures.is_empty()).then(|| rescue(&answer.file)).flatten();
        Written { paths, failures, spare }
    }

    /// Writes the certificate, and adds what became of it to the rest.
    pub fn write_certificate(&self, content: &[u8], written: &mut Written) {
        let Some(output) = &self.certificate else { return };
        match output.write(content) {
            Ok(()) => written.paths.push(output.path.clone()),
            Err(failure) => written.failures.push(failure),
        }
    }
}

/// Writes the solution file to the folder for temporary files.
fn rescue<T: Problem>(file: &SolutionFile<T>) -> Option<PathBuf> {
    let prefix = format!("{}-", T::NAME);
    let mut spare = tempfile::Builder::new().prefix(&prefix).suffix(".json").tempfile().ok()?;
    spare.write_all(file.to_json().ok()?.as_bytes()).ok()?;
    Some(spare.keep().ok()?.1)
}
