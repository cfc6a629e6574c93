//! First stackings for a map whose arrangement takes long, or does not fit in memory.
//!
//! They are measured with the checker's ruler, which need not sort an outline's crossings exactly. Where many
//! circles pass through one point, that sorting is a hundred times as slow as elsewhere.

use itertools::Itertools;
use planopt_kernel::geometry::{Disk, Overlap};
use planopt_kernel::search::{Budget, Incumbent};

use super::layering::Layering;
use super::map::Lengths;
use crate::verify::Ruler;
use crate::{Instance, Method, Objective, Options, Solution};

pub struct Crowd<'a> {
    instance: &'a Instance,
    disks: &'a [Disk],
    options: &'a Options,
    ruler: Ruler<'a>,
}

impl<'a> Crowd<'a> {
    pub fn new(instance: &'a Instance, options: &'a Options) -> Self {
        let disks = instance.symbols.shapes();
        Self { instance, disks, options, ruler: Ruler::new(instance, options.objective) }
    }

    /// At least as many as there are overlapping pairs: of symbols, and of rows. `None` if the budget
    /// runs out.
    pub fn pair_counts(&self, budget: &Budget) -> Option<[usize; 2]> {
        let rows = |disk: usize| self.instance.symbols.rows(disk).len();
        let counts = budget.map(self.disks.len(), |disk| {
            let near = self.near(disk).map(rows);
            let [symbols, others] = near.fold([0, 0], |[count, sum], rows| [count + 1, sum + rows]);
            [symbols, rows(disk) * (others + rows(disk) - 1)]
        })?;
        Some([0, 1].map(|kind| counts.iter().map(|count| count[kind]).sum::<usize>() / 2))
    }

    /// Offers the stacking with the largest disk at the bottom. For `auto`, it also offers the one by falling reach
    /// from the middle, in which every disk shows its farthest point. `greedy` has a stacking of its own.
    pub fn offer_stackings(&self, budget: &Budget, incumbent: &Incumbent<Solution>) {
        let all = || 0..self.disks.len();
        let center = |disk: usize| self.disks[disk].center.offset_from(self.disks[0].center);
        let middle = [0, 1]
            .map(|axis| all().map(|disk| center(disk)[axis]).sum::<f64>() / all().len() as f64);
        let reach = |disk: usize| {
            let [x, y] = center(disk);
            self.disks[disk].radius as f64 + (x - middle[0]).hypot(y - middle[1])
        };
        let by_size = all().sorted_by_key(|&disk| -self.disks[disk].radius).collect_vec();
        let by_reach = all().sorted_by(|&a, &b| reach(b).total_cmp(&reach(a))).collect_vec();

        let orders = match (self.options.method, self.options.objective) {
            (Method::Greedy, _) => return,
            (Method::Auto, Objective::Total) => vec![by_size, by_reach],
            // Largest-first leaves slivers, which are slow to measure.
            (Method::Auto, Objective::Min) => vec![by_reach, by_size],
            _ => vec![by_size],
        };

        let Some(bare) = budget.map(self.disks.len(), |disk| self.ruler.bare(disk)) else { return };
        for order in orders {
            let layering = Layering::stacked(&order);
            let shown = budget.map(self.disks.len(), |disk| {
                self.ruler.shown(disk, |other| other != disk && layering.is_above(other, disk))
            });
            let Some(shown) = shown.filter(|_| !incumbent.is_settled()) else { return };
            let overlap = |&(a, b): &(usize, usize)| {
                a < b && self.disks[a].overlap(self.disks[b]) != Overlap::Apart
            };
            let pairs = all().flat_map(|a| self.near(a).map(move |b| (a, b))).filter(overlap);
            let lengths = Lengths { shown, base: bare.iter().sum() };
            let (solution, value) =
                lengths.into_solution(self.instance, self.options, &layering, pairs);
            incumbent.offer(solution, value);
        }
    }

    fn near(&self, disk: usize) -> impl Iterator<Item = usize> {
        self.ruler.near(disk).filter(move |&other| other != disk)
    }
}
