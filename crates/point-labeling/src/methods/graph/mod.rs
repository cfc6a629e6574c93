//! The conflict graph: labels with fixed positions, without their geometry.

mod annealing;
mod encoding;
mod reductions;
mod relaxation;
mod stable_sets;
mod support;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::graph::connected_components;
use planopt_kernel::sat::Solver;
use planopt_kernel::search::{Budget, Random};
use rustc_hash::FxHashMap;

pub use self::reductions::Reductions;
pub use self::relaxation::StableSets;
use super::board::{Board, Spots};
use super::climate::Cooling;
use super::memory;
use super::part::{Choices, Encoding, Part};
use super::split::{Piece, Split};
use crate::instance::Worth;
use crate::{Label, Objective, Solution};

/// Candidates, numbered point by point, and the overlaps between those of different points.
pub struct ConflictGraph {
    pub objective: Objective,
    worth: Vec<Worth>,
    step_cost: i64,
    starts: Vec<usize>,
    point_of: Vec<usize>,
    costs: Vec<i64>,
    /// Each list is sorted.
    neighbours: Vec<Vec<usize>>,
    adjacent: Vec<Vec<usize>>,
    /// Each candidate's number in the graph that this one was cut from.
    parent: Vec<usize>,
}

impl ConflictGraph {
    /// The graph of a `.dat` file.
    pub fn of_lists(
        positions: usize,
        neighbours: &[Vec<usize>],
        worth: &[Worth],
        objective: Objective,
    ) -> Self {
        Self::new(
            objective,
            0,
            worth.iter().map(|&worth| (worth, vec![0; positions])),
            neighbours.to_vec(),
        )
    }

    /// The graph whose candidates are the tracks of a board, unless the time runs out.
    pub fn of_board(board: &Board<'_>, budget: &Budget) -> Result<Option<Self>, SolveError> {
        let items = &board.items;
        let starts = items
            .iter()
            .scan(0, |next, item| Some(std::mem::replace(next, *next + item.tracks.len())))
            .collect_vec();
        let shapes =
            |point: usize| items[point].tracks.iter().map(move |track| items[point].along(track));
        let conflicts = |point: usize| {
            let near = board
                .near(point)
                .sorted_unstable()
                .flat_map(|other| (starts[other]..).zip(shapes(other)))
                .collect_vec();
            shapes(point)
                .map(|own| {
                    near.iter()
                        .filter(|other| own.overlaps(other.1))
                        .map(|other| other.0)
                        .collect_vec()
                })
                .collect_vec()
        };
        let expected = board.estimate(|point| conflicts(point).iter().map(Vec::len).sum());
        if !budget.fits(expected / memory::HOPELESS, memory::CONFLICT) {
            budget.require("the conflict graph", expected, memory::CONFLICT)?;
        }
        let entries = AtomicUsize::new(0);
        let fits = || budget.fits(entries.load(Ordering::Relaxed), memory::CONFLICT);
        let lists = budget.map(items.len(), |point| {
            let lists = if fits() { conflicts(point) } else { Vec::new() };
            entries.fetch_add(lists.iter().map(Vec::len).sum(), Ordering::Relaxed);
            lists
        });
        if !fits() {
            return Err(budget.exceeded_by("the conflict graph"));
        }
        let Some(neighbours) = lists.map(|lists| lists.into_iter().flatten().collect()) else {
            return Ok(None);
        };
        let points =
            board.worth.iter().zip(items).map(|(&worth, item)| {
                (worth, item.tracks.iter().map(|track| track.cost).collect())
            });
        Ok(Some(Self::new(board.objective, board.step_cost, points, neighbours)))
    }

    /// Each point comes with the costs of its candidates.
    pub fn new(
        objective: Objective,
        step_cost: i64,
        points: impl Iterator<Item = (Worth, Vec<i64>)>,
        neighbours: Vec<Vec<usize>>,
    ) -> Self {
        let (mut worth, mut starts, mut point_of, mut costs) =
            (Vec::new(), vec![0], Vec::new(), Vec::new());
        for (point, (own, candidates)) in points.enumerate() {
            worth.push(own);
            costs.extend(candidates);
            point_of.resize(costs.len(), point);
            starts.push(costs.len());
        }
        let adjacent = |ends: &[usize]| {
            neighbours[ends[0]..ends[1]]
                .iter()
                .flatten()
                .map(|&other| point_of[other])
                .dedup()
                .sorted_unstable()
                .dedup()
                .collect()
        };
        let adjacent = starts.windows(2).map(adjacent).collect();
        Self {
            objective,
            worth,
            step_cost,
            starts,
            point_of,
            costs,
            neighbours,
            adjacent,
            parent: Vec::new(),
        }
    }

    pub fn candidate_count(&self) -> usize {
        self.point_of.len()
    }

    /// How long all lists of neighbours are together.
    pub fn entry_count(&self) -> usize {
        self.neighbours.iter().map(Vec::len).sum()
    }

    pub fn point_of(&self, candidate: usize) -> usize {
        self.point_of[candidate]
    }

    pub fn candidates(&self, point: usize) -> Range<usize> {
        self.starts[point]..self.starts[point + 1]
    }

    pub fn neighbours(&self, candidate: usize) -> &[usize] {
        &self.neighbours[candidate]
    }

    pub fn conflict(&self, a: usize, b: usize) -> bool {
        self.neighbours[a].binary_search(&b).is_ok()
    }

    pub fn cost(&self, candidate: usize) -> i64 {
        self.costs[candidate]
    }

    /// What a free label adds here.
    pub fn gain(&self, candidate: usize) -> i64 {
        self.worth[self.point_of[candidate]].weight - self.costs[candidate]
    }

