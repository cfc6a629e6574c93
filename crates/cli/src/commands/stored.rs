//! `verify` and `render`, which work on a stored solution.

use std::path::PathBuf;

use itertools::Itertools;

use super::outputs::content;
use crate::Tool;
use crate::arguments::{Render, Stored};
use crate::failure::Failure;
use crate::input::Source;
use crate::output::{Destination, Format, print};
use crate::solution_file::SolutionFile;

pub fn verify<T: Tool>(arguments: &Stored) -> Result<i32, Failure> {
    let (tool, file) = load::<T>(arguments)?;
    let Some(value) = file.solution.as_ref().and(file.header.objective) else {
        let status = file.header.status;
        return Err(Failure::Rejected(format!(
            "the file holds no solution to check; its status is {status}"
        )));
    };
    print(format!("valid: {}\n", tool.describe(value)))?;
    Ok(0)
}

pub fn render<T: Tool>(arguments: &Render<T>) -> Result<i32, Failure> {
    let (mut tool, file) = load::<T>(&arguments.stored)?;
    let mut inputs = T::other_inputs(&file.header.options, &arguments.picture);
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
    let mut file = SolutionFile::<T>::read(&Source::read(solution)?)?;
    let tool = T::read(&Source::read(input)?, &mut file.header.options)?;
    file.check(&tool).map_err(Failure::Rejected)?;
    Ok((tool, file))
}
