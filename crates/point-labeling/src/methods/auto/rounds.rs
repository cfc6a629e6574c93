//! Each component gets rounds of growing effort, so that none waits for a hard one:
//! core-guided search, annealing, local search on windows, and a linear relaxation.

use itertools::Itertools;
use parking_lot::Mutex;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent};

use super::windows;
use crate::methods::part::{Choices, Part};
use crate::methods::parts::Parts;
use crate::methods::proof::Proof;

/// The limits of core-guided search in the first round: steps, beyond one for each point, and conflicts
/// in a step.
const STEPS: usize = 300;
const CONFLICTS: usize = 1000;

/// The first round anneals with so many sweeps, and solves a window for every so many points.
const SWEEPS: usize = 300;
const POINTS_PER_WINDOW: usize = 25;

/// Each round has this many times the effort of the one before, up to a limit.
const GROWTH: usize = 4;
const MAX_EFFORT: usize = 1 << 20;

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
    let (states, whole) = ((0..parts.count()).map(start).collect_vec(), parts.budget());
    for round in 0.. {
        parts.solve_numbered(|index, budget, incumbent| {
            states[index].lock().round(round, whole, budget, incumbent)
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
        .try_for_each(|round| progress.round(round, budget, budget, incumbent))
}

/// What a component keeps from round to round.
struct Progress<'a, P: Part> {
    part: &'a P,
    /// Whether its clauses fit in memory.
    may_prove: bool,
    proof: Option<Proof<'a, P>>,
    /// Whether the relaxation was the last to improve the bound. The route that was gets more effort.
    relaxation_leads: bool,
}

impl<'a, P: Part> Progress<'a, P> {
    fn new(part: &'a P, may_prove: bool) -> Self {
        Self { part, may_prove, proof: None, relaxation_leads: false }
    }

    /// The proof outlives the round, so it runs on the `whole` budget. Spare threads solve windows.
    fn round(
        &mut self,
        round: u32,
        whole: &Budget,
        budget: &Budget,
        incumbent: &Incumbent<Choices<P>>,
    ) -> Result<(), SolveError> {
        let part = self.part;
        let effort = GROWTH.saturating_pow(round).min(MAX_EFFORT);
        let lesser = effort.div_ceil(GROWTH);
        let has_helpers = budget.threads() > 1;
        let budget = budget.clone().with_seed(budget.seed().wrapping_add(u64::from(round) << 32));
        let helper = |budget: &Budget| windows::improve(part, usize::MAX, budget, incumbent);
        budget.with_helpers(helper, |budget| {
            let before = incumbent.bound();
            let share = if self.relaxation_leads { lesser } else { effort };
            if self.may_prove {
                let proof = self.proof.get_or_insert_with(|| Proof::new(part, whole));
                proof.advance(
                    (STEPS + part.point_count()) * share,
                    (CONFLICTS * share) as u32,
                    incumbent,
                );
            }
            self.relaxation_leads &= incumbent.bound() >= before;
            if !incumbent.is_settled() {
                part.offer(part.anneal(SWEEPS * effort, &mut budget.random(), budget), incumbent);
            }
            if !has_helpers {
                windows::improve(
                    part,
                    effort * part.point_count().div_ceil(POINTS_PER_WINDOW),
                    budget,
                    incumbent,
                );
            }
            if !incumbent.is_settled() {
                let before = incumbent.bound();
                part.relax(
                    if self.relaxation_leads { GROWTH * effort } else { lesser },
                    budget,
                    incumbent,
                )?;
                self.relaxation_leads |= incumbent.bound() < before;
            }
            Ok(())
        })?;
        if incumbent.is_settled() {
            self.proof = None;
        }
        Ok(())
    }
}
