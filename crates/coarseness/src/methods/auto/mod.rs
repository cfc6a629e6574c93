//! The fastest route: partitions by straight cuts and by power diagrams, and then the question "can every
//! island have a discrepancy of d?" for falling d, put to a sieve and to the island model over what that leaves.
//! Where the places are too many for that, the bound comes from the best line and the heaviest islands.

mod best_line;
mod ceilings;
mod cells;
mod effort;
mod heaviest;
mod island_model;
mod line_cuts;
mod losses;
mod separators;
mod sieve;
#[cfg(test)]
mod tests;

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent, Random};

pub use self::ceilings::Ceilings;
use self::cells::Cells;
pub use self::effort::Effort;
use self::island_model::Answer;
use self::separators::Separators;
use self::sieve::Sieve;
use super::islands::Geometry;
use super::places::Places;
use super::two_islands;
use crate::{Instance, Options, Solution};

/// The attempts at straight cuts for each attempt at a power diagram.
const CUTS_PER_ROUND: usize = 4;

/// The most rounds of local search on a spare thread.
const MAX_ROUNDS: usize = 2_000_000;

pub fn search(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let places = &Places::new(instance, options);
    let mut ceilings = Ceilings::new(places);
    places.offer_whole(incumbent);
    ceilings.tighten(places, incumbent);
    prove_if_small(places, &mut ceilings, budget, incumbent);
    if incumbent.is_settled() {
        return Ok(());
    }
    let stream = budget.threads() as u64;
    budget.with_helpers(
        |budget| improve(places, MAX_ROUNDS, &mut budget.random_of(stream), budget, incumbent),
        |budget| {
            for effort in
                Effort::levels().take_while(|_| !budget.is_spent() && !incumbent.is_settled())
            {
                effort.spend(places, &mut ceilings, budget, incumbent);
            }
        },
    );
    if !budget.is_spent() {
        incumbent.give_up(
            "the islands are too many for a proof, and the local search has had all its rounds",
        );
    }
    Ok(())
}

/// Tries every split and then the sieve, if the places are few enough for them.
fn prove_if_small(
    places: &Places,
    ceilings: &mut Ceilings,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) {
    let Some(geometry) = Geometry::new(places) else { return };
    two_islands::offer_best(&geometry, incumbent);
    ceilings.split = ceilings.split.min(places.weight(incumbent.value()));
    ceilings.tighten(places, incumbent);
    let count = places.points().len();
    if budget.fits(1, Sieve::bytes(count)) {
        // A round for each place, on the threads together.
        prove(&geometry, ceilings, count.div_ceil(budget.threads().min(2)), budget, incumbent);
    }
}

fn improve(
    places: &Places,
    rounds: usize,
    random: &mut Random,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) {
    let cells = Cells::new(places);
    for _ in (0..rounds).take_while(|_| !budget.is_spent() && !incumbent.is_settled()) {
        (0..CUTS_PER_ROUND).for_each(|_| line_cuts::attempt(places, random, budget, incumbent));
        cells.attempt(random, budget, incumbent);
    }
}

/// Lowers the target until a partition reaches it. High targets cost little, and give bounds on the way.
/// Before that come so many `rounds` of local search, which the spare threads continue while the sieve is built.
fn prove(
    geometry: &Geometry<'_>,
    ceilings: &mut Ceilings,
    rounds: usize,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) {
    if incumbent.is_settled() || budget.is_spent() {
        return;
    }

    incumbent.enter_phase("local search");
    let search = |rounds: usize, budget: &Budget| {
        improve(geometry.places, rounds, &mut budget.random(), budget, incumbent)
    };
    let built = budget.with_helpers(
        |budget| search(4 * rounds, budget),
        |budget| {
            search(rounds, budget);
            let is_open = !incumbent.is_settled() && !budget.is_spent();
            let sieve = is_open.then(|| Sieve::new(geometry, budget))??;
            Some((sieve, Separators::new(geometry)))
        },
    );
    let Some((sieve, separators)) = built else { return };
    incumbent.enter_phase("island model");
    let places = geometry.places;
    ceilings.lower_islands(sieve.heaviest());
    ceilings.tighten(places, incumbent);
    let mut caution = 2;
    while !incumbent.is_settled() && !budget.is_spent() {
        let bound = places.weight(incumbent.bound());
        let gap = bound - places.weight(incumbent.value());
        // Targets within one point of each other cost about the same, so the lowest is tried at once.
        let is_close = gap <= places.lightest() && caution == 2;
        let target = bound - (gap - 1) / if is_close { 1 } else { caution };
        let islands = sieve.islands(target, budget);
        match islands
            .map(|islands| island_model::solve(geometry, &separators, islands, target, budget))
        {
            Some(Answer::Partition(islands)) => {
                let (solution, value) = geometry.solution(islands);
                incumbent.offer(solution, value);
            }
            Some(Answer::Impossible) => incumbent.tighten(places.score(target - 1)),
            _ if target == bound => return,
            _ => caution *= 2,
        }
    }
}
