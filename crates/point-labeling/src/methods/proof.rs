//! Core-guided search on a part's clauses.

use itertools::Itertools;
use planopt_kernel::sat::{Answer, CoreSearch, Solver, Step};
use planopt_kernel::search::{Budget, Incumbent, Infeasibility};

use super::part::{Choices, Encoding, Part};
use crate::instance::Worth;

/// The effort spent on dropping one label from a set of required ones that do not fit.
const SHRINK_CONFLICTS: u32 = 2000;

pub struct Proof<'a, P: Part> {
    part: &'a P,
    solver: Solver,
    encoding: Box<dyn Encoding<P::Choice> + Send + 'a>,
    /// `None` until the required labels are known to fit.
    search: Option<CoreSearch>,
}

impl<'a, P: Part> Proof<'a, P> {
    pub fn new(part: &'a P, budget: &Budget) -> Self {
        let mut solver = Solver::for_short_calls(budget);
        Self { part, encoding: part.encode(&mut solver), solver, search: None }
    }

    /// Takes up to `steps` steps, or fewer if the incumbent is settled or one of them takes more than
    /// `conflicts` conflicts. If the required labels do not fit, it is refuted with some that do not.
    pub fn advance(&mut self, steps: usize, conflicts: u32, incumbent: &Incumbent<Choices<P>>) {
        let total = Worth::total(self.part.worth());
        for _ in (0..steps).take_while(|_| !incumbent.is_settled()) {
            let Some(search) = &mut self.search else {
                if self.fit_required(conflicts, incumbent) {
                    continue;
                }
                return;
            };
            let known = incumbent.value();
            if known.is_finite() {
                search.beat((total - known as i64) as u64, &mut self.solver);
            }
            match search.step(&mut self.solver, conflicts) {
                Step::Raised => incumbent.tighten((total - search.loss() as i64) as f64),
                Step::Assignment | Step::Optimum => {
                    if let Some(choices) = self.encoding.decode(&mut self.solver) {
                        self.part.offer(choices, incumbent);
                        search.relax(&mut self.solver);
                    }
                }
                Step::Paused => return,
                // No labelling beats the known one.
                Step::Unsatisfiable if known.is_finite() => incumbent.tighten(known),
                Step::Unsatisfiable => unreachable!("the required labels were seen to fit"),
            }
        }
    }

    /// One step towards that. Returns whether it is worth going on.
    fn fit_required(&mut self, conflicts: u32, incumbent: &Incumbent<Choices<P>>) -> bool {
        let (worth, free) = (self.part.worth(), self.encoding.goals().to_vec());
        let required = worth
            .iter()
            .zip(&free)
            .filter(|entry| entry.0.is_required)
            .map(|entry| *entry.1)
            .collect_vec();
        if !required.is_empty() && incumbent.best().is_none() {
            match self.solver.solve(&required, Some(conflicts)) {
                Answer::Unknown => return false,
                Answer::Core(core) => {
                    let core = self.solver.shrink(core, SHRINK_CONFLICTS);
                    incumbent.refute(Infeasibility::new(
                        "",
                        free.iter().positions(|goal| core.contains(goal)).collect(),
                    ));
                }
                Answer::Satisfiable => self
                    .encoding
                    .decode(&mut self.solver)
                    .into_iter()
                    .for_each(|choices| self.part.offer(choices, incumbent)),
            }
            return true;
        }
        required.into_iter().for_each(|goal| self.solver.add_clause([goal]));
        let weights = worth
            .iter()
            .zip(free)
            .filter(|entry| !entry.0.is_required)
            .map(|(worth, goal)| (goal, worth.weight as u64));
        self.search =
            Some(CoreSearch::new(weights.chain(
                self.encoding.costs().into_iter().map(|(taken, cost)| (!taken, cost as u64)),
            )));
        true
    }
}
