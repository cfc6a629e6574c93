//! Leaves time for what follows the search.
//!
//! Checking and drawing a large solution can take many seconds. So that is done once beside the
//! search, on its first solution, and the search ends that much before the time limit.

use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

/// A search that ends sooner than this gets no rehearsal.
const DELAY: Duration = Duration::from_millis(150);

/// This much may follow the time limit.
const ALLOWANCE: Duration = Duration::from_millis(50);

pub struct Rehearsal<F> {
    deadline: Option<Instant>,
    since: Instant,
    /// `None` once it has begun.
    finish: Option<F>,
    duration: Arc<OnceLock<Duration>>,
}

impl<F> Rehearsal<F> {
    pub fn new(time_left: Duration, finish: F) -> Self {
        let since = Instant::now();
        Self {
            deadline: since.checked_add(time_left),
            since,
            finish: Some(finish),
            duration: Arc::default(),
        }
    }

    /// Begins when there is a solution for `first` to give. Returns whether the search must end now.
    pub fn is_due<S>(&mut self, first: impl FnOnce() -> Option<S>) -> bool
    where
        S: Send + 'static,
        F: FnOnce(S) + Send + 'static,
    {
        let Some(deadline) = self.deadline else { return false };
        if self.finish.is_none() {
            let needed = self.duration.get().copied().unwrap_or_else(|| self.since.elapsed());
            return Instant::now() + needed.saturating_sub(ALLOWANCE) >= deadline;
        }
        if self.since.elapsed() >= DELAY
            && Instant::now() < deadline
            && let Some(solution) = first()
            && let Some(finish) = self.finish.take()
        {
            let (since, duration) = (Instant::now(), self.duration.clone());
            self.since = since;
            let _ = thread::Builder::new().spawn(move || {
                finish(solution);
                duration.set(since.elapsed())
            });
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_due_when_the_time_left_is_what_finishing_takes() {
        let hours = |count: u64| Duration::from_secs(3600 * count);
        for (needed, is_due) in [(1, false), (3, true)] {
            let mut rehearsal = Rehearsal::new(hours(2), drop::<()>);
            rehearsal.duration.set(hours(needed)).unwrap();
            while rehearsal.finish.is_some() {
                assert!(!rehearsal.is_due(|| Some(())));
                thread::sleep(DELAY / 10);
            }
            assert_eq!(rehearsal.is_due(|| Some(())), is_due);
        }
    }
}
