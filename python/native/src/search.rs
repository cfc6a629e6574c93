//! The run of a tool.

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use planopt_kernel::search::Progress;
use planopt_run::{Error, Event, Input, Job, Limits, Problem};
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::failure::to_python;
use crate::frame::{Columns, Frame};
use crate::task::Task;
use crate::tools::Tool;

/// A run, as Python describes it.
#[derive(FromPyObject)]
pub struct Request<'py> {
    tool: String,
    source: Bound<'py, PyAny>,
    flags: Vec<String>,
    stand_ins: HashMap<PathBuf, Bound<'py, Frame>>,
    outputs: Vec<PathBuf>,
    /// The seconds that the call has taken so far.
    spent: f64,
    time_limit: f64,
    memory_limit: Option<String>,
    threads: Option<NonZeroUsize>,
    seed: u64,
}

/// The same, without anything of Python's.
pub struct Order {
    source: Source,
    flags: Vec<String>,
    stand_ins: Vec<(PathBuf, Arc<Columns>)>,
    outputs: Vec<PathBuf>,
    limits: Limits,
}

enum Source {
    File(PathBuf),
    Frame(Arc<Columns>),
}

/// What the run's thread tells the caller's on the way.
#[derive(Default)]
pub struct News {
    warnings: Vec<String>,
    progress: Progress,
}

/// A run that has begun.
#[pyclass(frozen, module = "planopt._native")]
pub struct Search {
    task: Task<Answer>,
    news: Arc<Mutex<News>>,
}

#[pymethods]
impl Search {
    #[new]
    fn new(request: Request<'_>) -> PyResult<Self> {
        let tool = Tool::named(&request.tool)?;
        let mut order = request.into_order()?;
        let news = Arc::<Mutex<News>>::default();
        let theirs = news.clone();
        let task = Task::start(move |stop| {
            order.limits.stop = stop;
            (tool.run)(order, &theirs)
        })?;
        Ok(Self { task, news })
    }

    fn wait(&self, py: Python<'_>, seconds: f64) -> bool {
        self.task.wait(py, seconds)
    }

    fn stop(&self) {
        self.task.stop();
    }

    fn finish(&self) -> PyResult<Answer> {
        self.task.finish()
    }

    /// The warnings since the last call.
    fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.news.lock().warnings)
    }

    /// The best value, the bound, and what the search is doing.
    fn progress(&self) -> (Option<f64>, Option<f64>, &'static str) {
        let Progress { value, bound, phase, .. } = self.news.lock().progress;
        (value, bound, phase)
    }
}

impl Request<'_> {
    fn into_order(self) -> PyResult<Order> {
        let mut limits = Limits::default();
        limits.time = Duration::try_from_secs_f64(self.time_limit).unwrap_or(Duration::MAX);
        limits.start = Instant::now().checked_sub(Duration::from_secs_f64(self.spent));
        limits.threads = self.threads;
        limits.seed = self.seed;
        if let Some(size) = self.memory_limit {
            let wrong = |cause| format!("invalid value {size:?} for --memory-limit: {cause}");
            limits.memory = size.parse().map_err(|cause| to_python(Error::Usage(wrong(cause))))?;
        }
        let source = match self.source.cast::<Frame>() {
            Ok(frame) => Source::Frame(frame.get().0.clone()),
            Err(_) => Source::File(self.source.extract()?),
        };
        let stand_ins = self.stand_ins.into_iter();
        let stand_ins = stand_ins.map(|(path, frame)| (path, frame.get().0.clone())).collect();
        Ok(Order { source, flags: self.flags, stand_ins, outputs: self.outputs, limits })
    }
}

/// The same [`Job`] as that of the command's `solve`.
pub fn run<T: Problem>(order: Order, news: &Mutex<News>) -> Result<Answer, Error> {
    let Order { source, flags, stand_ins, outputs, limits } = order;
    let flags: Vec<_> = flags.iter().map(String::as_str).collect();
    // A wrong flag is told before the work on a large frame.
    let mut job = Job::<T>::new(Input::file(""), &flags)?;
    job.input = match source {
        Source::File(path) => Input::File(path),
        Source::Frame(columns) => columns.to_rows(&limits.stop)?.into(),
    };
    for (path, columns) in stand_ins {
        job.reading.stand_ins.insert(path, columns.to_rows(&limits.stop)?);
    }
    job.outputs = outputs;
    job.limits = limits;
    let run = job.run(|event| match event {
        Event::Warning(warning) | Event::Uncertified(warning) => {
            news.lock().warnings.push(warning.to_owned())
        }
        Event::Progress(progress, _) => news.lock().progress = progress,
        _ => {}
    })?;
    // To raise these would lose the answer.
    let failures = run.failures.iter().map(Error::to_string);
    let spare =
        run.spare.map(|path| format!("the solution is saved in {} instead", path.display()));
    news.lock().warnings.extend(failures.chain(spare));
    Ok(Answer::new(run.answer, run.written))
}
