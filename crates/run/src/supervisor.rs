//! Runs work in a thread of its own, so that the limits hold whatever the work is doing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Bytes, Goal, Incumbent, Outcome};

use crate::{Error, Limits, memory};

const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// How long work may take to notice that its budget is spent, before it is left behind. A run may be late
/// by 5% and 0.2 s, and this takes half of either.
const GRACE: Duration = Duration::from_millis(80);
const GRACE_SHARE: f64 = 0.025;
const MAX_GRACE: Duration = Duration::from_millis(400);

/// Room for deep recursion. Only what is used counts as memory.
const STACK_SIZE: usize = 64 << 20;

/// Watches the clock, the signals and the size of the process.
pub struct Supervisor {
    budget: Budget,
    is_out_of_memory: Arc<AtomicBool>,
    is_ended: Arc<AtomicBool>,
    /// Memory that is the caller's, and does not count.
    held_before: Bytes,
    start: Instant,
    time_limit: Duration,
}

/// How some work ended.
pub enum Ending<R> {
    Returned(R),
    Crashed,
    /// It was still running when the budget had been spent for a while.
    LeftBehind,
}

impl Supervisor {
    fn new(budget: Budget) -> Self {
        let is_out_of_memory = Arc::<AtomicBool>::default();
        let is_ended = Arc::<AtomicBool>::default();
        let budget =
            budget.with_stop_flag(is_out_of_memory.clone()).with_stop_flag(is_ended.clone());
        Self {
            budget,
            is_out_of_memory,
            is_ended,
            held_before: Bytes(0),
            start: Instant::now(),
            time_limit: Duration::MAX,
        }
    }

    /// The supervisor of a run that began at `start`.
    pub fn for_run(limits: &Limits, start: Instant) -> Self {
        let held_before = memory::in_use().filter(|_| !limits.counts_whole_process);
        Self {
            held_before: held_before.unwrap_or(Bytes(0)),
            start,
            time_limit: limits.time,
            ..Self::new(limits.budget(start))
        }
    }

    /// Spends the budget now.
    pub fn end_search(&self) {
        self.is_ended.store(true, Ordering::Relaxed);
    }

    /// Which of the `limits` has spent the budget, if any has.
    pub fn why_spent(&self, limits: &Limits) -> Option<String> {
        self.budget.is_spent().then(|| match () {
            () if self.is_out_of_memory() => {
                format!("the memory limit of {} was reached; raise --memory-limit", limits.memory)
            }
            () if limits.stop.load(Ordering::Relaxed) => "the run was interrupted".to_owned(),
            () => format!(
                "the time limit of {} s was reached; raise --time-limit",
                limits.time.as_secs_f64()
            ),
        })
    }

    fn grace(&self) -> Duration {
        let is_late = self.start.elapsed() >= self.time_limit;
        let is_timed = is_late || self.is_ended.load(Ordering::Relaxed);
        if is_timed {
            MAX_GRACE.min(GRACE + self.start.elapsed().mul_f64(GRACE_SHARE))
        } else {
            MAX_GRACE
        }
    }

    pub fn memory_limit(&self) -> Bytes {
        self.budget.memory_limit()
    }

    /// Whether the process has grown past the memory limit, which spends the budget.
    pub fn is_out_of_memory(&self) -> bool {
        self.is_out_of_memory.load(Ordering::Relaxed)
    }

