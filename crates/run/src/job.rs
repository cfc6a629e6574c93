//! One run: read, search, check, write.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::{Args, FromArgMatches, ValueEnum};
use planopt_kernel::mip::Ledger;
use planopt_kernel::search::{Bytes, Goal, Progress, Status};
use planopt_picture::{Look, LookFlags};
use planopt_tables::input::{InputError, Reading, Source};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::drawing::read_look;
use crate::outputs::{Outputs, Written};
use crate::rehearsal::Rehearsal;
use crate::solution_file::SolutionFile;
use crate::supervisor::{Ending, Supervisor, unproved};
use crate::{Answer, CertificateFlag, Error, Input, Limits, Problem};

/// All that `solve` is told.
#[non_exhaustive]
pub struct Job<T: Problem> {
    /// The table.
    pub input: Input,
    /// How to read it, where it does not show that itself.
    pub reading: Reading,
    /// The problem's flags.
    pub flags: T::Flags,
    /// The problem's own flags of the picture.
    pub picture: T::PictureFlags,
    /// The flags of the picture that all problems share.
    pub look: LookFlags,
    /// What the run may spend.
    pub limits: Limits,
    /// Files to write within the time limit. They are checked before the search. `-` is standard output.
    pub outputs: Vec<PathBuf>,
    /// Where to write a proof of the bound, for a problem that has certificates.
    pub certificate: Option<PathBuf>,
}

