//! What a run may spend.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use planopt_kernel::search::{Budget, Bytes};

use crate::memory;

/// The limits of a whole run. Start from the default, and set the fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Wall time for reading, searching, checking and writing: 60 s by default.
    pub time: Duration,
    /// When that time began, if not with the run.
    pub start: Option<Instant>,
    /// By default 4 GB, or less on a small machine.
    pub memory: Bytes,
    /// Whether the memory that the process holds before the run counts too. By default it does not.
    pub counts_whole_process: bool,
    /// By default one for each core.
    pub threads: Option<NonZeroUsize>,
    /// The seed of all random choices.
    pub seed: u64,
    /// Setting this ends the search, and the run goes on with its best solution.
    pub stop: Arc<AtomicBool>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            time: Duration::from_secs(60),
            start: None,
            memory: memory::default_limit(),
            counts_whole_process: false,
            threads: None,
            seed: 0,
            stop: Arc::default(),
        }
    }
}

impl Limits {
    /// The budget of a run that began at `start`.
    pub(crate) fn budget(&self, start: Instant) -> Budget {
        let budget = Budget::default()
            .with_time_limit(self.time.saturating_sub(start.elapsed()))
            .with_memory_limit(self.memory)
            .with_stop_flag(self.stop.clone())
            .with_seed(self.seed);
        match self.threads {
            Some(threads) => budget.with_threads(threads.get()),
            None => budget,
        }
    }
}
