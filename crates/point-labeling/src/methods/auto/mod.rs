//! The fastest route. Each component gets rounds of growing effort, so that none waits for a hard one:
//! core-guided search, annealing, local search on windows, and a linear relaxation.

mod windows;

use itertools::Itertools;
use parking_lot::Mutex;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent};

use super::graph::Reductions;
use super::part::{Choices, Part};
use super::parts::Parts;
use super::proof::Proof;
use super::task::Task;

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

/// Where not even the lists of conflicts fit in memory, the first fit and the packing bound stand.
pub fn search(task: &Task<'_>) -> Result<(), SolveError> {
    if task.is_settled_by_packing() {
        return Ok(());
    }
    let result = match task.slides() {
        true => task.with_sliders(true, solve_all),
        false => task.with_graph(Reductions::All, solve_all),
    };
    result.or_else(
        |error| if matches!(error, SolveError::Memory { .. }) { Ok(()) } else { Err(error) },
    )
}

fn solve_all<P: Part>(parts: &Parts<'_, P>) -> Result<(), SolveError> {
    // All proofs are kept from round to round, so the smallest get the memory.
    let sizes = (0..parts.count()).map(|index| parts.part(index).encoding_bytes()).collect_vec();
    let (mut may_prove, mut total) = (vec![false; sizes.len()], 0);
    for index in (0..sizes.len()).sorted_by_key(|&index| sizes[index]) {
        total += sizes[index];
        may_prove[index] = parts.budget().fits(total, 1);
    }
    let start = |index: usize| {
        let (part, may_prove) = (parts.part(index), may_prove[index]);
        Mutex::new(Progress { part, may_prove, proof: None, relaxation_leads: false })
    };
    let (states, whole) = ((0..parts.count()).map(start).collect_vec(), parts.budget());
    let mut effort = 1;
    for round in 0u64.. {
        parts.solve_numbered(|index, budget, incumbent| {
            let budget = budget.clone().with_seed(budget.seed().wrapping_add(round << 32));
            states[index].lock().round(effort, whole, &budget, incumbent)
        })?;
        if parts.is_over() {
            break;
        }
        effort = MAX_EFFORT.min(effort * GROWTH);
    }
    Ok(())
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

impl<P: Part> Progress<'_, P> {
    /// The proof outlives the round, so it runs on the `whole` budget. Spare threads solve windows.
    fn round(
        &mut self,
        effort: usize,
        whole: &Budget,
        budget: &Budget,
        incumbent: &Incumbent<Choices<P>>,
    ) -> Result<(), SolveError> {
        let (part, has_helpers, lesser) =
            (self.part, budget.threads() > 1, effort.div_ceil(GROWTH));
        let helper = |budget: &Budget| windows::improve(part, usize::MAX, budget, incumbent);
        budget.with_helpers(helper, |budget| {
            let (before, share) =
                (incumbent.bound(), if self.relaxation_leads { lesser } else { effort });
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
