//! The commands of every tool. Each returns its exit status.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::FromArgMatches;
use itertools::Itertools;
use planopt_kernel::certificate::Claim;
use planopt_kernel::search::Status;
use planopt_run::{Answer, Destination, Error, Event, Format, Input, Job, Run};
use planopt_tables::wording::printable;

use crate::arguments::{self, Action, Arguments, Generate, Render, Solve, Stored, Verify};
use crate::progress::Reporter;
use crate::streams::{complain, print};
use crate::{Command, signals};

/// Runs the command on the process's arguments, and ends the process.
pub fn run<T: Command>() -> ! {
    run_with::<T>(std::env::args_os())
}

/// Runs the command on `arguments`, of which the first is its name, and ends the process.
pub fn run_with<T: Command>(arguments: impl IntoIterator<Item = OsString>) -> ! {
    let start = Instant::now();
    signals::survive_size_limit();
    let matches = arguments::command::<T>().get_matches_from(arguments);
    let arguments = Arguments::<T>::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let result = match arguments.action {
        Action::Solve(arguments) => solve(arguments, start),
        Action::Verify(arguments) => verify::<T>(&arguments),
        Action::Render(arguments) => render::<T>(&arguments),
        Action::Generate(arguments) => generate(&arguments),
        Action::Completions { shell } => completions::<T>(shell),
        Action::Man { folder } => man::<T>(&folder),
    };
    let status = result.unwrap_or_else(|error| fail(&error));
    // A search that overran its time may still be inside SCIP, so no exit handlers may run.
    // Everything written has been flushed.
    signal_hook::low_level::exit(status)
}

fn solve<T: Command>(arguments: Solve<T>, start: Instant) -> Result<i32, Error> {
    let Solve { input, reading, flags, picture, time_limit, quiet, verbose, .. } = arguments;
    let mut job = Job::<T>::from_parts(Input::File(input), reading, flags, picture);
    job.look = arguments.look;
    job.outputs = arguments.output;
    job.certificate = arguments.proof.certificate;
    job.limits.time = time_limit;
    job.limits.start = Some(start);
    job.limits.memory = arguments.memory_limit.unwrap_or(job.limits.memory);
    job.limits.counts_whole_process = true;
    job.limits.threads = arguments.threads;
    job.limits.seed = arguments.seed;

    let stop = job.limits.stop.clone();
    let mut reporter = match (quiet, verbose) {
        (true, _) => Reporter::Silent,
        (_, true) => Reporter::Log { last: Default::default() },
        _ => Reporter::bar(time_limit),
    };
    let Run { answer, written, has_standard_output, mut failures, spare, .. } =
        job.run(|event| match event {
            // Until then there is nothing to save, so signals keep their usual effect.
            Event::Opened => signals::catch(stop.clone()),
            Event::Progress(progress, elapsed) => reporter.show(progress, elapsed),
            Event::Searched => reporter = Reporter::Silent,
            Event::Uncertified(message) => complain(format_args!("warning: {message}")),
            _ if quiet => {}
            other => show_warning(other),
        })?;
    if let Some(path) = spare {
        complain(format_args!("the solution is saved in {} instead", path.display()));
    }
    if !has_standard_output {
        failures.extend(print(answer.summary(&written)).err());
    }
    let statuses = failures.iter().map(fail).collect_vec();
    Ok(statuses.last().copied().unwrap_or(exit_status(answer.status())))
}

fn verify<T: Command>(Verify { stored, certificate }: &Verify) -> Result<i32, Error> {
    let answer = open::<T>(stored, None)?;
    let proved = certificate.as_ref().map(|path| answer.check_certificate(path)).transpose()?;
    let describe = |value: f64| answer.problem().describe(value);
    let value = answer.solution().and(answer.objective());
    let bound = |least: u32| {
        let optimal = if value == Some(least.into()) { ", so this one is optimal" } else { "" };
        format!("every solution has at least {}{optimal}", describe(least.into()))
    };
    // Without a solution or a proof that there is none, the status is passed on as `solve` gave it.
    let passed_on = exit_status(answer.status());
    let (lines, status) = match (value, proved) {
        (Some(value), Some(Claim::AtLeast(least))) => {
            (format!("valid: {}\nthe bound is checked too: {}", describe(value), bound(least)), 0)
        }
        (Some(value), _) => (format!("valid: {}", describe(value)), 0),
        (None, Some(Claim::AtLeast(least))) => (
            format!("the file holds no solution; the bound is checked: {}", bound(least)),
            passed_on,
        ),
        (None, Some(_)) => ("checked: there is no solution".to_owned(), 0),
        (None, None) => {
            let verdict = printable(&answer.verdict());
            (format!("not checked: the file holds no solution, and says: {verdict}"), passed_on)
        }
    };
    print(lines + "\n")?;
    Ok(status)
}

fn render<T: Command>(Render { stored, output, picture, look }: &Render<T>) -> Result<i32, Error> {
    let mut answer = open::<T>(stored, Some(picture))?;
    answer.restyle(look)?;
    let mut inputs = T::protected_files(answer.flags(), picture);
    inputs.extend([stored.input.as_path(), stored.solution.as_path()]);
    inputs.extend(look.fonts.iter().map(PathBuf::as_path));
    let destination = |path: &PathBuf| Destination::new(path, Format::PICTURES, &inputs);
    let destinations: Vec<_> = output.iter().map(destination).try_collect()?;
    for destination in destinations {
        destination.write(&answer.content(destination.format)?)?;
    }
    answer.picture_warnings().iter().for_each(|warning| show_warning(Event::Warning(warning)));
    Ok(0)
}

fn open<T: Command>(files: &Stored, picture: Option<&T::PictureFlags>) -> Result<Answer<T>, Error> {
    Answer::open(Input::file(&files.input), Input::file(&files.solution), picture, show_warning)
}

fn generate<T: Command>(arguments: &Generate<T>) -> Result<i32, Error> {
    let path = arguments.output.as_deref().unwrap_or(Path::new("-"));
    let destination = Destination::new(path, &[Format::Csv], &[])?;
    let table = T::generate(&arguments.flags, arguments.seed)
        .map_err(|error| Error::Usage(error.to_string()))?;
    destination.write(table.as_bytes())?;
    Ok(0)
}

fn completions<T: Command>(shell: clap_complete::Shell) -> Result<i32, Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut arguments::command::<T>(), T::NAME, &mut script);
    print(script)?;
    Ok(0)
}

fn man<T: Command>(folder: &Path) -> Result<i32, Error> {
    let command = arguments::command::<T>().disable_help_subcommand(true);
    let written =
        fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(command, folder));
    written.map(|()| 0).map_err(|cause| Error::Write { path: folder.into(), cause })
}

fn show_warning(event: Event<'_>) {
    if let Event::Warning(warning) = event {
        complain(format_args!("warning: {warning}"));
    }
}

/// Tells of an error, and returns its exit status.
fn fail(error: &Error) -> i32 {
    let word = if matches!(error, Error::Rejected(_)) { "rejected" } else { "error" };
    complain(format_args!("{word}: {error}"));
    match error {
        Error::Usage(_) | Error::Input(_) => 2,
        Error::Unread => exit_status(Status::Unknown),
        _ => 1,
    }
}

fn exit_status(status: Status) -> i32 {
    match status {
        Status::Optimal | Status::Feasible => 0,
        Status::Infeasible => 3,
        Status::Unknown => 4,
    }
}
