//! The search on one model, which any number of threads can take further by so much work at a time.

use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;
use planopt_kernel::search::{Budget, Random};

use super::cutting::Cutting;
use super::elimination::{Aim, Elimination};
use super::order::Order;
use super::prices::{Prices, Relaxation};
use super::regions::Regions;
use super::windows::Walk;
use super::{Clique, Graph, Model};
use crate::methods::memory;

/// Without prices, elimination is not tried on a wider frontier.
const UNPRICED_WIDTH: usize = 128;

/// The prices are final once two rounds in a row each close less than the gap over this.
const STALL: i64 = 150;

/// The ceiling does not fall steadily. After so many rounds, a rise counts as a stall too.
const UNSTEADY_ROUNDS: usize = 25;

/// After so many rounds, the shares tell the useful vertices from the others.
const ROUGH_ROUNDS: usize = 7;

/// Regions have done little if they have closed less than the gap over this.
const LITTLE: i64 = 10;

/// An elimination's widest table takes about this much work for each state.
const WORK_PER_STATE: usize = 100;

/// The beam that is nearly always enough for the graph of two stable sets.
const SPARSE_BEAM: usize = 64;

/// Where a search's results go.
pub trait Record {
    /// The value of the best set that is known.
    fn value(&self) -> i64;

    fn best(&self) -> Vec<u32>;

    fn offer(&self, set: &[u32]);

    /// No set has a greater value.
    fn tighten(&self, bound: i64);

    fn is_settled(&self) -> bool;
}

/// What lowers the bound first, once there are prices. A second thread takes the other.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Lead {
    /// They are the quicker where a point has few vertices, and they end in a proof.
    #[default]
    Regions,
    Cuts,
}

pub struct Search {
    model: Model,
    lead: Lead,
    pricing: Mutex<Option<Pricing>>,
    priced: OnceLock<Priced>,
    walk: Mutex<Walk>,
    /// Each vertex's latest share in the relaxation.
    shares: Mutex<Option<Arc<[f64]>>>,
}

/// The relaxation while it is being solved.
struct Pricing {
    relaxation: Relaxation,
    best: Option<Prices>,
    ceiling: i64,
    stalls: usize,
    work: usize,
}

struct Priced {
    prices: Prices,
    regions: Mutex<Regions>,
    /// `None` once it has stalled.
    cutting: Mutex<Option<Cutting>>,
    /// The work that the prices took.
    work: usize,
}

impl Search {
    pub fn new(model: Model, lead: Lead) -> Self {
        let pricing = Pricing {
            relaxation: Relaxation::new(&model),
            best: None,
            ceiling: i64::MAX,
            stalls: 0,
            work: 0,
        };
        Self {
            pricing: Mutex::new(Some(pricing)),
            priced: OnceLock::new(),
            walk: Mutex::new(Walk::new(&model)),
            shares: Mutex::new(None),
            model,
            lead,
        }
    }

    /// Each vertex's share in the relaxation, once that is roughly solved.
    pub fn shares(&self) -> Option<Arc<[f64]>> {
        self.shares.lock().clone()
    }

    /// Whether the prices are final.
    pub fn is_priced(&self) -> bool {
        self.priced.get().is_some()
    }

    /// Solves the model at once, if that takes no more than so much work.
    pub fn eliminate(&self, credit: usize, record: &impl Record, budget: &Budget) {
        let graph = &self.model.graph;
        let mut work = 0;
        let Some(order) = Order::new(graph, UNPRICED_WIDTH, budget, &mut work) else { return };
        let cliques = &self.model.point_cliques(&graph.values);
        let floor = record.value() + self.model.unit - 1;
        let elimination = Elimination {
            graph,
            cliques,
            order: &order,
            beam: credit / WORK_PER_STATE + 1,
            floor,
            aim: Aim::Proof { most_work: credit },
        };
        if let Some(finding) = elimination.run(budget, &mut work) {
            finding.set.iter().for_each(|set| record.offer(set));
            record.tighten(finding.bound);
        }
    }

    /// Lowers the bound, first by the prices and then by cuts or regions, with about so much work.
    pub fn bound(&self, credit: usize, record: &impl Record, budget: &Budget) {
        let mut work = 0;
        self.find_prices(credit, record, budget, &mut work);
        while work < credit
            && !budget.is_spent()
            && !record.is_settled()
            && (self.cut(record, budget, &mut work)
                || self.search_region(2 * credit - work, record, budget, &mut work))
        {}
    }

    /// Solves windows with about so much work, once there are prices.
    pub fn improve(
        &self,
        credit: usize,
        record: &impl Record,
        random: &mut Random,
        budget: &Budget,
    ) {
        let Some(Priced { prices, .. }) = self.priced.get() else { return };
        let model = &self.model;
        let mut work = 0;
        while work < credit && !budget.is_spent() && !record.is_settled() {
            let mut walk = self.walk.lock();
            if record.value() > walk.value {
                walk.restart(model, &record.best());
            }
            let window = walk.window(model, random);
            drop(walk);
            if let Some(set) = window.solve(model, prices, random, budget, &mut work) {
                let mut walk = self.walk.lock();
                if walk.update(model, &window, &set) {
                    record.offer(&walk.set());
                }
            }
        }
    }

