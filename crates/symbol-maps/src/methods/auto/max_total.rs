//! Max-Total for one contest: annealing, and then the arc model from the faces' cliques and the
//! dominance rows, with its strongest cuts.

use planopt_kernel::SolveError;
use planopt_kernel::mip;
use planopt_kernel::search::{Budget, Incumbent};

use super::subsets;
use crate::methods::arcs::rows::{arc_model, dominance_rows, face_cliques, rival_sets};
use crate::methods::arcs::{ArcProblem, Cuts};
use crate::methods::contest::Contest;
use crate::methods::layering::Layering;
use crate::methods::memory;
use crate::methods::stack::Stack;

/// The sweeps of the annealing run before the model. Runs beside it take more and more.
const SWEEPS: usize = 100;

/// A contest of at most this many disks that has threads to spare gets that run beside the model instead.
const QUICK: usize = 1000;
/// Where the model does not fit in memory, the runs end before this one.
const LAST_ROUND: usize = 12;

/// With more arcs than this, a contest's annealing takes long enough for a time limit to fall into it.
const SLOW: usize = 20_000;

/// The sweeps of [`sift`]. The first few bring most of the gain.
const SIFTING_SWEEPS: usize = 4;

pub fn is_slow(contest: &Contest) -> bool {
    contest.arcs.len() > SLOW
}

/// If any contest is slow, every one gets this before any is annealed.
pub fn sift(
    contest: &Contest,
    budget: &Budget,
    incumbent: &Incumbent<Layering>,
) -> Result<(), SolveError> {
    let largest_first = Stack::new(contest, (0..contest.disk_count()).collect());
    contest.offer(largest_first.sift(SIFTING_SWEEPS, &mut budget.random(), budget), incumbent);
    Ok(())
}

/// Every contest gets this before any is proved.
pub fn start(
    contest: &Contest,
    budget: &Budget,
    incumbent: &Incumbent<Layering>,
) -> Result<(), SolveError> {
    match subsets::best_order(contest) {
        Some((order, value)) => {
            incumbent.offer(Layering::stacked(&order), value);
            if !contest.can_interleave() {
                incumbent.tighten(value);
            }
        }
        None if budget.threads() > 1 && contest.disk_count() <= QUICK => {
            anneal(contest, [0], budget, incumbent)
        }
        None => anneal(contest, [0, SWEEPS], budget, incumbent),
    }
    Ok(())
}

/// Whether the arc model fits in memory.
pub fn fits(contest: &Contest, budget: &Budget) -> bool {
    has_room(contest.arcs.len(), contest.disk_count(), budget)
}

/// The same for so many arcs and disks. Each arc also has its rivals as a set of bits, twice.
pub fn has_room(arcs: usize, disks: usize, budget: &Budget) -> bool {
    budget.fits(arcs, memory::ARC + disks / 4)
}

pub fn prove(
    contest: &Contest,
    budget: &Budget,
    incumbent: &Incumbent<Layering>,
) -> Result<(), SolveError> {
    let go_on =
        |budget: &Budget| anneal(contest, (1..).map(|round| round * SWEEPS), budget, incumbent);
    budget.with_helpers(go_on, |budget| {
        if !fits(contest, budget) {
            anneal(contest, (2..LAST_ROUND).map(|round| round * SWEEPS), budget, incumbent);
            return Ok(());
        }
        let mut model = arc_model(contest);
        model.add_rows(face_cliques(contest).chain(dominance_rows(contest, &rival_sets(contest))));
        mip::solve(model, &mut ArcProblem::new(contest, Cuts::Strongest, budget), budget, incumbent)
    })
}

fn anneal(
    contest: &Contest,
    runs: impl IntoIterator<Item = usize>,
    budget: &Budget,
    incumbent: &Incumbent<Layering>,
) {
    let mut random = budget.random();
    for sweeps in runs.into_iter().take_while(|_| !budget.is_spent() && !incumbent.is_settled()) {
        let largest_first = (0..contest.disk_count()).collect();
        contest.offer(
            Stack::new(contest, largest_first).anneal(sweeps, &mut random, budget),
            incumbent,
        );
    }
}
