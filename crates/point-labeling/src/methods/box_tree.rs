//! Boxes that come and go, each near a place of its own, with exact queries that end early.
//!
//! The places are halved at the median again and again, and each group knows the box around those that
//! it holds at present. A change takes logarithmic time. A query looks only at groups that can improve its
//! answer, so it does not list a crowd.

use itertools::Itertools;
use planopt_kernel::exact::Coordinate;
use planopt_kernel::geometry::{Point, Rectangle};

/// It overlaps nothing, and adds nothing to a union.
const NOTHING: Rectangle = Rectangle {
    min: Point { x: Coordinate::MAX, y: Coordinate::MAX },
    max: Point { x: Coordinate::MIN, y: Coordinate::MIN },
};

/// Places in the order of the tree's leaves.
pub struct Places {
    place_of_leaf: Vec<usize>,
    leaf_of_place: Vec<usize>,
}

impl Places {
    pub fn new(points: impl Iterator<Item = Point>) -> Self {
        // Rounded coordinates are good enough for an order.
        let mut places =
            points.map(|point| point.offset_from(Point::default())).zip(0..).collect_vec();
        halve(&mut places);
        let place_of_leaf = places.into_iter().map(|place| place.1).collect_vec();
        let mut leaf_of_place = vec![0; place_of_leaf.len()];
        place_of_leaf.iter().enumerate().for_each(|(leaf, &place)| leaf_of_place[place] = leaf);
        Self { place_of_leaf, leaf_of_place }
    }
}

/// Splits the places across their longer extent, as many first as fill a complete tree.
fn halve(places: &mut [([f64; 2], usize)]) {
    if places.len() <= 2 {
        return;
    }
    let extent = |axis: usize| {
        let ends = places.iter().map(|place| place.0[axis]).minmax().into_option();
        ends.map_or(0.0, |(least, most)| most - least)
    };
    let axis = usize::from(extent(1) > extent(0));
    let half = places.len().next_power_of_two() / 2;
    places.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (lower, upper) = places.split_at_mut(half);
    halve(lower);
    halve(upper);
}

/// At most one box for each place.
pub struct BoxTree<'a> {
    places: &'a Places,
    /// Node 1 is the root, node `i` has the children `2i` and `2i + 1`, and the second half are leaves.
    nodes: Vec<Rectangle>,
}

impl<'a> BoxTree<'a> {
    pub fn new(places: &'a Places, box_at: impl Fn(usize) -> Option<Rectangle>) -> Self {
        let leaves = places.place_of_leaf.len().next_power_of_two();
        let mut tree = Self { places, nodes: vec![NOTHING; 2 * leaves] };
        for (leaf, &place) in places.place_of_leaf.iter().enumerate() {
            tree.nodes[leaves + leaf] = box_at(place).unwrap_or(NOTHING);
        }
        (1..leaves).rev().for_each(|node| tree.unite(node));
        tree
    }

    pub fn set(&mut self, place: usize, shape: Option<Rectangle>) {
        let mut node = self.first_leaf() + self.places.leaf_of_place[place];
        self.nodes[node] = shape.unwrap_or(NOTHING);
        while node > 1 {
            node /= 2;
            self.unite(node);
        }
    }

    /// The place of some box that overlaps `query`, other than the one at `except`.
    pub fn find(&self, query: Rectangle, except: Option<usize>) -> Option<usize> {
        self.find_below(1, &query, except)
    }

    /// Of the boxes that overlap `query`, the place of one with the highest `score`, and that score. A box
    /// must score no less than any box within it.
    pub fn highest(
        &self,
        query: Rectangle,
        score: impl Fn(&Rectangle) -> Coordinate,
    ) -> Option<(usize, Coordinate)> {
        let mut best = None;
        self.improve_below(1, &query, &score, &mut best);
        best
    }

    fn find_below(&self, node: usize, query: &Rectangle, except: Option<usize>) -> Option<usize> {
        if !self.nodes[node].overlaps(*query) {
            return None;
        }
        match self.place_of(node) {
            Some(place) => Some(place).filter(|_| Some(place) != except),
            None => {
                (2 * node..2 * node + 2).find_map(|child| self.find_below(child, query, except))
            }
        }
    }

    fn improve_below(
        &self,
        node: usize,
        query: &Rectangle,
        score: &impl Fn(&Rectangle) -> Coordinate,
        best: &mut Option<(usize, Coordinate)>,
    ) {
        let shape = &self.nodes[node];
        if !shape.overlaps(*query) || best.is_some_and(|best| score(shape) <= best.1) {
            return;
        }
        if let Some(place) = self.place_of(node) {
            *best = Some((place, score(shape)));
            return;
        }
        let first = 2 * node + usize::from(score(&self.nodes[2 * node]) < score(shape));
        self.improve_below(first, query, score, best);
        self.improve_below(first ^ 1, query, score, best);
    }

    fn first_leaf(&self) -> usize {
        self.nodes.len() / 2
    }

    fn place_of(&self, node: usize) -> Option<usize> {
        node.checked_sub(self.first_leaf()).map(|leaf| self.places.place_of_leaf[leaf])
    }

    fn unite(&mut self, node: usize) {
        let [a, b] = [&self.nodes[2 * node], &self.nodes[2 * node + 1]];
        self.nodes[node] = Rectangle {
            min: Point::new(a.min.x.min(b.min.x), a.min.y.min(b.min.y)),
            max: Point::new(a.max.x.max(b.max.x), a.max.y.max(b.max.y)),
        };
    }
}
