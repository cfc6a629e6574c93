//! Several colourings of the same points side by side: each class against the rest, and shuffles of the labels.
//!
//! All colourings get one [`Effort`] after another, each on one thread and with the same seed. The real labels and
//! their shuffles are compared at the last effort that all of them have had. Up to there the search cannot tell them
//! apart. So if the labels have nothing to do with the places, the real score is as likely to have any rank as a
//! shuffle's, whether or not the scores are optimal.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Bytes, Incumbent};
use rand::Rng;
use rand::seq::SliceRandom;

use super::auto::{Ceilings, Effort};
use super::places::Places;
use crate::{Instance, Options, Shuffles, Solution, verify};

/// Up to so many places, every shuffle is proved even if its rank is known without that. It takes a tenth of a
/// second here, and grows with the fourth power.
const ALWAYS_PROVED: usize = 64;

/// Results are passed on at least this often, since a search that overruns its time is not waited for.
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// What is known of an instance with its real labels.
#[derive(Clone)]
pub struct Finding {
    pub solution: Solution,
    pub score: f64,
    pub bound: f64,
}

/// Solves instances that have the same points, and their shuffles. `report` is called with a finding for each
/// instance, whenever there is news.
///
/// # Errors
/// If the search contradicts itself.
pub fn search(
    instances: &[&Instance],
    options: &Options,
    budget: &Budget,
    report: impl Fn(Vec<Finding>) + Sync,
) -> Result<(), SolveError> {
    let contests = instances.iter().map(|instance| Contest::new(instance, options)).collect_vec();
    let reported = Mutex::new(Instant::now());
    let report_after = |interval: Duration| {
        let mut reported = lock(&reported);
        if reported.elapsed() >= interval {
            report(contests.iter().map(Contest::finding).collect());
            *reported = Instant::now();
        }
    };
    report_after(Duration::ZERO);

    let place_count = instances[0].points.iter().unique().count();
    let efforts = Effort::all(place_count, budget);
    for (number, &effort) in efforts.iter().enumerate() {
        let proves_all = place_count <= ALWAYS_PROVED && efforts[number..].contains(&Effort::Proof);
        // The real labels come first, and then the first shuffle of each class.
        let tasks = contests.iter().flat_map(|contest| {
            (0..contest.open_colorings(proves_all)).map(move |coloring| (coloring, contest))
        });
        let tasks = tasks.sorted_by_key(|task| task.0).collect_vec();
        let workers = budget.threads().min(budget.capacity(effort.bytes(place_count))).max(1);
        let memory = Bytes(budget.memory_limit().0 / workers);
        let share = budget.clone().with_threads(1).with_memory_limit(memory);
        let next = AtomicUsize::new(0);
        let failure = Mutex::new(Ok(()));
        budget.map(workers.min(tasks.len()), |_| {
            while let Some(&(coloring, contest)) = tasks.get(next.fetch_add(1, Ordering::Relaxed))
                && !budget.is_spent()
                && lock(&failure).is_ok()
            {
                if let Err(error) = contest.spend(effort, coloring, &share) {
                    *lock(&failure) = Err(error);
                }
                report_after(if budget.is_spent() { Duration::ZERO } else { REPORT_INTERVAL });
            }
        });
        report_after(Duration::ZERO);
        lock(&failure).clone()?;
        if tasks.is_empty() || budget.is_spent() {
            break;
        }
    }
    Ok(())
}

/// An instance and its shuffles.
struct Contest<'a> {
    instance: &'a Instance,
    options: &'a Options,
    /// For the real labels. The partitions of shuffles are checked and not kept.
    incumbent: Incumbent<Solution>,
    /// For each colouring. The first is the real one.
    trials: Mutex<Vec<Trial>>,
}

/// The state of the search for one colouring.
#[derive(Clone, Default)]
struct Trial {
    /// After each effort that it has had in full.
    scores: Vec<f64>,
    bound: f64,
    ceilings: Option<Ceilings>,
}

impl Trial {
    fn is_settled(&self) -> bool {
        self.scores.last() == Some(&self.bound)
    }
}

impl<'a> Contest<'a> {
    fn new(instance: &'a Instance, options: &'a Options) -> Self {
        let incumbent = Incumbent::new(super::goal(options));
        let places = Places::new(instance, options);
        places.offer_whole(&incumbent);
        Ceilings::new(&places).tighten(&places, &incumbent);
        let trials = vec![Trial::default(); 1 + options.shuffles.unwrap_or(0)];
        Self { instance, options, incumbent, trials: Mutex::new(trials) }
    }

    /// How many of the colourings get the next effort. Unless the search `proves_all`, the shuffles end once the
    /// bounds have settled the rank, which no further effort could change.
    fn open_colorings(&self, proves_all: bool) -> usize {
        let trials = lock(&self.trials).clone();
        let is_ranked = self.shuffles().is_none_or(|shuffles| {
            shuffles.scores.len() + 1 == trials.len() && shuffles.p_range == [shuffles.p_value; 2]
        });
        if trials.iter().all(Trial::is_settled) {
            0
        } else if proves_all || !is_ranked {
            trials.len()
        } else {
            usize::from(!trials[0].is_settled())
        }
    }

