//! The commands of every tool. Each returns its exit status.

mod outputs;
mod rehearsal;
mod solve;
mod stored;
mod summary;
mod supervisor;

use std::fs;
use std::path::Path;
use std::time::Instant;

use clap::FromArgMatches;

use crate::arguments::{self, Action, Arguments, Generate};
use crate::failure::Failure;
use crate::output::{Destination, Format, complain, print};
use crate::{Tool, signals};

/// Runs the tool on the process's arguments, and ends the process.
pub fn main<T: Tool>() -> ! {
    let start = Instant::now();
    signals::survive_size_limit();
    let matches = arguments::command::<T>().get_matches();
    let arguments = Arguments::<T>::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let result = match arguments.action {
        Action::Solve(arguments) => solve::run(arguments, start),
        Action::Verify(arguments) => stored::verify::<T>(&arguments),
        Action::Render(arguments) => stored::render::<T>(&arguments),
        Action::Generate(arguments) => generate(&arguments),
        Action::Completions { shell } => completions::<T>(shell),
        Action::Man { folder } => man::<T>(&folder),
    };
    let status = result.unwrap_or_else(|failure| {
        complain(&failure);
        failure.exit_status()
    });
    // A search that overran its time may still be inside SCIP, so no exit handlers may run.
    // Everything written has been flushed.
    signal_hook::low_level::exit(status)
}

fn generate<T: Tool>(arguments: &Generate<T>) -> Result<i32, Failure> {
    let path = arguments.output.as_deref().unwrap_or(Path::new("-"));
    let destination = Destination::new(path, &[Format::Csv], &[])?;
    let table = T::generate(&arguments.flags, arguments.seed)
        .map_err(|error| Failure::Usage(error.to_string()))?;
    destination.write(table.as_bytes())?;
    Ok(0)
}

fn completions<T: Tool>(shell: clap_complete::Shell) -> Result<i32, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut arguments::command::<T>(), T::NAME, &mut script);
    print(script)?;
    Ok(0)
}

fn man<T: Tool>(folder: &Path) -> Result<i32, Failure> {
    let command = arguments::command::<T>().disable_help_subcommand(true);
    let written =
        fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(command, folder));
    written.map(|()| 0).map_err(|cause| Failure::Write { path: folder.into(), cause })
}
