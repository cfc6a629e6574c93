//! Follows the steps of a certificate.
//!
//! Each solution that costs at most the limit lies in one of the open cases: it uses only that case's tiles, and keeps
//! its colours. Every step leaves that true. So once no case is open, there is no such solution.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use crate::bound::{Fault, Model, Prices};
use crate::tiles::Corner;
use crate::{Rejection, Step, UNIT};

/// The open cases may take so many bytes. Real trees stay far below.
const MAX_OPEN_BYTES: usize = 1 << 30;

#[derive(Clone)]
struct Case {
    tiles: FixedBitSet,
    /// Points, each with the colour that it ends up with.
    decided: BTreeSet<(usize, usize)>,
}

/// Checks that the `steps` rule out every solution that costs at most `limit`.
pub fn follow(model: &Model<'_>, steps: &[Step], limit: usize) -> Result<(), Rejection> {
    let mut tiles = FixedBitSet::with_capacity(model.tiles.count());
    tiles.insert_range(..);
    let mut open = vec![Case { tiles, decided: BTreeSet::new() }];
    let limit = limit as i128 * i128::from(UNIT);
    for (number, step) in steps.iter().enumerate() {
        let failure = |fault| Rejection::Step { step: number, fault };
        let case = open.pop().ok_or(failure("every case is closed already"))?;
        let bytes_each = 100 + case.tiles.len() / 8 + 32 * case.decided.len();
        if open.len() * bytes_each > MAX_OPEN_BYTES {
            return Err(Rejection::Beyond("its tree is too deep"));
        }
        open.extend(take(model, step, case, limit).map_err(failure)?.into_iter().rev());
    }
    if open.is_empty() { Ok(()) } else { Err(Rejection::Unfinished) }
}

/// The cases that a step makes of one. `limit` is in units.
fn take(model: &Model<'_>, step: &Step, mut case: Case, limit: i128) -> Result<Vec<Case>, Fault> {
    match step {
        Step::DropUnmatched => {
            while case.drop_unmatched(model) {}
            Ok(vec![case])
        }
        Step::CloseUnmatched => {
            let edges = case.edges(model);
            let is_matched = |&[from, to]: &[usize; 2]| edges[from][to];
            match model.region.edges.iter().all(is_matched) {
                true => Err("every edge of the boundary still has a tile"),
                false => Ok(Vec::new()),
            }
        }
        Step::Drop(multipliers) => {
            let prices = Prices::new(model, multipliers)?;
            // A solution with a given tile has at most so many others.
            let others = model.most_tiles.saturating_sub(1);
            let saved: i128 = prices.savings(case.tiles.ones()).iter().take(others).sum();
            let right_side = prices.least_right_side(&case.decided);
            case.retain(|tile| {
                right_side.is_some_and(|sum| sum - saved + prices.reduced_cost(tile) <= limit)
            });
            Ok(vec![case])
        }
        Step::Close(multipliers) => {
            let prices = Prices::new(model, multipliers)?;
            let saved: i128 = prices.savings(case.tiles.ones()).iter().take(model.most_tiles).sum();
            match prices.least_right_side(&case.decided) {
                Some(sum) if sum - saved <= limit => Err("its bound does not reach the claim"),
                _ => Ok(Vec::new()),
            }
        }
        // A wedge lies in at most one tile. So if one tile holds both wedges, no other holds either.
        &Step::SplitWedges(point, [one, other]) => {
            let point = model.point(point)?;
            let wedges = [model.wedge(point, one)?, model.wedge(point, other)?];
            let held = |corner: &Corner| wedges.map(|wedge| corner.sector.holds(wedge));
            let together = case.without(model, point, |at| held(at)[0] != held(at)[1]);
            let apart = case.without(model, point, |at| held(at) == [true, true]);
            Ok(vec![together, apart])
        }
        &Step::SplitColor(point) => {
            let point = model.point(point)?;
            if model.colors.count == 1 {
                return Err("the input has no colours");
            }
            let with = |color: usize| {
                let vertex = model.colors.vertex(point, color);
                let mut own = case.without(model, point, |at| usize::from(at.vertex) != vertex);
                own.decided.insert((point, color));
                own
            };
            Ok(vec![with(0), with(1)])
        }
    }
}

impl Case {
    fn retain(&mut self, keeps: impl Fn(usize) -> bool) {
        let mut kept = FixedBitSet::with_capacity(self.tiles.len());
        kept.extend(self.tiles.ones().filter(|&tile| keeps(tile)));
        self.tiles = kept;
    }

    /// The case without the tiles whose corner at `point` is banned.
    fn without(&self, model: &Model<'_>, point: usize, bans: impl Fn(&Corner) -> bool) -> Self {
        let is_banned = |corner: &Corner| usize::from(corner.point) == point && bans(corner);
        let mut case = self.clone();
        case.retain(|tile| !model.tiles.corners(tile).iter().any(is_banned));
        case
    }

    /// Whether a tile runs from one point to another.
    fn edges(&self, model: &Model<'_>) -> Vec<Vec<bool>> {
        let points = model.region.plane.count();
        let mut edges = vec![vec![false; points]; points];
        for (from, to) in self.tiles.ones().flat_map(|tile| model.tiles.edges(tile)) {
            edges[usize::from(from.point)][usize::from(to.point)] = true;
        }
        edges
    }

    /// Drops each tile with an edge along which nothing runs back, and tells whether there was one.
    fn drop_unmatched(&mut self, model: &Model<'_>) -> bool {
        let mut edges = self.edges(model);
        let boundary = &model.region.edges;
        // The outside runs back along the boundary, except between two polygons.
        for &[from, to] in boundary {
            edges[to][from] |= !boundary.contains(&[to, from]);
        }
        let is_matched =
            |(from, to): (&Corner, &Corner)| edges[usize::from(to.point)][usize::from(from.point)];
        let before = self.tiles.count_ones(..);
        self.retain(|tile| model.tiles.edges(tile).all(is_matched));
        self.tiles.count_ones(..) < before
    }
}