    /// Gives each point its first candidate that is still free, or for conflict-free labels else its first.
    pub fn first_fit(&self) -> Choices<Self> {
        let mut choices = vec![None; self.point_count()];
        for point in Worth::order(&self.worth) {
            choices[point] =
                self.candidates(point).find(|&candidate| self.is_clear(candidate, &choices));
        }
        if self.objective == Objective::ConflictFree {
            choices
                .iter_mut()
                .enumerate()
                .for_each(|(point, choice)| *choice = choice.or(self.candidates(point).next()));
        }
        choices
    }

    /// Whether no other point's label overlaps this candidate.
    pub fn is_clear(&self, candidate: usize, choices: &Choices<Self>) -> bool {
        self.neighbours[candidate].iter().all(|&other| choices[self.point_of[other]] != Some(other))
    }

    /// The solution of a graph that was given as lists, and its value unless a required label is not free.
    pub fn solution(&self, choices: &Choices<Self>) -> (Solution, Option<i64>) {
        let label = |candidate: usize| Label::Position(self.position_of(candidate));
        let labels = choices.iter().map(|choice| choice.map(label)).collect();
        (Solution { labels, ..Solution::default() }, self.value(choices))
    }

    /// The places of `choices` on the board that this is the graph of.
    pub fn spots(&self, board: &Board<'_>, choices: &Choices<Self>) -> Spots {
        let spot = |candidate: usize| {
            let track = board.items[self.point_of[candidate]].tracks[self.position_of(candidate)];
            track.spot(track.least)
        };
        choices.iter().map(|choice| choice.map(spot)).collect()
    }

    /// A candidate's number among those of its point.
    fn position_of(&self, candidate: usize) -> usize {
        candidate - self.starts[self.point_of[candidate]]
    }

    /// Applies the reductions, and cuts what is left into its components, unless the time runs out.
    pub fn split(&self, reductions: Reductions, budget: &Budget) -> Option<Split<Self>> {
        let (alive, fixed) = reductions::reduce(self, reductions, budget);
        if budget.is_spent() {
            return None;
        }
        let living = |point: usize| {
            self.candidates(point).filter(|&candidate| alive[candidate]).collect_vec()
        };
        let conflicts = alive.iter().positions(|&is| is).flat_map(|a| {
            self.neighbours[a]
                .iter()
                .filter(|&&b| alive[b])
                .map(move |&b| (self.point_of[a], self.point_of[b]))
        });
        let components = connected_components(self.point_count(), conflicts)
            .into_iter()
            .filter(|points| !living(points[0]).is_empty());
        let piece = |points: Vec<usize>| Piece {
            part: self.restricted(
                points.iter().map(|&point| (self.worth[point], living(point))).collect(),
            ),
            points,
        };
        let offset = fixed.iter().flatten().map(|&candidate| self.gain(candidate)).sum();
        Some(Split { pieces: components.map(piece).collect(), fixed, offset })
    }

    /// The graph of some points, each with some of its candidates.
    fn restricted(&self, points: Vec<(Worth, Vec<usize>)>) -> Self {
        let parent = points.iter().flat_map(|point| point.1.iter().copied()).collect_vec();
        let local: FxHashMap<usize, usize> = parent.iter().copied().zip(0..).collect();
        let renumbered = |&candidate: &usize| {
            self.neighbours[candidate]
                .iter()
                .filter_map(|other| local.get(other).copied())
                .sorted_unstable()
                .collect()
        };
        let neighbours = parent.iter().map(renumbered).collect();
        let points = points.into_iter().map(|(worth, candidates)| {
            (worth, candidates.into_iter().map(|candidate| self.costs[candidate]).collect())
        });
        Self { parent, ..Self::new(self.objective, self.step_cost, points, neighbours) }
    }
}

impl Part for ConflictGraph {
    type Choice = usize;
    type Relaxation = StableSets;

    fn worth(&self) -> &[Worth] {
        &self.worth
    }

    fn adjacent(&self, point: usize) -> &[usize] {
        &self.adjacent[point]
    }

    fn value(&self, choices: &Choices<Self>) -> Option<i64> {
        let gain = |(choice, worth): (&Option<usize>, &Worth)| match *choice {
            Some(candidate) => worth.gain(self.is_clear(candidate, choices), self.costs[candidate]),
            None => worth.gain(false, 0),
        };
        choices.iter().zip(&self.worth).map(gain).sum()
    }

    fn labels_all(&self) -> bool {
        self.objective == Objective::ConflictFree
    }

    fn overlap(&self, (_, a): (usize, usize), (_, b): (usize, usize)) -> bool {
        self.conflict(a, b)
    }

    fn has_costs(&self) -> bool {
        self.step_cost > 0
    }

    /// For most labels, elimination is quicker however few are lost.
    fn easy_loss(&self) -> f64 {
        if self.labels_all() { 0.2 } else { 0.0 }
    }

    fn cost_of(&self, choice: usize) -> i64 {
        self.costs[choice]
    }

    fn cool(
        &self,
        cooling: Cooling<'_, usize>,
        random: &mut Random,
        budget: &Budget,
    ) -> Choices<Self> {
        annealing::anneal(self, cooling, None, random, budget)
    }

    fn encoding_bytes(&self) -> usize {
        let clauses = self.entry_count() / if self.objective == Objective::Most { 2 } else { 1 };
        clauses * memory::CONFLICT_CLAUSE + self.entry_count() * memory::CONFLICT
    }

    fn encode(&self, solver: &mut Solver) -> Box<dyn Encoding<usize> + Send + '_> {
        Box::new(encoding::Clauses::new(self, solver))
    }

    fn lift(&self, choice: usize) -> usize {
        self.parent[choice]
    }
}
