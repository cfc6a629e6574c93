//! Branch-and-bound for a tiling's model, on all threads.
//!
//! Each node is relaxed by coordinate descent, and split at the point where a few trial sweeps promise
//! the most. What the relaxation gives no split goes to SCIP, or for a proof is split all the same.

use std::thread;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use parking_lot::Mutex;
use rand::Rng;

use super::ledger::CaseId;
use super::matrix::Matrix;
use super::node::{Node, Relaxation};
use super::patience::Patience;
use super::scribe::{Proof, Scribe};
use super::splits::{Corners, FAMILIES, Split};
use super::tree::{Claim, Tree, next_whole};
use super::{Layout, Tiling};
use crate::SolveError;
use crate::mip::{Model, Problem, Verdict};
use crate::search::{Budget, Goal, Incumbent, Random};

/// The heuristic runs at each of the first nodes, and then at one in so many.
const FIRST_NODES: usize = 24;
const HEURISTIC_INTERVAL: usize = 4;

/// The splits that are tried at a gap of 0, and the further ones at a gap of 1.
const FEWEST_TRIALS: f64 = 6.0;
const MORE_TRIALS: f64 = 40.0;

impl Tiling {
    /// Searches for the cheapest tiling until it is proved or the budget is spent. `model` is
    /// [`Self::model`], perhaps with more rows and variables, and each thread gets a clone of `problem`.
    ///
    /// # Errors
    /// If SCIP fails.
    ///
    /// # Panics
    /// Unless the goal is [`Goal::FEWEST`] and the problem has no lazy rows.
    pub fn solve<P: Problem + Clone + Send>(
        &self,
        model: &Model,
        layout: Layout<'_>,
        problem: &P,
        budget: &Budget,
        incumbent: &Incumbent<P::Solution>,
    ) -> Result<(), SolveError>
    where
        P::Solution: Send,
    {
        self.prove(model, layout, None, problem, budget, incumbent)
    }

    /// [`Self::solve`], which with a `proof` backs each bound that it reports. The model must then cost what the
    /// certificate's problem does, and have one outline, or the two colourings of one.
    ///
    /// # Errors
    /// If SCIP fails.
    ///
    /// # Panics
    /// As [`Self::solve`] does, and if a row has no name.
    pub fn prove<P: Problem + Clone + Send>(
        &self,
        model: &Model,
        layout: Layout<'_>,
        proof: Option<Proof<'_>>,
        problem: &P,
        budget: &Budget,
        incumbent: &Incumbent<P::Solution>,
    ) -> Result<(), SolveError>
    where
        P::Solution: Send,
    {
        assert!(proof.is_none_or(|proof| proof.names.len() == model.rows.len()));
        assert!(incumbent.goal() == Goal::FEWEST && !P::HAS_LAZY_ROWS);
        // With millions of tiles, each of the two tables takes a noticeable time.
        if budget.is_spent() {
            return Ok(());
        }
        let matrix = Matrix::new(model, self.tiles.len(), layout.most_tiles);
        if budget.is_spent() {
            return Ok(());
        }
        let root = Node::root(&matrix, &model.free_variables());
        // The relaxation is weak until an outline is chosen.
        let outlines = self.tiles.len() as u32..(self.tiles.len() + self.outsides.len()) as u32;
        let scribe = proof.map(|proof| Scribe::new(proof, layout));
        let cases = match &scribe {
            Some(scribe) => scribe.roots(self),
            None => vec![CaseId::default(); self.outsides.len()],
        };
        let with = |(own, case)| root.without(outlines.clone().filter(|&other| other != own), case);
        let open = outlines.clone().zip(cases).map(with).collect();
        let corners = Corners::new(layout.points, layout.variants, &self.tiles);
        let search = Search {
            model,
            ceiling: matrix.greatest_cost() + 1.0,
            matrix,
            tree: Tree::new(open, budget, incumbent),
            merits: Mutex::new(vec![[f64::from(f32::MAX); FAMILIES]; layout.points.len()]),
            corners,
            scribe,
            budget,
            incumbent,
        };
        thread::scope(|scope| {
            let spawn = |worker| {
                let (search, problem) = (&search, problem.clone());
                scope.spawn(move || search.work(worker, problem))
            };
            let helpers = (1..budget.threads()).map(spawn).collect_vec();
            let own = search.work(0, problem.clone());
            let joined = helpers.into_iter().map(|helper| {
                helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            joined.fold(own, Result::and)
        })
    }
}

struct Search<'a, S> {
    model: &'a Model,
    matrix: Matrix,
    corners: Corners,
    scribe: Option<Scribe<'a>>,
    /// Every solution costs less.
    ceiling: f64,
    tree: Tree<'a, Node, S>,
    /// For each point and family, what its splits promised lately.
    merits: Mutex<Vec<[f64; FAMILIES]>>,
    budget: &'a Budget,
    incumbent: &'a Incumbent<S>,
}

impl<S: Send> Search<'_, S> {
    /// The greatest cost that is still of interest.
    fn limit(&self) -> f64 {
        Goal::FEWEST.limit_below(self.incumbent.value().min(self.ceiling))
    }

