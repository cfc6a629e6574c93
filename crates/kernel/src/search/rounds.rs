//! A limit on a search that does not depend on the clock, so that runs can be repeated.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::Budget;

/// Ends a search after so many rounds, such as linear programs. The search counts them itself.
///
/// ```
/// use planopt_kernel::search::{Budget, Rounds};
///
/// let rounds = Rounds::new(2);
/// let budget = rounds.limit(&Budget::default());
/// rounds.count();
/// assert!(!budget.is_spent());
/// rounds.count();
/// assert!(budget.is_spent());
/// ```
pub struct Rounds {
    most: usize,
    counted: AtomicUsize,
    is_over: Arc<AtomicBool>,
}

impl Rounds {
    /// Allows `most` rounds.
    pub fn new(most: usize) -> Self {
        Self { most, counted: AtomicUsize::new(0), is_over: Arc::default() }
    }

    /// `budget`, but also spent when the rounds are over.
    pub fn limit(&self, budget: &Budget) -> Budget {
        budget.clone().with_stop_flag(self.is_over.clone())
    }

    /// Counts one round.
    pub fn count(&self) {
        if self.counted.fetch_add(1, Ordering::Relaxed) + 1 >= self.most {
            self.end();
        }
    }

    /// Gives up the rounds that are left.
    pub fn end(&self) {
        self.is_over.store(true, Ordering::Relaxed);
    }
}
