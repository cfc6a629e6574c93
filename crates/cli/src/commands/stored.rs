//! `verify` and `render`, which work on a stored solution.

use std::path::PathBuf;

use itertools::Itertools;

use super::outputs::content;
use super::solve::exit_status;
use crate::Tool;
use crate::arguments::{Render, Stored};
use crate::failure::Failure;
use crate::input::Source;
use crate::output::{Destination, Format, complain, print};
use crate::solution_file::SolutionFile;
use crate::wording::printable;

pub fn verify<T: Tool>(arguments: &Stored) -> Result<i32, Failure> {
    let (tool, file) = load::<T>(arguments)?;
    let Some(value) = file.solution.as_ref().and(file.header.objective) else {
        // Neither valid nor rejected: the status is passed on as `solve` gave it.
        let verdict = printable(&file.verdict(&tool));
        print(format!("not checked: the file holds no solution, and says: {verdict}\n"))?;
        return Ok(exit_status(file.header.status));
    };
    print(format!("valid: {}\n", tool.describe(value)))?;
    Ok(0)
}

pub fn render<T: Tool>(arguments: &Render<T>) -> Result<i32, Failure> {
    let (mut tool, file) = load::<T>(&arguments.stored)?;
    let mut inputs = T::other_inputs(&file.header.options.flags, &arguments.picture);
    inputs.extend([arguments.stored.input.as_path(), arguments.stored.solution.as_path()]);
    let destination = |path: &PathBuf| Destination::new(path, &[Format::Svg, Format::Png], &inputs);
    let destinations: Vec<_> = arguments.output.iter().map(destination).try_collect()?;
    tool.prepare_picture(&arguments.picture)?;
    for destination in destinations {
        destination.write(&content(destination.format, &tool, &file)?)?;
    }
    Ok(0)
}

/// Reads the input under the solution file's options, and checks the solution.
fn load<T: Tool>(Stored { input, solution }: &Stored) -> Result<(T, SolutionFile<T>), Failure> {
    if input.as_os_str() == "-" && input == solution {
        return Err(Failure::Usage("only one of INPUT and SOLUTION can be standard input".into()));
    }
    let stored = Source::read(solution)?;
    let mut file = SolutionFile::<T>::read(&stored)?;
    let source = Source::read_as(input, &file.header.options.reading)?.with_layouts(T::LAYOUTS);
    let tool = T::read(&source, &mut file.header.options.flags)?;
    let checksums = file.header.input_checksum.clone().zip(source.checksum());
    let stranger = checksums.filter(|(then, now)| then != now).map(|_| {
        format!(
            "{} was made for another input than {}, or for an earlier state of it",
            stored.name(),
            source.name()
        )
    });
    match (file.check(&tool), stranger) {
        (Err(cause), Some(stranger)) => {
            return Err(Failure::Rejected(format!("{stranger}: {cause}")));
        }
        (Err(cause), None) => return Err(Failure::Rejected(cause)),
        (Ok(()), Some(stranger)) if file.solution.is_none() => {
            return Err(Failure::Rejected(stranger));
        }
        (Ok(()), Some(stranger)) => {
            complain(format_args!("warning: {stranger}; its status and bound do not carry over"));
        }
        (Ok(()), None) => {}
    }
    Ok((tool, file))
}
