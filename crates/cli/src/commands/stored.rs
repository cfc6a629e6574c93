//! `verify` and `render`, which work on a stored solution.

use itertools::Itertools;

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
    print(&format!("valid: {}\n", tool.describe(value)))?;
    Ok(0)
}

pub fn render<T: Tool>(arguments: &Render) -> Result<i32, Failure> {
    let inputs = [arguments.stored.input.as_path(), arguments.stored.solution.as_path()];
    let destinations: Vec<_> = arguments
        .output
        .iter()
        .map(|path| Destination::new(path, &[Format::Svg], &inputs))
        .try_collect()?;
    let (tool, file) = load::<T>(&arguments.stored)?;
    let picture = file.to_svg(&tool);
    destinations.iter().try_for_each(|destination| destination.write(&picture))?;
    Ok(0)
}

/// Reads the input under the solution file's options, and checks the solution.
fn load<T: Tool>(Stored { input, solution }: &Stored) -> Result<(T, SolutionFile<T>), Failure> {
    if input.as_os_str() == "-" && input == solution {
        return Err(Failure::Usage("only one of INPUT and SOLUTION can be standard input".into()));
    }
    let file = SolutionFile::<T>::read(&Source::read(solution)?)?;
    let tool = T::read(&Source::read(input)?, &file.header.options)?;
    file.check(&tool).map_err(Failure::Rejected)?;
    Ok((tool, file))
}
