//! The local search that suits a siting, in turns.

use planopt_kernel::search::Random;

use super::Siting;
use super::annealing::Annealing;
use super::weighting::{Limits, Weighting};

pub enum Local<'a> {
    Cheapest(Siting<'a>, Box<Weighting<'a>>),
    Heaviest(Box<Annealing<'a>>),
}

impl<'a> Local<'a> {
    pub fn new(siting: Siting<'a>, random: Random) -> Self {
        match siting.funds {
            Some(funds) => Self::Heaviest(Box::new(Annealing::new(siting, funds, random))),
            None => {
                let mut search = Weighting::new(siting.task.coverage, siting.task.colors, random);
                let best = siting.task.incumbent.best().map(|best| best.0);
                search.resume(&best.unwrap_or_default());
                Self::Cheapest(siting, Box::new(search))
            }
        }
    }

    /// Goes on from these sites, as far as they can be coloured.
    pub fn start_from(&mut self, sites: &[usize]) {
        match self {
            Self::Cheapest(_, search) => search.start_from(sites.iter().map(|&site| (site, None))),
            Self::Heaviest(search) => search.start_from(sites),
        }
    }

    /// Searches for about `work` steps of arithmetic, and offers what it finds. `fractions` are the
    /// relaxation's, or empty.
    pub fn take_turn(&mut self, mut work: usize, fractions: &[f64]) {
        match self {
            Self::Heaviest(search) => search.take_turn(work, fractions),
            Self::Cheapest(siting, search) => {
                let task = siting.task;
                let mut limits = Limits { cost: task.incumbent.value() as i64 - 1, conflicts: 0 };
                let mut best = None;
                while limits.cost as f64 >= task.incumbent.bound()
                    && search.find(limits, &mut work, task.budget)
                {
                    limits.cost = search.cost - 1;
                    best = Some(search.colored());
                }
                best.into_iter().for_each(|colored| siting.offer(&colored));
            }
        }
    }
}
