//! For each place, how much weight the islands of a forest must give up to *reach* it.
//!
//! An island reaches the places that it holds, and those that one of its rests is said to serve. Losses are
//! bytes, sixteen to an instruction. They are scaled down until a byte holds any that an island can afford, and
//! each is rounded down. A sum of such bytes is at most the byte of the sum, which errs on the side of reaching.

use std::ops::ControlFlow;

use planopt_kernel::search::Budget;
use wide::u8x16;

use crate::methods::forest::{Choice, Forest, Part};
use crate::methods::islands::{Geometry, Island, MAX_PLACES};

const LANES: usize = 16;
const OUT_OF_REACH: u8x16 = u8x16::splat(u8::MAX);

/// The binary places of the scale. They are more than any weight has.
const SCALE_BITS: u32 = 54;

/// The budget is looked at after so many chains.
const BATCH: usize = 1024;

/// For each eight bits, bytes that are 0 where the bit is set, and 255 elsewhere.
const SPREAD: [u64; 256] = {
    let (mut table, mut index) = ([u64::MAX; 256], 0);
    while index < 256 * 8 {
        table[index / 8] ^= ((index as u64 / 8) >> (index % 8) & 1) * (0xff << (8 * (index % 8)));
        index += 1;
    }
    table
};

/// The losses of each chain by itself.
pub struct Losses<'a> {
    geometry: &'a Geometry<'a>,
    forest: &'a Forest,
    /// For each rest. If this is empty, none serves any place.
    served: &'a [Island],
    budget: &'a Budget,
    /// What an island must weigh.
    target: i64,
    /// A loss is multiplied by this, and divided by 2^[`SCALE_BITS`].
    scale: i64,
    /// The vectors that hold one loss for each place.
    width: usize,
    inside: Vec<u8x16>,
}

type Row = [u8x16; MAX_PLACES / LANES];

impl<'a> Losses<'a> {
    /// For a forest that is pruned to the `target`. `None` if the budget runs out.
    pub fn new(
        geometry: &'a Geometry<'a>,
        forest: &'a Forest,
        served: &'a [Island],
        target: i64,
        budget: &'a Budget,
    ) -> Option<Self> {
        let width = geometry.points().len().div_ceil(LANES);
        let most_slack = forest.inside.last().map_or(0, |heaviest| heaviest - target);
        let mut losses = Self {
            geometry,
            forest,
            served,
            budget,
            target,
            scale: (254 << SCALE_BITS) / most_slack.max(254),
            width,
            inside: Vec::with_capacity(forest.chain_count() * width),
        };
        let mut row = [OUT_OF_REACH; _];
        for chain in 0..forest.chain_count() {
            losses.go_on(chain)?;
            let mut least: Row = [OUT_OF_REACH; _];
            for (_, choice) in forest.choices(chain) {
                losses.spread(losses.reached_by(choice), &mut row);
                choice.parts().iter().for_each(|&part| lower(&mut row, losses.of(part), 0));
                lower(
                    &mut least,
                    &row[..width],
                    losses.byte(forest.inside[chain] - forest.best(choice)),
                );
            }
            losses.inside.extend(&least[..width]);
        }
        Some(losses)
    }

    /// `None` if this is a chain at which to look at the budget, and it is spent.
    fn go_on(&self, chain: usize) -> Option<()> {
        (!chain.is_multiple_of(BATCH) || !self.budget.is_spent()).then_some(())
    }

    /// Calls `visit` with the number of each choice, the choice, and at least those places that some island with
    /// that choice reaches while it weighs the target. A choice for which it returns `false` counts as gone.
    /// `None` if the budget runs out before all are visited.
    pub fn for_each_reach(
        &self,
        mut visit: impl FnMut(usize, &Choice, Island) -> bool,
    ) -> Option<()> {
        let (forest, width) = (self.forest, self.width);
        let mut outside = vec![OUT_OF_REACH; self.inside.len()];
        let (mut around, mut row) = ([OUT_OF_REACH; _], [OUT_OF_REACH; _]);
        for chain in (0..forest.chain_count()).rev() {
            self.go_on(chain)?;
            for (number, choice) in forest.choices(chain) {
                let whole = forest.outside[chain] + forest.best(choice);
                self.spread(self.reached_by(choice), &mut around);
                lower(&mut around, &outside[chain * width..][..width], 0);
                row[..width].copy_from_slice(&around[..width]);
                choice.parts().iter().for_each(|&part| lower(&mut row, self.of(part), 0));
                if !visit(number, choice, self.within(&row, whole - self.target)) {
                    continue;
                }
                let [first, second] = choice.parts();
                for (part, other) in [(first, second), (second, first)] {
                    if let Some(part) = part.chain() {
                        let (own, loss) = (
                            &mut outside[part * width..][..width],
                            self.byte(forest.outside[part] + forest.inside[part] - whole),
                        );
                        lower(own, &around[..width], loss);
                        lower(own, self.of(other), loss);
                    }
                }
            }
        }
        Some(())
    }

