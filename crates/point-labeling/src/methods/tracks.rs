//! Where each label may be.
//!
//! A *track* is a set of places for a label's lower left corner: one point for a fixed position, or a
//! segment along an axis for a slider. The frame and the obstacles are dealt with once, by cutting the
//! tracks, and the padding by growing every label up and to the right.

use itertools::Itertools;
use planopt_kernel::exact::Coordinate;
use planopt_kernel::geometry::{Point, Rectangle};

use super::box_tree::{BoxTree, Places};
use crate::instance::Boxes;
use crate::{LabelModel, Position};

/// A point, indexed by its axis.
pub type Pair = [Coordinate; 2];

#[derive(Clone, Copy, Debug)]
pub struct Track {
    pub least: Pair,
    pub most: Pair,
    pub position: Position,
    pub rank: usize,
    pub cost: i64,
}

/// A label in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    pub corner: Pair,
    pub cost: i64,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub size: Pair,
    pub model: LabelModel,
    /// The least and the greatest corner that its model allows, whatever is in the way.
    pub range: [Pair; 2],
    /// The best first.
    pub tracks: Vec<Track>,
}

impl Track {
    pub fn spot(&self, corner: Pair) -> Spot {
        Spot { corner, cost: self.cost }
    }

    /// The axis that it runs along, or either for a point.
    pub fn axis(&self) -> usize {
        usize::from(self.least[0] == self.most[0])
    }

    /// The corners on it, as an open interval of its axis, at which a label of `size` overlaps `obstacle`.
    pub fn blocked_by(&self, size: Pair, obstacle: Rectangle) -> Option<[Coordinate; 2]> {
        let (least, most) = (
            [obstacle.min.x - size[0], obstacle.min.y - size[1]],
            [obstacle.max.x, obstacle.max.y],
        );
        (0..2)
            .all(|axis| least[axis] < self.most[axis] && self.least[axis] < most[axis])
            .then(|| [least[self.axis()], most[self.axis()]])
    }

    /// The pieces on which a label of `size` overlaps none of the `obstacles`.
    pub fn avoiding(&self, size: Pair, obstacles: impl Iterator<Item = Rectangle>) -> Vec<Self> {
        let (axis, mut rest, mut pieces) = (self.axis(), *self, Vec::new());
        let mut blocked = Vec::new();
        for [from, to] in obstacles.filter_map(|obstacle| self.blocked_by(size, obstacle)) {
            if from < self.least[axis] && self.most[axis] < to {
                return pieces;
            }
            blocked.push([from, to]);
        }
        for [from, to] in blocked.into_iter().sorted_unstable() {
            if from >= rest.least[axis] {
                let mut piece = rest;
                piece.most[axis] = from;
                pieces.push(piece);
            }
            rest.least[axis] = rest.least[axis].max(to);
        }
        pieces.extend((rest.least[axis] <= rest.most[axis]).then_some(rest));
        pieces
    }

    /// The same among the boxes of a tree, in a few queries for each piece however many they are. `blame` is
    /// told the places of some boxes that together block all the rest.
    pub fn pieces_among(
        &self,
        size: Pair,
        obstacles: &BoxTree<'_>,
        mut blame: impl FnMut(usize),
    ) -> Vec<Self> {
        if self.least == self.most {
            let blocker = obstacles.find(swept(self.least, self.most, size), None);
            blocker.into_iter().for_each(blame);
            return if blocker.is_some() { Vec::new() } else { vec![*self] };
        }
        let axis = self.axis();
        let along = |point: Point| [point.x, point.y][axis];
        let stretch = |from: Coordinate, to: Coordinate| {
            let mut part = *self;
            (part.least[axis], part.most[axis]) = (from, to);
            part
        };
        let region = |part: Self| swept(part.least, part.most, size);
        let (mut pieces, mut at, end) = (Vec::new(), self.least[axis], self.most[axis]);
        // The label is tried from `at` to `at + lead`. After a piece it is free at `at`, but not a step on.
        let mut lead = 0;
        while at <= end {
            let ahead = obstacles.highest(region(stretch(at, at + lead)), |shape| along(shape.max));
            if let Some((blocker, beyond)) = ahead {
                blame(blocker);
                (at, lead) = (beyond, 0);
                continue;
            }
            let next = obstacles.highest(region(stretch(at, end)), |shape| -along(shape.min));
            let stop = next.map_or(end, |(_, negated)| -negated - size[axis]);
            pieces.push(stretch(at, stop));
            if next.is_none() {
                break;
            }
            (at, lead) = (stop, 1);
        }
        pieces
    }

    pub fn holds(&self, corner: Pair) -> bool {
        (0..2).all(|axis| (self.least[axis]..=self.most[axis]).contains(&corner[axis]))
    }
}

impl Item {
    /// The item of each of the map's labels. `step_cost` is the cost of one step down its preferences.
    pub fn all(boxes: &Boxes, model: LabelModel, step_cost: i64) -> Vec<Self> {
        let places = Places::new(boxes.obstacles.iter().map(|shape| shape.min));
        let obstacles = BoxTree::new(&places, |index| Some(boxes.obstacles[index]));
        let item = |row: usize| {
            let model = boxes.features[row].model.unwrap_or(model);
            let bare = Self::within(boxes.frame, boxes, row, model, step_cost);
            let pieces = |track: &Track| track.pieces_among(bare.size, &obstacles, |_| ());
            Self {
                size: bare.size.map(|side| side + boxes.padding),
                tracks: bare.tracks.iter().flat_map(pieces).collect(),
                ..bare
            }
        };
        (0..boxes.points.len()).map(item).collect()
    }

