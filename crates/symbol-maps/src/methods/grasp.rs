//! A greedy randomised adaptive search for Max-Total. The papers only cite one; this is our design.
//!
//! Each round builds a stacking from the bottom, choosing at random among the disks that lose
//! nearly the least there, and then moves single disks to their best levels until none gains.

use itertools::Itertools;
use planopt_kernel::search::{Budget, Incumbent};
use rand::Rng;
use rand::seq::IteratorRandom;

use super::contest::Contest;
use super::layering::Layering;
use super::stack::Stack;

const ROUNDS: usize = 100;

/// A round takes disks whose loss is within a random share, at most this, of the range of losses.
const WIDEST_CHOICE: f64 = 0.3;

pub fn improve(contest: &Contest, budget: &Budget, incumbent: &Incumbent<Layering>) {
    let mut random = budget.random();
    let lengths = contest.arcs.iter().map(|arc| arc.length).collect_vec();
    for _ in (0..ROUNDS).take_while(|_| !budget.is_spent() && !incumbent.is_settled()) {
        let share = random.random_range(0.0..WIDEST_CHOICE);
        let order = contest.build_order(&lengths, |losses| {
            let (least, most) = losses.iter().copied().minmax().into_option()?;
            losses
                .iter()
                .positions(|&loss| loss <= least + share * (most - least))
                .choose(&mut random)
        });
        contest.offer(Stack::new(contest, order).anneal(0, &mut random, budget), incumbent);
    }
}
