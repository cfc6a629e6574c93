//! The cycles that a physically realizable drawing cannot have, by the weighted face-transitive
//! closure of Section 5 of the arc model's paper.
//!
//! If `a` must lie above `b`, and `b` above `c`, and the three have a common point, then `a` must lie
//! above `c`. Each such demand weighs what the arcs behind it lack of showing. Two opposite demands
//! make a closed walk of arcs that cannot all show.

use itertools::Itertools;
use planopt_kernel::graph::pairs;
use rustc_hash::FxHashMap;

use super::cycles::Cycle;
use super::support::{Edge, Support};
use crate::methods::contest::Contest;

/// Added to each edge, so that of two walks of one weight the shorter is kept.
const HOP: f64 = 1e-5;

/// The demand "a above b" for `a < b` has an even number, and its opposite the next one.
pub struct Closure {
    demands: FxHashMap<(usize, usize), usize>,
    /// The demands `a > b`, `b > c` and `a > c` of each three disks with a common point.
    triples: Vec<[u32; 3]>,
}

#[derive(Clone, Copy)]
enum Reason {
    None,
    Arc(Edge),
    Both(usize, usize),
}

impl Closure {
    pub fn new(contest: &Contest) -> Self {
        let demands: FxHashMap<_, _> =
            pairs(&contest.neighbours).flat_map(|(a, b)| [(a, b), (b, a)]).zip(0..).collect();
        let triple =
            |[a, b, c]: [usize; 3]| [(a, b), (b, c), (a, c)].map(|pair| demands[&pair] as u32);
        Self { triples: contest.triples(|_| true).into_iter().map(triple).collect(), demands }
    }

    /// The lightest forbidden walk through each pair of disks, if it weighs less than `limit`.
    pub fn light_walks(&self, support: &Support<'_>, limit: f64) -> Vec<Cycle> {
        let mut weights = vec![limit; self.demands.len()];
        let mut reasons = vec![Reason::None; self.demands.len()];
        for edge in support.edges() {
            let demand = self.demands[&(support.disk(edge.arc), edge.rival)];
            (weights[demand], reasons[demand]) =
                (1.0 - support.x[edge.arc] + HOP, Reason::Arc(edge));
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for [ab, bc, ac] in
                self.triples.iter().map(|triple| triple.map(|demand| demand as usize))
            {
                let [ba, cb, ca] = [ab ^ 1, bc ^ 1, ac ^ 1];
                for [first, second, both] in [
                    [ab, bc, ac],
                    [cb, ba, ca],
                    [ba, ac, bc],
                    [ca, ab, cb],
                    [ac, cb, ab],
                    [bc, ca, ba],
                ] {
                    let weight = weights[first] + weights[second];
                    if weight < weights[both] - HOP / 4.0 {
                        (weights[both], reasons[both], has_changed) =
                            (weight, Reason::Both(first, second), true);
                    }
                }
            }
        }

        // A demand weighs more than either of its reasons, so this ends.
        let walk = |demand: usize| {
            let (mut walk, mut open) = (Vec::new(), vec![demand, demand ^ 1]);
            while let Some(demand) = open.pop() {
                match reasons[demand] {
                    Reason::Arc(edge) => walk.push(edge),
                    Reason::Both(first, second) => open.extend([second, first]),
                    Reason::None => unreachable!("a demand below the limit has a reason"),
                }
            }
            walk
        };
        (0..weights.len())
            .step_by(2)
            .filter(|&demand| weights[demand] + weights[demand ^ 1] < limit)
            .map(walk)
            .collect_vec()
    }
}
