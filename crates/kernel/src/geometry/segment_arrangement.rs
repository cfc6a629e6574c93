//! The arrangement of segments, with its crossings as exact fractions.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use rug::Rational;

use super::{Orientation, Point, Segment, compare_directions};

type Vertex = [Rational; 2];

/// A bounded face of an arrangement.
pub struct Cell {
    corners: Vec<Vertex>,
    mean: Vertex,
}

impl Cell {
    /// Whether `point` is one of its corners.
    pub fn touches(&self, point: Point) -> bool {
        self.corners.contains(&vertex(point))
    }

    /// Where the mean of its corners lies, seen along a segment. That point is inside a convex face.
    pub fn side_of(&self, Segment(from, to): Segment) -> Orientation {
        match area(&vertex(from), &vertex(to), &self.mean).cmp0() {
            std::cmp::Ordering::Greater => Orientation::Left,
            std::cmp::Ordering::Equal => Orientation::Collinear,
            std::cmp::Ordering::Less => Orientation::Right,
        }
    }
}

/// The bounded faces into which connected segments cut the plane. The segments may cross, overlap and
/// meet in any number. Those between all points of a set have convex faces.
pub fn segment_arrangement(segments: &[Segment]) -> Vec<Cell> {
    let mut numbers: BTreeMap<Vertex, usize> = BTreeMap::new();
    // For each vertex, its neighbours and the directions to them.
    let mut around: Vec<Vec<(usize, Point)>> = Vec::new();
    for &own in segments {
        let (from, to) = (own.0.min(own.1), own.0.max(own.1));
        let ends = segments
            .iter()
            .flat_map(|other| [other.0, other.1])
            .filter(|&end| own.contains(end))
            .map(vertex);
        let stops: BTreeSet<Vertex> = ends
            .chain(
                segments
                    .iter()
                    .filter(|&&other| own.crosses(other))
                    .map(|&other| crossing(own, other)),
            )
            .collect();
        let number = |stop: Vertex| {
            let next = numbers.len();
            *numbers.entry(stop).or_insert(next)
        };
        let stops = stops.into_iter().map(number).collect_vec();
        around.resize(numbers.len(), Vec::new());
        for (a, b) in stops.into_iter().tuple_windows() {
            around[a].push((b, Point::new(to.x - from.x, to.y - from.y)));
            around[b].push((a, Point::new(from.x - to.x, from.y - to.y)));
        }
    }
    for edges in &mut around {
        edges.sort_by(|a, b| compare_directions(Point::default(), a.1, b.1));
        edges.dedup_by_key(|edge| edge.0);
    }
    let vertices =
        numbers.into_iter().sorted_by_key(|entry| entry.1).map(|entry| entry.0).collect_vec();
    let around = around
        .into_iter()
        .map(|edges| edges.into_iter().map(|edge| edge.0).collect_vec())
        .collect_vec();
    let cell = |cycle: Vec<usize>| {
        let corners = cycle.into_iter().map(|number| vertices[number].clone()).collect_vec();
        let is_bounded =
            corners.iter().tuple_windows().map(|(a, b)| area(&corners[0], a, b)).sum::<Rational>()
                > 0;
        let mean = [0, 1].map(|axis| {
            corners.iter().map(|corner| &corner[axis]).sum::<Rational>() / corners.len()
        });
        is_bounded.then_some(Cell { corners, mean })
    };
    crate::graph::face_cycles(&around).into_iter().filter_map(cell).collect()
}

fn vertex(point: Point) -> Vertex {
    [point.x, point.y].map(Rational::from)
}

/// Twice the signed area of a triangle.
fn area(a: &Vertex, b: &Vertex, c: &Vertex) -> Rational {
    let offset = |to: &Vertex, axis: usize| Rational::from(&to[axis] - &a[axis]);
    offset(b, 0) * offset(c, 1) - offset(b, 1) * offset(c, 0)
}

fn crossing(own: Segment, other: Segment) -> Vertex {
    let [a, b, c, d] = [own.0, own.1, other.0, other.1].map(vertex);
    let share = area(&c, &d, &a) / (area(&c, &d, &a) - area(&c, &d, &b));
    [0, 1].map(|axis| Rational::from(&b[axis] - &a[axis]) * &share + &a[axis])
}
