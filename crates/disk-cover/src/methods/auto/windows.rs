//! Improves a large cover piece by piece: local search covers anew what a few neighbouring sites alone
//! serve, while the sites around them keep their places and colours.
//!
//! A window claims a circle that holds all the sites that it could drop or add. Windows with disjoint
//! circles share no need and no conflict, so threads can work on them at once.

use itertools::Itertools;
use parking_lot::Mutex;
use planopt_kernel::search::Random;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rustc_hash::FxHashMap;

use crate::methods::local_search::LocalSearch;
use crate::methods::site::Site;
use crate::methods::task::Task;

/// How many sites a window frees.
const SIZES: std::ops::Range<usize> = 20..50;

/// The steps of local search for each pair of a site and a need in a window.
const WORK_PER_PAIR: usize = 400;

pub struct Windows<'a> {
    task: Task<'a>,
    /// The coverage's number for each site of the instance.
    numbers: FxHashMap<usize, usize>,
    widest: f64,
    layout: Mutex<Layout>,
}

/// The cover that is being improved.
struct Layout {
    /// Each site with its number and its colour.
    chosen: Vec<(Site, usize, usize)>,
    /// For each need, how many of them serve it.
    depth: Vec<u32>,
    claims: Vec<[f64; 3]>,
    random: Random,
}

struct Window {
    claim: [f64; 3],
    /// The sites that may change, with their numbers and colours, and those around them.
    freed: Vec<(Site, usize, usize)>,
    around: Vec<(Site, usize, usize)>,
    /// The needs that no other site serves.
    needs: Vec<usize>,
    random: Random,
}

impl<'a> Windows<'a> {
    pub fn new(task: Task<'a>) -> Self {
        let (sites, random) = (&task.coverage.sites, task.budget.random());
        Self {
            task,
            numbers: task.coverage.numbers(),
            widest: sites.iter().map(|site| site.rough[2]).fold(0.0, f64::max),
            layout: Mutex::new(Layout { chosen: vec![], depth: vec![], claims: vec![], random }),
        }
    }

    /// Works on one window, unless other threads leave no room for it. The task must have a cover.
    pub fn take_turn(&self) -> bool {
        let Some(window) = self.open() else { return false };
        let replacement = self.search(&window);
        let mut layout = self.layout.lock();
        layout.claims.retain(|&claim| claim != window.claim);
        if let Some(replacement) = replacement {
            layout.chosen.retain(|own| {
                !own.0.may_meet(window.claim) || window.freed.iter().all(|old| old.1 != own.1)
            });
            let served = |entry: &(Site, usize, usize)| &self.task.coverage.within[entry.1];
            window.freed.iter().flat_map(served).for_each(|&need| layout.depth[need as usize] -= 1);
            replacement.iter().flat_map(served).for_each(|&need| layout.depth[need as usize] += 1);
            layout.chosen.extend(replacement);
            if layout.chosen.len() < self.task.limit() {
                self.task.offer(layout.chosen.iter().map(|own| own.0.colored(own.2)).collect());
            }
        }
        true
    }

    fn open(&self) -> Option<Window> {
        let (coverage, mut layout) = (self.task.coverage, self.layout.lock());
        let Layout { chosen, depth, claims, random } = &mut *layout;
        if chosen.is_empty() || chosen.len() > self.task.limit() {
            let (cover, _) = self.task.incumbent.best().filter(|_| claims.is_empty())?;
            let numbered = cover.iter().map(|choice| (self.numbers[&choice.disk], choice.color));
            *chosen = numbered.map(|(site, color)| (coverage.sites[site], site, color)).collect();
            *depth = vec![0; coverage.needs.len()];
            let served = chosen.iter().flat_map(|own| &coverage.within[own.1]);
            served.for_each(|&need| depth[need as usize] += 1);
        }
        let [x, y, _] = chosen.choose(random)?.0.rough;
        let distance = |[u, v, _]: [f64; 3]| ((x - u).powi(2) + (y - v).powi(2)).sqrt();
        let size = random.random_range(SIZES);
        let freed = chosen.iter().k_smallest_by_key(size, |own| distance(own.0.rough).to_bits());
        let freed = freed.copied().collect_vec();
        let reach =
            freed.iter().map(|own| distance(own.0.rough) + own.0.rough[2]).fold(0.0, f64::max);
        let claim = [x, y, 1.001 * (reach + 2.0 * self.widest) + 1e-12 * (x.abs() + y.abs())];
        if claims.iter().any(|&other| distance(other) <= claim[2] + other[2]) {
            return None;
        }
        claims.push(claim);
        let is_around = |own: &&(Site, usize, usize)| {
            own.0.may_meet(claim) && freed.iter().all(|other| other.1 != own.1)
        };
        let served = freed.iter().flat_map(|own| &coverage.within[own.1]).sorted_unstable();
        let alone = served
            .dedup_with_count()
            .filter(|&(count, &need)| count as u32 == depth[need as usize]);
        Some(Window {
            claim,
            around: chosen.iter().filter(is_around).copied().collect(),
            needs: alone.map(|entry| *entry.1 as usize).collect(),
            random: Random::from_rng(random),
            freed,
        })
    }

    /// Sites to take the place of the freed ones, which are no more than those.
    fn search(&self, window: &Window) -> Option<Vec<(Site, usize, usize)>> {
        let Task { coverage, colors, budget, .. } = self.task;
        let mut piece =
            coverage.restricted(&window.needs, |_| true).without_dominated_needs(budget);
        let (numbers, free) = (piece.numbers(), piece.sites.len());
        window.around.iter().for_each(|&(site, _, color)| piece.pin(site, Some(color)));
        let mut search = LocalSearch::new(&piece, Some(colors), window.random.clone());
        let start = |own: &(Site, usize, usize)| Some((*numbers.get(&own.0.id)?, Some(own.2)));
        search.start_from(window.freed.iter().filter_map(start));

        let (mut best, mut size) = (None, window.freed.len() + window.around.len());
        let work = WORK_PER_PAIR * piece.pairs().min(50_000);
        // A different cover of the same size is welcome too: it gives the next window a new chance.
        for (slack, mut work) in [(0, work), (1, work / 2)] {
            while work > 0 && search.find(size + slack, &mut work) {
                size = search.chosen().len();
                best = Some(search.colored().filter(|&(site, _)| site < free).collect_vec());
                if slack > 0 {
                    break;
                }
            }
        }
        let restored = |(site, color): (usize, usize)| {
            let number = self.numbers[&piece.sites[site].id];
            (coverage.sites[number], number, color)
        };
        Some(best?.into_iter().map(restored).collect())
    }
}