/// What a run tells its caller on the way, on the caller's own thread.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The input has arrived, so from now on there is something to lose.
    Opened,
    /// Something was accepted that may be a mistake, or has cut the search short.
    Warning(&'a str),
    /// The state of the search and the time since the start, many times a second.
    Progress(Progress, Duration),
    /// The search is over.
    Searched,
    /// A certificate was asked for, and for this reason there is none.
    Uncertified(&'a str),
}

/// How a run has ended.
#[non_exhaustive]
pub struct Run<T: Problem> {
    /// What it has established.
    pub answer: Answer<T>,
    /// The outputs that were written.
    pub written: Vec<PathBuf>,
    /// Whether standard output is among the outputs.
    pub has_standard_output: bool,
    /// What went wrong without costing the answer: outputs that could not be written, and a search
    /// that broke down. Such a search leaves its best solution, and no bound.
    pub failures: Vec<Error>,
    /// Where the solution file is instead, if an output failed and no other holds it.
    pub spare: Option<PathBuf>,
}

/// The input, once it is read.
struct Loaded<T: Problem> {
    problem: T,
    flags: T::Flags,
    look: Look,
    source: Source,
}

impl<T: Problem> Job<T> {
    /// A job with flags as the command line has them, such as `["--value", "population"]`. They are
    /// those of the problem, the input and the picture; limits and outputs are fields.
    ///
    /// # Errors
    /// If a flag is unknown, or its value is wrong.
    pub fn new(input: Input, flags: &[&str]) -> Result<Self, Error> {
        let usage = |error: clap::Error| {
            let message = error.to_string();
            let cause = message.split("\n\n").next().unwrap_or_default();
            Error::Usage(cause.trim_start_matches("error: ").trim_end().to_owned())
        };
        let given = Self::command()
            .try_get_matches_from(flags.iter().map(OsString::from))
            .map_err(usage)?;
        let job = Self::from_parts(
            input,
            Reading::from_arg_matches(&given).map_err(usage)?,
            T::Flags::from_arg_matches(&given).map_err(usage)?,
            T::PictureFlags::from_arg_matches(&given).map_err(usage)?,
        );
        let look = LookFlags::from_arg_matches(&given).map_err(usage)?;
        let flag = T::HAS_CERTIFICATES.then(|| CertificateFlag::from_arg_matches(&given));
        let certificate = flag.transpose().map_err(usage)?.unwrap_or_default().certificate;
        Ok(Self { look, certificate, ..job })
    }

    /// The flags that [`Self::new`] takes, with their help.
    pub fn command() -> clap::Command {
        let command = clap::Command::new(T::NAME).no_binary_name(true).disable_help_flag(true);
        let mut command = T::Flags::augment_args(command);
        if T::HAS_CERTIFICATES {
            command = CertificateFlag::augment_args(command);
        }
        let command = T::PictureFlags::augment_args(Reading::augment_args(command));
        LookFlags::give_way(LookFlags::augment_args(command))
    }

    /// A job whose flags are parsed already.
    pub fn from_parts(
        input: Input,
        reading: Reading,
        flags: T::Flags,
        picture: T::PictureFlags,
    ) -> Self {
        let look = LookFlags::default();
        Self {
            input,
            reading,
            flags,
            picture,
            look,
            limits: Limits::default(),
            outputs: Vec::new(),
            certificate: None,
        }
    }

    /// Reads, searches, checks and writes, and keeps to the limits whatever the method is doing. A
    /// method that does not notice them in time is left to end on its own thread.
    ///
    /// # Errors
    /// If there is no answer at all. Running out of time in the search is no error.
    pub fn run(self, mut report: impl FnMut(Event<'_>)) -> Result<Run<T>, Error> {
        let limits = self.limits.clone();
        let reading = self.reading.clone();
        let start = limits.start.unwrap_or_else(Instant::now);
        let supervisor = Supervisor::for_run(&limits, start);
        let outputs = Arc::new(Outputs::check(&self)?);

        let ledger = self.certificate.as_ref().map(|_| Arc::new(Ledger::default()));
        let given = copy(&self.flags)?;
        let Loaded { problem, flags, look, source } = match self.load(&supervisor, &mut report) {
            Err(Error::Unread) => {
                let outcome = unproved(Goal::MOST, None)?;
                let mut file = SolutionFile::<T>::new(outcome, given, reading, limits.seed);
                file.header.seconds = seconds_since(start);
                file.header.reason = Some(Error::Unread.to_string());
                outputs.write_json(&file)?;
                return Err(Error::Unread);
            }
            loaded => loaded?,
        };
        outputs.suit(&problem)?;
        source.warnings().iter().for_each(|warning| report(Event::Warning(warning)));

        let problem = Arc::new(problem);
        let time_left = limits.time.saturating_sub(start.elapsed());
        let mut rehearsal = Rehearsal::new(time_left, finisher(&problem, &flags, &look, &outputs)?);
        let searcher = problem.clone();
        let searchers_ledger = ledger.clone();
        let searched = supervisor.search(
            problem.goal(),
            move |budget, incumbent| match searchers_ledger {
                Some(ledger) => searcher.prove(&ledger, budget, incumbent),
                None => searcher.search(budget, incumbent),
            },
            |incumbent| {
                report(Event::Progress(incumbent.progress(), start.elapsed()));
                if rehearsal.is_due(|| incumbent.best()) {
                    supervisor.end_search();
                }
            },
        );
        report(Event::Searched);
        let (mut outcome, breakdown) = searched?;
        let is_open = matches!(outcome.status, Status::Feasible | Status::Unknown);
        if supervisor.is_out_of_memory() && is_open {
            report(Event::Warning(&out_of_memory(limits.memory)));
        }
        problem.renumber(&mut outcome);
        if outcome.status == Status::Unknown {
            let ending = match &breakdown {
                Some(_) => Some("the search broke down".to_owned()),
                None => supervisor.why_spent(&limits),
            };
            outcome.given_up = Some(why_unknown(outcome.given_up.take(), ending));
        }

        let mut file = SolutionFile::<T>::new(outcome, flags, reading, limits.seed);
        let method = problem.method().to_possible_value();
        file.header.method = method.map(|value| value.get_name().to_owned()).unwrap_or_default();
        file.header.input_checksum = source.checksum();
        file.header.reading_rules = source.revision();
        file.check(&problem)
            .map_err(|cause| Error::Bug(format!("the checker rejects the answer: {cause}")))?;
        file.header.seconds = seconds_since(start);

        let answer = Answer {
            problem,
            file,
            input_name: source.name().to_owned(),
            system: source.system(),
            drawing: look.into(),
        };
        let mut written = outputs.write(&answer);
        match ledger.map(|ledger| answer.certificate(&ledger)) {
            Some(Ok(content)) => outputs.write_certificate(&content, &mut written),
            Some(Err(cause)) => {
                report(Event::Uncertified(&format!("no certificate is written: {cause}")));
            }
            None => {}
        }
        let Written { paths, mut failures, spare } = written;
        answer.picture_warnings().iter().for_each(|warning| report(Event::Warning(warning)));
        failures.extend(breakdown);
        let has_standard_output = outputs.has_standard_output();
        Ok(Run { answer, written: paths, has_standard_output, failures, spare })
    }

    fn load(
        self,
        supervisor: &Supervisor,
        report: &mut impl FnMut(Event<'_>),
    ) -> Result<Loaded<T>, Error> {
        let Self { input, reading, mut flags, picture, look, .. } = self;
        let source = read_within(supervisor, move || input.open(&reading))?;
        report(Event::Opened);
        read_within(supervisor, move || {
            let source = source.with_layouts(T::LAYOUTS);
            let mut problem = T::read(&source, &mut flags)?;
            let look = read_look(&problem, source.name(), &look)?;
            source.check_choices()?;
            problem.prepare_picture(&picture)?;
            Ok(Loaded { problem, flags, look, source: source.without_content() })
        })
    }
}

/// A step of reading, under the limits.
fn read_within<R: Send + 'static>(
    supervisor: &Supervisor,
    step: impl FnOnce() -> Result<R, InputError> + Send + 'static,
) -> Result<R, Error> {
    match supervisor.run(step, || ()) {
        Ending::Returned(result) => Ok(result?),
        Ending::Crashed => Err(Error::Bug("the reader crashed".into())),
        Ending::LeftBehind if supervisor.is_out_of_memory() => Err(Error::Usage(format!(
            "the input alone needs more than the memory limit of {}; raise --memory-limit",
            supervisor.memory_limit()
        ))),
        Ending::LeftBehind => Err(Error::Unread),
    }
}

/// Why there is no solution: what the method has given up on, and what has ended the search.
fn why_unknown(given_up: Option<String>, ending: Option<String>) -> String {
    match (given_up, ending) {
        (Some(given_up), Some(ending)) => format!("{given_up}; {ending}"),
        (Some(cause), None) | (None, Some(cause)) => cause,
        (None, None) => "the method has tried all that it can, and found no solution".to_owned(),
    }
}

fn out_of_memory(limit: Bytes) -> String {
    format!("the search ended at the memory limit of {limit}; raise --memory-limit to go on")
}

/// Does with a solution and its value all that follows a search, but for writing.
fn finisher<T: Problem>(
    problem: &Arc<T>,
    flags: &T::Flags,
    look: &Look,
    outputs: &Arc<Outputs>,
) -> Result<impl FnOnce((T::Solution, f64)) + Send + use<T>, Error> {
    let problem = problem.clone();
    let outputs = outputs.clone();
    let flags = copy(flags)?;
    let drawing = look.clone().into();
    Ok(move |best| {
        let Ok(mut outcome) = unproved(problem.goal(), Some(best)) else { return };
        problem.renumber(&mut outcome);
        let file = SolutionFile::<T>::new(outcome, flags, Reading::default(), 0);
        if file.check(&problem).is_ok() {
            outputs.rehearse(&Answer {
                problem,
                file,
                input_name: String::new(),
                system: None,
                drawing,
            });
        }
    })
}

/// The flags as a solution file would hold them. They need not be `Clone`.
fn copy<F: Serialize + DeserializeOwned>(flags: &F) -> Result<F, Error> {
    serde_json::to_string(flags).and_then(|json| serde_json::from_str(&json)).map_err(Error::bug)
}

fn seconds_since(start: Instant) -> f64 {
    start.elapsed().as_millis() as f64 / 1000.0
}
