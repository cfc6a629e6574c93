//! Weighted local search for a coloured cover with one disk fewer than the best.
//!
//! The chosen disks are always properly coloured. A step makes room by dropping the disk that is
//! missed least, and then covers a random bare point with the disk and colour that gain most,
//! evicting the disks in their way. Points that stay bare grow heavier, until they are served.

use itertools::Itertools;
use planopt_kernel::search::{Budget, Incumbent, Random};
use rand::seq::IndexedRandom;

use super::Cover;
use super::coverage::Coverage;
use crate::Choice;

/// A dropped disk stays out, and an added one stays in, for this many steps.
const TENURE: usize = 3;

pub struct LocalSearch<'a> {
    coverage: &'a Coverage,
    colors: usize,
    budget: &'a Budget,
    random: Random,
    chosen: Vec<usize>,
    color: Vec<Option<usize>>,
    /// For a chosen disk the weight that only it covers, for any other the bare weight in it.
    score: Vec<u64>,
    changed_at: Vec<usize>,
    step: usize,
    weight: Vec<u64>,
    /// For each point, how many chosen disks cover it, and the XOR of their numbers.
    depth: Vec<(u32, usize)>,
    bare: Vec<usize>,
    /// Where each bare point is in `bare`.
    slot: Vec<usize>,
}

impl<'a> LocalSearch<'a> {
    pub fn new(coverage: &'a Coverage, colors: usize, budget: &'a Budget) -> Self {
        let (points, disks) = (coverage.points.len(), coverage.disks.len());
        Self {
            coverage,
            colors,
            budget,
            random: budget.random(),
            chosen: Vec::new(),
            color: vec![None; disks],
            score: coverage.within.iter().map(|points| points.len() as u64).collect(),
            changed_at: vec![0; disks],
            step: TENURE,
            weight: vec![1; points],
            depth: vec![(0, 0); points],
            bare: (0..points).collect(),
            slot: (0..points).collect(),
        }
    }

    /// Takes up to `steps` more steps.
    pub fn run(&mut self, steps: usize, incumbent: &Incumbent<Cover>) {
        let mut best = incumbent.value();
        for step in 0..=steps {
            if self.bare.is_empty() && (self.chosen.len() as f64) < best {
                let choice = |&disk: &usize| {
                    Some(Choice { disk: self.coverage.disk_ids[disk], color: self.color[disk]? })
                };
                incumbent.offer(
                    self.chosen.iter().filter_map(choice).collect(),
                    self.chosen.len() as f64,
                );
            }
            if self.bare.is_empty() || step % 64 == 0 {
                if self.budget.is_spent() || incumbent.is_settled() {
                    return;
                }
                best = incumbent.value();
            }
            self.step += 1;
            if self.bare.is_empty() || self.chosen.len() as f64 + 1.0 >= best {
                self.drop_least_missed();
            }
            if (self.chosen.len() as f64 + 1.0) < best
                && let Some(&point) = self.bare.choose(&mut self.random)
            {
                self.cover(point);
            }
        }
    }

    fn is_recent(&self, disk: usize) -> bool {
        self.step - self.changed_at[disk] < TENURE
    }

    fn drop_least_missed(&mut self) {
        let rank = |&&disk: &&usize| {
            (self.is_recent(disk) && self.score[disk] > 0, self.score[disk], self.changed_at[disk])
        };
        if let Some(&disk) = self.chosen.iter().min_by_key(rank) {
            self.remove(disk);
        }
    }

    fn cover(&mut self, point: usize) {
        let Coverage { disks, over, points, .. } = self.coverage;
        // Any disk over the point lies within twice its radius of it.
        let reach = over[point].iter().map(|&disk| disks[disk].radius).max().unwrap_or(0);
        let around = [points[point].x, points[point].y, 2 * reach].into();
        let near =
            self.chosen.iter().copied().filter(|&other| disks[other].meets(around)).collect_vec();

        let mut best = None;
        let mut losses = vec![0; self.colors.min(self.chosen.len() + 1)];
        for &disk in &over[point] {
            let rank = |loss: u64| {
                (
                    !self.is_recent(disk),
                    self.score[disk] as i64 - loss as i64,
                    self.step - self.changed_at[disk],
                )
            };
            if best.is_some_and(|(best, _, _)| rank(0) <= best) {
                continue;
            }
            losses.fill(0);
            for &other in near.iter().filter(|&&other| disks[disk].meets(disks[other])) {
                if let Some(loss) = self.color[other].and_then(|color| losses.get_mut(color)) {
                    *loss += self.score[other] + 1;
                }
            }
            let choice =
                losses.iter().position_min().map(|color| (rank(losses[color]), disk, color));
            best = best.max(choice);
        }
        let Some((_, disk, color)) = best else { return };
        let evicted = near
            .into_iter()
            .filter(|&other| self.color[other] == Some(color) && disks[disk].meets(disks[other]));
        let evicted = evicted.collect_vec();
        let is_building = evicted.is_empty() && self.bare.len() > 4 * self.chosen.len();
        evicted.into_iter().for_each(|other| self.remove(other));
        self.add(disk, color);

        // While most points are bare for want of disks, their weights would tell nothing.
        for &point in self.bare.iter().filter(|_| !is_building) {
            self.weight[point] += 1;
            over[point].iter().for_each(|&disk| self.score[disk] += 1);
        }
    }

    fn add(&mut self, disk: usize, color: usize) {
        self.chosen.push(disk);
        (self.color[disk], self.changed_at[disk]) = (Some(color), self.step);
        for &point in &self.coverage.within[disk] {
            let (weight, (count, others)) = (self.weight[point], self.depth[point]);
            self.depth[point] = (count + 1, others ^ disk);
            if count == 1 {
                self.score[others] -= weight;
            } else if count == 0 {
                self.coverage.over[point].iter().for_each(|&other| self.score[other] -= weight);
                self.score[disk] += weight;
                self.bare.swap_remove(self.slot[point]);
                if let Some(&moved) = self.bare.get(self.slot[point]) {
                    self.slot[moved] = self.slot[point];
                }
            }
        }
    }

    fn remove(&mut self, disk: usize) {
        self.chosen.retain(|&other| other != disk);
        (self.color[disk], self.changed_at[disk]) = (None, self.step);
        for &point in &self.coverage.within[disk] {
            let (weight, (count, all)) = (self.weight[point], self.depth[point]);
            self.depth[point] = (count - 1, all ^ disk);
            if count == 2 {
                self.score[all ^ disk] += weight;
            } else if count == 1 {
                self.score[disk] -= weight;
                self.coverage.over[point].iter().for_each(|&other| self.score[other] += weight);
                self.slot[point] = self.bare.len();
                self.bare.push(point);
            }
        }
    }
}
