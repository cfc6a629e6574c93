//! Which disks cover which points, and the reductions on that.

use itertools::Itertools;
use planopt_kernel::geometry::{Disk, Point, RectangleIndex};
use planopt_kernel::graph::connected_components;
use planopt_kernel::search::Budget;

use crate::Instance;

/// No more pairs of a disk and a point in it are listed than this, which takes about 4 GB.
const MAX_PAIRS: usize = 150_000_000;

/// Some of an instance's points and disks, with numbers of their own. Each disk covers a point.
#[derive(Clone)]
pub struct Coverage {
    pub points: Vec<Point>,
    pub disks: Vec<Disk>,
    /// The instance's number for each point.
    pub point_ids: Vec<usize>,
    /// The instance's number for each disk.
    pub disk_ids: Vec<usize>,
    /// For each point, the disks over it, in ascending order.
    pub over: Vec<Vec<usize>>,
    /// For each disk, the points in it, in ascending order.
    pub within: Vec<Vec<usize>>,
}

impl Coverage {
    /// All points and the disks that cover any, unless the pairs are too many or the budget runs out.
    /// Of identical disks only the first is kept, since a second covers nothing new.
    pub fn new(instance: &Instance, budget: &Budget) -> Option<Self> {
        let Instance { points, disks } = instance;
        let index = RectangleIndex::new(points.iter().map(|&point| point.into()));
        let (mut disk_ids, mut within, mut pairs) = (Vec::new(), Vec::new(), 0);
        for batch in (0..disks.len()).unique_by(|&id| disks[id]).collect_vec().chunks(2048) {
            let inside = |disk: Disk| {
                index
                    .near(disk.bounds())
                    .filter(|&p| disk.contains(points[p]))
                    .sorted_unstable()
                    .collect_vec()
            };
            let lists = budget.map(batch.len(), |i| inside(disks[batch[i]]))?;
            pairs += lists.iter().map(Vec::len).sum::<usize>();
            if pairs > MAX_PAIRS {
                return None;
            }
            for (&id, list) in batch.iter().zip(lists).filter(|(_, list)| !list.is_empty()) {
                disk_ids.push(id);
                within.push(list);
            }
        }
        Some(Self {
            points: points.clone(),
            disks: disk_ids.iter().map(|&id| disks[id]).collect(),
            point_ids: (0..points.len()).collect(),
            disk_ids,
            over: transposed(&within, points.len()),
            within,
        })
    }

    /// The instance's numbers of the points that no disk covers.
    pub fn uncovered(&self) -> Vec<usize> {
        self.over.iter().positions(Vec::is_empty).map(|point| self.point_ids[point]).collect()
    }

    /// Drops each point that lies in all the disks over another. Whatever covers the other covers it.
    pub fn without_dominated_points(&self, budget: &Budget) -> Self {
        let is_in = |point: usize, disk: usize| self.disks[disk].contains(self.points[point]);
        let mut is_kept = vec![true; self.points.len()];
        for point in (0..self.points.len()).sorted_by_key(|&point| self.over[point].len()) {
            if is_kept[point] && !budget.is_spent() {
                let dominated = sharing_all(
                    &self.over[point],
                    &self.within,
                    |other| other != point && is_kept[other],
                    is_in,
                );
                dominated.into_iter().for_each(|other| is_kept[other] = false);
            }
        }
        self.restricted(&is_kept.iter().positions(|&is| is).collect_vec(), |_| true)
    }

    /// Drops each disk whose points all lie in another, and then dominated points, again and again.
    /// That keeps the size of the least cover, but not of the least coloured one: the larger disk
    /// may have more conflicts.
    pub fn without_dominated_disks(&self, budget: &Budget) -> Self {
        let mut reduced = self.clone();
        loop {
            let holds =
                |disk: usize, point: usize| reduced.disks[disk].contains(reduced.points[point]);
            let mut is_kept = vec![true; reduced.disks.len()];
            for disk in (0..is_kept.len()).take_while(|_| !budget.is_spent()) {
                is_kept[disk] = sharing_all(
                    &reduced.within[disk],
                    &reduced.over,
                    |other| other != disk && is_kept[other],
                    holds,
                )
                .is_empty();
            }
            if !is_kept.contains(&false) {
                return reduced;
            }
            let points = (0..reduced.points.len()).collect_vec();
            reduced =
                reduced.restricted(&points, |disk| is_kept[disk]).without_dominated_points(budget);
        }
    }