    /// Calls `visit` with each island that weighs at least the target and reaches every place, until it breaks.
    /// It is called with `None` at dead ends, so that it can break there too.
    pub fn for_each_island(
        &self,
        visit: &mut impl FnMut(Option<Island>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some(root) = self.forest.chain_count().checked_sub(1) else {
            return ControlFlow::Continue(());
        };
        self.complete(
            &mut vec![root],
            [Island::ZERO; 2],
            self.forest.inside[root] - self.target,
            visit,
        )
    }

    /// Makes the choices of the `open` chains, the one that has waited longest first, since it is the widest.
    fn complete(
        &self,
        open: &mut Vec<usize>,
        [island, reached]: [Island; 2],
        slack: i64,
        visit: &mut impl FnMut(Option<Island>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if open.is_empty() {
            return visit(Some(island));
        }
        let chain = open.remove(0);
        let (depth, mut others, mut row) = (open.len(), [OUT_OF_REACH; _], [OUT_OF_REACH; _]);
        open.iter().for_each(|&other| lower(&mut others, self.of(Part::Chain(other as u32)), 0));
        let is_forced = self.forest.choices(chain).nth(1).is_none();
        for (_, choice) in self.forest.choices(chain) {
            let slack = slack - (self.forest.inside[chain] - self.forest.best(choice));
            if slack < 0 {
                continue;
            }
            let reached = reached | self.reached_by(choice);
            if !is_forced {
                row = others;
                choice.parts().iter().for_each(|&part| lower(&mut row, self.of(part), 0));
            }
            if is_forced || reached | self.within(&row, slack) == self.geometry.all {
                open.extend(choice.parts().iter().filter_map(|part| part.chain()));
                self.complete(
                    open,
                    [island | choice.places(self.geometry), reached],
                    slack,
                    visit,
                )?;
                open.truncate(depth);
            }
        }
        open.insert(0, chain);
        visit(None)
    }

    /// The places that a choice and its rests reach.
    #[inline]
    fn reached_by(&self, choice: &Choice) -> Island {
        choice.parts().iter().fold(choice.places(self.geometry), |reached, part| match part {
            Part::Rest(rest) => {
                self.served.get(*rest as usize).map_or(reached, |&served| reached | served)
            }
            Part::Chain(_) => reached,
        })
    }

    /// The losses of a part that is a chain, or else none.
    #[inline]
    fn of(&self, part: Part) -> &[u8x16] {
        part.chain().map_or(&[], |chain| &self.inside[chain * self.width..][..self.width])
    }

    /// No loss for these places, and all others out of reach.
    #[inline]
    fn spread(&self, places: Island, row: &mut Row) {
        let bytes = places.to_le_bytes();
        for (lanes, &[low, high]) in row[..self.width].iter_mut().zip(bytes.as_chunks().0) {
            let word =
                u128::from(SPREAD[usize::from(low)]) | u128::from(SPREAD[usize::from(high)]) << 64;
            *lanes = u8x16::from(word.to_le_bytes());
        }
    }

    /// A loss, which is not negative, as it is stored.
    #[inline]
    fn byte(&self, loss: i64) -> u8 {
        (loss.saturating_mul(self.scale) >> SCALE_BITS).min(255) as u8
    }

    /// The places whose loss is at most `slack`, which is not negative.
    #[inline]
    fn within(&self, row: &Row, slack: i64) -> Island {
        let (slack, mut bytes) = (u8x16::splat(self.byte(slack)), [0; MAX_PLACES / 8]);
        for (lanes, bits) in row[..self.width].iter().zip(bytes.as_chunks_mut().0) {
            *bits = (lanes.min(slack).simd_eq(*lanes).to_bitmask() as u16).to_le_bytes();
        }
        Island::from_le_bytes(bytes) & self.geometry.all
    }
}

/// Lowers each of `losses` to its counterpart in `others` plus `more`.
#[inline]
fn lower(losses: &mut [u8x16], others: &[u8x16], more: u8) {
    let more = u8x16::splat(more);
    for (loss, other) in losses.iter_mut().zip(others) {
        *loss = (*loss).min(other.saturating_add(more));
    }
}
