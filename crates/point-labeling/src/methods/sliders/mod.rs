//! Labels that slide along their tracks, of which the most are to be placed.

mod annealing;
mod discrete;
mod encoding;
#[cfg(test)]
mod exhaustive;
mod lattice;
mod prices;
pub mod pushing;
mod rails;
mod relaxation;
mod windows;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::graph::{connected_components, pairs};
use planopt_kernel::sat::Solver;
use planopt_kernel::search::{Budget, Random};
use rustc_hash::FxHashMap;

use super::board::Board;
use super::climate::Cooling;
use super::memory;
use super::part::{Choices, Encoding, Part};
use super::split::{Piece, Split};
use super::tracks::{Item, Spot};
use crate::instance::Worth;

pub struct Sliders {
    pub items: Vec<Item>,
    worth: Vec<Worth>,
    step_cost: i64,
    adjacent: Vec<Vec<usize>>,
}

impl Sliders {
    /// The labels of a board, unless the time runs out.
    pub fn of_board(board: &Board<'_>, budget: &Budget) -> Result<Option<Self>, SolveError> {
        let items = &board.items;
        let what = "the list of labels that can meet";
        let expected = board.estimate(|point| board.near(point).count());
        if !budget.fits(expected / memory::HOPELESS, memory::NEIGHBOUR) {
            budget.require(what, expected, memory::NEIGHBOUR)?;
        }
        let counts = budget.map(items.len(), |point| board.near(point).count());
        let count = counts.into_iter().flatten().sum();
        budget.require(what, count, memory::NEIGHBOUR)?;
        let adjacent = budget.map(items.len(), |point| {
            let near = board.near(point).filter(|&other| items[point].meets(&items[other]));
            near.sorted_unstable().collect()
        });
        Ok(adjacent.map(|adjacent| Self {
            items: items.clone(),
            worth: board.worth.to_vec(),
            step_cost: board.step_cost,
            adjacent,
        }))
    }

    /// Each two labels that can meet.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        pairs(&self.adjacent)
    }

    /// How long all lists of adjacent labels are together.
    pub fn entry_count(&self) -> usize {
        self.adjacent.iter().map(Vec::len).sum()
    }

    /// Cuts the labels into groups that cannot meet, unless the time runs out.
    ///
    /// If it `reduces`, a label first takes any place of its least cost that no undecided label can
    /// reach, again and again. That harms no other label.
    pub fn split(&self, reduces: bool, budget: &Budget) -> Option<Split<Self>> {
        let mut fixed = vec![None; self.items.len()];
        let mut open = (0..self.items.len()).filter(|_| reduces).collect_vec();
        while let Some(point) = open.pop().filter(|_| !budget.is_spent()) {
            let (item, undecided) = (
                &self.items[point],
                self.adjacent[point].iter().filter(|&&other| fixed[other].is_none()).collect_vec(),
            );
            let reached = undecided.iter().flat_map(|&&other| {
                self.items[other].tracks.iter().map(move |track| self.items[other].along(track))
            });
            let spot = fixed[point]
                .is_none()
                .then(|| item.best_spot(&reached.collect_vec()))
                .flatten()
                .map(|best| best.0);
            if let Some(spot) = spot.filter(|spot| {
                spot.cost == item.tracks[0].cost && self.worth[point].accepts(spot.cost)
            }) {
                fixed[point] = Some(spot);
                open.extend(undecided);
            }
        }

        if budget.is_spent() {
            return None;
        }
        let components = connected_components(
            fixed.len(),
            self.pairs().filter(|&(a, b)| fixed[a].is_none() && fixed[b].is_none()),
        );
        let piece = |points: Vec<usize>| Piece {
            part: self.restricted(&points, |point| self.items[point].clone()),
            points,
        };
        let pieces =
            components.into_iter().filter(|points| fixed[points[0]].is_none()).map(piece).collect();
        let gains = fixed
            .iter()
            .zip(&self.worth)
            .filter_map(|(spot, worth)| worth.gain(true, (*spot)?.cost));
        Some(Split { offset: gains.sum(), pieces, fixed })
    }

    /// The problem of placing only these `points` while all others keep their `choices` and are obstacles, and the
    /// choices that it has now.
    fn window(&self, points: &[usize], choices: &Choices<Self>) -> (Self, Choices<Self>) {
        let item = |point: usize| {
            let outside = self.adjacent[point].iter().filter(|other| !points.contains(other));
            let obstacles = outside
                .filter_map(|&other| Some(self.items[other].at(choices[other]?.corner)))
                .collect_vec();
            let item = &self.items[point];
            Item {
                tracks: item
                    .tracks
                    .iter()
                    .flat_map(|track| track.avoiding(item.size, obstacles.iter().copied()))
                    .collect(),
                ..*item
            }
        };
        (self.restricted(points, item), points.iter().map(|&point| choices[point]).collect())
    }

    fn restricted(&self, points: &[usize], item: impl Fn(usize) -> Item) -> Self {
        let local: FxHashMap<usize, usize> = points.iter().copied().zip(0..).collect();
        let items = points.iter().copied().map(item).collect_vec();
        let adjacent = |(own, &point): (usize, &usize)| {
            self.adjacent[point]
                .iter()
                .filter_map(|other| local.get(other).copied())
                .filter(|&other| items[own].meets(&items[other]))
                .collect()
        };
        let adjacent = points.iter().enumerate().map(adjacent).collect();
        Self {
            items,
            worth: points.iter().map(|&point| self.worth[point]).collect(),
            step_cost: self.step_cost,
            adjacent,
        }
    }
}

