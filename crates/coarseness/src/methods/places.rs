//! The distinct places of the points. Points in one place are always in one island.

use itertools::Itertools;
use planopt_kernel::geometry::{Point, Sites};

use planopt_kernel::search::Incumbent;

use crate::{Instance, Solution};

pub struct Places<'a> {
    instance: &'a Instance,
    sites: Sites<Point>,
    weights: Vec<i64>,
}

impl<'a> Places<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let sites = Sites::new(instance.points.iter().copied());
        let weights =
            (0..sites.shapes().len()).map(|place| instance.surplus(sites.rows(place))).collect();
        Self { instance, sites, weights }
    }

    pub fn points(&self) -> &[Point] {
        self.sites.shapes()
    }

    /// The points in a place.
    pub fn rows(&self, place: usize) -> &[usize] {
        self.sites.rows(place)
    }

    /// For each place, how many more of its points are red than blue.
    pub fn weights(&self) -> &[i64] {
        &self.weights
    }

    /// If all islands have the same majority, none exceeds the discrepancy of the whole set.
    /// Otherwise one is limited by the red weight, and one by the blue.
    pub fn counting_bound(&self) -> i64 {
        let [red, blue] = [1, -1]
            .map(|sign| self.weights.iter().map(|weight| (sign * weight).max(0)).sum::<i64>());
        (red - blue).abs().max(red.min(blue))
    }

    /// Offers the partition into one island.
    pub fn offer_whole(&self, incumbent: &Incumbent<Solution>) {
        let (whole, value) = self.solution(&[(0..self.points().len()).collect()]);
        incumbent.offer(whole, value);
    }

    /// The solution whose islands are these groups of places, and its value.
    pub fn solution(&self, groups: &[Vec<usize>]) -> (Solution, f64) {
        let rows = |group: &Vec<usize>| {
            group
                .iter()
                .flat_map(|&place| self.sites.rows(place))
                .copied()
                .sorted_unstable()
                .collect_vec()
        };
        let islands = groups.iter().map(rows).sorted_unstable().collect_vec();
        let value = islands.iter().map(|rows| self.instance.surplus(rows).abs()).min().unwrap_or(0);
        (Solution { islands }, value as f64)
    }
}
