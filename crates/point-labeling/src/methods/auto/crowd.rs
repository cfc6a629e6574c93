//! Better first fits for a map so crowded that listing its conflicts takes long, or cannot be done.

use std::cmp::Reverse;

use itertools::Itertools;

use crate::methods::board::Board;
use crate::methods::task::Task;

/// A map is a crowd if a label can come near so many others on average. Below that, annealing on the lists
/// of conflicts has better solutions nearly as soon.
const CROWD: usize = 50;

/// Tries the labels by their weight for each unit of area, and by where they end from left to right.
pub fn fit(task: &Task<'_>, board: &Board<'_>) {
    let count = board.items.len();
    if board.estimate(|point| board.near(point).count()) < CROWD * count {
        return;
    }
    let is_optional = |point: usize| !board.worth[point].is_required;
    let density = |point: usize| {
        let [width, height] = board.items[point].size.map(|side| side as f64);
        // Floats that are not negative are in the order of their bits.
        (board.worth[point].weight as f64 / width / height).to_bits()
    };
    let by_density =
        (0..count).sorted_by_cached_key(|&point| (is_optional(point), Reverse(density(point))));
    let by_end = (0..count).sorted_by_cached_key(|&point| {
        (is_optional(point), Reverse(board.worth[point].weight), board.items[point].reach().max.x)
    });
    for order in [by_density, by_end].into_iter().take_while(|_| !task.budget.is_spent()) {
        task.offer(board.solution(board.first_fit(order)));
    }
}
