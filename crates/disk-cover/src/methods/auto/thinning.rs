//! A cover and a bound for an instance whose pairs of a disk and a point in it take long to list, or do not
//! fit in memory.
//!
//! Such an instance has far more disks than it needs, so a sample of them is searched. What is proved of the
//! sample says nothing of the whole, and the bound comes from points that share no disk.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Point, RectangleIndex};
use planopt_kernel::search::{Budget, Incumbent};
use rand::seq::{IteratorRandom, SliceRandom};

use crate::methods::GOAL;
use crate::methods::coverage::Coverage;
use crate::methods::local_search::{LocalSearch, TURN};
use crate::methods::task::assemble;
use crate::{Instance, Solution};

/// How often the sample's best cover is passed on.
const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// With more pairs than the first, a sample with about the second gives a cover at once.
const PAIRS: [usize; 2] = [3_000_000, 300_000];

/// The turns of local search on that sample.
const TURNS: usize = 10;

/// Offers a cover from a small sample, if the pairs are many.
pub fn start_thinned(
    instance: &Instance,
    colors: usize,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) {
    let Instance { points, disks, .. } = instance;
    let stride = points.len().div_ceil(32);
    let over = |&point| disks.iter().filter(|disk| disk.contains(point)).count();
    let pairs = stride * points.iter().step_by(stride).map(over).sum::<usize>();
    // Thinned to a few disks a point, a sample would hardly be coloured.
    let size = disks.len() * PAIRS[1].max(30 * points.len()) / pairs.max(1);
    if pairs < PAIRS[0] || 4 * size > disks.len() {
        return;
    }
    let index = RectangleIndex::new(disks.iter().map(|disk| disk.bounds()));
    let sample = (0..disks.len()).choose_multiple(&mut budget.random(), size);
    let Some(coverage) = Coverage::of(instance, completed(instance, &index, sample), budget) else {
        return;
    };
    let mut search = LocalSearch::new(&coverage, Some(colors), budget.random());
    let mut work = TURNS * TURN;
    while !incumbent.is_settled() && search.find(incumbent.value() as usize, &mut work) {
        let (solution, value) = assemble(&[search.cover()]);
        incumbent.offer(solution, value);
    }
}

/// Searches the largest sample that fits.
pub fn search_thinned(
    instance: &Instance,
    colors: usize,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let index = RectangleIndex::new(instance.disks.iter().map(|disk| disk.bounds()));
    incumbent.tighten(packing_bound(instance, &index, budget) as f64);
    let mut order = (0..instance.disks.len()).collect_vec();
    order.shuffle(&mut budget.random());
    let sizes =
        std::iter::successors(Some(order.len() / 4), |&size| (size > 0).then_some(size / 4));
    let mut samples = sizes.map(|size| completed(instance, &index, order[..size].to_vec()));
    let Some(coverage) = samples.find_map(|sample| Coverage::of(instance, sample, budget)) else {
        return if budget.is_spent() { Ok(()) } else { Err(budget.exceeded_by("a single cover")) };
    };

    incumbent.enter_phase("sample");
    let (own, stop) = (Incumbent::new(GOAL), Arc::new(AtomicBool::new(false)));
    let budget = budget.clone().with_stop_flag(stop.clone());
    thread::scope(|scope| {
        let search = scope.spawn(|| super::search_all(coverage, colors, &budget, &own));
        loop {
            let is_finished = search.is_finished();
            own.best().into_iter().for_each(|(solution, value)| incumbent.prefer(solution, value));
            stop.store(incumbent.is_settled(), Ordering::Relaxed);
            if is_finished {
                return search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
            thread::sleep(REPORT_INTERVAL);
        }
    })
}

/// `sample`, and a disk for each point that it leaves bare.
fn completed(instance: &Instance, index: &RectangleIndex, mut sample: Vec<usize>) -> Vec<usize> {
    // Most points lie in a disk of the sample. Among all disks of a crowd, that one would take long to find.
    let sampled = sample.iter().map(|&disk| instance.disks[disk]).collect_vec();
    let sampled_index = RectangleIndex::new(sampled.iter().map(|disk| disk.bounds()));
    let is_bare =
        |&&point: &&Point| !sampled_index.near(point.into()).any(|at| sampled[at].contains(point));
    let mut is_taken = vec![false; instance.disks.len()];
    for &point in instance.points.iter().filter(is_bare) {
        let over = || index.near(point.into()).filter(|&disk| instance.disks[disk].contains(point));
        if let Some(disk) = over().next().filter(|_| !over().any(|disk| is_taken[disk])) {
            is_taken[disk] = true;
            sample.push(disk);
        }
    }
    sample
}

/// A number of points of which no two lie in one disk, so that each takes its own.
fn packing_bound(instance: &Instance, index: &RectangleIndex, budget: &Budget) -> usize {
    let (mut is_taken, mut count) = (vec![false; instance.disks.len()], 0);
    for &point in instance.points.iter().sorted_unstable().take_while(|_| !budget.is_spent()) {
        let over = || index.near(point.into()).filter(|&disk| instance.disks[disk].contains(point));
        if over().next().is_some() && !over().any(|disk| is_taken[disk]) {
            over().for_each(|disk| is_taken[disk] = true);
            count += 1;
        }
    }
    count
}
