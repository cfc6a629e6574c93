//! The search in steps of growing effort, for places that are too many for the sieve and for labels that are compared.
//!
//! An effort is counted in work and not in time. So it is the same for any colours of the same places.

use planopt_kernel::search::{Budget, Incumbent};

use super::ceilings::Ceilings;
use super::sieve::Sieve;
use super::{best_line, heaviest, improve, line_cuts, prove_if_small};
use crate::Solution;
use crate::methods::islands::MAX_PLACES;
use crate::methods::places::Places;

/// The last level has a million rounds of local search.
const LAST_LEVEL: u32 = 11;

/// The levels that come before a proof. They are what is left to compare if the proofs do not end in time.
const LEVELS_BEFORE_PROOF: u32 = 4;

/// The orientations of the first search for the best line, which are enough for some thousand mixed places. Very many
/// places get so many for each, which is enough for a first bound.
const FIRST_WORK: usize = 1 << 24;
const FIRST_WORK_EACH: usize = 1 << 10;

/// The sizes of the samples. Twice the size costs up to four times the time, and takes about a quarter off the bound.
const FIRST_SAMPLE: usize = 256;
const LAST_SAMPLE: usize = 2048;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Level 0 has straight cuts alone. Each later one adds four times the work of the one before.
    Level(u32),
    /// The sieve, to its end.
    Proof,
}

impl Effort {
    pub fn levels() -> impl Iterator<Item = Self> {
        (0..=LAST_LEVEL).map(Self::Level)
    }

    /// The levels, and among them the proof if it can be had for `count` places.
    pub fn all(count: usize, budget: &Budget) -> Vec<Self> {
        let mut all = Vec::from_iter(Self::levels());
        if count <= MAX_PLACES && budget.fits(1, Sieve::bytes(count)) {
            all.insert(LEVELS_BEFORE_PROOF as usize, Self::Proof);
        }
        all
    }

    /// The memory that it needs for `count` places.
    pub fn bytes(self, count: usize) -> usize {
        match self {
            Self::Level(level) => heaviest::bytes(sample_size(level).min(count)) + 256 * count,
            Self::Proof => Sieve::bytes(count),
        }
    }

    /// Improves the incumbent, which must have a solution, and the ceilings that the efforts before have left.
    pub fn spend(
        self,
        places: &Places,
        ceilings: &mut Ceilings,
        budget: &Budget,
        incumbent: &Incumbent<Solution>,
    ) {
        let Self::Level(level) = self else {
            return prove_if_small(places, ceilings, budget, incumbent);
        };
        let is_open = || !incumbent.is_settled() && !budget.is_spent();
        let mut random = budget.random_of(u64::from(level + 1) << 32);
        if level == 0 && is_open() {
            line_cuts::attempt(places, &mut random, budget, incumbent);
        }
        if is_open() && ceilings.split > places.weight(incumbent.value()) {
            incumbent.enter_phase("best line");
            let work = FIRST_WORK.max(FIRST_WORK_EACH * places.points().len()) << (2 * level);
            best_line::search(places, ceilings, work, budget, incumbent);
        }
        let Some(before) = level.checked_sub(1) else { return };
        let size = sample_size(level).min(places.points().len());
        if is_open() && size > sample_size(before) && budget.fits(1, heaviest::bytes(size)) {
            incumbent.enter_phase("heaviest islands");
            heaviest::lower_ceilings(places, ceilings, size, budget, incumbent);
        }
        incumbent.enter_phase("local search");
        improve(places, 1 << (2 * before), &mut random, budget, incumbent);
    }
}

fn sample_size(level: u32) -> usize {
    level.checked_sub(1).map_or(0, |doublings| (FIRST_SAMPLE << doublings).min(LAST_SAMPLE))
}
