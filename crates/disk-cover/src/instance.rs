//! The points to cover, and the candidate disks.

use std::collections::BTreeMap;

use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Decimal, Grid};
use planopt_kernel::geometry::{Disk, Point, RectangleIndex};

use crate::amounts::Amounts;

/// Points and closed disks: a point on a rim is covered, and two disks that touch conflict.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) points: Vec<Point>,
    pub(crate) disks: Vec<Disk>,
    /// The disks that every cover holds, each with its colour if that is fixed.
    pub(crate) built: BTreeMap<usize, Option<usize>>,
    pub(crate) weights: Amounts,
    /// Without costs, a cover's disks are counted.
    pub(crate) costs: Option<Amounts>,
    /// Whether no two disks conflict. Only a search sets this, on its own copy.
    pub(crate) is_colorless: bool,
    #[cfg_attr(
        not(feature = "files"),
        expect(dead_code, reason = "only pictures and tables need it")
    )]
    pub(crate) grid: Grid,
}

impl Instance {
    /// The instance with one point for each `[x, y]` and one disk for each `[x, y, r]`.
    ///
    /// # Errors
    /// If there is no point, a radius is not positive, or the numbers exceed the exact range. The
    /// error's row counts the disks first, and then the points.
    pub fn new(points: &[[Decimal; 2]], disks: &[[Decimal; 3]]) -> Result<Self, InstanceError> {
        if points.is_empty() {
            return Err(InstanceError::new("there are no points to cover"));
        }
        InstanceError::require_positive(disks.iter().map(|row| row[2]), "r", "radius")?;
        let rows: Vec<_> = disks
            .iter()
            .copied()
            .chain(points.iter().map(|&[x, y]| [x, y, Decimal::default()]))
            .collect();
        let (grid, rows) = Grid::snap(&rows, ["x", "y", "r"])?;
        let (disks, points) = rows.split_at(disks.len());
        Ok(Self {
            points: points.iter().map(|&[x, y, _]| Point::new(x, y)).collect(),
            disks: disks.iter().copied().map(Disk::from).collect(),
            built: BTreeMap::new(),
            weights: Amounts::ones(points.len()),
            costs: None,
            is_colorless: false,
            grid,
        })
    }

    /// Says that `disk` is already built: every cover holds it and counts it. With a `color`, it keeps
    /// that colour.
    ///
    /// # Errors
    /// If there is no such disk.
    pub fn build(&mut self, disk: usize, color: Option<u16>) -> Result<(), InstanceError> {
        if disk >= self.disks.len() {
            return Err(InstanceError::new(format!("there is no disk {disk}")));
        }
        self.built.insert(disk, color.map(usize::from));
        Ok(())
    }

    /// Gives each point a weight in place of 1. Weights count only under a
    /// [budget](crate::Options::budget).
    ///
    /// # Errors
    /// If there is not one for each point, one is negative, or their sum has more than 12 digits.
    pub fn set_weights(&mut self, weights: &[Decimal]) -> Result<(), InstanceError> {
        self.weights = Amounts::new(weights, self.points.len(), "weight")?;
        Ok(())
    }

    /// Gives each disk a cost. What the new disks cost then takes the place of the number of disks, in the
    /// objective and in a [budget](crate::Options::budget). A built disk costs nothing more.
    ///
    /// # Errors
    /// If there is not one for each disk, one is negative, or their sum has more than 12 digits.
    pub fn set_costs(&mut self, costs: &[Decimal]) -> Result<(), InstanceError> {
        self.costs = Some(Amounts::new(costs, self.disks.len(), "cost")?);
        Ok(())
    }

    /// The units that choosing a disk takes from a budget.
    pub(crate) fn outlay(&self, disk: usize) -> i64 {
        let price = self.costs.as_ref().map_or(1, |costs| costs.units[disk]);
        if self.built.contains_key(&disk) { 0 } else { price }
    }

    /// The units that a disk adds to the size of a cover. If disks are counted, the built ones are too.
    pub(crate) fn cost(&self, disk: usize) -> i64 {
        if self.costs.is_some() { self.outlay(disk) } else { 1 }
    }

    /// Such units in the user's terms.
    pub(crate) fn cost_of(&self, units: i64) -> Decimal {
        self.costs.as_ref().map_or(units.into(), |costs| costs.decimal(units))
    }

    /// The units of a budget.
    pub(crate) fn funds(&self, budget: Decimal) -> i64 {
        match &self.costs {
            Some(costs) => costs.within(budget),
            None => Amounts::ones(self.disks.len()).within(budget),
        }
    }

    /// The points that lie in no disk.
    pub(crate) fn uncovered(&self) -> Vec<usize> {
        self.short_of(1, &self.disks)
    }

    /// The points that lie in fewer than `times` of some `disks`.
    pub(crate) fn short_of(&self, times: usize, disks: &[Disk]) -> Vec<usize> {
        let depth = depth_among(disks);
        self.points.iter().positions(|&point| depth(point, times) < times).collect()
    }

    /// How many points there are.
    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    /// How many candidate disks there are.
    pub fn disk_count(&self) -> usize {
        self.disks.len()
    }
}

/// Counts the `disks` over a point, up to some number.
pub fn depth_among(disks: &[Disk]) -> impl Fn(Point, usize) -> usize {
    let index = RectangleIndex::new(disks.iter().map(|disk| disk.bounds()));
    move |point, most| {
        index.near(point.into()).filter(|&at| disks[at].contains(point)).take(most).count()
    }
}