    /// The parts whose disks meet no disk of another part.
    pub fn components(&self) -> Vec<Self> {
        let sharing = || self.over.iter().flat_map(|disks| disks.iter().copied().tuple_windows());
        let mut groups = connected_components(self.disks.len(), sharing());
        if groups.len() > 1 {
            let index = &RectangleIndex::new(self.disks.iter().map(|disk| disk.bounds()));
            let meeting = self.disks.iter().enumerate().flat_map(|(a, disk)| {
                index
                    .near(disk.bounds())
                    .filter(move |&b| a < b && disk.meets(self.disks[b]))
                    .map(move |b| (a, b))
            });
            groups = connected_components(self.disks.len(), meeting);
        }
        let points = |disks: &Vec<usize>| {
            disks
                .iter()
                .flat_map(|&disk| &self.within[disk])
                .copied()
                .unique()
                .sorted_unstable()
                .collect_vec()
        };
        groups.iter().map(|disks| self.restricted(&points(disks), |_| true)).collect()
    }

    /// A number of points of which no two lie in one disk, so that each needs its own.
    pub fn packing_bound(&self) -> usize {
        let mut is_taken = vec![false; self.disks.len()];
        let mut take = |disks: &&Vec<usize>| {
            let is_apart = disks.iter().all(|&disk| !is_taken[disk]);
            disks.iter().for_each(|&disk| is_taken[disk] |= is_apart);
            is_apart
        };
        self.over.iter().sorted_by_key(|disks| disks.len()).filter(&mut take).count()
    }

    /// The given points, and those of their disks that `keeps` accepts.
    fn restricted(&self, points: &[usize], keeps: impl Fn(usize) -> bool) -> Self {
        let over = |&point: &usize| self.over[point].iter().copied().filter(|&disk| keeps(disk));
        let mut local: rustc_hash::FxHashMap<usize, usize> =
            points.iter().flat_map(over).map(|disk| (disk, 0)).collect();
        let disks = local.keys().copied().sorted_unstable().collect_vec();
        local.extend(disks.iter().copied().zip(0..));
        let over =
            points.iter().map(|point| over(point).map(|disk| local[&disk]).collect()).collect_vec();
        Self {
            points: points.iter().map(|&point| self.points[point]).collect(),
            disks: disks.iter().map(|&disk| self.disks[disk]).collect(),
            point_ids: points.iter().map(|&point| self.point_ids[point]).collect(),
            disk_ids: disks.iter().map(|&disk| self.disk_ids[disk]).collect(),
            within: transposed(&over, disks.len()),
            over,
        }
    }
}

/// The eligible items that are related to every one of `keys`, given each key's items in `lists`.
fn sharing_all(
    keys: &[usize],
    lists: &[Vec<usize>],
    is_eligible: impl Fn(usize) -> bool,
    are_related: impl Fn(usize, usize) -> bool,
) -> Vec<usize> {
    let shortest = keys.iter().map(|&key| &lists[key]).min_by_key(|list| list.len());
    let mut items =
        shortest.into_iter().flatten().copied().filter(|&item| is_eligible(item)).collect_vec();
    for &key in keys {
        if items.is_empty() {
            break;
        }
        items.retain(|&item| are_related(item, key));
    }
    items
}

fn transposed(lists: &[Vec<usize>], count: usize) -> Vec<Vec<usize>> {
    let mut transposed = vec![Vec::new(); count];
    for (index, list) in lists.iter().enumerate() {
        list.iter().for_each(|&member| transposed[member].push(index));
    }
    transposed
}
