//! The limits of a search: time, interruption, threads and the seed.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use rand::SeedableRng;
use rayon::prelude::*;

/// The generator behind every random choice. Its sequence is the same on all platforms.
pub type Random = rand_pcg::Pcg64Mcg;

/// What a search may spend. The default has no deadline, all cores and the seed 0.
///
/// With one thread, a search that ends before its deadline depends on the seed alone.
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    stop: Vec<Arc<AtomicBool>>,
    threads: usize,
    seed: u64,
}

impl Default for Budget {
    fn default() -> Self {
        let threads = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Self { deadline: None, stop: Vec::new(), threads, seed: 0 }
    }
}

impl Budget {
    /// Ends the search `limit` from now.
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(limit), ..self }
    }

    /// Ends the search when `flag` is set, by a signal handler for instance, or any earlier flag.
    pub fn with_stop_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.stop.push(flag);
        self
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

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// A new generator, started from the seed.
    pub fn random(&self) -> Random {
        Random::seed_from_u64(self.seed)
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