    /// Runs `work`, and calls `tick` now and then.
    pub fn run<R: Send + 'static>(
        &self,
        work: impl FnOnce() -> R + Send + 'static,
        mut tick: impl FnMut(),
    ) -> Ending<R> {
        let (sender, result) = mpsc::channel();
        // If no thread can be started, the sender is dropped as it is in a crash.
        let _ = thread::Builder::new().stack_size(STACK_SIZE).spawn(move || sender.send(work()));
        let mut spent_at = None;
        loop {
            let received = result.recv_timeout(POLL_INTERVAL);
            tick();
            match received {
                Ok(returned) => return Ending::Returned(returned),
                Err(RecvTimeoutError::Disconnected) => return Ending::Crashed,
                Err(RecvTimeoutError::Timeout) => {}
            }
            let grown = memory::in_use().map(|bytes| bytes.0.saturating_sub(self.held_before.0));
            if grown.is_some_and(|bytes| Bytes(bytes) > self.memory_limit()) {
                self.is_out_of_memory.store(true, Ordering::Relaxed);
            }
            if self.budget.is_spent()
                && spent_at.get_or_insert_with(Instant::now).elapsed() >= self.grace()
            {
                return Ending::LeftBehind;
            }
        }
    }

    /// What `search` establishes. If it breaks down, that is its best solution without any bound,
    /// together with the failure.
    ///
    /// # Errors
    /// If the method does not serve the instance, or does not fit in memory.
    pub fn search<S: Clone + Send + 'static>(
        &self,
        goal: Goal,
        search: impl FnOnce(&Budget, &Incumbent<S>) -> Result<(), SolveError> + Send + 'static,
        mut watch: impl FnMut(&Incumbent<S>),
    ) -> Result<(Outcome<S>, Option<Error>), Error> {
        let incumbent = Arc::new(Incumbent::new(goal));
        let shared = (self.budget.clone(), incumbent.clone());
        let ending = self.run(move || search(&shared.0, &shared.1), || watch(&incumbent));
        let cause = match ending {
            Ending::Returned(Err(SolveError::Unsupported(cause))) => {
                return Err(Error::Usage(cause));
            }
            Ending::Returned(Err(error @ SolveError::Memory { .. })) => {
                return Err(Error::Usage(format!(
                    "{error}; raise --memory-limit, or use --method auto"
                )));
            }
            Ending::Returned(Err(error)) => error.to_string(),
            Ending::Crashed => "the search crashed".to_owned(),
            Ending::Returned(Ok(())) | Ending::LeftBehind => match incumbent.outcome() {
                Ok(outcome) => return Ok((outcome, None)),
                Err(error) => error.to_string(),
            },
        };
        Ok((unproved(goal, incumbent.best())?, Some(Error::Bug(cause))))
    }
}

/// The outcome that claims nothing but a solution, if there is one.
pub fn unproved<S: Clone>(goal: Goal, best: Option<(S, f64)>) -> Result<Outcome<S>, Error> {
    let incumbent = Incumbent::new(goal);
    if let Some((solution, value)) = best {
        incumbent.offer(solution, value);
    }
    incumbent.outcome().map_err(Error::bug)
}

#[cfg(test)]
mod tests {
    use planopt_kernel::search::{Infeasibility, Status};

    use super::*;

    type Search = fn(&Budget, &Incumbent<char>) -> Result<(), SolveError>;

    fn prove(incumbent: &Incumbent<char>) {
        incumbent.offer('a', 7.0);
        incumbent.tighten(7.0);
    }

    #[test]
    fn a_search_that_breaks_down_keeps_its_solution_and_proves_nothing() {
        let searches: [(Search, &str); 3] = [
            (
                |_, incumbent| {
                    prove(incumbent);
                    Err(SolveError::Scip("no LP".into()))
                },
                "no LP",
            ),
            (
                |_, incumbent| {
                    prove(incumbent);
                    panic!("in a callback")
                },
                "crashed",
            ),
            (
                |_, incumbent| {
                    prove(incumbent);
                    incumbent.tighten(8.0);
                    Ok(())
                },
                "contradicts",
            ),
        ];
        for (search, message) in searches {
            let (outcome, failure) =
                Supervisor::new(Budget::default()).search(Goal::FEWEST, search, |_| ()).unwrap();
            assert_eq!(
                (outcome.status, outcome.solution, outcome.bound),
                (Status::Feasible, Some('a'), None)
            );
            assert!(failure.unwrap().to_string().contains(message));
        }
    }

    #[test]
    fn nor_does_it_prove_infeasibility() {
        let search: Search = |_, incumbent| {
            incumbent.refute(Infeasibility::new("because", vec![]));
            Err(SolveError::Scip("no LP".into()))
        };
        let (outcome, _) =
            Supervisor::new(Budget::default()).search(Goal::FEWEST, search, |_| ()).unwrap();
        assert_eq!(outcome.status, Status::Unknown);
    }

    #[test]
    fn work_that_ignores_its_budget_is_left_behind() {
        let (_never, blocked) = mpsc::channel::<()>();
        let supervisor = Supervisor::new(Budget::default().with_time_limit(Duration::ZERO));
        assert!(matches!(supervisor.run(move || blocked.recv(), || ()), Ending::LeftBehind));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_process_that_is_too_large_spends_the_budget() {
        let search: Search = |budget, incumbent| {
            incumbent.offer('a', 7.0);
            while !budget.is_spent() {
                thread::sleep(POLL_INTERVAL);
            }
            Ok(())
        };
        let supervisor = Supervisor::new(Budget::default().with_memory_limit(Bytes(1000)));
        let (_, failure) = supervisor.search(Goal::FEWEST, search, |_| ()).unwrap();
        assert!(supervisor.is_out_of_memory() && failure.is_none());
    }
}