    fn find_prices(&self, credit: usize, record: &impl Record, budget: &Budget, work: &mut usize) {
        let Some(mut guard) = self.pricing.try_lock() else { return };
        let Some(pricing) = guard.as_mut() else { return };
        while pricing.stalls < 2
            && budget.fits(pricing.relaxation.coefficient_count(), memory::CLIQUE_MEMBER)
        {
            if *work >= credit || budget.is_spent() || record.is_settled() {
                return;
            }
            let before = *work;
            pricing.advance(&self.model, record, budget, work);
            pricing.work += *work - before;
            if pricing.relaxation.rounds >= ROUGH_ROUNDS {
                *self.shares.lock() = Some(pricing.relaxation.shares[..].into());
            }
        }
        if let Some(Pricing { relaxation, best: Some(prices), work, .. }) = guard.take() {
            *self.shares.lock() = Some(prices.shares[..].into());
            let cutting = Mutex::new(Some(Cutting::new(relaxation, prices.ceiling, budget)));
            let regions = Mutex::new(Regions::new(&self.model, &prices));
            self.priced.get_or_init(|| Priced { prices, regions, cutting, work });
        }
    }

    /// Takes a round of cuts if it is their turn and no other thread has them, and tells whether it did.
    fn cut(&self, record: &impl Record, budget: &Budget, work: &mut usize) -> bool {
        let Some(priced) = self.priced.get() else { return false };
        let Some(mut guard) = priced.cutting.try_lock() else { return false };
        let Some(cutting) = guard.as_mut() else { return false };
        if self.lead == Lead::Regions && !priced.needs_cuts(cutting.bound(), record.value()) {
            return false;
        }
        cutting.advance(&self.model, budget, work);
        record.tighten(cutting.bound());
        *self.shares.lock() = Some(cutting.relaxation.shares[..].into());
        guard.take_if(|cutting| !cutting.goes_on(record.value(), budget));
        true
    }

    /// Tells whether there was a region to search within the `credit`.
    fn search_region(
        &self,
        credit: usize,
        record: &impl Record,
        budget: &Budget,
        work: &mut usize,
    ) -> bool {
        let Some(Priced { prices, regions, .. }) = self.priced.get() else { return false };
        let Some(job) = regions.lock().take(credit) else { return false };
        let before = *work;
        match job.run(&self.model, prices, record.value(), budget, work) {
            Some(losses) => {
                losses.set.iter().for_each(|set| record.offer(set));
                let mut regions = regions.lock();
                regions.finish(&job, &losses, *work - before);
                record.tighten(prices.ceiling - regions.loss());
            }
            None if budget.is_spent() => regions.lock().put_back(&job),
            None => regions.lock().give_up(&job, *work - before),
        }
        true
    }
}

/// A better set of a connected graph of two sets than the better of those, or else that `known` one.
pub fn improved(graph: &Graph, known: Vec<u32>, budget: &Budget) -> Vec<u32> {
    // Of a connected graph this small, one of the two is a best set.
    let count = graph.values.len();
    let mut work = 0;
    let Some(order) =
        (count > 3).then(|| Order::new(graph, UNPRICED_WIDTH, budget, &mut work)).flatten()
    else {
        return known;
    };
    let cliques = graph
        .values
        .iter()
        .zip(0..)
        .map(|(&price, vertex)| Clique { members: vec![vertex], price })
        .collect::<Vec<_>>();
    let elimination = Elimination {
        graph,
        cliques: &cliques,
        order: &order,
        beam: SPARSE_BEAM,
        floor: graph.value(&known),
        aim: Aim::Set,
    };
    elimination.run(budget, &mut work).and_then(|finding| finding.set).unwrap_or(known)
}

impl Priced {
    /// Whether the regions have had as much work as the prices and done little, or lag behind the bound `of_cuts`.
    fn needs_cuts(&self, of_cuts: i64, known: i64) -> bool {
        let regions = self.regions.lock();
        let ceiling = self.prices.ceiling;
        let has_tried = regions.work >= self.work || regions.is_over();
        has_tried && regions.loss() < (ceiling - known) / LITTLE
            || of_cuts < ceiling - regions.loss()
    }
}

impl Pricing {
    fn advance(&mut self, model: &Model, record: &impl Record, budget: &Budget, work: &mut usize) {
        self.relaxation.advance(model, budget, work);
        if budget.is_spent() {
            return;
        }
        let prices = self.relaxation.prices(model);
        let ceiling = prices.as_ref().map_or(i64::MAX / 2, |prices| prices.ceiling);
        let least_gain = ((ceiling - record.value()) / STALL).unsigned_abs();
        let is_stalled = self.ceiling.abs_diff(ceiling) <= least_gain
            || ceiling > self.ceiling && self.relaxation.rounds > UNSTEADY_ROUNDS;
        self.stalls = if is_stalled { self.stalls + 1 } else { 0 };
        self.ceiling = ceiling;
        if prices.is_some() && ceiling < self.best.as_ref().map_or(i64::MAX, |best| best.ceiling) {
            record.tighten(ceiling);
            self.best = prices;
        }
    }
}
