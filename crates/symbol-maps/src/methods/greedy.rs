//! The greedy stacking, which is optimal among stackings for Max-Min. Both symbol map papers credit
//! it to Cabello, Haverkort, van Kreveld and Speckmann.
//!
//! It puts at the bottom the disk that shows most from there, and repeats. Take any stacking, and
//! move that disk to the bottom: it shows no less than the disk that was there, and no other disk
//! loses. With k neighbours a disk, this version takes O(n·k·(k + log n)).
//!
//! The kernel's lengths are right to 2e-8 of themselves, whatever the radii, and so is the bound.

use std::collections::BinaryHeap;

use itertools::Itertools;
use planopt_kernel::search::{Budget, Incumbent};

use super::layering::Layering;
use super::map::Map;
use crate::{Drawing, Objective, Solution};

/// Offers the greedy stacking of the whole map, with the proof where it is optimal.
pub fn search(map: &Map<'_>, budget: &Budget, incumbent: &Incumbent<Solution>) {
    incumbent.enter_phase("greedy stacking");
    if let Some((order, _)) = stacking(map, &(0..map.disks.len()).collect_vec(), budget) {
        let value = map.offer(&Layering::stacked(&order), incumbent);
        if (map.options.objective, map.options.drawing) == (Objective::Min, Drawing::Stacking) {
            incumbent.tighten(value);
        }
    }
}

/// The order of these `disks` from the bottom, as if there were no others, and the least that any of
/// them shows. `None` if the budget runs out.
pub fn stacking(map: &Map<'_>, disks: &[usize], budget: &Budget) -> Option<(Vec<usize>, f64)> {
    let mut is_left = vec![false; map.disks.len()];
    disks.iter().for_each(|&disk| is_left[disk] = true);
    // Lengths are ordered as their bits are. They only grow, so a disk's latest entry comes first.
    let entry =
        |disk: usize, is_left: &[bool]| (map.shown(disk, |other| is_left[other]).to_bits(), disk);
    let mut queue: BinaryHeap<_> = disks.iter().map(|&disk| entry(disk, &is_left)).collect();
    let (mut order, mut least) = (Vec::with_capacity(disks.len()), f64::INFINITY);
    while let Some((shown, disk)) = queue.pop() {
        if !std::mem::take(&mut is_left[disk]) {
            continue;
        }
        if budget.is_spent() {
            return None;
        }
        order.push(disk);
        least = least.min(f64::from_bits(shown));
        queue.extend(
            map.neighbours[disk]
                .iter()
                .filter(|&&other| is_left[other])
                .map(|&other| entry(other, &is_left)),
        );
    }
    Some((order, least))
}
