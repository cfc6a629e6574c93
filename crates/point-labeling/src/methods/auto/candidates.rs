//! The positions that each label can take. Candidate `point · positions + position` is one of them.

use itertools::Itertools;
use planopt_kernel::exact::Grid;
use planopt_kernel::geometry::{Point, Rectangle, RectangleIndex};
use planopt_kernel::search::Budget;

use super::graph::{Choices, ConflictGraph};
use crate::instance::{Feature, Layout};
use crate::{Instance, Label, LabelModel, Objective, Solution};

/// How far a box reaches left of and below its point, in halves of its size, in the order that
/// cartographers prefer. Each model takes the first few.
const REACH: [[i128; 2]; 8] = [[0, 0], [2, 0], [0, 2], [2, 2], [0, 1], [2, 1], [1, 0], [1, 2]];

/// No conflict graph is built whose lists have more entries than this. The search would need about
/// 4 GB for it.
const MAX_CONFLICTS: usize = 60_000_000;

pub struct Candidates<'a> {
    points: usize,
    positions: usize,
    kind: Kind<'a>,
}

enum Kind<'a> {
    Boxes { grid: Grid, boxes: Vec<Rectangle>, index: RectangleIndex },
    Graph(&'a [Vec<usize>]),
}

impl<'a> Candidates<'a> {
    pub fn new(instance: &'a Instance, model: LabelModel) -> Self {
        let (positions, kind) = match &instance.layout {
            Layout::Graph { positions, neighbours } => (*positions, Kind::Graph(neighbours)),
            Layout::Boxes { grid, features } => {
                let positions = match model {
                    LabelModel::OnePosition => 1,
                    LabelModel::TwoPosition => 2,
                    LabelModel::FourPosition => 4,
                    LabelModel::EightPosition => 8,
                };
                let boxes =
                    features.iter().cartesian_product(&REACH[..positions]).map(place).collect_vec();
                (
                    positions,
                    Kind::Boxes {
                        grid: *grid,
                        index: RectangleIndex::new(boxes.iter().copied()),
                        boxes,
                    },
                )
            }
        };
        Self { points: instance.point_count(), positions, kind }
    }

    /// Gives each point its first position that overlaps no earlier label, and counts the free
    /// labels. It never lists all conflicts, so it is quick however dense the map is.
    pub fn first_fit(&self, objective: Objective) -> (Choices, usize) {
        let mut is_blocked = vec![false; self.points * self.positions];
        let mut choices = vec![None; self.points];
        let mut placed = Vec::new();
        for (point, choice) in choices.iter_mut().enumerate() {
            *choice = (point * self.positions..(point + 1) * self.positions)
                .find(|&candidate| !is_blocked[candidate]);
            if let Some(candidate) = *choice {
                self.conflicts(candidate).into_iter().for_each(|other| is_blocked[other] = true);
                placed.push(candidate);
            }
        }
        if objective == Objective::ConflictFree {
            // These labels all overlap one that was placed, so only the placed ones can be free.
            for (point, choice) in choices.iter_mut().enumerate() {
                choice.get_or_insert(point * self.positions);
            }
            placed.retain(|&own| {
                self.conflicts(own)
                    .iter()
                    .all(|&other| choices[other / self.positions] != Some(other))
            });
        }
        (choices, placed.len())
    }

    /// The conflict graph, unless it is too large or the budget runs out.
    pub fn conflict_graph(&self, budget: &Budget) -> Option<ConflictGraph> {
        let count = self.points * self.positions;
        let mut neighbours = Vec::with_capacity(count);
        let mut entries = 0;
        for first in (0..count).step_by(4096) {
            let batch =
                budget.map(4096.min(count - first), |offset| self.conflicts(first + offset))?;
            entries += batch.iter().map(Vec::len).sum::<usize>();
            if entries > MAX_CONFLICTS {
                return None;
            }
            neighbours.extend(batch);
        }
        Some(ConflictGraph::new(
            (0..count).map(|candidate| candidate / self.positions).collect(),
            neighbours,
        ))
    }

    pub fn solution(&self, choices: &Choices) -> Solution {
        let label = |candidate: usize| match &self.kind {
            Kind::Graph(_) => Label::Position(candidate % self.positions),
            Kind::Boxes { grid, boxes, .. } => {
                let Point { x, y } = boxes[candidate].min;
                Label::Box { x: grid.decimal(x), y: grid.decimal(y) }
            }
        };
        Solution { labels: choices.iter().map(|choice| choice.map(label)).collect() }
    }

    /// The other points' candidates that overlap this one, in ascending order.
    fn conflicts(&self, candidate: usize) -> Vec<usize> {
        match &self.kind {
            Kind::Graph(neighbours) => neighbours[candidate].clone(),
            Kind::Boxes { boxes, index, .. } => {
                let overlaps = |&other: &usize| {
                    other / self.positions != candidate / self.positions
                        && boxes[other].overlaps(boxes[candidate])
                };
                index.near(boxes[candidate]).filter(overlaps).sorted_unstable().collect()
            }
        }
    }
}

fn place((&Feature { point, width, height }, &[left, below]): (&Feature, &[i128; 2])) -> Rectangle {
    let min = Point::new(point.x - left * (width / 2), point.y - below * (height / 2));
    Rectangle { min, max: Point::new(min.x + width, min.y + height) }
}
