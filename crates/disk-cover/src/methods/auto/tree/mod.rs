//! Branch-and-cut that answers one question: is there a cover of at most so many sites, whatever their colours?
//!
//! Each node drops its dominated rows and columns and those that its reduced costs rule out, so the
//! programs shrink quickly on the way down. The threads share one stack of nodes.

mod branching;
mod half_cuts;
mod matrix;
mod node;
mod simplex;
#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use itertools::Itertools;
use parking_lot::Mutex;
use planopt_kernel::search::{Budget, Random};

use self::branching::History;
use self::node::Node;
use super::companion::Companion;
use crate::methods::coverage::Coverage;

/// A bound rules a size out only if it is this far past it.
const MARGIN: f64 = 1e-6;

/// The relaxation of a cover has up to this many basic variables for each need that takes a site of its own.
const BASICS_PER_SITE: usize = 10;

/// With more basic variables than this, a pivot is too slow for the search to end.
const MAX_BASICS: usize = 1500;

/// As much memory as the root's is taken this many times over by the nodes that wait, for each thread.
const COPIES: usize = 10;

/// Cuts make each pivot dearer. They repay that only where a need has no more sites than this on average.
const MAX_SITES_FOR_CUTS: usize = 30;

/// The root's rounds of cuts end after so many, or when one raises the bound by less than this.
const MAX_ROUNDS: usize = 30;
const LEAST_CUT_GAIN: f64 = 0.003;

/// The searches for cuts and the most cuts in a round, at the root and at any other node.
const ROOT_CUTS: [usize; 2] = [1000, 50];
const NODE_CUTS: [usize; 2] = [50, 20];

/// The answer to the question.
pub enum Answer {
    /// These sites are such a cover.
    Yes(Vec<usize>),
    No,
    Interrupted,
}

/// The covers of a coverage.
pub struct Tree<'a, 'b> {
    companion: &'a Companion<'b>,
    root: Node,
    uses_cuts: bool,
    /// What each thread keeps from one question to the next.
    workers: Vec<Mutex<(History, Random)>>,
}

enum Visit {
    Found(Vec<usize>),
    Children(Vec<Node>),
    Interrupted,
}

impl<'a, 'b> Tree<'a, 'b> {
    /// Whether a coverage is small enough.
    pub fn fits(coverage: &Coverage, budget: &Budget) -> bool {
        let (needs, sites) = (coverage.needs.len(), coverage.sites.len());
        let basics = needs.min(sites).min(BASICS_PER_SITE * coverage.packing_bound());
        let root = 8 * basics * basics + 12 * coverage.pairs() + 100 * (needs + sites);
        basics <= MAX_BASICS && budget.fits(COPIES * budget.threads(), root)
    }

    /// Solves and cuts the root, for questions of at most `most` sites.
    pub fn new(
        coverage: &Coverage,
        most: usize,
        companion: &'a Companion<'b>,
        budget: &Budget,
    ) -> Self {
        let (mut root, limit) = (Node::root(coverage), most as f64 + MARGIN);
        let uses_cuts = coverage.pairs() <= MAX_SITES_FOR_CUTS * coverage.needs.len();
        let (spend, mut random) = (&|work| companion.spend(work), budget.random());
        companion.beside(budget, |_| {
            root.tighten(limit, spend);
            for _ in (0..MAX_ROUNDS).take_while(|_| uses_cuts && spend(0)) {
                let before = root.bound;
                if before <= limit && root.add_cuts(ROOT_CUTS, &mut random) {
                    root.relax(limit, spend);
                    root.tighten(limit, spend);
                }
                if root.bound < before + LEAST_CUT_GAIN {
                    break;
                }
            }
        });
        // Columns were closed for that limit, so no more is known.
        root.bound = root.bound.min(most as f64 + 1.0);
        let worker = |number: u64| {
            let random = budget.random_of(number);
            Mutex::new((History::new(coverage.needs.len()), random))
        };
        Self {
            companion,
            root,
            uses_cuts,
            workers: (0..budget.threads() as u64).map(worker).collect(),
        }
    }

    /// No cover has fewer sites.
    pub fn bound(&self) -> usize {
        (self.root.bound - MARGIN).ceil() as usize
    }

    /// Looks for a cover of at most `most` sites.
    pub fn ask(&self, most: usize) -> Answer {
        // The open nodes, and how many threads are busy with one.
        let stack = Mutex::new((vec![self.root.clone()], 0));
        let (found, is_over) = (Mutex::new(None), AtomicBool::new(false));
        let work = |worker: &Mutex<(History, Random)>| {
            let (_guard, (history, random)) = (EndOnPanic(&is_over), &mut *worker.lock());
            while !is_over.load(Ordering::Relaxed) {
                let mut open = stack.lock();
                let Some(node) = open.0.pop() else {
                    if open.1 == 0 {
                        return;
                    }
                    drop(open);
                    self.companion.idle();
                    continue;
                };
                open.1 += 1;
                drop(open);
                match self.visit(node, most as f64 + MARGIN, history, random) {
                    Visit::Children(children) => {
                        let mut open = stack.lock();
                        open.0.extend(children);
                        open.1 -= 1;
                        continue;
                    }
                    Visit::Found(sites) => *found.lock() = Some(sites),
                    Visit::Interrupted => {}
                }
                is_over.store(true, Ordering::Relaxed);
            }
        };
        thread::scope(|scope| {
            for worker in &self.workers[1..] {
                scope.spawn(|| work(worker));
            }
            work(&self.workers[0]);
        });
        match found.lock().take() {
            Some(sites) => Answer::Yes(sites),
            None if is_over.load(Ordering::Relaxed) => Answer::Interrupted,
            None => Answer::No,
        }
    }

    fn visit(
        &self,
        mut node: Node,
        limit: f64,
        history: &mut History,
        random: &mut Random,
    ) -> Visit {
        let spend = &|work| self.companion.spend(work);
        node.relax(limit, spend);
        node.tighten(limit, spend);
        if self.uses_cuts && node.bound <= limit && node.add_cuts(NODE_CUTS, random) {
            node.relax(limit, spend);
        }
        if !spend(0) {
            return Visit::Interrupted;
        }
        if node.bound > limit {
            return Visit::Children(Vec::new());
        }
        // Whatever the relaxation says, a node ends once each required row has a single column.
        let single = branching::single(&node);
        let support = node.simplex.support().into_iter().map(|entry| entry.0);
        let columns = if single.is_some() { support.collect_vec() } else { node.chosen() };
        if columns.len() as f64 <= limit && node.is_served_by(&columns) {
            return Visit::Found(columns.into_iter().map(|column| node.sites[column]).collect());
        }
        let Some(single) = single else { return Visit::Children(Vec::new()) };
        let mut splits = branching::shared_sets(&node, history);
        splits.extend(splits.is_empty().then_some(single));
        let (children, work) = branching::branch(node, &splits, limit, history);
        if spend(work) { Visit::Children(children) } else { Visit::Interrupted }
    }
}

/// Keeps the other threads from waiting for the nodes of one that has panicked.
struct EndOnPanic<'a>(&'a AtomicBool);

impl Drop for EndOnPanic<'_> {
    fn drop(&mut self) {
        self.0.fetch_or(thread::panicking(), Ordering::Relaxed);
    }
}
