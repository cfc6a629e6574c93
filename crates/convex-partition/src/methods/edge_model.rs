//! The edge model of Chapter 2 of Sapucaia's thesis, with its extension to collinear points in Chapter 3.
//!
//! No two edges cross, and the hull's are taken. An inner point has no angle above 180° if each half-turn
//! that starts just after the direction to another point holds an edge.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Edge, Segment, SideTable, edges_of, hull_boundary, triangulate};
use planopt_kernel::mip::{self, Model, Problem, Row, Tuning, Verdict};
use planopt_kernel::search::{Budget, Incumbent};

use super::partition::{Face, solution};
use crate::{Instance, Solution};

/// The convexity rows have n³/2 entries, and the crossing rows of uniform points n⁴/36.
const MAX_POINTS: usize = 300;
const MAX_POINTS_AT_ONCE: usize = 90;

/// What the thesis's models share.
pub struct Plane<'a> {
    pub instance: &'a Instance,
    pub table: SideTable<'a>,
    pub boundary: Vec<usize>,
}

impl<'a> Plane<'a> {
    pub fn new(instance: &'a Instance) -> Result<Self, SolveError> {
        let points = instance.sites.shapes();
        let table = (points.len() <= MAX_POINTS)
            .then(|| SideTable::new(points))
            .flatten()
            .ok_or_else(|| too_large(MAX_POINTS))?;
        Ok(Self {
            instance,
            table,
            boundary: hull_boundary(points).expect("an instance's hull has an interior"),
        })
    }

    pub fn delaunay(&self) -> Vec<Face> {
        triangulate(self.table.points()).into_iter().map(Vec::from).collect()
    }
}

pub fn too_large(most: usize) -> SolveError {
    SolveError::Unsupported(format!("this method takes at most {most} points; use --method auto"))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Crossings {
    AtOnce,
    Lazy,
}

pub fn solve(
    plane: &Plane<'_>,
    crossings: Crossings,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    if crossings == Crossings::AtOnce && plane.table.points().len() > MAX_POINTS_AT_ONCE {
        return Err(too_large(MAX_POINTS_AT_ONCE));
    }
    let mut problem = EdgeModel::new(plane, plane.table.edges());
    mip::branch_and_cut(&problem.model(crossings, |_| 1.0), &mut problem, budget, incumbent)
}

/// Variable `i` is edge `i`.
pub struct EdgeModel<'a> {
    plane: &'a Plane<'a>,
    pub edges: Vec<Edge>,
}

impl<'a> EdgeModel<'a> {
    /// The model on some edges, which include the hull's.
    pub fn new(plane: &'a Plane<'a>, edges: impl IntoIterator<Item = Edge>) -> Self {
        Self { plane, edges: edges.into_iter().sorted_unstable().dedup().collect() }
    }

    pub fn variable(&self, edge: Edge) -> usize {
        self.edges.binary_search(&edge).expect("the edge is in the model")
    }

    /// The variables alone, with the hull's fixed.
    pub fn variables(&self, value: impl Fn(Edge) -> f64) -> Model {
        let mut model = Model::default();
        self.edges.iter().for_each(|&edge| _ = model.add_variable(value(edge)));
        edges_of(&self.plane.boundary).for_each(|edge| model.fix(self.variable(edge), true));
        model
    }

    /// With the value 1 for each edge, the objective is the number of faces.
    pub fn model(&self, crossings: Crossings, value: impl Fn(Edge) -> f64) -> Model {
        let (table, mut model) = (&self.plane.table, self.variables(value));
        model.add_constant(1.0 - table.points().len() as f64);
        for (point, star) in self.stars() {
            for &(_, from) in &star {
                let follows = |&&(_, to): &&(usize, usize)| {
                    table.turns_left(point, from, to) || self.is_straight(from, point, to)
                };
                model.add_rows([Row::at_least(
                    Row::sum(star.iter().filter(follows).map(|entry| entry.0)),
                    1.0,
                )]);
            }
        }
        model.add_rows(self.degree_rows());
        if crossings == Crossings::AtOnce {
            model.add_rows(self.crossing_rows(&(0..self.edges.len()).collect_vec()));
        }
        model
    }

    /// The thesis's (3.16). An inner point has three edges, or two opposite ones, which count 1½ each.
    pub fn degree_rows(&self) -> Vec<Row> {
        let row = |(point, star): (usize, Vec<(usize, usize)>)| {
            let weight = |to: usize| {
                if star.iter().any(|other| self.is_straight(other.1, point, to)) {
                    1.5
                } else {
                    1.0
                }
            };
            Row::at_least(star.iter().map(|&(variable, to)| (variable, weight(to))), 3.0)
        };
        self.stars().map(row).collect()
    }

    /// The edges that cross one.
    pub fn crossing(&self, variable: usize) -> impl Iterator<Item = usize> {
        self.edges
            .iter()
            .positions(move |&other| self.plane.table.cross(self.edges[variable], other))
    }

    /// The edges of a 0/1 point, in order.
    pub fn taken_edges(&self, x: &[f64]) -> Vec<Edge> {
        self.edges.iter().zip(x).filter(|(_, x)| **x > 0.5).map(|(&edge, _)| edge).collect()
    }

    /// The partition that they form, if they cross nowhere and leave no reflex angle.
    pub fn partition(&self, x: &[f64]) -> Verdict<Solution> {
        let (solution, faces) = solution(self.plane.instance, self.taken_edges(x));
        Verdict::Solution(solution, faces)
    }

    /// Each inner point, with the variable and the other end of each of its edges.
    fn stars(&self) -> impl Iterator<Item = (usize, Vec<(usize, usize)>)> {
        let mut stars = vec![Vec::new(); self.plane.table.points().len()];
        for (variable, &[a, b]) in self.edges.iter().enumerate() {
            stars[a].push((variable, b));
            stars[b].push((variable, a));
        }
        stars.into_iter().enumerate().filter(|(point, _)| !self.plane.boundary.contains(point))
    }

    fn is_straight(&self, from: usize, point: usize, to: usize) -> bool {
        let points = self.plane.table.points();
        Segment(points[from], points[to]).passes_through(points[point])
    }

    fn crossing_rows(&self, variables: &[usize]) -> impl Iterator<Item = Row> {
        let pairs = variables
            .iter()
            .tuple_combinations()
            .filter(|&(&a, &b)| self.plane.table.cross(self.edges[a], self.edges[b]));
        pairs.map(|(&a, &b)| Row::not_all(vec![a, b]))
    }
}

impl Problem for EdgeModel<'_> {
    type Solution = Solution;

    const HAS_LAZY_ROWS: bool = true;

    fn tuning(&self) -> Tuning {
        Tuning::ALL
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Solution> {
        let rows = self.separate(x);
        if rows.is_empty() { self.partition(x) } else { Verdict::Violates(rows) }
    }

    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        self.crossing_rows(&x.iter().positions(|&x| x > 1e-6).collect_vec())
            .filter(|row| row.violation(x) > 1e-5)
            .collect()
    }
}