    fn spend(&self, effort: Effort, coloring: usize, budget: &Budget) -> Result<(), SolveError> {
        let mut trial = lock(&self.trials)[coloring].clone();
        if trial.is_settled() {
            trial.scores.push(trial.bound);
        } else if coloring == 0 {
            self.advance(&mut trial, effort, self.instance, budget, &self.incumbent);
            self.incumbent.outcome()?;
        } else {
            let instance = shuffled(self.instance, coloring, budget);
            let incumbent = Incumbent::new(self.incumbent.goal());
            if let Some(&score) = trial.scores.last() {
                // It stands for the partition that an earlier effort has found and checked.
                incumbent.offer(Solution::default(), score);
                incumbent.tighten(trial.bound);
            }
            self.advance(&mut trial, effort, &instance, budget, &incumbent);
            if let Some(solution) =
                incumbent.outcome()?.solution.filter(|new| !new.islands.is_empty())
            {
                let verdict = verify(&instance, self.options, &solution);
                assert_eq!(
                    verdict,
                    Ok(incumbent.value()),
                    "the checker rejects a shuffle's islands"
                );
            }
        }
        lock(&self.trials)[coloring] = trial;
        Ok(())
    }

    /// The one search that real and shuffled labels get.
    fn advance(
        &self,
        trial: &mut Trial,
        effort: Effort,
        instance: &Instance,
        budget: &Budget,
        incumbent: &Incumbent<Solution>,
    ) {
        let places = Places::new(instance, self.options);
        let ceilings = trial.ceilings.get_or_insert_with(|| {
            places.offer_whole(incumbent);
            Ceilings::new(&places)
        });
        ceilings.tighten(&places, incumbent);
        effort.spend(&places, ceilings, budget, incumbent);
        trial.bound = incumbent.bound();
        if !budget.is_spent() {
            trial.scores.push(incumbent.value());
        }
    }

    /// The comparison at the last effort that all have had. Before the first is over, it is among the shuffles
    /// that have had it, up to the first that has not.
    fn shuffles(&self) -> Option<Shuffles> {
        self.options.shuffles?;
        let trials = lock(&self.trials);
        let last = trials.iter().map(|trial| trial.scores.len()).min()?.saturating_sub(1);
        let mut results =
            trials.iter().map_while(|trial| Some((*trial.scores.get(last)?, trial.bound)));
        let value = self.incumbent.value();
        let score = results.next().map_or(value, |real| real.0);
        let (scores, bounds) = results.unzip();
        Some(Shuffles::new(score, [value, self.incumbent.bound()], scores, bounds))
    }

    fn finding(&self) -> Finding {
        let (mut solution, score) = self.incumbent.best().unwrap_or_default();
        let bound = self.incumbent.bound();
        // The search goes on meanwhile, so the comparison is brought into line with this solution.
        solution.shuffles = self.shuffles().map(|later| {
            Shuffles::new(later.score.min(score), [score, bound], later.scores, later.bounds)
        });
        Finding { solution, score, bound }
    }
}

/// The instance with its labels dealt anew to its points. That depends on the seed and the `number` alone.
fn shuffled(instance: &Instance, number: usize, budget: &Budget) -> Instance {
    // Neighbouring seeds must not share their shuffles.
    let offset: u64 = budget.random().random();
    let mut colors = instance.colors.clone();
    colors.shuffle(&mut budget.random_of(offset.wrapping_add(number as u64)));
    instance.recolored(colors)
}

/// A panic elsewhere ends the search, and leaves nothing half written.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Generator, generate};

    fn mixed() -> (Instance, Options) {
        let (rows, colors) = generate(&Generator { points: 270, ..Generator::default() }, 3);
        let options = Options { balanced: true, shuffles: Some(2), ..Options::default() };
        (Instance::new(&rows, &colors).unwrap(), options)
    }

    #[test]
    fn a_shuffle_scores_what_it_would_as_the_real_labels() {
        let (instance, options) = mixed();
        let budget = Budget::default().with_threads(1);
        let history = |instance: &Instance, coloring: usize| {
            let contest = Contest::new(instance, &options);
            Effort::levels()
                .take(3)
                .try_for_each(|effort| contest.spend(effort, coloring, &budget))
                .unwrap();
            let Trial { scores, bound, .. } = lock(&contest.trials)[coloring].clone();
            (scores, bound)
        };
        for number in [1, 2] {
            assert_eq!(
                history(&instance, number),
                history(&shuffled(&instance, number, &budget), 0)
            );
        }
    }

    #[test]
    fn an_effort_counts_only_when_all_have_had_it() {
        let (instance, options) = mixed();
        let contest = Contest::new(&instance, &options);
        let compared = |histories: [&[f64]; 3]| {
            let trial =
                |scores: &[f64]| Trial { scores: scores.to_vec(), bound: 0.5, ceilings: None };
            *lock(&contest.trials) = histories.map(trial).into();
            contest.shuffles().map(|shuffles| (shuffles.score, shuffles.scores)).unwrap()
        };
        assert_eq!(compared([&[0.1, 0.4], &[0.2, 0.3], &[0.15]]), (0.1, vec![0.2, 0.15]));
        assert_eq!(compared([&[0.1, 0.4], &[0.2, 0.3], &[0.15, 0.2]]), (0.4, vec![0.3, 0.2]));
        assert_eq!(compared([&[0.1], &[], &[0.15]]), (0.1, vec![]));

        let spent = Budget::default().with_time_limit(Duration::ZERO);
        contest.spend(Effort::Level(0), 1, &spent).unwrap();
        assert!(lock(&contest.trials)[1].scores.is_empty());
    }
}
