//! What Model (5.1) has with all of its islands and with priced ones.
//!
//! The variables are `x` for each edge, and then `z` for each discrepancy from the lower to the upper bound.
//! The rows are (5.1d) for each point, (5.1e) for each edge, (5.1b), and then perhaps (5.2) for each discrepancy.
//!
//! Whole edges fix the islands. All islands that hold an end of a chosen edge have that edge, since the point is
//! covered only once; so chosen edges form the hulls, and a point in none of them is an island by itself.

use std::ops::RangeInclusive;

use itertools::Itertools;
use planopt_kernel::geometry::{Edge, edges_of, hull_corners};
use planopt_kernel::mip::{Model, Problem, Row, Tuning, Verdict};
use planopt_kernel::search::Incumbent;

use crate::Solution;
use crate::methods::islands::{Geometry, Island, members, only};

pub struct IslandModel<'a> {
    pub geometry: &'a Geometry<'a>,
    pub edges: Vec<Edge>,
    pub discrepancies: RangeInclusive<usize>,
    has_least_discrepancy: bool,
}

impl<'a> IslandModel<'a> {
    /// The model between the incumbent's value and its bound.
    pub fn new(
        geometry: &'a Geometry<'a>,
        has_least_discrepancy: bool,
        incumbent: &Incumbent<Solution>,
    ) -> Self {
        let discrepancies = incumbent.value() as usize..=incumbent.bound() as usize;
        Self { geometry, edges: geometry.table.edges(), discrepancies, has_least_discrepancy }
    }

    /// The model without islands and without crossing rows.
    pub fn model(&self) -> Model {
        let mut model = Model::default();
        model.add_rows(self.geometry.points().iter().map(|_| Row::exactly([], 1.0)));
        for _ in &self.edges {
            let edge = model.add_variable(0.0);
            model.add_rows([Row::exactly([(edge, -1.0)], 0.0)]);
        }
        let z = self.discrepancies.clone().map(|d| model.add_variable(d as f64)).collect_vec();
        model.add_rows([Row::exactly(Row::sum(z.clone()), 1.0)]);
        model.add_rows(
            z.into_iter()
                .filter(|_| self.has_least_discrepancy)
                .map(|z| Row::at_least([(z, -1.0)], 0.0)),
        );
        model
    }

    pub fn edge(&self, a: usize, b: usize) -> usize {
        self.edges.partition_point(|&edge| edge < [a.min(b), a.max(b)])
    }

    pub fn edge_row(&self, a: usize, b: usize) -> usize {
        self.geometry.points().len() + self.edge(a, b)
    }

    /// The row (5.2) of a discrepancy within the bounds. That of the next beyond them is the first free row.
    pub fn least_discrepancy_row(&self, discrepancy: usize) -> usize {
        self.geometry.points().len() + self.edges.len() + 1 + discrepancy
            - self.discrepancies.start()
    }

    /// The `z` of the discrepancies up to this one.
    pub fn up_to(&self, discrepancy: usize) -> impl Iterator<Item = usize> {
        (self.edges.len()..).take(self.discrepancies.clone().filter(|&d| d <= discrepancy).count())
    }

    pub fn discrepancy(&self, island: Island) -> usize {
        self.geometry.weight(island).unsigned_abs() as usize
    }

    /// An island's coefficients in the rows of [`Self::model`].
    pub fn terms(&self, island: Island) -> Vec<(usize, f64)> {
        let sides = edges_of(&self.hull(island)).filter(|[a, b]| a != b).unique().collect_vec();
        let discrepancy = Some(self.discrepancy(island))
            .filter(|d| self.has_least_discrepancy && self.discrepancies.contains(d));
        let rows = members(island).chain(sides.into_iter().map(|[a, b]| self.edge_row(a, b)));
        Row::sum(rows.chain(discrepancy.map(|d| self.least_discrepancy_row(d)))).collect()
    }

    /// The rows (5.1f) between these edges.
    pub fn crossing_rows(&self, edges: Vec<usize>) -> impl Iterator<Item = Row> {
        let pairs = edges.into_iter().array_combinations();
        pairs
            .filter(|&[a, b]| self.geometry.table.cross(self.edges[a], self.edges[b]))
            .map(|pair| Row::not_all(pair.into()))
    }

    fn hull(&self, island: Island) -> Vec<usize> {
        let places = members(island).collect_vec();
        let points = places.iter().map(|&place| self.geometry.points()[place]).collect_vec();
        hull_corners(&points).into_iter().map(|corner| places[corner]).collect()
    }

    /// The island whose hull has these corners, counter-clockwise.
    pub fn island(&self, corners: &[usize]) -> Island {
        let inside = corners
            .iter()
            .circular_tuple_windows()
            .fold(self.geometry.all, |inside, (&a, &b)| inside & self.geometry.left_of(a, b));
        corners.iter().fold(inside, |island, &corner| island | only(corner))
    }
}

impl Problem for IslandModel<'_> {
    type Solution = Solution;

    const HAS_LAZY_ROWS: bool = false;

    fn tuning(&self) -> Tuning {
        Tuning::ALL
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Solution> {
        let mut outlines: Vec<Island> = Vec::new();
        for (&[a, b], _) in self.edges.iter().zip(x).filter(|(_, x)| **x > 0.5) {
            let ends = only(a) | only(b);
            let joined = outlines
                .extract_if(.., |outline| *outline & ends != 0)
                .fold(ends, |all, outline| all | outline);
            outlines.push(joined);
        }
        let islands =
            outlines.into_iter().map(|outline| self.island(&self.hull(outline))).collect_vec();
        let singles = islands.iter().fold(self.geometry.all, |rest, island| rest & !*island);
        let (solution, value) =
            self.geometry.solution(islands.into_iter().chain(members(singles).map(only)));
        Verdict::Solution(solution, value)
    }
}
