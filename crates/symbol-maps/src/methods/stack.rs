//! Annealing that takes one disk out of the stack and puts it back at any level.
//!
//! The value of every level is found in one pass over the arcs that the disk owns or threatens,
//! and the level is drawn by the Boltzmann weights of these values.

use planopt_kernel::search::{Budget, Random};
use rand::Rng;

use super::contest::Contest;
use super::layering::{Layering, levels};

/// The first and the last temperature, as shares of the contested length of an average disk.
const HOT: f64 = 0.05;
const COLD: f64 = 0.0005;

/// The temperature at which chance only breaks ties.
const FROZEN: f64 = 1e-12;

/// A move takes time for each level that it passes. In a stack taller than this, it is the shortest
/// that reaches its slot.
const TALL: usize = 20_000;

pub struct Stack<'a> {
    contest: &'a Contest,
    order: Vec<usize>,
    level: Vec<usize>,
    /// For each arc, how many of its rivals lie above its disk.
    hidden_by: Vec<u32>,
    /// For each disk, what the moving disk gains by passing over it. All zero between moves.
    passing: Vec<f64>,
    neighbours: Vec<Vec<usize>>,
}

impl<'a> Stack<'a> {
    pub fn new(contest: &'a Contest, order: Vec<usize>) -> Self {
        let mut stack = Self {
            contest,
            level: levels(&order),
            hidden_by: vec![0; contest.arcs.len()],
            passing: vec![0.0; order.len()],
            neighbours: contest.neighbours.clone(),
            order,
        };
        (0..stack.order.len()).for_each(|disk| stack.recount(disk));
        stack
    }

    /// Moves each disk `sweeps` times while the temperature falls, and then until nothing gains.
    pub fn anneal(mut self, sweeps: usize, random: &mut Random, budget: &Budget) -> Layering {
        let n = self.order.len();
        let unit = self.unit();
        let mut idle_sweeps = 0;
        for sweep in (0..).take_while(|_| !budget.is_spent()) {
            let temperature = if sweep < sweeps {
                HOT * (COLD / HOT).powf(sweep as f64 / sweeps as f64)
            } else {
                FROZEN
            };
            let disks = (0..n).take_while(|disk| disk % 1024 < 1023 || !budget.is_spent());
            let gain: f64 = disks.map(|disk| self.relocate(disk, unit * temperature, random)).sum();
            idle_sweeps = if sweep >= sweeps && gain < 1e-9 * unit { idle_sweeps + 1 } else { 0 };
            // A move without gain can still clear the way for the next.
            if idle_sweeps == 3 {
                break;
            }
        }
        Layering::Levels(self.level)
    }

    /// Moves each disk to its best level, `sweeps` times.
    pub fn sift(mut self, sweeps: usize, random: &mut Random, budget: &Budget) -> Layering {
        let temperature = FROZEN * self.unit();
        let count = self.order.len();
        for disk in (0..count).cycle().take(sweeps * count).take_while(|_| !budget.is_spent()) {
            self.relocate(disk, temperature, random);
        }
        Layering::Levels(self.level)
    }

    /// The contested length of an average disk.
    fn unit(&self) -> f64 {
        self.contest.arcs.iter().map(|arc| arc.length).sum::<f64>() / self.order.len() as f64
    }

    /// Moves `disk`, and returns the gain.
    fn relocate(&mut self, disk: usize, temperature: f64, random: &mut Random) -> f64 {
        let (contest, old) = (self.contest, self.level[disk]);
        for arc in contest.arcs_of(disk).iter().map(|&arc| &contest.arcs[arc]) {
            let highest = arc.rivals.iter().map(|&rival| self.level[rival]).fold(0, usize::max);
            self.passing[self.order[highest]] += arc.length;
        }
        for &index in contest.arcs_under(disk) {
            let arc = &contest.arcs[index];
            if self.hidden_by[index] <= 1
                && self.hidden_by[index] == u32::from(old > self.level[arc.disk])
            {
                self.passing[arc.disk] -= arc.length;
            }
        }

        // Slot k lies above the k lowest neighbours. Adding Gumbel noise and taking the best is the
        // same as drawing by Boltzmann weights.
        let neighbours = &mut self.neighbours[disk];
        neighbours.sort_unstable_by_key(|&other| self.level[other]);
        let mut values = vec![0.0];
        for &other in &*neighbours {
            values.push(values[values.len() - 1] + std::mem::take(&mut self.passing[other]));
        }
        let hopeless = values.iter().copied().fold(f64::MIN, f64::max) - 12.0 * temperature;
        let noisy = values.iter().enumerate().filter(|slot| *slot.1 >= hopeless);
        let noisy = noisy
            .map(|(slot, value)| (slot, value - temperature * (-random.random::<f64>().ln()).ln()));
        let slot = noisy.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0);
        let old_slot = neighbours.partition_point(|&other| self.level[other] < old);

        let without = |other: usize| self.level[other] - usize::from(self.level[other] > old);
        let lowest = slot.checked_sub(1).map_or(0, |below| without(neighbours[below]) + 1);
        let highest = neighbours.get(slot).map_or(self.order.len() - 1, |&above| without(above));
        let is_tall = self.order.len() > TALL;
        let new = if is_tall {
            old.clamp(lowest, highest)
        } else {
            random.random_range(lowest..=highest)
        };
        self.move_to(disk, new, slot != old_slot);
        values[slot] - values[old_slot]
    }

    fn move_to(&mut self, disk: usize, new: usize, passes_neighbours: bool) {
        let old = self.level[disk];
        let range = old.min(new)..=old.max(new);
        if new > old {
            self.order[range.clone()].rotate_left(1)
        } else {
            self.order[range.clone()].rotate_right(1)
        }
        range.clone().for_each(|position| self.level[self.order[position]] = position);
        if passes_neighbours {
            for &index in self.contest.arcs_under(disk) {
                if range.contains(&self.level[self.contest.arcs[index].disk]) {
                    let count = &mut self.hidden_by[index];
                    *count = if new > old { *count + 1 } else { *count - 1 };
                }
            }
            self.recount(disk);
        }
    }

    fn recount(&mut self, disk: usize) {
        for &arc in self.contest.arcs_of(disk) {
            let rivals = self.contest.arcs[arc].rivals.iter();
            self.hidden_by[arc] =
                rivals.filter(|&&rival| self.level[rival] > self.level[disk]).count() as u32;
        }
    }
}
