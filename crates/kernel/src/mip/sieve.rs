//! Shrinks a model by its relaxation before branch-and-cut sees it.
//!
//! The first-order [`Relaxation`] runs a loop of cuts and heuristics, and fixes each variable that
//! has the same value in all solutions better than the incumbent. That often ends the search. If
//! the objective is a count, the least value that the bound allows is tried first: far more
//! variables can be fixed for that question, and a "no" raises the bound by one.

use super::scip::search_within;
use super::scope::Scope;
use super::{Model, Problem, Relaxation};
use crate::SolveError;
use crate::search::{Budget, Incumbent};

fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |s| s.parse().unwrap())
}

/// Searches for the best solution until it is proved or the budget is spent, like
/// [`branch_and_cut`](super::branch_and_cut) but much faster on large degenerate models.
///
/// # Errors
/// If SCIP fails.
pub fn solve<P: Problem>(
    model: Model,
    problem: &mut P,
    budget: &Budget,
    incumbent: &Incumbent<P::Solution>,
) -> Result<(), SolveError>
where
    P::Solution: Send,
{
    if knob("XPLAIN", 0.0) > 0.0 {
        return super::branch_and_cut(&model, problem, budget, incumbent);
    }
    let goal = incumbent.goal();
    let mut sieve = Sieve {
        problem,
        budget,
        incumbent,
        first_cut: model.rows.len(),
        start: std::time::Instant::now(),
    };
    let root = Relaxation::new(model, goal.sense);
    let case = |&chosen: &usize| {
        let mut case = root.clone();
        root.model().cases.iter().for_each(|&variable| case.fix(variable, variable == chosen));
        case
    };
    let mut cases: Vec<Relaxation> = root.model().cases.iter().map(case).collect();
    if cases.is_empty() {
        cases.push(root);
    }
    // For each case, a cost below which it has no solution that beats the incumbent.
    let mut floors = vec![f64::NEG_INFINITY; cases.len()];
    let mut is_relaxed = vec![false; cases.len()];

    while !sieve.is_over() {
        let index = (0..cases.len()).min_by(|&a, &b| floors[a].total_cmp(&floors[b])).unwrap_or(0);
        let others = floors.iter().enumerate().filter(|floor| floor.0 != index);
        let mut scope = Scope {
            ceiling: f64::INFINITY,
            elsewhere: others.map(|floor| *floor.1).fold(f64::INFINITY, f64::min),
        };
        if !std::mem::replace(&mut is_relaxed[index], true) {
            floors[index] = goal.round_up(sieve.tighten(&mut cases[index], scope));
            continue;
        }
        let mut trial = cases[index].clone();
        let target = floors[index].max(goal.sense.sign() * incumbent.bound());
        if goal.integral && target + 1.0 < scope.cutoff(incumbent) {
            scope.ceiling = target + 1.0;
            sieve.tighten(&mut trial, scope);
        }
        let proved = if trial.bound() > sieve.limit(scope) {
            scope.cutoff(incumbent)
        } else {
            search_within(trial.model(), sieve.problem, scope, budget, incumbent)?
        };
        if knob("XLOG", 0.0) > 0.0 {
            eprintln!(
                "{:.2} scip case {index} ceiling {} proved {proved}",
                sieve.start.elapsed().as_secs_f64(),
                scope.ceiling
            );
        }
        scope.report(proved, incumbent);
        if goal.round_up(proved) <= floors[index] {
            break;
        }
        floors[index] = goal.round_up(proved);
    }
    Ok(())
}

struct Sieve<'a, P: Problem> {
    problem: &'a mut P,
    budget: &'a Budget,
    incumbent: &'a Incumbent<P::Solution>,
    first_cut: usize,
    start: std::time::Instant,
}

impl<P: Problem> Sieve<'_, P> {
    fn is_over(&self) -> bool {
        self.budget.is_spent() || self.incumbent.is_settled()
    }

    /// The greatest cost that is still of interest.
    fn limit(&self, scope: Scope) -> f64 {
        let cutoff = scope.cutoff(self.incumbent);
        if self.incumbent.goal().integral { cutoff - 0.999 } else { cutoff }
    }

    /// Solves the relaxation and adds cuts for as long as that pays. Returns its bound.
    fn tighten(&mut self, relaxation: &mut Relaxation, scope: Scope) -> f64 {
        let integral = self.incumbent.goal().integral;
        let mut stalls = 0;
        let mut last = f64::NEG_INFINITY;
        let mut precision = knob("XPREC", 0.1);
        loop {
            let mut count = 0;
            while count < knob("XITER", 100.0) as usize {
                count += 1;
                relaxation.advance();
                scope.report(relaxation.bound(), self.incumbent);
                if relaxation.bound() > self.limit(scope) {
                    if knob("XLOG", 0.0) > 0.0 {
                        eprintln!("{:.2} closed", self.start.elapsed().as_secs_f64());
                    }
                    scope.report(f64::INFINITY, self.incumbent);
                    return scope.cutoff(self.incumbent);
                }
                if self.is_over() {
                    return relaxation.bound();
                }
                relaxation.fix_beyond(self.limit(scope), 0.1);
                let gap = (self.limit(scope) - relaxation.bound()).min(if integral {
                    1.0
                } else {
                    f64::INFINITY
                });
                if relaxation.remaining_rise().abs() < precision * gap
                    && relaxation.violation() < knob("XVIOL", 0.02)
                {
                    break;
                }
            }
            if let Some((solution, value)) = self.problem.heuristic(relaxation.point()) {
                self.incumbent.offer(solution, value);
            }
            let t = self.start.elapsed().as_secs_f64();
            let cuts = self.problem.separate(relaxation.point());
            let bound = relaxation.bound();
            if knob("XLOG", 0.0) > 0.0 {
                let m = relaxation.model();
                eprintln!(
                    "{t:.2} +{:.2} its {count} bound {bound:.4} rise {:.4} viol {:.4} cutoff {:.4} free {}/{} rows {} cuts {}",
                    self.start.elapsed().as_secs_f64() - t,
                    relaxation.remaining_rise(),
                    relaxation.violation(),
                    scope.cutoff(self.incumbent),
                    m.free_variables().len(),
                    m.variables.len(),
                    m.rows.len(),
                    cuts.len()
                );
            }
            let gap = (self.limit(scope) - bound).min(if integral { 1.0 } else { f64::INFINITY });
            stalls = if bound - last < knob("XSTALL", 0.03) * gap { stalls + 1 } else { 0 };
            last = bound;
            relaxation.drop_slack_rows(self.first_cut);
            if stalls >= knob("XSTALLS", 3.0) as usize {
                relaxation.fix_beyond(self.limit(scope), 0.0);
                return bound;
            }
            if cuts.is_empty() {
                precision /= 4.0;
                stalls += 1;
            } else {
                relaxation.add_rows(cuts);
            }
        }
    }
}
