//! Each component gets rounds of growing effort, so that none waits for a hard one: core-guided search, and
//! the searches for solutions and bounds that go with its [`Relaxation`]. Each goes on where it stopped.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use itertools::Itertools;
use parking_lot::Mutex;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent};

use crate::instance::Worth;
use crate::methods::part::{Choices, Part, Relaxation};
use crate::methods::parts::Parts;
use crate::methods::proof::Proof;

/// The limits of core-guided search for each unit of effort: steps, beyond one for each point, and conflicts
/// in a step. A step assumes every label, so a large part gets fewer.
const STEPS: usize = 300;
const MAX_ASSUMPTIONS: usize = 2_000_000;
const CONFLICTS: usize = 1000;

/// Core-guided search starts a round later for each so much of its part's easy loss that is lost on top, and
/// in this round at the latest.
const LOSS_PER_DELAY: f64 = 0.25;
const MAX_DELAY: u32 = 7;

/// Each round has twice the effort of the one before, up to this round.
const LAST_GROWTH: u32 = 24;

/// A search that gained nothing last time has its effort divided by this.
const DAMPING: usize = 4;

/// Takes the components through their rounds side by side.
pub fn solve_all<P: Part>(parts: &Parts<'_, P>) -> Result<(), SolveError> {
    // All proofs are kept from round to round, so the smallest get the memory.
    let sizes = (0..parts.count()).map(|index| parts.part(index).encoding_bytes()).collect_vec();
    let (mut may_prove, mut total) = (vec![false; sizes.len()], 0);
    for index in (0..sizes.len()).sorted_by_key(|&index| sizes[index]) {
        total += sizes[index];
        may_prove[index] = parts.budget().fits(total, 1);
    }
    let start = |index: usize| Mutex::new(Progress::new(parts.part(index), may_prove[index]));
    let states = (0..parts.count()).map(start).collect_vec();
    let whole = parts.budget();
    for round in 0.. {
        parts.solve_numbered(|index, budget, incumbent| {
            states[index].lock().round(round, whole, budget, incumbent);
            Ok(())
        })?;
        if parts.is_over() {
            break;
        }
    }
    Ok(())
}

/// Takes one component through its rounds. They are exact at any weights, so they also settle what the
/// papers' methods must leave open because SCIP cannot resolve the last unit.
pub fn settle<P: Part>(
    part: &P,
    budget: &Budget,
    incumbent: &Incumbent<Choices<P>>,
) -> Result<(), SolveError> {
    let mut progress = Progress::new(part, budget.fits(part.encoding_bytes(), 1));
    (0..)
        .take_while(|_| !budget.is_spent() && !incumbent.is_settled())
        .for_each(|round| progress.round(round, budget, budget, incumbent));
    Ok(())
}

/// What a component keeps from round to round.
struct Progress<'a, P: Part> {
    part: &'a P,
    prover: Option<Prover<'a, P>>,
    relaxation: P::Relaxation,
    /// Whether the last round found a better solution, or was too short to tell.
    is_improving: bool,
}

impl<'a, P: Part> Progress<'a, P> {
    fn new(part: &'a P, may_prove: bool) -> Self {
        let prover =
            may_prove.then_some(Prover { part, proof: None, first_round: None, is_leading: true });
        Self { part, prover, relaxation: P::Relaxation::default(), is_improving: true }
    }

    /// The proof outlives the round, so it runs on the `whole` budget.
    ///
    /// Spare threads assist. They begin with the bound, while this one looks for solutions. Work on the bound is
    /// lost if it is cut short, so at the end this thread looks for more until they have finished theirs.
    fn round(
        &mut self,
        round: u32,
        whole: &Budget,
        budget: &Budget,
        incumbent: &Incumbent<Choices<P>>,
    ) {
        let part = self.part;
        let relaxation = &self.relaxation;
        let effort = 1usize << round.min(LAST_GROWTH);
        let local_effort = if self.is_improving { effort } else { effort.div_ceil(DAMPING) };
        let before = incumbent.value();
        let is_open = |budget: &Budget| !incumbent.is_settled() && !budget.is_spent();
        let is_ending = AtomicBool::new(false);
        let assisting = AtomicUsize::new(0);
        let assist = |budget: &Budget| {
            let mut random = budget.random();
            while is_open(budget) {
                assisting.fetch_add(1, Ordering::SeqCst);
                if !is_ending.load(Ordering::SeqCst) {
                    relaxation.assist(part, effort, budget, incumbent);
                }
                assisting.fetch_sub(1, Ordering::SeqCst);
                relaxation.improve(part, local_effort, &mut random, budget, incumbent);
            }
        };
        let budget = budget.clone().with_seed(budget.seed().wrapping_add(u64::from(round) << 32));
        budget.with_helpers(assist, |budget| {
            relaxation.try_shortcut(part, effort, budget, incumbent);
            if let Some(prover) = self.prover.as_mut().filter(|_| is_open(budget)) {
                prover.round(round, whole, incumbent);
            }
            let mut random = budget.random();
            if is_open(budget) {
                relaxation.improve(part, local_effort, &mut random, budget, incumbent);
            }
            if is_open(budget) {
                relaxation.bound(part, effort, budget, incumbent);
            }
            is_ending.store(true, Ordering::SeqCst);
            while is_open(budget) && assisting.load(Ordering::SeqCst) > 0 {
                relaxation.improve(part, 1, &mut random, budget, incumbent);
            }
        });
        self.is_improving = incumbent.value() > before || effort < 2 * DAMPING;
        if incumbent.is_settled() {
            *self = Self::new(part, false);
        }
    }
}

/// Core-guided search, in every other round.
struct Prover<'a, P: Part> {
    part: &'a P,
    proof: Option<Proof<'a, P>>,
    first_round: Option<u32>,
    /// Whether it lowered the bound last time.
    is_leading: bool,
}

impl<P: Part> Prover<'_, P> {
    fn round(&mut self, round: u32, whole: &Budget, incumbent: &Incumbent<Choices<P>>) {
        let part = self.part;
        let first_round = *self.first_round.get_or_insert_with(|| delay(part, incumbent));
        let Some(age) = round.checked_sub(first_round).filter(|age| age % 2 == 0) else { return };
        // Only this search can tell that the required labels do not fit.
        let is_needed = !incumbent.value().is_finite();
        let effort = 1usize << age.min(LAST_GROWTH);
        let effort = if is_needed {
            effort
        } else {
            effort.div_ceil(if self.is_leading { DAMPING } else { DAMPING * DAMPING })
        };
        let steps = (STEPS + part.point_count()).min(MAX_ASSUMPTIONS.div_ceil(part.point_count()));
        let before = incumbent.bound();
        let proof = self.proof.get_or_insert_with(|| Proof::new(part, whole));
        proof.advance(
            steps * effort,
            u32::try_from(CONFLICTS * effort).unwrap_or(u32::MAX),
            incumbent,
        );
        self.is_leading = incumbent.bound() < before;
    }
}

/// Cores prove one loss at a time, so they do well where few labels are lost, and all are worth the same.
fn delay<P: Part>(part: &P, incumbent: &Incumbent<Choices<P>>) -> u32 {
    let loss = 1.0 - incumbent.value() / Worth::total(part.worth()) as f64;
    if !incumbent.value().is_finite() {
        0
    } else if part.has_costs() || !part.worth().iter().map(|worth| worth.weight).all_equal() {
        MAX_DELAY
    } else {
        (((loss / part.easy_loss() - 1.0) / LOSS_PER_DELAY) as u32).min(MAX_DELAY)
    }
}
