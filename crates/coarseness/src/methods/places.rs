//! The distinct places of the points, and their weights. Points in one place are always in one island.
//!
//! The methods count in whole *weights*, red as positive, and the incumbent holds *scores*. The two are the same
//! unless the classes are balanced. Then each class weighs the least common multiple of their sizes in all.

use itertools::Itertools;
use planopt_kernel::geometry::{Color, Point, Sites};
use planopt_kernel::search::Incumbent;

use crate::{Instance, Options, Solution};

pub struct Places {
    sites: Sites<Point>,
    weights: Vec<i64>,
    /// The weight of a point of the larger class.
    lightest: i64,
    /// The weight that scores 1.
    unit: i64,
}

impl Places {
    pub fn new(instance: &Instance, options: &Options) -> Self {
        let [reds, blues] = instance.divisors(options);
        let unit = reds / greatest_common_divisor(reds, blues) * blues;
        let of_point = |&row: &usize| match instance.colors[row] {
            Color::Red => unit / reds,
            Color::Blue => -unit / blues,
        };
        let sites = Sites::new(instance.points.iter().copied());
        let of_place = |place: usize| sites.rows(place).iter().map(of_point).sum();
        let weights = (0..sites.shapes().len()).map(of_place).collect();
        Self { sites, weights, lightest: unit / reds.max(blues), unit }
    }

    pub fn points(&self) -> &[Point] {
        self.sites.shapes()
    }

    /// The points in a place.
    pub fn rows(&self, place: usize) -> &[usize] {
        self.sites.rows(place)
    }

    /// For each place, how much more its red points weigh than its blue ones.
    pub fn weights(&self) -> &[i64] {
        &self.weights
    }

    /// What the lightest point weighs.
    pub fn lightest(&self) -> i64 {
        self.lightest
    }

    /// The weight of all red places, and of all blue ones.
    pub fn totals(&self) -> [i64; 2] {
        [1, -1].map(|sign| self.weights.iter().map(|weight| (sign * weight).max(0)).sum())
    }

    /// The score of a weight.
    pub fn score(&self, weight: i64) -> f64 {
        weight as f64 / self.unit as f64
    }

    /// The weight of a score. It is exact below 2^51, which takes 90 million points to reach.
    pub fn weight(&self, score: f64) -> i64 {
        (score * self.unit as f64).round() as i64
    }

    /// If all islands have the same majority, none exceeds the discrepancy of the whole set.
    /// Otherwise one is limited by the red weight, and one by the blue.
    pub fn counting_bound(&self) -> i64 {
        let [red, blue] = self.totals();
        (red - blue).abs().max(red.min(blue))
    }

    /// Offers the partition into one island.
    pub fn offer_whole(&self, incumbent: &Incumbent<Solution>) {
        let (whole, value) = self.solution(&[(0..self.points().len()).collect()]);
        incumbent.offer(whole, value);
    }

    /// The solution whose islands are these groups of places, and its score.
    pub fn solution(&self, groups: &[Vec<usize>]) -> (Solution, f64) {
        let rows = |group: &Vec<usize>| {
            group
                .iter()
                .flat_map(|&place| self.sites.rows(place))
                .copied()
                .sorted_unstable()
                .collect_vec()
        };
        let discrepancy =
            |group: &Vec<usize>| group.iter().map(|&place| self.weights[place]).sum::<i64>().abs();
        let islands = groups.iter().map(rows).sorted_unstable().collect_vec();
        let least = groups.iter().map(discrepancy).min().unwrap_or(0);
        (Solution { islands, ..Solution::default() }, self.score(least))
    }
}

fn greatest_common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
