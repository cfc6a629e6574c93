//! The tree: how long a node is relaxed, when it gets cuts, and where it is split.

use std::collections::HashMap;

use itertools::Itertools;
use parking_lot::Mutex;
use planopt_kernel::geometry::Edge;
use planopt_kernel::mip::{Claim, Ledger, Sector, Tree, WedgePair, next_whole};
use planopt_kernel::search::{Budget, Incumbent, Random};
use rand::Rng;

use super::model::Model;
use super::node::{Node, Pace};
use super::pricing::Pricer;
use super::proof::Scribe;
use super::rays::PointId;
use super::rows::Decision;
use crate::methods::partition::Face;

/// The root's penalty starts low, while rows are far from satisfied, and grows with each round. A higher one
/// satisfies them sooner, but its prices are further from a bound.
const GROWTH: f32 = 1.03;
const MAX_PENALTY: f32 = 0.6;

/// How a node is relaxed.
struct Effort {
    first: Pace,
    /// The relaxation is steady once three rounds move its hope by less than `rise`, and its bound lags by less
    /// than `lag`, or after `max_rounds`.
    rise: f64,
    lag: f64,
    max_rounds: usize,
    /// So many times, a steady relaxation gets cuts and goes on.
    cut_rounds: usize,
}

/// The root lacks most of its polygons and so is priced more often. Its bound is all that a large set gets.
const ROOT: Effort = Effort {
    first: Pace { penalty: 0.2, sweeps: 10 },
    rise: 0.02,
    lag: 0.5,
    max_rounds: 400,
    cut_rounds: 8,
};

/// A node that will be split needs no good bound.
const BRANCH: Effort = Effort {
    first: Pace { penalty: MAX_PENALTY, sweeps: 20 },
    rise: 0.03,
    lag: 1.0,
    max_rounds: 40,
    cut_rounds: 0,
};

/// The splits that are tried at a gap of 0, and the further ones for each unit of its square, up to `WIDEST_GAP`.
const FEWEST_TRIALS: f64 = 6.0;
const MORE_TRIALS: f64 = 40.0;
const WIDEST_GAP: f64 = 1.5;

/// A side with less than this of the relaxation's point is not split off.
const LEAST_DOUBT: f32 = 0.02;

/// The heuristic runs at each of the first nodes, and then at one in so many.
const FIRST_NODES: usize = 8;
const HEURISTIC_INTERVAL: usize = 4;

/// Where the search's partitions come from and go to.
pub trait Guide: Sync {
    /// Takes a partition that the search has met.
    fn offer(&self, faces: Vec<Face>);

    /// Looks for a partition near a relaxation, in which the edges have these `values`.
    fn round(&self, values: &HashMap<Edge, f64>, random: &mut Random);

    /// Gets a turn after each round of the relaxation.
    fn interlude(&self);
}

pub struct Search<'a, S> {
    model: &'a Model,
    guide: &'a dyn Guide,
    scribe: Option<Scribe<'a>>,
    tree: Tree<'a, Node, S>,
    /// For each point, what its narrow and its wide splits promised lately.
    merits: Mutex<Vec<[f64; 2]>>,
    budget: &'a Budget,
    incumbent: &'a Incumbent<S>,
}

#[derive(Clone, Copy)]
struct Split {
    point: PointId,
    family: usize,
    pair: WedgePair,
}

impl Split {
    fn side(self, is_apart: bool) -> Decision {
        Decision { wedges: self.pair.wedges, is_apart }
    }
}

impl<'a, S: Send> Search<'a, S> {
    /// A search that starts from the `faces` of a partition. The incumbent must have one. A `ledger` gets the proof.
    pub fn new(
        model: &'a Model,
        faces: &[Face],
        guide: &'a dyn Guide,
        ledger: Option<&'a Ledger>,
        budget: &'a Budget,
        incumbent: &'a Incumbent<S>,
    ) -> Self {
        let tree = Tree::new(vec![Node::root(model, faces)], budget, incumbent);
        let merits = Mutex::new(vec![[f64::from(f32::MAX); 2]; model.point_count()]);
        let scribe = ledger.and_then(|ledger| Scribe::new(model, ledger, budget));
        Self { model, guide, scribe, tree, merits, budget, incumbent }
    }

    /// Takes so many nodes, or all. Each of the budget's threads may call this, under a number of its own.
    pub fn work(&self, worker: usize, nodes: usize) {
        let mut random = self.budget.random_of(worker as u64);
        let mut pricer = Pricer::new(self.model);
        for (mut node, claim) in std::iter::from_fn(|| self.tree.take(worker)).take(nodes) {
            let splits = self.relax(&mut node, &claim, &mut pricer, &mut random);
            if node.bound > self.limit() {
                claim.replace_by([]);
                continue;
            }
            match splits.and_then(|splits| self.choose(&node, splits, &mut random)) {
                Some((split, sides)) => {
                    // Both sides have to converge anew anyway, so new cuts cost least here.
                    node.renew_cuts(self.model, &mut random);
                    let noted =
                        |own: &Scribe<'_>| own.split(node.case, split.point, split.pair.wedges);
                    let cases = self.scribe.as_ref().map(noted).unwrap_or_default();
                    let half =
                        |side| node.with(split.point, split.side(side), cases[usize::from(side)]);
                    claim.replace_by(sides.map(half));
                }
                None => claim.replace_by([node]),
            }
        }
    }

