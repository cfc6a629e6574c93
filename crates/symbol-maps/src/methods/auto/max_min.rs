//! The greedy stacking, which is optimal for Max-Min. Both symbol map papers credit it to Cabello,
//! Haverkort, van Kreveld and Speckmann.
//!
//! It puts at the bottom the disk that shows most from there, and repeats. Take any stacking, and
//! move that disk to the bottom: it shows no less than the disk that was there, and no other disk
//! loses. With k neighbours a disk, this version takes O(n·k·(k + log n)).

use std::collections::BinaryHeap;

use planopt_kernel::geometry::CircleArrangement;
use planopt_kernel::search::Budget;

/// The disks from the bottom to the top, unless the budget runs out.
pub fn greedy_stacking(arrangement: &CircleArrangement, budget: &Budget) -> Option<Vec<usize>> {
    let rims = arrangement.rims();
    let mut covers = vec![Vec::new(); rims.len()];
    for (disk, rim) in rims.iter().enumerate() {
        rim.crossing()
            .chain(rim.containing().iter().copied())
            .for_each(|other| covers[other].push(disk));
    }
    let mut is_placed = vec![false; rims.len()];
    // Lengths are ordered as their bits are. They only grow, so a disk's latest entry comes first.
    let entry = |disk: usize, is_placed: &[bool]| {
        (rims[disk].length_outside(|other| !is_placed[other]).to_bits(), disk)
    };
    let mut queue: BinaryHeap<_> = (0..rims.len()).map(|disk| entry(disk, &is_placed)).collect();
    let mut order = Vec::with_capacity(rims.len());
    while let Some((_, disk)) = queue.pop() {
        if std::mem::replace(&mut is_placed[disk], true) {
            continue;
        }
        if budget.is_spent() {
            return None;
        }
        order.push(disk);
        queue.extend(
            covers[disk]
                .iter()
                .filter(|&&other| !is_placed[other])
                .map(|&other| entry(other, &is_placed)),
        );
    }
    Some(order)
}
