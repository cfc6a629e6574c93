//! Max-Total on a map whose disks lie in deep piles, where even listing the rivals of each arc takes seconds.
//!
//! Every part is peeled and annealed as a [`Pile`]. Then all parts take rounds of a relaxation with clique and cycle
//! cuts. Its point is nearly a stacking, and rounding it finds the shape of a swarm, which annealing alone does not.

mod annealing;
mod bound;
mod cut;
mod cycles;
mod peeling;
mod pile;
mod polygons;
mod relaxation;
mod search;
mod shade;
mod tallies;

use std::cmp::Reverse;
use std::sync::Mutex;
use std::thread;
use std::time::Instant;

use itertools::Itertools;
use planopt_kernel::search::{Budget, Incumbent};

use self::annealing::Annealing;
use self::pile::Pile;
use self::search::Search;
use self::tallies::Tallies;
use super::max_total;
use crate::methods::decomposition::Decomposition;
use crate::methods::layering::Layering;
use crate::methods::map::Map;
use crate::methods::{GOAL, memory};
use crate::{Drawing, Solution};

/// A map is dense if the lists of the disks over the arcs of one part have more entries than this. Below, the arc model
/// has its proof sooner.
const DENSE: usize = 400_000;

/// How the first stacking of a pile is made, and a second one if there is a thread for it.
const STARTS: [Start; 2] = [Start { power: 1, hot: 0.1 }, Start { power: -1, hot: 0.03 }];
const FIRST_SWEEPS: usize = 36;

/// The whole map's drawing is put together after a pause of so many times as long as that takes.
const REPORT_PAUSE: u32 = 20;

type Task<'a> = Box<dyn FnOnce() + Send + 'a>;

/// The arguments of [`peeling::outside_in`], and the temperature from which its stacking is annealed. Unequal disks need
/// more heat than equal ones.
#[derive(Clone, Copy)]
struct Start {
    power: i32,
    hot: f64,
}

impl Start {
    fn task<'a>(
        self,
        pile: &'a Pile,
        part: &'a Incumbent<Layering>,
        budget: &'a Budget,
    ) -> Task<'a> {
        Box::new(move || {
            let order = peeling::outside_in(pile, self.power);
            let mut annealing = Annealing::new(pile, &order, self.hot, FIRST_SWEEPS);
            let mut random = budget.random();
            annealing.offer(part);
            while !annealing.is_over() && !budget.is_spent() {
                annealing.sweep(&mut random, budget);
            }
            annealing.offer(part);
        })
    }
}

/// Whether the map is dense, and its piles fit in memory.
pub fn suits(map: &Map<'_>, decomposition: &Decomposition<'_>, budget: &Budget) -> bool {
    let crossings = map.arrangement.rims().iter().map(|rim| rim.crossing().count()).collect_vec();
    let entries = |part: usize| -> usize {
        let members = decomposition.members(part);
        members.iter().map(|&disk| crossings[disk].min(members.len()).pow(2)).sum()
    };
    (0..decomposition.part_count()).any(|part| entries(part) > DENSE)
        && budget.fits(2 * crossings.iter().sum::<usize>(), memory::PILED_ARC)
}

/// Searches until each part is settled or has stalled. Unless the budget is spent, it returns a drawing and a bound for
/// each.
pub fn search(
    map: &Map<'_>,
    decomposition: &Decomposition<'_>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Vec<Incumbent<Layering>> {
    incumbent.enter_phase("annealing");
    let pile = |part: usize| Pile::new(map, decomposition, part);
    let Some(piles) = budget.map(decomposition.part_count(), pile) else { return Vec::new() };
    let parts = piles.iter().map(largest_first).collect_vec();
    let tighten = || {
        let bounds = parts.iter().map(Incumbent::bound);
        incumbent.tighten(decomposition.uncontested + bounds.sum::<f64>());
    };
    let report = || {
        let start = Instant::now();
        let drawings = parts.iter().filter_map(|part| Some(part.best()?.0)).collect_vec();
        // Which earlier reports were made depends on the clock, so a tie must go to the last.
        let (solution, value) = map.measure(&decomposition.join(&drawings));
        incumbent.prefer(solution, value);
        Instant::now() + REPORT_PAUSE * start.elapsed()
    };
    tighten();
    let open = piles.iter().zip(&parts).filter(|(_, part)| !part.is_settled());
    let open = open.sorted_by_key(|(pile, _)| Reverse(pile.arc_count)).collect_vec();
    let starts = STARTS.iter().take(budget.threads()).cartesian_product(&open);
    run(starts.map(|(start, &(pile, part))| start.task(pile, part, budget)).collect(), budget);
    let mut next_report = report();
    if are_rows(map, &open.iter().map(|own| own.0).collect_vec(), budget) {
        return parts;
    }

    incumbent.enter_phase("clique relaxation");
    let is_stacking = map.options.drawing == Drawing::Stacking;
    let Some(tallies) = budget.map(open.len(), |at| Tallies::new(open[at].0)) else { return parts };
    let searches =
        budget.map(open.len(), |at| Search::new(&tallies[at], open[at].1, is_stacking, budget));
    let mut active = searches.into_iter().flatten().flatten().collect_vec();
    while !active.is_empty() && !budget.is_spent() {
        run(active.iter_mut().flat_map(|search| search.solving(budget)).collect(), budget);
        tighten();
        run(active.iter_mut().flat_map(|search| search.separating(budget)).collect(), budget);
        active.retain_mut(Search::goes_on);
        if active.is_empty() || budget.is_spent() || Instant::now() >= next_report {
            next_report = report();
        }
    }
    drop(active);
    parts
}

/// Whether the `piles` that make the map dense are all short rows, and their arc models fit in memory.
///
/// A row's disks have only lenses in common, so the arc model starts with nearly all the cliques that it needs. The
/// relaxation here would take several times as long to find them, and then still leave the proof to it.
fn are_rows(map: &Map<'_>, piles: &[&Pile], budget: &Budget) -> bool {
    let entries =
        |pile: &Pile| pile.rings.iter().map(|ring| ring.covers.len().pow(2)).sum::<usize>();
    let dense = piles.iter().filter(|pile| entries(pile) > DENSE).collect_vec();
    let fits = |pile: &Pile| max_total::has_room(pile.arc_count, pile.rings.len(), budget);
    !dense.is_empty()
        && dense.iter().all(|pile| fits(pile) && pile.is_short_row())
        && budget.fits(map.arc_entries(|_| true), memory::ARC_ENTRY)
}

fn largest_first(pile: &Pile) -> Incumbent<Layering> {
    let part = Incumbent::new(GOAL);
    let level = (0..pile.rings.len()).collect_vec();
    let value = pile.value(&level);
    part.offer(Layering::Levels(level), value);
    part.tighten(pile.contested());
    part
}

/// Each thread takes the next task, until there is none or the budget is spent.
fn run(tasks: Vec<Task<'_>>, budget: &Budget) {
    let helpers = budget.threads().min(tasks.len()).saturating_sub(1);
    let queue = Mutex::new(tasks.into_iter());
    let next = || queue.lock().ok()?.next().filter(|_| !budget.is_spent());
    let work = || std::iter::from_fn(next).for_each(|task| task());
    thread::scope(|scope| {
        (0..helpers).for_each(|_| drop(scope.spawn(work)));
        work();
    });
}

#[cfg(test)]
mod tests;