impl Part for Sliders {
    type Choice = Spot;
    type Relaxation = relaxation::OnLattice;

    fn worth(&self) -> &[Worth] {
        &self.worth
    }

    fn adjacent(&self, point: usize) -> &[usize] {
        &self.adjacent[point]
    }

    fn value(&self, choices: &Choices<Self>) -> Option<i64> {
        choices
            .iter()
            .zip(&self.worth)
            .map(|(spot, worth)| worth.gain(spot.is_some(), spot.map_or(0, |spot| spot.cost)))
            .sum()
    }

    fn labels_all(&self) -> bool {
        false
    }

    fn overlap(&self, (a, own): (usize, Spot), (b, theirs): (usize, Spot)) -> bool {
        self.items[a].at(own.corner).overlaps(self.items[b].at(theirs.corner))
    }

    fn has_costs(&self) -> bool {
        self.step_cost > 0
    }

    /// The graph of an exact lattice is quicker however few are lost.
    fn easy_loss(&self) -> f64 {
        if relaxation::OnLattice::is_exact_for(self) { 0.0 } else { 0.12 }
    }

    fn cost_of(&self, choice: Spot) -> i64 {
        choice.cost
    }

    fn cool(
        &self,
        cooling: Cooling<'_, Spot>,
        random: &mut Random,
        budget: &Budget,
    ) -> Choices<Self> {
        annealing::anneal(self, cooling, random, budget)
    }

    fn encoding_bytes(&self) -> usize {
        self.entry_count() * memory::NEIGHBOUR_CLAUSES
    }

    fn encode(&self, solver: &mut Solver) -> Box<dyn Encoding<Spot> + Send + '_> {
        Box::new(encoding::Clauses::new(self, solver))
    }

    fn lift(&self, choice: Spot) -> Spot {
        choice
    }
}

impl Item {
    /// The tracks without those that lie within another of no greater cost, such as a slider's corners.
    fn essential_tracks(&self) -> Vec<super::tracks::Track> {
        let holds = |a: usize, b: usize| {
            let (outer, inner) = (&self.tracks[a], &self.tracks[b]);
            outer.cost <= inner.cost && outer.holds(inner.least) && outer.holds(inner.most)
        };
        let all = 0..self.tracks.len();
        all.clone()
            .filter(|&b| !all.clone().any(|a| a != b && holds(a, b) && (a < b || !holds(b, a))))
            .map(|index| self.tracks[index])
            .collect()
    }
}