    /// A bound above this shows that no partition beats the incumbent.
    fn limit(&self) -> f64 {
        self.incumbent.value() - 0.999
    }

    /// Advances a node for as long as that pays, and returns the ways to split it. There is no answer once its
    /// bound has passed a whole number that ends its dive: it then waits, since a better solution may yet cut it off.
    fn relax(
        &self,
        node: &mut Node,
        claim: &Claim<'_, Node, S>,
        pricer: &mut Pricer<'_>,
        random: &mut Random,
    ) -> Option<Vec<Split>> {
        let (effort, target) = match claim.number {
            0 => (ROOT, f64::INFINITY),
            _ => (BRANCH, next_whole(node.bound.max(self.tree.diving_limit()))),
        };
        let Effort { first: mut pace, mut cut_rounds, .. } = effort;
        let mut hopes = Vec::new();
        loop {
            if node.bound > target.min(self.limit()) || self.tree.is_over() {
                return None;
            }
            let most_faces = self.incumbent.value() as usize - 1;
            node.advance(self.model, pricer, pace, most_faces, self.scribe.as_ref());
            pace.penalty = (pace.penalty * GROWTH).min(MAX_PENALTY);
            claim.raise(node.bound);
            self.guide.interlude();

            hopes.push(node.hope);
            let rise = hopes.iter().rev().nth(2).map_or(f64::INFINITY, |before| node.hope - before);
            // A bound that is about to pass a whole number is worth waiting for.
            let is_steady = rise.abs() < effort.rise
                && node.hope - node.latest < effort.lag
                && (cut_rounds > 0 || node.hope < next_whole(node.bound) + effort.rise);
            if !is_steady && hopes.len() < effort.max_rounds {
                continue;
            }
            if cut_rounds > 0 {
                if cut_rounds == effort.cut_rounds {
                    self.guide.round(&self.edge_values(node), random);
                }
                cut_rounds -= 1;
                if node.renew_cuts(self.model, random) > 0 {
                    hopes.clear();
                    continue;
                }
            }
            if let Some(faces) = node.whole_faces(self.model) {
                self.guide.offer(faces);
            } else if claim.number < FIRST_NODES || claim.number.is_multiple_of(HEURISTIC_INTERVAL)
            {
                self.guide.round(&self.edge_values(node), random);
            }
            return Some(self.splits(node, random));
        }
    }

    /// The value of each edge: the mean of those of its two sides.
    fn edge_values(&self, node: &Node) -> HashMap<Edge, f64> {
        let edge = |a: PointId, b: PointId| {
            let [a, b] = [a, b].map(|id| self.model.sites[id as usize]);
            [a.min(b), a.max(b)]
        };
        let sides = node.used().flat_map(|(corners, x)| {
            corners.iter().map(move |own| (edge(own.point, own.next), f64::from(x) / 2.0))
        });
        let hull = self.model.boundary.iter();
        sides.chain(hull.map(|&(a, b)| (edge(a, b), 0.5))).into_grouping_map().sum()
    }

    fn splits(&self, node: &Node, random: &mut Random) -> Vec<Split> {
        let mut splits = Vec::new();
        for (point, used) in (0..).zip(node.used_sectors()) {
            let pairs = Sector::even_pairs(&used, self.model.rays.count(point), random);
            let own = pairs.into_iter().enumerate();
            let own = own.filter_map(|(family, pair)| Some(Split { point, family, pair: pair? }));
            splits.extend(
                own.filter(|own| own.pair.doubt > LEAST_DOUBT).unique_by(|own| own.pair.wedges),
            );
        }
        splits
    }

    /// Of the splits that did well lately, the one whose sides promise the greatest product of gains. The side
    /// that gains less comes last.
    fn choose(
        &self,
        node: &Node,
        mut splits: Vec<Split>,
        random: &mut Random,
    ) -> Option<(Split, [bool; 2])> {
        let merits = || self.merits.lock();
        splits.sort_by_cached_key(|split| {
            let merit = merits()[split.point as usize][split.family] * f64::from(split.pair.doubt);
            std::cmp::Reverse((merit * random.random_range(0.5..1.0)).to_bits())
        });
        let gap = self.limit() - node.hope;
        splits
            .truncate((FEWEST_TRIALS + MORE_TRIALS * gap.clamp(0.0, WIDEST_GAP).powi(2)) as usize);
        let tried = node.with_estimates(self.model, |estimate| {
            let gains = |split: Split| {
                [false, true].map(|side| estimate(split.point, split.side(side)).max(1e-6))
            };
            let open = splits.iter().take_while(|_| !self.tree.is_over());
            open.map(|&split| (split, gains(split))).collect_vec()
        });
        let score = |[a, b]: [f64; 2]| (a * b).sqrt();
        for &(split, gains) in &tried {
            merits()[split.point as usize][split.family] =
                score(gains) / f64::from(split.pair.doubt);
        }
        let (split, [a, b]) = tried.into_iter().max_by(|a, b| score(a.1).total_cmp(&score(b.1)))?;
        Some((split, [b >= a, b < a]))
    }
}
