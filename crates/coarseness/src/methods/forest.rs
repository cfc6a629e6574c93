//! All islands at once, as a forest of choices of size O(n³).
//!
//! An island's boundary is a walk whose sides come in the order of their directions. Halve the directions
//! again and again into *sectors*. A *chain* from `a` to `b` stands for all walks between them within one
//! sector. Its *choices* are the places `c` at which the walk can be when half of the sector has passed. Each
//! adds the triangle `a`, `c`, `b` and leaves two smaller chains. A chain from a place to itself is a *rest*,
//! and so is a single side: the walk is at that place once any direction of the sector has passed.
//!
//! Each island is one tree of choices, and its weight is the sum of theirs, collinear places included.

use std::ops::{ControlFlow, Range};

use itertools::Itertools;
use planopt_kernel::search::Budget;
use rustc_hash::FxHashMap;

use super::islands::{Geometry, Island};

/// What is left of a chain after a choice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Chain(u32),
    Rest(u32),
}

#[derive(Clone, Copy)]
pub struct Choice {
    /// Packed, since the choices take most of the memory.
    parts: [u32; 2],
    /// The weight that it adds.
    pub gain: i64,
    /// `a`, `c` and `b`. The first choice has the least and the greatest place, and `a = b`.
    corners: [u8; 3],
}

impl Choice {
    #[inline]
    pub fn parts(&self) -> [Part; 2] {
        [Part::unpack(self.parts[0]), Part::unpack(self.parts[1])]
    }

    /// The places that it adds.
    #[inline]
    pub fn places(&self, geometry: &Geometry<'_>) -> Island {
        match self.corners.map(usize::from) {
            [a, c, b] if a == b => geometry.segment(a, c),
            [a, c, b] if a == c || c == b => Island::ZERO,
            [a, c, b] => geometry.cap(a, c, b),
        }
    }
}

/// A sector is numbered as in a binary heap: 1 is the whole turn, and `2s` and `2s + 1` are the halves of `s`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Rest {
    pub sector: usize,
    pub place: usize,
}

/// Chains come after their parts, and the last stands for whole islands.
#[derive(Clone)]
pub struct Forest {
    choices: Vec<Choice>,
    ends: Vec<u32>,
    /// For each chain, the most weight that it can add, and that the rest of an island can.
    pub inside: Vec<i64>,
    pub outside: Vec<i64>,
}

/// The numbering that forests of one point set share.
#[derive(Default)]
pub struct Index {
    pub rests: Vec<Rest>,
    /// For each direction, the sector that holds it alone.
    pub leaves: Vec<usize>,
}

/// Less than any weight, and twice this is still an `i64`.
const NEVER: i64 = i64::MIN / 4;

impl Forest {
    /// The islands of a set of at least two places, whose `directions` these are, weighed with red as positive.
    /// `None` if the budget runs out.
    pub fn new(
        geometry: &Geometry<'_>,
        directions: &[Vec<[usize; 2]>],
        budget: &Budget,
    ) -> Option<(Self, Index)> {
        let forest =
            Self { choices: Vec::new(), ends: Vec::new(), inside: Vec::new(), outside: Vec::new() };
        let count = geometry.points().len();
        let mut builder = Builder {
            geometry,
            directions,
            budget,
            forest,
            index: Index::default(),
            numbers: FxHashMap::default(),
        };
        let half = directions.len() / 2;
        let lower = builder.sector(2, 0..half)?;
        let upper = builder.sector(3, half..2 * half)?;
        for &([a, b], lower) in &lower {
            let upper = upper[upper.partition_point(|entry| entry.0 < [b, a])].1;
            builder.choose([a, b, a], [lower, upper]);
        }
        for place in 0..count {
            let parts = [2, 3].map(|sector| builder.rest(sector, place));
            builder.choose([place; 3], parts);
        }
        builder.close_chain();
        builder.forest.weigh();
        Some((builder.forest, builder.index))
    }