    /// The item of one label without its padding, where nothing but `frame` is in the way.
    pub fn within(
        frame: Option<Rectangle>,
        boxes: &Boxes,
        row: usize,
        model: LabelModel,
        step_cost: i64,
    ) -> Self {
        let size = boxes.sizes[row];
        let point = [boxes.points[row].x, boxes.points[row].y];
        let range = [
            [0, 1].map(|axis| point[axis] - size[axis] - boxes.gap),
            point.map(|at| at + boxes.gap),
        ];
        let track = |position: Position| {
            let ends = [0, 1].map(|axis| match position.direction()[axis] {
                -1 => [range[0][axis]; 2],
                1 => [range[1][axis]; 2],
                _ if model.slides() => [range[0][axis], range[1][axis]],
                _ => [point[axis] - size[axis] / 2; 2],
            });
            let [mut least, mut most] = [0, 1].map(|end| ends.map(|ends| ends[end]));
            if let Some(Rectangle { min, max }) = frame {
                least = [least[0].max(min.x), least[1].max(min.y)];
                most = [most[0].min(max.x - size[0]), most[1].min(max.y - size[1])];
            }
            let rank = boxes.rank(row, model, position);
            let cost = step_cost * rank as i64;
            (least[0] <= most[0] && least[1] <= most[1]).then_some(Track {
                least,
                most,
                position,
                rank,
                cost,
            })
        };
        let positions = Position::ALL.into_iter().filter(|&position| model.has(position));
        let tracks = positions.filter_map(track).sorted_by_key(|track| track.rank).collect();
        Self { size, model, range, tracks }
    }

    /// Its box with the lower left corner at `corner`.
    pub fn at(&self, corner: Pair) -> Rectangle {
        swept(corner, corner, self.size)
    }

    /// All that it can cover from one of its tracks.
    pub fn along(&self, track: &Track) -> Rectangle {
        swept(track.least, track.most, self.size)
    }

    /// A box that holds it wherever it is.
    pub fn reach(&self) -> Rectangle {
        swept(self.range[0], self.range[1], self.size)
    }

    /// Whether the two can overlap.
    pub fn meets(&self, other: &Self) -> bool {
        self.tracks
            .iter()
            .cartesian_product(&other.tracks)
            .any(|(own, theirs)| self.along(own).overlaps(other.along(theirs)))
    }

    /// The best place at which it overlaps none of the `obstacles`, and that place's rank.
    pub fn best_spot(&self, obstacles: &[Rectangle]) -> Option<(Spot, usize)> {
        self.best_of(|track| track.avoiding(self.size, obstacles.iter().copied()))
    }

    /// The same among the boxes of a tree.
    pub fn best_spot_among(&self, obstacles: &BoxTree<'_>) -> Option<(Spot, usize)> {
        self.best_of(|track| track.pieces_among(self.size, obstacles, |_| ()))
    }

    fn best_of(&self, free_pieces: impl Fn(&Track) -> Vec<Track>) -> Option<(Spot, usize)> {
        let free = self.tracks.iter().find_map(|track| free_pieces(track).pop())?;
        Some((free.spot(free.most), free.rank))
    }

    /// The best track that holds `corner`.
    pub fn track_of(&self, corner: Pair) -> Option<&Track> {
        self.tracks.iter().find(|track| track.holds(corner))
    }
}

fn swept(least: Pair, most: Pair, size: Pair) -> Rectangle {
    Rectangle { min: least.into(), max: Point::new(most[0] + size[0], most[1] + size[1]) }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::seeded;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(2000))]

        /// Some obstacles are flat, and some have left the tree again.
        #[test]
        fn a_tree_of_obstacles_leaves_the_same_pieces_as_their_list(
            obstacles in prop::collection::vec(([-4..24i128, -4..24, 0..5, 0..5], any::<bool>()), 0..70),
            (least, size, length, axis) in ([0..9i128, 0..9], [1..4i128, 1..4], 0..18i128, 0..2usize),
        ) {
            let shapes = obstacles.iter().map(|&([x, y, width, height], _)| swept([x, y], [x, y], [width, height])).collect_vec();
            let places = Places::new(shapes.iter().map(|shape| shape.min));
            let mut tree = BoxTree::new(&places, |index| Some(shapes[index]));
            let (kept, gone): (Vec<_>, Vec<_>) = (0..shapes.len()).partition(|&index| obstacles[index].1);
            gone.into_iter().for_each(|index| tree.set(index, None));
            let mut track = Track { least, most: least, position: Position::North, rank: 0, cost: 0 };
            track.most[axis] += length;

            let ends = |pieces: Vec<Track>| pieces.iter().map(|piece| [piece.least, piece.most]).collect_vec();
            let mut blamed = Vec::new();
            let pieces = ends(track.pieces_among(size, &tree, |index| blamed.push(index)));
            for listed in [kept, blamed] {
                prop_assert_eq!(&pieces, &ends(track.avoiding(size, listed.iter().map(|&index| shapes[index]))));
            }
        }
    }
}
