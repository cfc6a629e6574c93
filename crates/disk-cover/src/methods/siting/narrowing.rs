//! The relaxation and the local search take turns. A site goes when every cover with it is no better than the
//! best, and both start again on what is left, until that is small or shrinks no more.

use itertools::Itertools;
use parking_lot::Mutex;
use planopt_kernel::SolveError;
use planopt_kernel::search::Budget;

use super::core::Core;
use super::local::Local;
use super::relaxation::Relaxation;
use super::{Siting, program};
use crate::methods::task::Task;

/// The relaxation is solved once so many rounds in a row each close less than this share of the gap.
const MAX_STALLS: usize = 4;
const STALL: f64 = 0.005;

/// The search starts again on the sites that are left once those are at most the first share, or the second if it
/// has stalled.
const EARLY_SHRINKAGE: f64 = 0.4;
const SHRINKAGE: f64 = 0.85;

/// A turn of local search takes this many steps of arithmetic for each pair, within these limits.
const TURN_PER_PAIR: usize = 30;
const TURNS: [usize; 2] = [5000, 100_000_000];

/// The rounds that give a part its first bound.
const FIRST_ROUNDS: usize = 6;

/// Hears of so much work on the task.
pub type Listener<'a> = &'a mut dyn FnMut(usize);

/// Gives a part a good cover and a bound.
pub fn prepare(siting: Siting<'_>) -> Result<(), SolveError> {
    let mut relaxation = Relaxation::new(siting);
    let mut local = Local::new(siting, siting.task.budget.random());
    for _ in (0..FIRST_ROUNDS).take_while(|_| !siting.task.is_over()) {
        relaxation.advance();
        siting.tighten(relaxation.bound);
        local.take_turn(turn(siting), &relaxation.fractions);
    }
    Ok(())
}

/// Proves the optimum, as far as the budget allows.
pub fn solve(whole: Siting<'_>, listener: Listener<'_>) -> Result<(), SolveError> {
    let mut core = Core::new(whole, |_| true);
    while let Some(own) = &core {
        let siting = own.siting(whole);
        let fractions = Mutex::new(Vec::new());
        let help = |budget: &Budget| {
            let siting = Siting { task: Task { budget, ..siting.task }, ..siting };
            let mut local = None;
            while !siting.task.is_over() {
                let local = local.get_or_insert_with(|| Local::new(siting, budget.random()));
                let fractions = fractions.lock().clone();
                local.take_turn(turn(siting), &fractions);
            }
        };
        let left = whole.task.budget.with_helpers(help, |budget| {
            let siting = Siting { task: Task { budget, ..siting.task }, ..siting };
            let mut local = Local::new(siting, budget.random());
            match narrow(siting, &mut local, &fractions, listener) {
                None if !siting.task.is_over() => {
                    program::solve(siting, Some(&mut local), listener).map(|()| None)
                }
                left => Ok(left),
            }
        })?;
        let Some(is_left) = left else { return Ok(()) };
        core = Core::new(siting, |site| is_left[site]).map(Core::into_owned);
    }
    // No cover beats the best.
    whole.tighten(f64::INFINITY);
    Ok(())
}

fn turn(siting: Siting<'_>) -> usize {
    (TURN_PER_PAIR * siting.task.coverage.pairs()).clamp(TURNS[0], TURNS[1])
}

/// Returns which sites are left, as soon as they are few enough to start again. `None` if the search is over, or
/// is ready for the integer program. The relaxation's fractions go to `shared`.
fn narrow(
    siting: Siting<'_>,
    local: &mut Local<'_>,
    shared: &Mutex<Vec<f64>>,
    listener: Listener<'_>,
) -> Option<Vec<bool>> {
    let Task { coverage, incumbent, .. } = siting.task;
    let (pairs, turn) = (coverage.pairs(), turn(siting));
    // The larger the program, the less likely it is to end, and the longer local search goes on gaining.
    let patience = program::fits(siting).then(|| 50 * pairs + pairs * pairs / 200);
    let mut relaxation = Relaxation::new(siting);
    let mut stalls = 0;
    let mut fruitless = 0;
    while !siting.task.is_over() {
        let value = incumbent.value();
        if stalls < MAX_STALLS {
            let before = relaxation.bound;
            relaxation.advance();
            siting.tighten(relaxation.bound);
            shared.lock().clone_from(&relaxation.fractions);
            let gap = value.min(2.0 * relaxation.bound + 1.0) - relaxation.bound;
            stalls = if relaxation.bound - before <= STALL * gap { stalls + 1 } else { 0 };
        }
        local.take_turn(turn, &relaxation.fractions);
        listener(turn);
        fruitless = if incumbent.value() < value { 0 } else { fruitless + turn };

        let most = incumbent.value() - 1.0;
        let is_left = relaxation.bounds_with.iter().map(|&bound| bound <= most).collect_vec();
        let is_counted = |site: &usize| is_left[*site] || coverage.sites[*site].is_built;
        let share = (0..is_left.len()).filter(is_counted).count() as f64 / is_left.len() as f64;
        let is_stalled = stalls >= MAX_STALLS;
        if share <= if is_stalled { SHRINKAGE } else { EARLY_SHRINKAGE } && !siting.task.is_over() {
            return Some(is_left);
        }
        if is_stalled && patience.is_some_and(|patience| fruitless >= patience) {
            break;
        }
    }
    None
}