    /// The same islands, weighed with blue as positive.
    pub fn negated(&self) -> Self {
        let mut forest = self.clone();
        forest.choices.iter_mut().for_each(|choice| choice.gain = -choice.gain);
        forest.weigh();
        forest
    }

    pub fn chain_count(&self) -> usize {
        self.ends.len()
    }

    pub fn choice_count(&self) -> usize {
        self.choices.len()
    }

    /// The choices of a chain, each after its number.
    pub fn choices(&self, chain: usize) -> impl Iterator<Item = (usize, &Choice)> {
        let start = chain.checked_sub(1).map_or(0, |before| self.ends[before] as usize);
        (start..).zip(&self.choices[start..self.ends[chain] as usize])
    }

    /// The most weight that a choice and its parts can add.
    #[inline]
    pub fn best(&self, choice: &Choice) -> i64 {
        let best =
            |part| if let Part::Chain(chain) = part { self.inside[chain as usize] } else { 0 };
        (choice.gain + best(choice.parts()[0]) + best(choice.parts()[1])).max(NEVER)
    }

    fn weigh(&mut self) {
        self.inside.clear();
        for chain in 0..self.chain_count() {
            let best = self.choices(chain).map(|(_, choice)| self.best(choice)).max();
            self.inside.push(best.filter(|&best| best > NEVER / 2).unwrap_or(NEVER));
        }
        let mut outside = vec![NEVER; self.chain_count()];
        outside.last_mut().into_iter().for_each(|root| *root = 0);
        for chain in (0..self.chain_count()).rev() {
            for (_, choice) in self.choices(chain) {
                let whole = outside[chain] + self.best(choice);
                for part in choice.parts() {
                    if let (Part::Chain(part), true) = (part, whole > NEVER / 2) {
                        outside[part as usize] =
                            outside[part as usize].max(whole - self.inside[part as usize]);
                    }
                }
            }
        }
        self.outside = outside;
    }

    /// The forest of the islands that weigh at least `target` and have only choices that are `kept`. It may hold
    /// lighter ones too, but each of its choices is in such an island.
    pub fn pruned(&self, target: i64, kept: impl Fn(usize) -> bool) -> Self {
        let mut forest = self.filtered(|number, _, _| kept(number));
        forest.weigh();
        let mut forest = forest
            .filtered(|_, chain, choice| forest.outside[chain] + forest.best(choice) >= target);
        forest.weigh();
        forest
    }

    /// Drops choices, and the chains that are left without any. If the last is one, that is all of them.
    fn filtered(&self, keeps: impl Fn(usize, usize, &Choice) -> bool) -> Self {
        let (mut choices, mut ends, mut numbers) =
            (Vec::new(), Vec::new(), Vec::<Option<u32>>::new());
        for chain in 0..self.chain_count() {
            let start = choices.len();
            for (_, choice) in
                self.choices(chain).filter(|&(number, choice)| keeps(number, chain, choice))
            {
                let renumbered = |part| match part {
                    Part::Chain(chain) => numbers[chain as usize].map(Part::Chain),
                    rest => Some(rest),
                };
                let parts = renumbered(choice.parts()[0]).zip(renumbered(choice.parts()[1]));
                choices.extend(parts.map(|(first, second)| Choice {
                    parts: [first.pack(), second.pack()],
                    ..*choice
                }));
            }
            numbers.push((choices.len() > start).then_some(ends.len() as u32));
            ends.extend((choices.len() > start).then_some(choices.len() as u32));
        }
        if numbers.last() == Some(&None) {
            (choices, ends) = (Vec::new(), Vec::new());
        }
        Self { choices, ends, inside: Vec::new(), outside: Vec::new() }
    }

    /// Calls `visit` with each island that weighs at least `target`, until it breaks.
    pub fn for_each_island(
        &self,
        geometry: &Geometry<'_>,
        target: i64,
        visit: &mut impl FnMut(Island) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some(root) = self.chain_count().checked_sub(1) else {
            return ControlFlow::Continue(());
        };
        self.complete(geometry, &mut vec![root], Island::ZERO, self.inside[root] - target, visit)
    }

