//! The limits of a search: time, memory, interruption, threads and the seed.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use rand::SeedableRng;
use rayon::prelude::*;

use super::Bytes;
use crate::SolveError;

/// The generator behind every random choice. Its sequence is the same on all platforms.
pub type Random = rand_pcg::Pcg64Mcg;

/// What a search may spend. The default has no deadline, [`Self::DEFAULT_MEMORY`], all cores and
/// the seed 0.
///
/// With one thread, a search that ends before its deadline depends on the seed alone.
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    stop: Vec<Arc<AtomicBool>>,
    memory: Bytes,
    threads: usize,
    seed: u64,
}

impl Default for Budget {
    fn default() -> Self {
        let threads = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Self { deadline: None, stop: Vec::new(), memory: Self::DEFAULT_MEMORY, threads, seed: 0 }
    }
}

impl Budget {
    /// The memory limit unless another is set.
    pub const DEFAULT_MEMORY: Bytes = Bytes(4_000_000_000);

    /// Ends the search `limit` from now.
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(limit), ..self }
    }

    /// Ends the search when `flag` is set, by a signal handler for instance, or any earlier flag.
    pub fn with_stop_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.stop.push(flag);
        self
    }

    /// Builds no model that needs more than `memory`.
    pub fn with_memory_limit(self, memory: Bytes) -> Self {
        Self { memory, ..self }
    }

    /// Uses at most `threads` threads, and at least one.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: threads.max(1), ..self }
    }

    /// Derives every random choice from `seed`.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// How many threads may work at once.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The memory limit.
    pub fn memory_limit(&self) -> Bytes {
        self.memory
    }

    /// How many items fit in memory if each takes `bytes_each` at the peak of the search. The
    /// answer depends on the limit alone, so that runs can be repeated.
    pub fn capacity(&self, bytes_each: usize) -> usize {
        self.memory.0 / bytes_each.max(1)
    }

    /// Whether `count` items of `bytes_each` fit in memory.
    pub fn fits(&self, count: usize, bytes_each: usize) -> bool {
        count <= self.capacity(bytes_each)
    }

    /// [`Self::fits`] for a method that cannot do without `what`, such as "the arc model".
    ///
    /// # Errors
    /// [`SolveError::Memory`] if the items do not fit.
    pub fn require(&self, what: &str, count: usize, bytes_each: usize) -> Result<(), SolveError> {
        if self.fits(count, bytes_each) {
            return Ok(());
        }
        let needed = Some(Bytes(count.saturating_mul(bytes_each)));
        Err(SolveError::Memory { what: what.into(), needed, limit: self.memory })
    }

    /// The error for `what`, whose building was given up at the [`Self::capacity`].
    pub fn exceeded_by(&self, what: &str) -> SolveError {
        SolveError::Memory { what: what.into(), needed: None, limit: self.memory }
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// A new generator, started from the seed.
    pub fn random(&self) -> Random {
        self.random_of(0)
    }

    /// A new generator for one of several workers.
    pub fn random_of(&self, worker: u64) -> Random {
        Random::seed_from_u64(self.seed.wrapping_add(worker))
    }

    /// Whether the search must end now.
    pub fn is_spent(&self) -> bool {
        self.stop.iter().any(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// `work(0)` to `work(count − 1)`, computed on all threads, or `None` if the budget runs out.
    pub fn map<T: Send>(&self, count: usize, work: impl Fn(usize) -> T + Sync) -> Option<Vec<T>> {
        let checked = |index| (!self.is_spent()).then(|| work(index));
        let threads = self.threads.min(count);
        if threads > 1
            && let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(threads).build()
        {
            return pool.install(|| (0..count).into_par_iter().map(checked).collect());
        }
        (0..count).map(checked).collect()
    }

    /// Runs `main`, while each spare thread runs `helper` with a seed of its own. The helpers'
    /// budgets are spent when `main` returns.
    pub fn with_helpers<T>(
        &self,
        helper: impl Fn(&Self) + Sync,
        main: impl FnOnce(&Self) -> T,
    ) -> T {
        /// Stops the helpers even if `main` panics.
        struct StopOnDrop(Arc<AtomicBool>);
        impl Drop for StopOnDrop {
            fn drop(&mut self) {
                self.0.store(true, Ordering::Relaxed);
            }
        }

        let single = self.clone().with_threads(1);
        thread::scope(|scope| {
            let done = StopOnDrop(Arc::default());
            for number in 1..self.threads as u64 {
                let seed = self.seed.wrapping_add(number);
                let budget = single.clone().with_stop_flag(done.0.clone()).with_seed(seed);
                let helper = &helper;
                scope.spawn(move || helper(&budget));
            }
            main(&single)
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicU64;

    use super::*;

    #[test]
    fn is_spent_by_the_deadline_or_the_flag() {
        assert!(Budget::default().with_time_limit(Duration::ZERO).is_spent());
        assert!(!Budget::default().with_time_limit(Duration::MAX).is_spent());
        let flag = Arc::new(AtomicBool::new(false));
        let budget = Budget::default().with_threads(2).with_stop_flag(flag.clone());
        assert_eq!(budget.map(4, |i| i * i), Some(vec![0, 1, 4, 9]));
        flag.store(true, Ordering::Relaxed);
        assert_eq!(budget.map(4, |i| i * i), None);
    }

    #[test]
    fn says_what_fits_in_memory() {
        let budget = Budget::default().with_memory_limit(Bytes(2_000_000));
        assert!(budget.fits(20_000, 100) && !budget.fits(20_001, 100));
        assert!(!budget.fits(usize::MAX, usize::MAX));
        assert_eq!(budget.require("the model", 20_000, 100), Ok(()));
        assert_eq!(
            budget.require("the model", 35_000, 100).unwrap_err().to_string(),
            "the model needs about 3.5 MB, more than the memory limit of 2 MB"
        );
        assert_eq!(
            budget.exceeded_by("the model").to_string(),
            "the model needs more than the memory limit of 2 MB"
        );
    }

    #[test]
    fn helpers_get_their_own_seeds_and_end_with_the_main_search() {
        let seeds = AtomicU64::new(0);
        let helper = |budget: &Budget| {
            while !budget.is_spent() {
                thread::yield_now();
            }
            seeds.fetch_add(budget.seed(), Ordering::Relaxed);
        };
        assert_eq!(
            Budget::default().with_threads(3).with_seed(10).with_helpers(helper, Budget::seed),
            10
        );
        assert_eq!(seeds.into_inner(), 11 + 12);
    }
}
