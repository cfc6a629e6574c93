//! An instance with its arrangement: what every method starts from and reports to.

use std::f64::consts::TAU;

use itertools::Itertools;
use planopt_kernel::geometry::{CircleArrangement, Disk};
use planopt_kernel::search::{Budget, Incumbent};

use super::layering::{Layering, pairs};
use crate::{Drawing, Instance, Objective, Options, Solution};

/// A map of at most this many symbols gets its first solution even if the time is already up.
const SMALL: usize = 1000;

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
        let unlimited = Budget::default().with_threads(budget.threads());
        let arrangement =
            CircleArrangement::new(disks, if disks.len() <= SMALL { &unlimited } else { budget })?;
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

    /// A drawing as a solution, and its value. Of identical disks, the first row lies on top.
    pub fn measure(&self, layering: &Layering) -> (Solution, f64) {
        let (symbols, all) = (&self.instance.symbols, 0..self.disks.len());
        let shown = all
            .clone()
            .map(|disk| self.shown(disk, |other| layering.is_above(other, disk)))
            .collect_vec();
        let mut solution = Solution {
            visible: vec![0.0; symbols.row_count()],
            base: Some(all.clone().map(|disk| self.shown(disk, |_| true)).sum()),
            ..Solution::default()
        };
        all.clone().for_each(|disk| solution.visible[symbols.rows(disk)[0]] = shown[disk]);
        let rows = |disk: usize| symbols.rows(disk).iter().copied();
        match self.options.drawing {
            Drawing::Stacking => {
                solution.order = layering
                    .order(all.len())
                    .into_iter()
                    .flat_map(|disk| rows(disk).rev())
                    .collect()
            }
            Drawing::Physical => {
                let oriented = pairs(&self.neighbours)
                    .map(|(a, b)| if layering.is_above(a, b) { (a, b) } else { (b, a) });
                let between = oriented.flat_map(|(upper, lower)| {
                    rows(upper).cartesian_product(rows(lower)).map(<[usize; 2]>::from)
                });
                solution.above = Some(
                    between
                        .chain(all.flat_map(|disk| rows(disk).array_combinations()))
                        .sorted_unstable()
                        .collect(),
                );
            }
        }
        (solution, self.options.objective.combine(shown))
    }
}
