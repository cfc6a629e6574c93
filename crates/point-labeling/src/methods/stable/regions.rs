//! A bound below the prices' ceiling, from the losses that regions of the map cannot avoid.
//!
//! A set's loss is a sum of terms that are not negative: one for each clique that it leaves empty, and one for each
//! of its vertices that is worth less than its prices. A region counts those of its own vertices, and of the cliques
//! that lie within it. So the least losses of disjoint regions add up. To find one, the cliques that cross the
//! border take their prices from the values inside, and [elimination](super::elimination) solves what is left.
//!
//! Regions grow level by level, by [merging](super::merger). Each is searched with ever wider
//! beams, the cheapest search first, and counts with its own loss or that of its parts, whichever is greater.

use itertools::Itertools;
use planopt_kernel::search::Budget;

use super::elimination::{Aim, Elimination};
use super::merger::Merger;
use super::order::{MAX_WIDTH, Order};
use super::prices::Prices;
use super::{Clique, Model, Selection};

/// The most points in a region of the first level. Each further level allows twice as many.
const FIRST_SIZE: usize = 24;

/// A region's first beam, and by what each further search widens it.
const FIRST_BEAM: usize = 24;
const BEAM_GROWTH: usize = 4;

/// How many times the work of a region's last search its next one is taken to need, and how many times that of a
/// part that is done, or still open, its first.
const AGAIN: usize = 3;
const ABOVE_DONE: usize = 2;
const ABOVE_OPEN: usize = 6;

pub struct Regions {
    /// Each comes after its parts. The last is the whole.
    all: Vec<Region>,
    /// Of all searches so far.
    pub work: usize,
}

struct Region {
    points: Vec<u32>,
    parts: Vec<usize>,
    /// The mean of its points'.
    weight: i64,
    /// Every set loses so much here.
    proved: i64,
    /// Whether no search can add to that: a set loses no more, or elimination cannot serve the region.
    is_done: bool,
    /// The beam of the next search, and the work of the last. Both are 0 before the first.
    beam: usize,
    work: usize,
    /// Whether a thread has it.
    is_taken: bool,
}

/// One search of one region.
pub struct Job {
    region: usize,
    points: Vec<u32>,
    beam: usize,
    /// The search is content to prove this loss.
    target: i64,
    is_whole: bool,
}

pub struct Losses {
    proved: i64,
    is_done: bool,
    /// Whether the beam has kept the search from its target.
    is_cramped: bool,
    /// A better set of the whole graph.
    pub set: Option<Vec<u32>>,
}

impl Regions {
    pub fn new(model: &Model, prices: &Prices) -> Self {
        let mut merger = Merger::new(model, prices);
        let mut all: Vec<Region> = Vec::new();
        // The latest region of each point.
        let mut region_of = vec![None; model.points.len()];
        let mut size = FIRST_SIZE;
        while all.last().is_none_or(|last| last.points.len() < model.points.len()) {
            for points in merger.groups_of(size) {
                let parts = points
                    .iter()
                    .filter_map(|&point| region_of[point as usize])
                    .unique()
                    .collect_vec();
                if parts.len() != 1 {
                    points.iter().for_each(|&point| region_of[point as usize] = Some(all.len()));
                    let weight = points
                        .iter()
                        .map(|&point| model.points[point as usize].weight)
                        .sum::<i64>()
                        / points.len() as i64;
                    all.push(Region {
                        points,
                        parts,
                        weight,
                        proved: 0,
                        is_done: false,
                        beam: 0,
                        work: 0,
                        is_taken: false,
                    });
                }
            }
            size *= 2;
        }
        Self { all, work: 0 }
    }

    /// Every set loses so much.
    pub fn loss(&self) -> i64 {
        self.all.last().map_or(0, |whole| whole.proved)
    }

    /// Whether no search can add to that.
    pub fn is_over(&self) -> bool {
        self.all.iter().all(|region| region.is_done)
    }

    /// The search that should take the least work for each point, unless that is more than `credit` in all.
    pub fn take(&mut self, credit: usize) -> Option<Job> {
        let offers = self
            .all
            .iter()
            .enumerate()
            .filter_map(|(index, region)| Some((index, self.next_work(region)?)));
        let (index, work) =
            offers.min_by_key(|&(index, work)| work / self.all[index].points.len())?;
        if work > credit {
            return None;
        }
        let is_whole = index + 1 == self.all.len();
        let region = &self.all[index];
        let of_parts = region.parts.iter().map(|&part| self.all[part].beam / 2).max().unwrap_or(0);
        let beam = if region.beam == 0 { of_parts.max(FIRST_BEAM) } else { region.beam };
        // A search is quick if it drops all states beyond the least loss, which is seldom much more than is proved.
        let target = region.proved + region.proved / 5 + region.weight * 3 / 5;
        let job = Job { region: index, points: region.points.clone(), beam, target, is_whole };
        self.all[index].is_taken = true;
        Some(job)
    }

