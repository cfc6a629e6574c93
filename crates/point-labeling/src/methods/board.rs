//! The whole map with its labels in place. It lists no conflicts, so it is quick however dense the map is.

use itertools::Itertools;
use planopt_kernel::geometry::{Rectangle, RectangleIndex};

use super::tracks::{Item, Spot};
use crate::Objective;
use crate::instance::Worth;

pub type Spots = Vec<Option<Spot>>;

pub struct Board<'a> {
    pub items: Vec<Item>,
    worth: &'a [Worth],
    objective: Objective,
    index: RectangleIndex,
}

impl<'a> Board<'a> {
    pub fn new(items: Vec<Item>, worth: &'a [Worth], objective: Objective) -> Self {
        Self { index: RectangleIndex::new(items.iter().map(Item::reach)), items, worth, objective }
    }

    /// The other points whose labels can come near this one's.
    pub fn near(&self, point: usize) -> impl Iterator<Item = usize> {
        self.index.near(self.items[point].reach()).filter(move |&other| other != point)
    }

    /// Gives each label, the required and the heavy ones first, its best place that is still free. For
    /// conflict-free labels the others take their best place all the same.
    pub fn first_fit(&self) -> Spots {
        let mut spots = vec![None; self.items.len()];
        for point in Worth::order(self.worth) {
            let spot = self.items[point].best_spot(&self.around(point, &spots)).map(|best| best.0);
            spots[point] = spot.filter(|spot| {
                self.objective == Objective::ConflictFree || self.worth[point].accepts(spot.cost)
            });
        }
        if self.objective == Objective::ConflictFree {
            spots
                .iter_mut()
                .zip(&self.items)
                .for_each(|(spot, item)| *spot = spot.or_else(|| Some(item.best_spot(&[])?.0)));
        }
        spots
    }

    /// Moves single labels to better places that are free, until none can move. That lowers no value.
    pub fn polish(&self, spots: &mut Spots) {
        let rank = |point: usize, spot: Spot| {
            self.items[point].track_of(spot.corner).map(|track| track.rank)
        };
        let mut open = Worth::order(self.worth).rev().collect_vec();
        while let Some(point) = open.pop() {
            let Some(old) = spots[point].and_then(|spot| rank(point, spot)) else { continue };
            let is_best = self.items[point].tracks[0].rank == old;
            if !is_best
                && let Some((spot, _)) = self.items[point]
                    .best_spot(&self.around(point, spots))
                    .filter(|new| new.1 < old)
            {
                spots[point] = Some(spot);
                open.extend(self.near(point));
            }
        }
    }

    /// The value, unless a required label is not free.
    pub fn value(&self, spots: &Spots) -> Option<i64> {
        let gain = |(point, worth): (usize, &Worth)| {
            let shape = spots[point].map(|spot| self.items[point].at(spot.corner));
            let overlaps = |own: Rectangle| {
                self.near(point).any(|other| {
                    spots[other].is_some_and(|spot| self.items[other].at(spot.corner).overlaps(own))
                })
            };
            let is_free =
                shape.is_some_and(|own| self.objective == Objective::Most || !overlaps(own));
            let cost = spots[point]
                .and_then(|spot| self.items[point].track_of(spot.corner))
                .map_or(0, |track| track.cost);
            worth.gain(is_free, cost)
        };
        self.worth.iter().enumerate().map(gain).sum()
    }

    fn around(&self, point: usize, spots: &Spots) -> Vec<Rectangle> {
        self.near(point)
            .filter_map(|other| Some(self.items[other].at(spots[other]?.corner)))
            .collect()
    }
}
