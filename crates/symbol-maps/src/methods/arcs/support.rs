//! The arcs on which a fractional point of the arc model can violate a cut.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::methods::contest::Contest;

/// Values closer than this count as equal.
const NOISE: f64 = 2e-3;

/// A cut must be violated by this much.
pub const LEAST_VIOLATION: f64 = 0.02;

/// The demand of an arc that its disk lie above one of its rivals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    pub arc: usize,
    pub rival: usize,
}

/// A point `x`, and for each disk its *leading* arcs: those with a positive value that no arc of
/// the disk with more rivals reaches. Any other arc can be swapped for a leading one in a cut,
/// which stays valid and as violated.
pub struct Support<'a> {
    pub contest: &'a Contest,
    pub rivals: &'a [FixedBitSet],
    pub x: &'a [f64],
    /// By falling value.
    pub leading: Vec<Vec<usize>>,
}

impl<'a> Support<'a> {
    pub fn new(contest: &'a Contest, rivals: &'a [FixedBitSet], x: &'a [f64]) -> Self {
        let leading = |disk: usize| {
            let mut leading: Vec<usize> = Vec::new();
            let positive = contest.arcs_of(disk).iter().copied().filter(|&arc| x[arc] > NOISE);
            for arc in
                positive.sorted_by_key(|&arc| std::cmp::Reverse(contest.arcs[arc].rivals.len()))
            {
                if !leading.iter().any(|&other| {
                    x[other] > x[arc] - NOISE && rivals[arc].is_subset(&rivals[other])
                }) {
                    leading.push(arc);
                }
            }
            leading.sort_by(|&a, &b| x[b].total_cmp(&x[a]));
            leading
        };
        Self { contest, rivals, x, leading: (0..contest.disk_count()).map(leading).collect() }
    }

    /// For each disk and each rival of it, the demand of the arc with the greatest value.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.leading.iter().flat_map(|arcs| {
            let edges = arcs.iter().flat_map(|&arc| {
                self.contest.arcs[arc].rivals.iter().map(move |&rival| Edge { arc, rival })
            });
            edges.unique_by(|edge| edge.rival)
        })
    }

    pub fn disk(&self, arc: usize) -> usize {
        self.contest.arcs[arc].disk
    }

    /// Whether each arc lies in the other's disk, so that they cannot both show.
    pub fn block(&self, a: usize, b: usize) -> bool {
        self.rivals[a].contains(self.disk(b)) && self.rivals[b].contains(self.disk(a))
    }

    /// The arc of `disk` with the fewest rivals among those that have all of `needed` as rivals and
    /// a value of at least `least`. By the dominance rows, it gives the strongest cut.
    pub fn easiest(&self, disk: usize, needed: &[usize], least: f64) -> Option<usize> {
        let fits = |&arc: &usize| {
            self.x[arc] >= least
                && needed.iter().all(|&d| d == disk || self.rivals[arc].contains(d))
        };
        self.contest
            .arcs_of(disk)
            .iter()
            .copied()
            .filter(fits)
            .min_by_key(|&arc| self.contest.arcs[arc].rivals.len())
    }

    /// Like [`Self::easiest`], to replace `arc`.
    pub fn eased(&self, arc: usize, needed: &[usize]) -> usize {
        self.easiest(self.disk(arc), needed, self.x[arc] - NOISE / 8.0).unwrap_or(arc)
    }
}
