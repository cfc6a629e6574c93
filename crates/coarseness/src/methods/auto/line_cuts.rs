//! Partitions by straight cuts.
//!
//! To reach a target, cut off a small piece that reaches it, and go on with the rest until that
//! reaches it too. Each piece lies beyond a line from all later ones, so the hulls are disjoint.

use itertools::Itertools;
use planopt_kernel::search::{Budget, Incumbent, Random};
use rand::Rng;

use crate::Solution;
use crate::methods::places::Places;

/// The largest component of a direction. Two such multiples of coordinates can still be added.
const STEEPEST: i128 = 60;

/// The directions that one attempt cuts along.
const DIRECTIONS: usize = 6;

/// One attempt to beat the incumbent, along new random directions.
pub fn attempt(
    places: &Places,
    random: &mut Random,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) {
    let orders = (0..DIRECTIONS).map(|_| random_order(places, random)).collect_vec();
    let mut stride = places.lightest();
    while stride >= places.lightest() && !budget.is_spent() {
        stride = match peel(
            places.weights(),
            orders.clone(),
            places.weight(incumbent.value()) + stride,
            random,
            budget,
        ) {
            Some(groups) => {
                let (solution, value) = places.solution(&groups);
                incumbent.offer(solution, value);
                2 * stride
            }
            None => stride / 2,
        };
    }
}

/// The places along a random direction. Ties go by position, which tilts the line a little, so a
/// line separates every prefix from the rest.
fn random_order(places: &Places, random: &mut Random) -> Vec<usize> {
    let [across, up] = [(); 2].map(|()| random.random_range(-STEEPEST..=STEEPEST));
    let key = |&place: &usize| {
        (across * places.points()[place].x + up * places.points()[place].y, places.points()[place])
    };
    (0..places.points().len()).sorted_by_cached_key(key).collect()
}

fn peel(
    weights: &[i64],
    mut orders: Vec<Vec<usize>>,
    target: i64,
    random: &mut Random,
    budget: &Budget,
) -> Option<Vec<Vec<usize>>> {
    let mut groups = Vec::new();
    let mut is_taken = vec![false; weights.len()];
    let mut rest: i64 = weights.iter().sum();
    while rest.abs() < target {
        if budget.is_spent() {
            return None;
        }
        // Each cut is ranked by whether it finishes the partition, and then by its size, blurred.
        let mut cuts = Vec::new();
        for (order, is_reversed) in orders.iter().cartesian_product([false, true]) {
            let place = move |i: usize| order[if is_reversed { order.len() - 1 - i } else { i }];
            let sums = (0..order.len()).scan(0, |sum, i| {
                *sum += weights[place(i)];
                Some((i + 1, *sum))
            });
            let reaching = sums.filter(|(_, sum)| sum.abs() >= target);
            if let Some((goes_on, size)) =
                reaching.map(|(size, sum)| ((rest - sum).abs() < target, size)).min()
            {
                cuts.push(((goes_on, size * random.random_range(10..20)), (0..size).map(place)));
            }
        }
        let group = cuts.into_iter().min_by_key(|cut| cut.0)?.1.collect_vec();
        for &place in &group {
            is_taken[place] = true;
            rest -= weights[place];
        }
        orders.iter_mut().for_each(|order| order.retain(|&place| !is_taken[place]));
        groups.push(group);
    }
    groups.push(orders.swap_remove(0));
    Some(groups)
}