    fn complete(
        &self,
        geometry: &Geometry<'_>,
        open: &mut Vec<usize>,
        island: Island,
        slack: i64,
        visit: &mut impl FnMut(Island) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some(chain) = open.pop() else { return visit(island) };
        let depth = open.len();
        for (_, choice) in self.choices(chain) {
            let slack = slack - (self.inside[chain] - self.best(choice));
            if slack >= 0 {
                open.extend(choice.parts().iter().filter_map(|part| part.chain()));
                self.complete(geometry, open, island | choice.places(geometry), slack, visit)?;
                open.truncate(depth);
            }
        }
        open.push(chain);
        ControlFlow::Continue(())
    }
}

impl Part {
    #[inline]
    fn pack(self) -> u32 {
        match self {
            Self::Chain(chain) => chain << 1,
            Self::Rest(rest) => rest << 1 | 1,
        }
    }

    #[inline]
    fn unpack(packed: u32) -> Self {
        if packed & 1 == 0 { Self::Chain(packed >> 1) } else { Self::Rest(packed >> 1) }
    }

    pub fn chain(self) -> Option<usize> {
        if let Self::Chain(chain) = self { Some(chain as usize) } else { None }
    }
}

struct Builder<'a> {
    geometry: &'a Geometry<'a>,
    directions: &'a [Vec<[usize; 2]>],
    budget: &'a Budget,
    forest: Forest,
    index: Index,
    numbers: FxHashMap<Rest, u32>,
}

impl Builder<'_> {
    /// The chains of a sector between distinct places, sorted by their ends, unless the budget runs out.
    fn sector(&mut self, sector: usize, range: Range<usize>) -> Option<Vec<([usize; 2], Part)>> {
        if range.len() == 1 {
            self.index.leaves.push(sector);
            let sides = self.directions[range.start].iter().sorted();
            return Some(sides.map(|&[a, b]| ([a, b], self.rest(sector, b))).collect());
        }
        let middle = range.start.midpoint(range.end);
        let first = self.sector(2 * sector, range.start..middle)?;
        let second = self.sector(2 * sector + 1, middle..range.end)?;
        if self.budget.is_spent() {
            return None;
        }
        let mut choices = Vec::new();
        for &([a, c], before) in &first {
            let onward = second[second.partition_point(|entry| entry.0[0] < c)..].iter();
            choices.extend(
                onward
                    .take_while(|entry| entry.0[0] == c)
                    .map(|&([_, b], after)| ([a, c, b], [before, after])),
            );
            choices.push(([a, c, c], [before, self.rest(2 * sector + 1, c)]));
        }
        choices.extend(
            second.iter().map(|&([a, b], after)| ([a, a, b], [self.rest(2 * sector, a), after])),
        );
        let ends = |([a, _, b], _): &([usize; 3], _)| [*a, *b];
        choices.sort_unstable_by_key(ends);
        let chain = |group: &[([usize; 3], [Part; 2])]| {
            group.iter().for_each(|&(corners, parts)| self.choose(corners, parts));
            (ends(&group[0]), self.close_chain())
        };
        Some(choices.chunk_by(|one, other| ends(one) == ends(other)).map(chain).collect())
    }

    fn rest(&mut self, sector: usize, place: usize) -> Part {
        let (rest, rests) = (Rest { sector, place }, &mut self.index.rests);
        Part::Rest(*self.numbers.entry(rest).or_insert_with(|| {
            rests.push(rest);
            rests.len() as u32 - 1
        }))
    }

    fn choose(&mut self, corners: [usize; 3], parts: [Part; 2]) {
        let choice = Choice {
            parts: parts.map(Part::pack),
            gain: 0,
            corners: corners.map(|place| place as u8),
        };
        let gain = self.geometry.weight(choice.places(self.geometry));
        self.forest.choices.push(Choice { gain, ..choice });
    }

    fn close_chain(&mut self) -> Part {
        self.forest.ends.push(self.forest.choices.len() as u32);
        Part::Chain(self.forest.ends.len() as u32 - 1)
    }
}
