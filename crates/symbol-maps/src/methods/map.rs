//! An instance with its arrangement: what every method starts from and reports to.

use std::f64::consts::TAU;

use itertools::Itertools;
use planopt_kernel::geometry::{CircleArrangement, Disk, Rim};
use planopt_kernel::graph::pairs;
use planopt_kernel::search::{Budget, Incumbent};

use super::layering::Layering;
use crate::{Drawing, Instance, Objective, Options, Solution};

/// The disks here are the instance's symbols, so no two are identical.
pub struct Map<'a> {
    instance: &'a Instance,
    pub options: &'a Options,
    pub disks: &'a [Disk],
    pub arrangement: CircleArrangement,
    /// For each disk, those that it overlaps, in ascending order.
    pub neighbours: Vec<Vec<usize>>,
    /// The length of a grid step.
    pub step: f64,
}

impl<'a> Map<'a> {
    /// Builds the arrangement, unless the budget runs out.
    pub fn new(instance: &'a Instance, options: &'a Options, budget: &Budget) -> Option<Self> {
        let disks = instance.symbols.shapes();
        let arrangement = CircleArrangement::new(disks, budget)?;
        let mut neighbours =
            arrangement.rims().iter().map(|rim| rim.crossing().collect_vec()).collect_vec();
        for (inner, rim) in arrangement.rims().iter().enumerate() {
            for &outer in rim.containing() {
                neighbours[inner].push(outer);
                neighbours[outer].push(inner);
            }
        }
        neighbours.iter_mut().for_each(|others| others.sort_unstable());
        Some(Self { instance, options, disks, arrangement, neighbours, step: instance.grid.step() })
    }

    /// The value if nothing were hidden.
    pub fn trivial_bound(instance: &Instance, objective: Objective) -> f64 {
        objective.combine(
            instance
                .symbols
                .shapes()
                .iter()
                .map(|disk| TAU * instance.grid.step() * disk.radius as f64),
        )
    }

    /// The stacking that mapping tools use.
    pub fn largest_first(&self) -> Layering {
        Layering::stacked(
            &(0..self.disks.len()).sorted_by_key(|&disk| -self.disks[disk].radius).collect_vec(),
        )
    }

    /// The outline of `disk` that lies in no disk for which `hides` holds.
    pub fn shown(&self, disk: usize, hides: impl Fn(usize) -> bool) -> f64 {
        self.step * self.arrangement.rims()[disk].length_outside(hides)
    }

    /// Offers a drawing, and returns its value.
    pub fn offer(&self, layering: &Layering, incumbent: &Incumbent<Solution>) -> f64 {
        let (solution, value) = self.measure(layering);
        incumbent.offer(solution, value);
        value
    }

    /// A drawing as a solution, and its value.
    pub fn measure(&self, layering: &Layering) -> (Solution, f64) {
        let all = || 0..self.disks.len();
        let lengths = Lengths {
            shown: all()
                .map(|disk| self.shown(disk, |other| layering.is_above(other, disk)))
                .collect(),
            base: all().map(|disk| self.shown(disk, |_| true)).sum(),
        };
        lengths.into_solution(self.instance, self.options, layering, pairs(&self.neighbours))
    }

    /// How long the lists of the disks over every arc are together, among the disks that are kept.
    pub fn arc_entries(&self, is_kept: impl Fn(usize) -> bool) -> usize {
        let rims = self.arrangement.rims().iter().enumerate().filter(|rim| is_kept(rim.0));
        let entries = |rim: &Rim| {
            let crossing = rim.crossing().filter(|&other| is_kept(other)).count();
            crossing
                * (crossing + 2 * rim.containing().iter().filter(|&&other| is_kept(other)).count())
        };
        rims.map(|rim| entries(rim.1)).sum()
    }
}

/// What each symbol shows in a drawing, and how much of that no disk covers.
pub struct Lengths {
    pub shown: Vec<f64>,
    pub base: f64,
}

impl Lengths {
    /// The solution and its value, given each overlapping pair once. Of identical disks, the first
    /// row lies on top.
    pub fn into_solution(
        self,
        instance: &Instance,
        options: &Options,
        layering: &Layering,
        pairs: impl Iterator<Item = (usize, usize)>,
    ) -> (Solution, f64) {
        let (symbols, all) = (&instance.symbols, 0..self.shown.len());
        let visible = vec![0.0; symbols.row_count()];
        let mut solution = Solution { visible, base: Some(self.base), ..Solution::default() };
        all.clone().for_each(|disk| solution.visible[symbols.rows(disk)[0]] = self.shown[disk]);
        let rows = |disk: usize| symbols.rows(disk).iter().copied();
        match options.drawing {
            Drawing::Stacking => {
                let order = layering.order(all.len());
                solution.order = order.into_iter().flat_map(|disk| rows(disk).rev()).collect();
            }
            Drawing::Physical => {
                let oriented =
                    pairs.map(|(a, b)| if layering.is_above(a, b) { (a, b) } else { (b, a) });
                let between = oriented.flat_map(|(upper, lower)| {
                    rows(upper).cartesian_product(rows(lower)).map(<[usize; 2]>::from)
                });
                let within = all.flat_map(|disk| rows(disk).array_combinations());
                solution.above = Some(between.chain(within).sorted_unstable().collect());
            }
        }
        (solution, options.objective.combine(self.shown))
    }
}
