//! A disk as the methods see it.

use itertools::Itertools;
use planopt_kernel::geometry::{Disk, RectangleIndex};

use crate::{Choice, Instance};

/// Bounds the relative error of a few conversions, products and sums, with a wide margin.
const ROUNDING: f64 = 1e-12;

/// Up to this many sites, trying all pairs is faster than an index.
const FEW: usize = 300;

/// A disk of the instance, and what is fixed about it.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// Its number in the instance.
    pub id: usize,
    pub disk: Disk,
    /// Its centre and radius, rounded.
    pub rough: [f64; 3],
    pub is_built: bool,
    /// The colour that it must have. Only a built site has one.
    pub fixed_color: Option<usize>,
    /// Whether it is part of a plain cover, in which no site meets another.
    pub is_colorless: bool,
    /// What it adds to the size of a cover, or takes from a budget.
    pub cost: i64,
}

impl Site {
    pub fn new(instance: &Instance, id: usize) -> Self {
        let (disk, built) = (instance.disks[id], instance.built.get(&id));
        let [x, y] = disk.center.offset_from(instance.points[0]);
        Self {
            id,
            disk,
            rough: [x, y, disk.radius as f64],
            is_built: built.is_some(),
            fixed_color: built.copied().flatten().filter(|_| !instance.is_colorless),
            is_colorless: instance.is_colorless,
            cost: instance.cost(id),
        }
    }

    /// Whether the two disks share a point, and so need different colours. It is exact.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        if self.is_colorless {
            return false;
        }
        let ([x, y, r], [u, v, s]) = (self.rough, other.rough);
        let excess = (x - u).powi(2) + (y - v).powi(2) - (r + s).powi(2);
        let error = ROUNDING * (x.abs() + u.abs() + y.abs() + v.abs() + r + s).powi(2);
        if excess.abs() > error { excess < 0.0 } else { self.disk.meets(other.disk) }
    }

    /// False only if the disk does not meet the one with this rough centre and radius.
    #[inline]
    pub fn may_meet(&self, [u, v, s]: [f64; 3]) -> bool {
        let [x, y, r] = self.rough;
        let reach = r + s + ROUNDING * (u.abs() + v.abs() + r + s);
        (x - u).powi(2) + (y - v).powi(2) <= reach * reach
    }

    /// The square of the rough distance between the centres.
    pub fn squared_distance(&self, other: &Self) -> f64 {
        (self.rough[0] - other.rough[0]).powi(2) + (self.rough[1] - other.rough[1]).powi(2)
    }

    pub fn allows(&self, color: usize) -> bool {
        self.fixed_color.is_none_or(|fixed| fixed == color)
    }

    pub fn colored(&self, color: usize) -> Choice {
        Choice { disk: self.id, color }
    }
}

/// The conflict graph: for each site, the others that it meets, in ascending order.
pub fn conflicts(sites: &[Site]) -> Vec<Vec<usize>> {
    let all = 0..sites.len();
    let meets = |a: usize, b: usize| a != b && sites[a].meets(&sites[b]);
    if sites.len() <= FEW {
        return all.clone().map(|a| all.clone().filter(|&b| meets(a, b)).collect()).collect();
    }
    let index = RectangleIndex::new(sites.iter().map(|site| site.disk.bounds()));
    let near = |a: usize| index.near(sites[a].disk.bounds()).filter(move |&b| meets(a, b));
    all.map(|a| near(a).sorted_unstable().collect()).collect()
}
