//! The heaviest stable set of a graph that is as flat as a map: no two of its vertices have an edge.
//!
//! [`elimination`] solves a graph whose necks are narrow. A wider one gets [`prices`] from its linear relaxation.
//! With those, elimination bounds ever larger [`regions`], until one is the whole graph, and improves
//! the best set in [`windows`]. Where regions prove little, [`cutting`] tightens the relaxation. All values and prices are whole numbers, so no bound is rounded.
//!
//! Effort is counted in units of *work*, each about a tenth of a microsecond.

mod cutting;
mod dominance;
mod elimination;
mod mask;
mod merger;
mod order;
mod parity;
mod prices;
mod regions;
mod search;
mod separation;
mod table;
#[cfg(test)]
mod tests;
mod windows;

use std::ops::Range;

use itertools::Itertools;

pub use self::search::{Lead, Record, Search, improved};

pub struct Graph {
    pub values: Vec<i64>,
    pub roles: Vec<Role>,
    pub neighbours: Vec<Vec<u32>>,
}

/// A vertex may have a *fallback*: a neighbour whose other neighbours are all its own, too. Any stable set
/// can have that in its place.
#[derive(Clone, Copy)]
pub enum Role {
    Alone,
    /// It has this fallback.
    Above(u32),
    /// It is the fallback of this vertex, and of no other.
    Below(u32),
}

/// A graph whose vertices are the ways to label some points.
pub struct Model {
    pub graph: Graph,
    pub points: Vec<Point>,
    pub point_of: Vec<u32>,
    /// The value of every set is a multiple of this. Prices are finer.
    pub unit: i64,
}

pub struct Point {
    /// They form a clique.
    pub vertices: Range<u32>,
    /// What all their values include, so that a best set has one of them.
    pub bonus: i64,
    /// About what is at stake beyond that. It is positive.
    pub weight: i64,
}

#[derive(Clone)]
pub struct Clique {
    pub members: Vec<u32>,
    /// It is not negative.
    pub price: i64,
}

impl Clique {
    fn total(cliques: &[Self]) -> i64 {
        cliques.iter().map(|clique| clique.price).sum()
    }
}

/// A stable set has at most `limit` of the `members`. One may stand there several times, but no more than that.
#[derive(PartialEq, Eq, Hash)]
struct Row {
    members: Vec<u32>,
    limit: u32,
}

impl Row {
    fn of_clique(members: Vec<u32>) -> Self {
        Self { members, limit: 1 }
    }

    fn slack(&self, shares: &[f64]) -> f64 {
        f64::from(self.limit)
            - self.members.iter().map(|&vertex| shares[vertex as usize]).sum::<f64>()
    }
}

/// Some vertices of a graph, numbered anew.
struct Selection {
    vertices: Vec<u32>,
    numbers: Vec<u32>,
}

impl Selection {
    const OUTSIDE: u32 = u32::MAX;

    fn new(graph: &Graph, vertices: Vec<u32>) -> Self {
        let mut numbers = vec![Self::OUTSIDE; graph.values.len()];
        vertices.iter().zip(0..).for_each(|(&vertex, number)| numbers[vertex as usize] = number);
        Self { vertices, numbers }
    }

    fn number(&self, vertex: u32) -> Option<u32> {
        Some(self.numbers[vertex as usize]).filter(|&number| number != Self::OUTSIDE)
    }

    /// The numbers of those `vertices` that it has.
    fn among(&self, vertices: &[u32]) -> Vec<u32> {
        let mut numbers = Vec::with_capacity(vertices.len());
        numbers.extend(vertices.iter().filter_map(|&vertex| self.number(vertex)));
        numbers
    }

    /// Their part of `graph`, with new values.
    fn graph(&self, graph: &Graph, values: Vec<i64>) -> Graph {
        let role = |&vertex: &u32| match graph.roles[vertex as usize] {
            Role::Alone => Role::Alone,
            Role::Above(other) => self.number(other).map_or(Role::Alone, Role::Above),
            Role::Below(other) => self.number(other).map_or(Role::Alone, Role::Below),
        };
        let neighbours = |&vertex: &u32| self.among(&graph.neighbours[vertex as usize]);
        Graph {
            values,
            roles: self.vertices.iter().map(role).collect(),
            neighbours: self.vertices.iter().map(neighbours).collect(),
        }
    }
}

impl Graph {
    pub fn value(&self, set: &[u32]) -> i64 {
        set.iter().map(|&vertex| self.values[vertex as usize]).sum()
    }

    fn entry_count(&self) -> usize {
        self.neighbours.iter().map(Vec::len).sum()
    }
}

impl Model {
    /// The greatest values of all points sum to no more, which leaves room for sums of prices.
    pub const MAX_TOTAL: i64 = 1 << 58;

    fn vertices_of(&self, points: &[u32]) -> impl Iterator<Item = u32> {
        points.iter().flat_map(|&point| self.points[point as usize].vertices.clone())
    }

    /// The cliques of the points, at prices that pay for what is `unpaid` of each vertex.
    fn point_cliques(&self, unpaid: &[i64]) -> Vec<Clique> {
        let clique = |point: &Point| {
            let price = point.vertices.clone().map(|vertex| unpaid[vertex as usize]).max()?;
            (price > 0).then(|| Clique { members: point.vertices.clone().collect(), price })
        };
        self.points.iter().filter_map(clique).collect_vec()
    }
}
