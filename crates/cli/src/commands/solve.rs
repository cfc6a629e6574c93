//! `solve`: read, search, check, write.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent, Outcome, Status};

use super::outputs::{content, formats};
use crate::arguments::Solve;
use crate::failure::Failure;
use crate::input::Source;
use crate::output::{Destination, Format, complain, print};
use crate::progress::{Reporter, gap};
use crate::solution_file::SolutionFile;
use crate::wording::rounded;
use crate::{Tool, memory, signals};

/// The summary names the points of a reason for infeasibility if they are no more than this.
const MAX_NAMES: usize = 12;

const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// How long a search may take to notice that its budget is spent. After that it is left behind,
/// and its incumbent is written as it stands.
const GRACE: Duration = Duration::from_millis(500);

pub fn run<T: Tool>(mut arguments: Solve<T>, start: Instant) -> Result<i32, Failure> {
    let mut budget = Budget::default()
        .with_time_limit(arguments.time_limit.saturating_sub(start.elapsed()))
        .with_memory_limit(arguments.memory_limit.unwrap_or_else(memory::default_limit))
        .with_seed(arguments.seed);
    if let Some(threads) = arguments.threads {
        budget = budget.with_threads(threads.get());
    }
    let inputs = [arguments.input.as_path()]
        .into_iter()
        .chain(T::other_inputs(&arguments.flags, &arguments.picture))
        .collect_vec();

    let destinations: Vec<_> = arguments
        .output
        .iter()
        .unique()
        .map(|path| Destination::new(path, formats::<T>(), &inputs))
        .try_collect()?;
    let export = T::export_path(&arguments.flags);
    let export =
        export.map(|path| Destination::with_format(path, Format::Json, &inputs)).transpose()?;
    if let Some(export) = export.as_ref().filter(|export| arguments.output.contains(&export.path)) {
        return Err(Failure::Usage(format!(
            "{} is named for two different outputs",
            export.path.display()
        )));
    }

    // Until the input has arrived there is nothing to save, so signals keep their usual effect.
    let source = Source::read(&arguments.input)?;
    let budget = budget.with_stop_flag(signals::stop_flag());
    let mut tool = T::read(&source, &mut arguments.flags)?;
    tool.prepare_picture(&arguments.picture)?;
    if let Some(table) = destinations
        .iter()
        .find(|output| !tool.has_table() && matches!(output.format, Format::Csv | Format::GeoJson))
    {
        return Err(Failure::Usage(format!(
            "cannot write {}: this input is no table",
            table.path.display()
        )));
    }
    let tool = Arc::new(tool);
    if !arguments.quiet {
        tool.warnings().iter().for_each(|warning| complain(format_args!("warning: {warning}")));
    }
    let reporter = match (arguments.quiet, arguments.verbose) {
        (true, _) => Reporter::Silent,
        (_, true) => Reporter::Log { last: Default::default() },
        _ => Reporter::bar(arguments.time_limit),
    };
    let outcome = supervise(&tool, &budget, reporter, start)?;

    let method = tool.method().to_possible_value().map(|value| value.get_name().to_owned());
    let mut file = SolutionFile::<T>::new(
        outcome,
        arguments.flags,
        method.unwrap_or_default(),
        arguments.seed,
    );
    file.check(&tool)
        .map_err(|cause| Failure::Bug(format!("the checker rejects the answer: {cause}")))?;
    file.header.seconds = start.elapsed().as_millis() as f64 / 1000.0;

    // One output that fails must not cost the others.
    let mut results = Vec::new();
    for destination in &destinations {
        let written = content(destination.format, &*tool, &file)
            .and_then(|content| destination.write(&content));
        results.push((destination, written));
    }
    if let Some((export, solution)) = export.as_ref().zip(file.solution.as_ref()) {
        results.push((export, export.write(tool.export(solution).as_bytes())));
    }
    if !results.iter().any(|(destination, _)| destination.is_standard_output()) {
        let written = results.iter().filter(|(_, result)| result.is_ok());
        let written = written.map(|(destination, _)| destination.path.display()).join(", ");
        print(summary(&*tool, source.name(), &file, &written))?;
    }
    results.into_iter().try_for_each(|(_, result)| result)?;
    Ok(match file.header.status {
        Status::Optimal | Status::Feasible => 0,
        Status::Infeasible => 3,
        Status::Unknown => 4,
    })
}

/// Searches in a thread of its own, so that the time limit holds whatever the search is doing.
fn supervise<T: Tool>(
    tool: &Arc<T>,
    budget: &Budget,
    mut reporter: Reporter,
    start: Instant,
) -> Result<Outcome<T::Solution>, Failure> {
    let incumbent = Arc::new(Incumbent::new(tool.goal()));
    let (sender, result) = mpsc::channel();
    let shared = (tool.clone(), budget.clone(), incumbent.clone());
    thread::spawn(move || sender.send(shared.0.search(&shared.1, &shared.2)));

    let mut spent_at = None;
    let ended = loop {
        let received = result.recv_timeout(POLL_INTERVAL);
        reporter.show(incumbent.progress(), start.elapsed());
        match received {
            Ok(ended) => break ended,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Failure::Bug("the search crashed".into()));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        if budget.is_spent() && spent_at.get_or_insert_with(Instant::now).elapsed() >= GRACE {
            break Ok(());
        }
    };
    ended.and_then(|()| incumbent.outcome()).map_err(|error| match error {
        SolveError::Unsupported(cause) => Failure::Usage(cause),
        SolveError::Memory { .. } => {
            Failure::Usage(format!("{error}; raise --memory-limit, or use --method auto"))
        }
        error => Failure::Bug(error.to_string()),
    })
}

fn summary<T: Tool>(tool: &T, input: &str, file: &SolutionFile<T>, written: &str) -> String {
    let header = &file.header;
    let bound = header.bound.map(|bound| match header.objective {
        Some(value) if header.status == Status::Feasible => {
            format!("{} (gap {})", rounded(bound), gap(value, bound))
        }
        _ => rounded(bound),
    });
    let names: Vec<_> =
        header.reason_points.iter().filter_map(|&point| tool.name_point(point)).collect();
    let notes = file.solution.iter().flat_map(|solution| tool.notes(solution));
    [
        ("input", Some(format!("{input} ({})", tool.size()))),
        ("status", Some(header.status.to_string())),
        ("reason", header.reason.clone()),
        ("these are", Some(names.join(", ")).filter(|_| (1..=MAX_NAMES).contains(&names.len()))),
        ("objective", header.objective.map(|value| tool.describe(value))),
        ("bound", bound),
    ]
    .into_iter()
    .chain(notes.map(|(name, note)| (name, Some(note))))
    .chain([
        ("time", Some(format!("{:.2} s", header.seconds))),
        ("written", (!written.is_empty()).then(|| written.to_owned())),
    ])
    .filter_map(|(name, value)| Some(format!("{name:<10} {}\n", value?)))
    .collect()
}