    fn work<P: Problem<Solution = S>>(
        &self,
        worker: usize,
        mut problem: P,
    ) -> Result<(), SolveError> {
        let mut random = self.budget.random_of(worker as u64);
        while let Some((node, claim)) = self.tree.take(worker) {
            let is_root = !node.bound.is_finite();
            let mut relaxation = Relaxation::new(&self.matrix, self.scribe.as_ref(), node);
            let splits = self.relax(&mut relaxation, is_root, &claim, &mut problem, &mut random);
            if relaxation.bound() > self.limit() {
                claim.replace_by([]);
                continue;
            }
            let is_whole = splits.as_ref().is_some_and(Vec::is_empty);
            let choice =
                splits.and_then(|splits| self.choose(&mut relaxation, splits, &mut random));
            let node = relaxation.into_node();
            match choice {
                Some((split, sides)) => claim.replace_by(self.halves(&node, split, sides)),
                // Without any split the tiles do not overlap, and the relaxation soon settles the node.
                None if is_whole && self.scribe.is_some() => {
                    match self.corners.any_split(&node.alive) {
                        Some(split) => claim.replace_by(self.halves(&node, split, [false, true])),
                        None => claim.replace_by([node]),
                    }
                }
                None if is_whole => claim.raise(node.hand_over(
                    self.model,
                    &mut problem,
                    self.budget,
                    self.incumbent,
                )?),
                None => claim.replace_by([node]),
            }
        }
        Ok(())
    }

    fn halves(&self, node: &Node, split: Split, sides: [bool; 2]) -> [Node; 2] {
        let noted = |scribe: &Scribe<'_>| scribe.split(node.case, split, &self.corners);
        let cases = self.scribe.as_ref().map(noted).unwrap_or_default();
        sides.map(|side| node.without(self.corners.zeros(split, side), cases[usize::from(side)]))
    }

    /// Advances a node for as long as that pays, and returns the ways to split it. There is no answer once its
    /// bound has passed a whole number that ends its dive: it then waits, since a better solution may yet cut it off.
    fn relax<P: Problem<Solution = S>>(
        &self,
        relaxation: &mut Relaxation<'_>,
        is_root: bool,
        claim: &Claim<'_, Node, S>,
        problem: &mut P,
        random: &mut Random,
    ) -> Option<Vec<Split>> {
        let target = match is_root {
            true => f64::INFINITY,
            false => next_whole(relaxation.bound().max(self.tree.diving_limit())),
        };
        let is_past = |relaxation: &Relaxation<'_>| {
            relaxation.bound() > target.min(self.limit()) || self.tree.is_over()
        };
        let mut patience = Patience::new(is_root);
        while !is_past(relaxation) {
            relaxation.advance(self.limit(), self.budget);
            claim.raise(relaxation.bound());
            if !patience.is_lost(relaxation) || is_past(relaxation) {
                continue;
            }
            let at = |point| self.corners.splits(point, relaxation.point(), random);
            let splits = (0..self.corners.point_count()).flat_map(at).collect_vec();
            self.round(relaxation, claim.number, splits.is_empty(), problem);
            if !splits.is_empty() || !patience.renew() {
                return Some(splits);
            }
        }
        None
    }

    /// Offers what the problem makes of the point of node `number`.
    fn round<P: Problem<Solution = S>>(
        &self,
        relaxation: &Relaxation<'_>,
        number: usize,
        is_whole: bool,
        problem: &mut P,
    ) {
        if !is_whole && number > FIRST_NODES && !number.is_multiple_of(HEURISTIC_INTERVAL) {
            return;
        }
        let mut x = relaxation.values(self.model);
        if let Some((solution, value)) = problem.heuristic(&x) {
            self.incumbent.offer(solution, value);
        }
        x.iter_mut().for_each(|x| *x = x.round().min(1.0));
        if is_whole
            && self.model.admits(&x)
            && let Verdict::Solution(solution, value) = problem.check(&x)
        {
            self.incumbent.offer(solution, value);
        }
    }

    /// Of the splits that did well lately, the one whose sides promise the greatest product of gains. The side
    /// that gains less comes last.
    fn choose(
        &self,
        relaxation: &mut Relaxation<'_>,
        mut splits: Vec<Split>,
        random: &mut Random,
    ) -> Option<(Split, [bool; 2])> {
        let merits = || self.merits.lock();
        splits.sort_by_cached_key(|split| {
            let merit = merits()[split.point][split.family] * f64::from(split.doubt);
            std::cmp::Reverse((merit * random.random_range(0.5..1.0)).to_bits())
        });
        let gap = next_whole(relaxation.bound()) - relaxation.bound();
        splits.truncate((FEWEST_TRIALS + MORE_TRIALS * gap.min(1.0).powi(2)) as usize);
        let tried = relaxation.with_estimates(|estimate| {
            let gain = |split: Split, side: bool| {
                let mut zeros = FixedBitSet::with_capacity(self.matrix.costs.len());
                zeros.extend(self.corners.zeros(split, side).map(|tile| tile as usize));
                estimate(&zeros).max(1e-6)
            };
            let open = splits.iter().take_while(|_| !self.tree.is_over());
            open.map(|&split| (split, [gain(split, false), gain(split, true)])).collect_vec()
        });
        let score = |[a, b]: [f64; 2]| (a * b).sqrt();
        for &(split, gains) in &tried {
            merits()[split.point][split.family] = score(gains) / f64::from(split.doubt);
        }
        let (split, [a, b]) = tried.into_iter().max_by(|a, b| score(a.1).total_cmp(&score(b.1)))?;
        Some((split, [b >= a, b < a]))
    }
}
