//! The least conflicts as weighted clauses, for a core-guided search.
//!
//! A site may have any of its colours, and each need has enough sites with one. Two sites that meet and share a
//! colour fail their pair's goal. If costs count, a site with a colour fails a goal of its own, and a pair outweighs
//! all of those together.

use itertools::Itertools;
use planopt_kernel::graph::pairs;
use planopt_kernel::sat::{CoreSearch, Literal, Solver, Step};

use crate::methods::coloring::at_least;
use crate::methods::coverage::Coverage;
use crate::methods::reasons::{BYTES_PER_CLAUSE, counting_clauses};
use crate::methods::site::conflicts;
use crate::methods::task::Task;

/// The effort between two turns of local search: so many steps, each through at most so many conflicts of SAT.
const STEPS: usize = 10;
const EFFORT: u32 = 5000;

pub struct Clauses {
    solver: Solver,
    search: CoreSearch,
    has_color: Vec<Vec<Literal>>,
    /// The weight of a pair.
    conflict: u64,
}

/// What the search has reached.
pub struct Progress {
    /// Sites and their colours, which serve every need.
    pub cover: Option<Vec<(usize, usize)>>,
    /// Every cover has at least so many conflicts, and if it has no more, at least this cost.
    pub conflicts: usize,
    pub cost: u64,
}

impl Clauses {
    /// `None` if they do not fit in memory. The `forced` sites are in every cover.
    pub fn new(task: Task<'_>, forced: &[usize], counts_costs: bool) -> Option<Self> {
        let Coverage { needs, sites, over, .. } = task.coverage;
        let sample = sites.iter().step_by(sites.len().div_ceil(32));
        let degrees = sample.map(|site| sites.iter().filter(|other| site.meets(other)).count());
        let meeting = degrees.max().unwrap_or(0) * sites.len() / 2;
        let size = meeting * (task.colors + 3) + counting_clauses(task.coverage);
        let cost = |site: usize| if counts_costs { sites[site].cost as u64 } else { 0 };
        let conflict = 1 + (0..sites.len()).map(cost).sum::<u64>();
        let fits_in_a_sum = conflict.checked_mul(sites.len().pow(2) as u64).is_some();
        if !task.budget.fits(size, BYTES_PER_CLAUSE) || !fits_in_a_sum {
            return None;
        }

        let mut solver = Solver::new(task.budget);
        let mut goals = Vec::new();
        let (mut has_color, mut is_chosen) = (Vec::new(), Vec::new());
        for (number, site) in sites.iter().enumerate() {
            let literals = (0..task.colors).map(|_| solver.new_variable()).collect_vec();
            let chosen = at_least(&mut solver, &literals, 1);
            for (color, &literal) in literals.iter().enumerate() {
                solver
                    .add_clause([!literal].into_iter().chain(site.allows(color).then_some(chosen)));
            }
            goals.push((!chosen, cost(number)));
            has_color.push(literals);
            is_chosen.push(chosen);
        }
        for (need, sites) in needs.iter().zip(over) {
            let literals = sites.iter().map(|&site| is_chosen[site as usize]).collect_vec();
            let is_served = at_least(&mut solver, &literals, need.times);
            solver.add_clause([is_served]);
        }
        for (a, b) in pairs(&conflicts(sites)) {
            let agrees = solver.new_variable();
            for (&first, &second) in has_color[a].iter().zip(&has_color[b]) {
                solver.add_clause([!agrees, !first, !second]);
            }
            goals.push((agrees, conflict));
        }
        // Unless a colour is fixed, they can be renamed so that one site has the first.
        if let Some(&site) = forced.first()
            && sites.iter().all(|site| site.fixed_color.is_none())
        {
            solver.add_clause([has_color[site][0]]);
        }
        Some(Self { solver, search: CoreSearch::new(goals), has_color, conflict })
    }

    pub fn advance(&mut self) -> Progress {
        let mut cover = None;
        for _ in 0..STEPS {
            match self.search.step(&mut self.solver, EFFORT) {
                Step::Raised => continue,
                Step::Assignment | Step::Optimum => {
                    let colored =
                        self.has_color.iter().enumerate().filter_map(|(site, literals)| {
                            Some((
                                site,
                                literals.iter().position(|&literal| self.solver.holds(literal))?,
                            ))
                        });
                    cover = Some(colored.collect());
                    self.search.relax(&mut self.solver);
                }
                Step::Paused | Step::Unsatisfiable => {}
            }
            break;
        }
        let loss = self.search.loss();
        Progress { cover, conflicts: (loss / self.conflict) as usize, cost: loss % self.conflict }
    }
}
