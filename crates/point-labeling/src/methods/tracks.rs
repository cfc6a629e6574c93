//! Where each label may be.
//!
//! A *track* is a set of places for a label's lower left corner: one point for a fixed position, or a
//! segment along an axis for a slider. The frame and the obstacles are dealt with once, by cutting the
//! tracks, and the padding by growing every label up and to the right.

use itertools::Itertools;
use planopt_kernel::exact::Coordinate;
use planopt_kernel::geometry::{Point, Rectangle, RectangleIndex};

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

    pub fn holds(&self, corner: Pair) -> bool {
        (0..2).all(|axis| (self.least[axis]..=self.most[axis]).contains(&corner[axis]))
    }
}

impl Item {
    /// The item of each of the map's labels. `step_cost` is the cost of one step down its preferences.
    pub fn all(boxes: &Boxes, model: LabelModel, step_cost: i64) -> Vec<Self> {
        let obstacles =
            boxes.obstacles.iter().copied().unique_by(|shape| [shape.min, shape.max]).collect_vec();
        let index = RectangleIndex::new(obstacles.iter().copied());
        let item = |row: usize| {
            let (model, size) = (boxes.features[row].model.unwrap_or(model), boxes.sizes[row]);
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
                let (mut least, mut most) = (ends.map(|ends| ends[0]), ends.map(|ends| ends[1]));
                if let Some(Rectangle { min, max }) = boxes.frame {
                    least = [least[0].max(min.x), least[1].max(min.y)];
                    most = [most[0].min(max.x - size[0]), most[1].min(max.y - size[1])];
                }
                let rank = boxes.rank(row, model, position);
                (least[0] <= most[0] && least[1] <= most[1]).then_some(Track {
                    least,
                    most,
                    position,
                    rank,
                    cost: step_cost * rank as i64,
                })
            };
            let near = |track: Track| {
                index.near(swept(track.least, track.most, size)).map(|obstacle| obstacles[obstacle])
            };
            let tracks =
                Position::ALL.into_iter().filter(|&position| model.has(position)).filter_map(track);
            let tracks = tracks
                .flat_map(|track| track.avoiding(size, near(track)))
                .sorted_by_key(|track| track.rank);
            Self {
                size: size.map(|side| side + boxes.padding),
                model,
                range,
                tracks: tracks.collect(),
            }
        };
        (0..boxes.points.len()).map(item).collect()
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
        let free = self
            .tracks
            .iter()
            .find_map(|track| track.avoiding(self.size, obstacles.iter().copied()).pop())?;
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
