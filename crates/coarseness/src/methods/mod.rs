//! The methods, and the choice between them.

mod auto;
mod comparison;
mod forest;
mod islands;
mod places;
mod thesis;
mod two_islands;

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Goal, Incumbent, Outcome};

pub use self::comparison::Finding;
use self::thesis::{Improvements, Variant};
use crate::{Instance, Method, Options, Solution};

/// The most shuffles. Their scores are all kept, and are written to the solution file.
const MAX_SHUFFLES: usize = 10_000;

pub const ONE_CLASS: &str = "all points have the same class, and --balanced needs two";

pub fn goal(options: &Options) -> Goal {
    if options.balanced { Goal::HEAVIEST } else { Goal::MOST }
}

/// Solves an instance, as far as the budget allows.
///
/// # Errors
/// If the method does not take these points or options, or the search itself fails. Running out of time is no error.
pub fn solve(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
) -> Result<Outcome<Solution>, SolveError> {
    let incumbent = Incumbent::new(goal(options));
    search(instance, options, budget, &incumbent)?;
    incumbent.outcome()
}

/// [`solve`], into an incumbent that the command line can watch.
pub fn search(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    if options.shuffles.is_some() {
        return compare(&[instance], options, budget, |findings| {
            for Finding { solution, score, bound } in findings {
                incumbent.prefer(solution, score);
                incumbent.tighten(bound);
            }
        });
    }
    require_two_classes(instance, options)?;
    let listed = |lower_bound, upper_bound, least_discrepancy| {
        Variant::Listed(Improvements { lower_bound, upper_bound, least_discrepancy })
    };
    let variant = match options.method {
        Method::Auto => return auto::search(instance, options, budget, incumbent),
        Method::TwoIslands => Variant::TwoIslands,
        Method::Base => listed(false, false, false),
        Method::BaseLb => listed(true, false, false),
        Method::BaseLbCut => listed(true, false, true),
        Method::BaseLbUb => listed(true, true, false),
        Method::BaseLbUbCut => listed(true, true, true),
        Method::ColumnGeneration => Variant::Priced { upper_bound: false },
        Method::ColumnGenerationUb => Variant::Priced { upper_bound: true },
    };
    thesis::search(instance, options, variant, budget, incumbent)
}

/// Solves instances that have the same points, with any shuffles, and calls `report` with what is known of each
/// whenever there is news.
pub fn compare(
    instances: &[&Instance],
    options: &Options,
    budget: &Budget,
    report: impl Fn(Vec<Finding>) + Sync,
) -> Result<(), SolveError> {
    if options.method != Method::Auto {
        let cause = "this method takes neither --shuffles nor --each-class; use --method auto";
        return Err(SolveError::Unsupported(cause.into()));
    }
    if options.shuffles > Some(MAX_SHUFFLES) {
        return Err(SolveError::Unsupported(format!("--shuffles takes at most {MAX_SHUFFLES}")));
    }
    instances.iter().try_for_each(|instance| require_two_classes(instance, options))?;
    comparison::search(instances, options, budget, report)
}

fn require_two_classes(instance: &Instance, options: &Options) -> Result<(), SolveError> {
    if options.balanced && instance.class_sizes().contains(&0) {
        return Err(SolveError::Unsupported(ONE_CLASS.into()));
    }
    Ok(())
}
