//! The edge rows that make a choice of polygons tile a region.
//!
//! All polygons run counter-clockwise, and the outside of the region counts as one more that runs
//! clockwise. One row an edge says that as many chosen polygons lie on its left as on its right.
//! The chosen boundaries then add up to the region's outline, so the winding number is 1 inside it
//! and 0 outside: each place in the region lies in exactly one polygon. No row is needed for
//! crossing edges.
//!
//! [`Tiling::solve`] is a branch-and-bound of its own for these models, which have far more columns than
//! rows and whose rows keep every variable at most 1.

mod descent;
mod incidence;
mod ledger;
mod matrix;
mod node;
mod patience;
#[cfg(test)]
mod proof_tests;
mod ruled;
mod scribe;
mod search;
mod sectors;
mod splits;
mod tree;

use std::collections::VecDeque;

use itertools::Itertools;

use self::incidence::{Incidence, edges};
pub use self::ledger::{CaseId, Certified, Ledger, Uncertified, claim_of};
pub use self::ruled::{Brancher, branch_and_bound};
pub use self::scribe::{Proof, RowName};
pub use self::sectors::{Sector, WedgePair};
pub use self::tree::{Claim, Subproblem, Tree, next_whole};
use super::{Model, Row};
use crate::geometry::Point;

/// What the search for a tiling needs to know beyond its model.
#[derive(Clone, Copy, Debug)]
pub struct Layout<'a> {
    /// The distinct points. Every tile is convex.
    pub points: &'a [Point],
    /// How many vertices each point has: a vertex is `variants · point + variant`.
    pub variants: usize,
    /// No tiling that beats the incumbent has more tiles.
    pub most_tiles: usize,
}

/// A region and the polygons that may tile it, as cycles of vertices. No edge may pass through a
/// vertex. A vertex may carry more than a position, such as a colour, on which tiles have to agree.
#[derive(Clone, Debug)]
pub struct Tiling {
    tiles: Vec<Vec<usize>>,
    outsides: Vec<Vec<usize>>,
}

impl Tiling {
    /// The region inside any one of the `outlines`, with its candidate `tiles`.
    pub fn new(mut outlines: Vec<Vec<usize>>, tiles: Vec<Vec<usize>>) -> Self {
        outlines.iter_mut().for_each(|outline| outline.reverse());
        Self { tiles, outsides: outlines }
    }

    /// The tiles.
    pub fn tiles(&self) -> &[Vec<usize>] {
        &self.tiles
    }

    /// The tiles, without the region.
    pub fn into_tiles(self) -> Vec<Vec<usize>> {
        self.tiles
    }

    /// Drops, again and again, each tile with an edge that has nothing on its other side. Such a
    /// tile is in no tiling.
    ///
    /// # Errors
    /// If that leaves no tiling, the edge of the last outline that lost its last tile. Tiles go in
    /// order of how many steps it takes to see it, so that edge lies near the cause.
    pub fn drop_unmatched(&mut self) -> Result<(), (usize, usize)> {
        let cycles = self.cycles();
        let incidence = Incidence::new(&cycles);
        // For each edge, how many of the cycles on its left are gone.
        let mut gone = vec![0; incidence.vertices.pow(2)];
        let unmatched = |index: usize| {
            Some((
                index,
                edges(cycles[index]).find(|&(a, b)| incidence.left_of((b, a)).len() == 0)?,
            ))
        };
        let mut doomed = (0..cycles.len()).filter_map(unmatched).collect::<VecDeque<_>>();
        let mut alive = vec![true; cycles.len()];
        while let Some((index, (from, to))) = doomed.pop_front() {
            if !std::mem::take(&mut alive[index]) {
                continue;
            }
            if !alive[self.tiles.len()..].contains(&true) {
                return Err((to, from));
            }
            for (a, b) in edges(cycles[index]) {
                let count: &mut u32 = &mut gone[a * incidence.vertices + b];
                *count += 1;
                if *count as usize == incidence.left_of((a, b)).len() {
                    let opposite = incidence.left_of((b, a)).filter(|&other| alive[other]);
                    doomed.extend(opposite.map(|other| (other, (b, a))));
                }
            }
        }
        let mut alive = alive.into_iter();
        self.tiles.retain(|_| alive.next() == Some(true));
        self.outsides.retain(|_| alive.next() == Some(true));
        Ok(())
    }

    /// The model with the edge rows. Variable `i` is tile `i`, which is worth `value(tile)`; after
    /// the tiles comes one variable for each outline.
    pub fn model(&self, value: impl Fn(&[usize]) -> f64) -> Model {
        let (mut model, cycles) = (Model::default(), self.cycles());
        for (index, cycle) in cycles.iter().enumerate() {
            model.add_variable(if index < self.tiles.len() { value(cycle) } else { 0.0 });
        }
        let incidence = Incidence::new(&cycles);
        let row = |(a, b)| {
            let side = |edge, sign: f64| incidence.left_of(edge).map(move |cycle| (cycle, sign));
            Row::exactly(side((a, b), 1.0).merge_by(side((b, a), -1.0), |x, y| x.0 < y.0), 0.0)
        };
        let rows = (0..incidence.vertices).tuple_combinations().map(row);
        model.add_rows(rows.filter(|row| !row.terms.is_empty()));
        let outlines = self.tiles.len()..self.tiles.len() + self.outsides.len();
        model.add_rows([Row::exactly(Row::sum(outlines.clone()), 1.0)]);
        if outlines.len() == 1 {
            model.fix(outlines.start, true);
        }
        model
    }

    /// What each row of the [model](Self::model) is to a certificate.
    pub fn row_names(&self) -> Vec<RowName> {
        let incidence = Incidence::new(&self.cycles());
        let is_used = |&(a, b): &(usize, usize)| {
            incidence.left_of((a, b)).len() + incidence.left_of((b, a)).len() > 0
        };
        let edges = (0..incidence.vertices).tuple_combinations().filter(is_used);
        edges.map(|(a, b)| RowName::Edge([a, b])).chain([RowName::Other]).collect()
    }

    /// The tiles, and then the outsides.
    fn cycles(&self) -> Vec<&[usize]> {
        self.tiles.iter().chain(&self.outsides).map(Vec::as_slice).collect()
    }
}
