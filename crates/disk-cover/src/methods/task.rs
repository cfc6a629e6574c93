//! What every method works on.

use planopt_kernel::mip::{Model, Row, Tuning};
use planopt_kernel::search::{Budget, Incumbent};

use super::coloring::{color, useful_colors};
use super::coverage::Coverage;
use super::site::Site;
use crate::{Choice, Solution};

/// The most memory that SCIP takes for each coefficient of a model.
pub const BYTES_PER_COEFFICIENT: usize = 400;

/// SCIP's general cuts are dense on these models, and take longer than the search that they save.
pub const TUNING: Tuning = Tuning { general_cuts: false, ..Tuning::ALL };

/// The chosen disks of one part, by their numbers in the instance.
pub type Cover = Vec<Choice>;

/// A part of an instance, and where its results go.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub coverage: &'a Coverage,
    pub colors: usize,
    pub budget: &'a Budget,
    pub incumbent: &'a Incumbent<Cover>,
}

impl<'a> Task<'a> {
    pub fn new(
        coverage: &'a Coverage,
        colors: usize,
        budget: &'a Budget,
        incumbent: &'a Incumbent<Cover>,
    ) -> Self {
        Self { coverage, colors: useful_colors(&coverage.sites, colors), budget, incumbent }
    }

    pub fn is_over(&self) -> bool {
        self.budget.is_spent() || self.incumbent.is_settled()
    }

    /// Only covers with fewer sites are of interest.
    pub fn limit(&self) -> usize {
        self.incumbent.value() as usize
    }

    pub fn offer(&self, cover: Cover) -> bool {
        let value = cover.len() as f64;
        self.incumbent.offer(cover, value)
    }

    /// The sites with colours, or as the error the positions of a few that cannot have any. `None` if the
    /// budget runs out.
    pub fn color(&self, sites: &[Site]) -> Option<Result<Cover, Vec<usize>>> {
        let colored = |colors: Vec<usize>| {
            sites.iter().zip(colors).map(|(site, color)| site.colored(color)).collect()
        };
        Some(color(sites, self.colors, self.budget)?.map(colored))
    }
}

/// The set cover model, with one variable a site and one row a need.
pub fn cover_model(coverage: &Coverage) -> Model {
    let mut model = Model::default();
    coverage.sites.iter().for_each(|_| _ = model.add_variable(1.0));
    let row = |sites: &Vec<u32>| Row::at_least(Row::sum(sites.iter().map(|&s| s as usize)), 1.0);
    model.add_rows(coverage.over.iter().map(row));
    model
}

/// The solution that the covers of all parts make, and its value.
pub fn assemble(covers: &[Cover]) -> (Solution, f64) {
    let solution = Solution::of(covers.concat());
    let value = solution.chosen.len() as f64;
    (solution, value)
}
