//! Solving the independent parts of an instance on all threads.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};
use std::{iter, thread};

use parking_lot::Mutex;

use super::{Budget, Incumbent};
use crate::SolveError;

/// The least time between two reports of the parts' progress to the whole.
const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// Solves an instance whose value follows, by `from_sum`, from the sum of its parts'.
///
/// `parts` holds the incumbent of each part, which may have a first solution and bound, and `size`
/// estimates a part's difficulty. `solve` is called for each part that is not settled. Meanwhile
/// `whole` receives the sum of the bounds and the solution and value that `assemble` makes of
/// the parts' best. A part without a solution ends the search, and `whole` is refuted with its reason.
///
/// Small parts go first, so that one hard part cannot keep them from their turn; a second thread
/// starts from the large end. A part that outweighs all others together goes last, with all threads.
///
/// # Errors
/// The first error of any part.
pub fn solve_parts<P: Clone + Send, S>(
    parts: &[Incumbent<P>],
    (whole, from_sum): (&Incumbent<S>, impl Fn(f64) -> f64),
    budget: &Budget,
    size: impl Fn(usize) -> usize,
    solve: impl Fn(usize, &Budget) -> Result<(), SolveError> + Sync,
    assemble: impl Fn(&[P]) -> (S, f64),
) -> Result<(), SolveError> {
    let reported = Cell::new(f64::NAN);
    let assembled = || {
        whole.tighten(from_sum(parts.iter().map(Incumbent::bound).sum()));
        let sum = parts.iter().map(Incumbent::value).sum::<f64>();
        let best = parts.iter().map(|part| Some(part.best()?.0));
        (reported.replace(sum) != sum)
            .then(|| best.collect::<Option<Vec<_>>>())
            .flatten()
            .map(|best| assemble(&best))
    };
    let report = || {
        if let Some((solution, value)) = assembled() {
            whole.offer(solution, value);
        }
    };
    report();

    let mut open: Vec<usize> = (0..parts.len()).filter(|&part| !parts[part].is_settled()).collect();
    open.sort_by_key(|&part| size(part));
    let total: usize = open.iter().map(|&part| size(part)).sum();
    let dominant = open.pop_if(|&mut largest| 2 * size(largest) > total);

    let abandon = Arc::new(AtomicBool::new(false));
    let budget = budget.clone().with_stop_flag(abandon.clone());
    let solve = |part: usize, threads: usize| {
        if budget.is_spent() {
            return Ok(());
        }
        let result = solve(part, &budget.clone().with_threads(threads));
        if result.is_err() || parts[part].is_refuted() {
            abandon.store(true, Ordering::Relaxed);
        }
        result
    };
    work_through(open.into(), budget.threads(), |part| solve(part, 1), report)?;
    work_through(dominant.into_iter().collect(), 1, |part| solve(part, budget.threads()), report)?;

    for part in parts {
        if let Some(infeasibility) = part.outcome()?.infeasibility {
            whole.refute(infeasibility);
            return Ok(());
        }
    }
    // Which earlier reports were made depends on the clock, so a tie must go to the last.
    reported.set(f64::NAN);
    if let Some((solution, value)) = assembled() {
        whole.prefer(solution, value);
    }
    Ok(())
}

/// Runs `work` on each item of the queue in worker threads, and `report` now and then in this one.
fn work_through(
    queue: VecDeque<usize>,
    threads: usize,
    work: impl Fn(usize) -> Result<(), SolveError> + Sync,
    report: impl Fn(),
) -> Result<(), SolveError> {
    let workers = threads.min(queue.len());
    let queue = Mutex::new(queue);
    let take = |worker: usize| {
        let mut queue = queue.lock();
        if worker == 1 { queue.pop_back() } else { queue.pop_front() }
    };
    let drain = &|worker| iter::from_fn(|| take(worker)).try_for_each(&work);
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for worker in 0..workers {
            let sender = sender.clone();
            scope.spawn(move || sender.send(drain(worker)));
        }
        drop(sender);
        let mut pause = REPORT_INTERVAL;
        loop {
            match results.recv_timeout(pause) {
                Ok(result) => result?,
                Err(mpsc::RecvTimeoutError::Disconnected) => return Ok(()),
                Err(mpsc::RecvTimeoutError::Timeout) => {
                    let start = Instant::now();
                    report();
                    pause = REPORT_INTERVAL.max(20 * start.elapsed());
                }
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::{Goal, Infeasibility, Outcome, Status};

    /// Solves four parts that start with the bound 0, under an offset of 100.
    fn run(solve: impl Fn(usize, &Incumbent<usize>) + Sync) -> Outcome<Vec<usize>> {
        let parts: Vec<_> = (0..4).map(|_| Incumbent::new(Goal::FEWEST)).collect();
        parts.iter().for_each(|part| part.tighten(0.0));
        let whole = Incumbent::new(Goal::FEWEST);
        let solve = |part: usize, _: &Budget| {
            solve(part, &parts[part]);
            Ok(())
        };
        let assemble = |best: &[usize]| (best.to_vec(), 100.0 + best.iter().sum::<usize>() as f64);
        let budget = Budget::default().with_threads(2);
        solve_parts(&parts, (&whole, |sum| 100.0 + sum), &budget, |part| part, solve, assemble)
            .unwrap();
        whole.outcome().unwrap()
    }

    #[test]
    fn sums_values_and_bounds() {
        let outcome = run(|part, incumbent| {
            incumbent.offer(part, part as f64);
            incumbent.tighten(part.min(2) as f64);
        });
        assert_eq!(outcome.status, Status::Feasible);
        assert_eq!(outcome.solution, Some(vec![0, 1, 2, 3]));
        assert_eq!((outcome.objective, outcome.bound), (Some(106.0), Some(105.0)));
    }

    #[test]
    fn one_infeasible_part_refutes_the_whole() {
        let reason = Infeasibility::new("part two", vec![7]);
        let outcome = run(|part, incumbent| match part {
            2 => incumbent.refute(reason.clone()),
            _ => drop(incumbent.offer(part, part as f64)),
        });
        assert_eq!((outcome.status, outcome.infeasibility), (Status::Infeasible, Some(reason)));
    }
}