    /// About the work of a region's next search, if it is due for one.
    fn next_work(&self, region: &Region) -> Option<usize> {
        if region.is_taken || region.is_done {
            return None;
        }
        if region.beam > 0 {
            return Some(AGAIN * region.work);
        }
        let share = |part: &Region| {
            (part.beam > 0)
                .then_some(part.work * if part.is_done { ABOVE_DONE } else { ABOVE_OPEN })
        };
        region.parts.iter().map(|&part| share(&self.all[part])).sum()
    }

    /// Gives a job back undone.
    pub fn put_back(&mut self, job: &Job) {
        self.all[job.region].is_taken = false;
    }

    pub fn give_up(&mut self, job: &Job, work: usize) {
        self.finish(
            job,
            &Losses { proved: 0, is_done: true, is_cramped: false, set: None },
            ABOVE_OPEN * work,
        );
    }

    pub fn finish(&mut self, job: &Job, losses: &Losses, work: usize) {
        let region = &mut self.all[job.region];
        region.proved = region.proved.max(losses.proved);
        region.is_done = losses.is_done;
        region.beam = job.beam * if losses.is_cramped { BEAM_GROWTH } else { 1 };
        region.work = work;
        self.work += work;
        region.is_taken = false;
        for index in job.region..self.all.len() {
            let of_parts = self.all[index].parts.iter().map(|&part| self.all[part].proved).sum();
            self.all[index].proved = self.all[index].proved.max(of_parts);
        }
    }
}

impl Job {
    /// `known` is the value of some set of the whole graph. `None` if the region is too wide, or the time or the
    /// memory runs out.
    pub fn run(
        &self,
        model: &Model,
        prices: &Prices,
        known: i64,
        budget: &Budget,
        work: &mut usize,
    ) -> Option<Losses> {
        let all = Selection::new(&model.graph, model.vertices_of(&self.points).collect());
        let mut values =
            all.vertices.iter().map(|&vertex| model.graph.values[vertex as usize]).collect_vec();
        let mut inner = Vec::new();
        for clique in prices.meeting(&all.vertices) {
            let members = all.among(&clique.members);
            if members.len() == clique.members.len() {
                inner.push(clique);
            } else {
                members.iter().for_each(|&member| values[member as usize] -= clique.price);
            }
        }
        let ceiling: i64 = inner.iter().map(|clique| clique.price).sum();
        let floor =
            if self.is_whole { known + model.unit - 1 } else { (ceiling - self.target).max(0) };
        // A vertex is of no use if it is worth nothing, or loses too much by itself.
        let loss = |vertex: u32| {
            let paid = prices.of_vertex[vertex as usize]
                .iter()
                .map(|&clique| prices.cliques[clique as usize].price);
            paid.sum::<i64>() - model.graph.values[vertex as usize]
        };
        let is_useful = |&(vertex, value): &(u32, i64)| value > 0 && loss(vertex) < ceiling - floor;
        let (vertices, values) = all.vertices.into_iter().zip(values).filter(is_useful).unzip();
        let useful = Selection::new(&model.graph, vertices);
        let graph = useful.graph(&model.graph, values);
        let cliques = inner
            .iter()
            .map(|clique| Clique { members: useful.among(&clique.members), price: clique.price });
        let cliques = cliques.filter(|clique| !clique.members.is_empty()).collect_vec();
        *work += graph.entry_count() / 8 + model.graph.values.len() / 256;

        let order = Order::new(&graph, MAX_WIDTH, budget, work)?;
        let elimination = Elimination {
            graph: &graph,
            cliques: &cliques,
            order: &order,
            beam: self.beam,
            floor,
            aim: Aim::Bound,
        };
        let finding = elimination.run(budget, work)?;
        let is_cramped = finding.bound > finding.value;
        let is_done = !is_cramped && (finding.set.is_some() || floor == 0 || self.is_whole);
        let set = finding.set.filter(|_| self.is_whole);
        Some(Losses {
            proved: ceiling - finding.bound,
            is_done,
            is_cramped,
            set: set
                .map(|set| set.iter().map(|&vertex| useful.vertices[vertex as usize]).collect()),
        })
    }
}
