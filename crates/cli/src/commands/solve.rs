//! `solve`: read, search, check, write.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use clap::ValueEnum;
use itertools::Itertools;
use planopt_kernel::search::{Budget, Goal, Status};

use super::outputs::Outputs;
use super::rehearsal::Rehearsal;
use super::summary::summary;
use super::supervisor::{Ending, Supervisor, unproved};
use crate::arguments::Solve;
use crate::failure::Failure;
use crate::input::{InputError, Source};
use crate::output::{complain, print};
use crate::progress::Reporter;
use crate::solution_file::SolutionFile;
use crate::{Tool, memory, signals};

/// The input, once it is read.
struct Loaded<T: Tool> {
    tool: T,
    flags: T::Flags,
    name: String,
    checksum: Option<String>,
    warnings: Vec<String>,
}

pub fn run<T: Tool>(arguments: Solve<T>, start: Instant) -> Result<i32, Failure> {
    let Solve { time_limit, seed, quiet, verbose, .. } = arguments;
    let memory_limit = arguments.memory_limit.unwrap_or_else(memory::default_limit);
    let must_stop = Arc::<AtomicBool>::default();
    let mut budget = Budget::default()
        .with_memory_limit(memory_limit)
        .with_stop_flag(must_stop.clone())
        .with_seed(seed);
    if let Some(threads) = arguments.threads {
        budget = budget.with_threads(threads.get());
    }
    let time_left = || time_limit.saturating_sub(start.elapsed());
    let supervisor = Supervisor::new(budget.with_time_limit(time_left()));
    let warn = |warning: &str| (!quiet).then(|| complain(format_args!("warning: {warning}")));

    let outputs = Arc::new(Outputs::check(&arguments)?);
    let reading = arguments.reading.clone();
    let given = serde_json::to_string(&arguments.flags).map_err(Failure::bug)?;
    let on_signal = must_stop.clone();
    let loaded = match supervisor.run(move || load(arguments, on_signal), || ()) {
        Ending::Returned(loaded) => loaded?,
        Ending::Crashed => return Err(Failure::Bug("the reader crashed".into())),
        Ending::LeftBehind if supervisor.is_out_of_memory() => {
            return Err(Failure::Usage(format!(
                "the input alone needs more than the memory limit of {memory_limit}; raise --memory-limit"
            )));
        }
        Ending::LeftBehind => {
            let flags = serde_json::from_str(&given).map_err(Failure::bug)?;
            let mut file =
                SolutionFile::<T>::new(unproved(Goal::MOST, None)?, flags, reading, seed);
            file.header.seconds = seconds_since(start);
            complain("error: the run ended before the input was read");
            outputs.write_json(&file)?;
            return Ok(exit_status(file.header.status));
        }
    };
    let Loaded { tool, flags, name, checksum, warnings } = loaded;
    outputs.suit(&tool)?;
    for warning in warnings.iter().chain(tool.warnings()) {
        warn(warning);
    }

    let tool = Arc::new(tool);
    let mut reporter = match (quiet, verbose) {
        (true, _) => Reporter::Silent,
        (_, true) => Reporter::Log { last: Default::default() },
        _ => Reporter::bar(time_limit),
    };
    let mut rehearsal = Rehearsal::new(time_left(), finisher(&tool, &flags, &outputs)?);
    let searcher = tool.clone();
    let (mut outcome, breakdown) = supervisor.search(
        tool.goal(),
        move |budget, incumbent| searcher.search(budget, incumbent),
        move |incumbent| {
            reporter.show(incumbent.progress(), start.elapsed());
            if rehearsal.is_due(|| incumbent.best()) {
                must_stop.store(true, Ordering::Relaxed);
            }
        },
    )?;
    if supervisor.is_out_of_memory() && matches!(outcome.status, Status::Feasible | Status::Unknown)
    {
        warn(&format!(
            "the search ended at the memory limit of {memory_limit}; raise --memory-limit to go on"
        ));
    }
    tool.renumber(&mut outcome);

    let mut file = SolutionFile::<T>::new(outcome, flags, reading, seed);
    let method = tool.method().to_possible_value();
    file.header.method = method.map(|value| value.get_name().to_owned()).unwrap_or_default();
    file.header.input_checksum = checksum;
    file.check(&tool)
        .map_err(|cause| Failure::Bug(format!("the checker rejects the answer: {cause}")))?;
    file.header.seconds = seconds_since(start);

    let (written, mut failures) = outputs.write(&*tool, &file);
    if !outputs.has_standard_output() {
        let written = written.iter().map(|path| path.display()).join(", ");
        failures.extend(print(summary(&*tool, &name, &file, &written)).err());
    }
    failures.extend(breakdown);
    let last = failures.pop();
    failures.into_iter().for_each(complain);
    last.map_or(Ok(exit_status(file.header.status)), Err)
}

fn load<T: Tool>(arguments: Solve<T>, must_stop: Arc<AtomicBool>) -> Result<Loaded<T>, InputError> {
    let Solve { input, reading, mut flags, picture, .. } = arguments;
    // Until the input has arrived there is nothing to save, so signals keep their usual effect.
    let source = Source::read_as(&input, &reading)?.with_layouts(T::LAYOUTS);
    signals::catch(must_stop);
    let mut tool = T::read(&source, &mut flags)?;
    source.check_choices()?;
    tool.prepare_picture(&picture)?;
    let (name, checksum) = (source.name().to_owned(), source.checksum());
    Ok(Loaded { tool, flags, name, checksum, warnings: source.warnings() })
}

/// Does with a solution and its value all that follows a search, but for writing.
fn finisher<T: Tool>(
    tool: &Arc<T>,
    flags: &T::Flags,
    outputs: &Arc<Outputs>,
) -> Result<impl FnOnce((T::Solution, f64)) + Send + use<T>, Failure> {
    let (tool, outputs) = (tool.clone(), outputs.clone());
    let flags = serde_json::to_string(flags).and_then(|flags| serde_json::from_str(&flags));
    let flags: T::Flags = flags.map_err(Failure::bug)?;
    Ok(move |best| {
        let Ok(mut outcome) = unproved(tool.goal(), Some(best)) else { return };
        tool.renumber(&mut outcome);
        let file = SolutionFile::<T>::new(outcome, flags, Default::default(), 0);
        if file.check(&tool).is_ok() {
            outputs.rehearse(&*tool, &file);
            if !outputs.has_standard_output() {
                summary(&*tool, "", &file, "");
            }
        }
    })
}

fn seconds_since(start: Instant) -> f64 {
    start.elapsed().as_millis() as f64 / 1000.0
}

pub fn exit_status(status: Status) -> i32 {
    match status {
        Status::Optimal | Status::Feasible => 0,
        Status::Infeasible => 3,
        Status::Unknown => 4,
    }
}
