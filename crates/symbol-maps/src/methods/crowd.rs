//! First stackings for a map so crowded that its arrangement takes long, or does not fit in memory.
//!
//! Each rim is built from the disks above it, measured and dropped. In a crowd, a few of those
//! disks mostly hide it all.

use itertools::Itertools;
use planopt_kernel::geometry::{Disk, Overlap, RectangleIndex, Rim};
use planopt_kernel::search::{Budget, Incumbent};

use super::layering::Layering;
use super::map::Lengths;
use crate::{Instance, Options, Solution};

/// A rim under more disks than this is first tried under every `STRIDE`th of them.
const FEW: usize = 32;
const STRIDE: usize = 6;

pub struct Crowd<'a> {
    instance: &'a Instance,
    disks: &'a [Disk],
    index: RectangleIndex,
}

impl<'a> Crowd<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let disks = instance.symbols.shapes();
        Self { instance, disks, index: RectangleIndex::new(disks.iter().map(|disk| disk.bounds())) }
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

    /// Offers the stacking with the largest disk at the bottom. If it is `thorough`, it also offers
    /// the one by falling reach from the middle, in which every disk shows its farthest point.
    pub fn offer_stackings(
        &self,
        thorough: bool,
        options: &Options,
        budget: &Budget,
        incumbent: &Incumbent<Solution>,
    ) {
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

        let Some(bare) = self.shown(|_, _| true, budget) else { return };
        for order in [by_size].into_iter().chain(thorough.then_some(by_reach)) {
            let layering = Layering::stacked(&order);
            let shown = self.shown(|other, disk| layering.is_above(other, disk), budget);
            let Some(shown) = shown.filter(|_| !incumbent.is_settled()) else { return };
            let overlap = |&(a, b): &(usize, usize)| {
                a < b && self.disks[a].overlap(self.disks[b]) != Overlap::Apart
            };
            let pairs = all().flat_map(|a| self.near(a).map(move |b| (a, b))).filter(overlap);
            let lengths = Lengths { shown, base: bare.iter().sum() };
            let (solution, value) = lengths.into_solution(self.instance, options, &layering, pairs);
            incumbent.offer(solution, value);
        }
    }

    fn near(&self, disk: usize) -> impl Iterator<Item = usize> {
        self.index.near(self.disks[disk].bounds()).filter(move |&other| other != disk)
    }

    /// What each disk shows outside those that hide it, unless the budget runs out.
    fn shown(
        &self,
        hides: impl Fn(usize, usize) -> bool + Sync,
        budget: &Budget,
    ) -> Option<Vec<f64>> {
        budget.map(self.disks.len(), |disk| {
            let uppers = self.near(disk).filter(|&other| hides(other, disk)).collect_vec();
            self.instance.grid.step() * self.shown_under(disk, &uppers)
        })
    }

    fn shown_under(&self, disk: usize, uppers: &[usize]) -> f64 {
        let sample = || uppers.iter().copied().step_by(STRIDE).collect_vec();
        if uppers.len() > FEW && self.shown_under(disk, &sample()) == 0.0 {
            return 0.0;
        }
        Rim::new(self.disks, disk, uppers.iter().copied()).length_outside(|_| true)
    }
}
