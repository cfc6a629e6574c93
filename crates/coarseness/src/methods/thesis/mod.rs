//! The methods of Chapter 5 of Sapucaia's thesis, which take points in general position only.

mod listed;
mod model;
mod priced;
mod pricer;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent};

use super::islands::{Geometry, MAX_PLACES};
use super::places::Places;
use super::two_islands;
use crate::{Instance, Options, Solution};

/// The thesis's improvements on its base model.
#[derive(Clone, Copy)]
pub struct Improvements {
    /// The best partition into one or two islands is the lower bound.
    pub lower_bound: bool,
    /// The relaxation's value is the upper bound of the next relaxation, until it stops falling.
    pub upper_bound: bool,
    /// The least-discrepancy constraints (5.2).
    pub least_discrepancy: bool,
}

/// What to run.
#[derive(Clone, Copy)]
pub enum Variant {
    TwoIslands,
    Listed(Improvements),
    /// Column generation always has the lower bound and the least-discrepancy constraints.
    Priced {
        upper_bound: bool,
    },
}

pub fn search(
    instance: &Instance,
    options: &Options,
    variant: Variant,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let places = &Places::new(instance, options);
    let refuse =
        |needs: String| SolveError::Unsupported(format!("this method {needs}; use --method auto"));
    if options.balanced && !matches!(variant, Variant::TwoIslands) {
        return Err(refuse("counts each point as 1, and so does not take --balanced".into()));
    }
    if let Some(&[a, b, ..]) =
        (0..places.points().len()).map(|place| places.rows(place)).find(|rows| rows.len() > 1)
    {
        return Err(refuse(format!("needs distinct points, but points {a} and {b} coincide")));
    }
    let geometry = &Geometry::new(places)
        .ok_or_else(|| refuse(format!("takes at most {MAX_PLACES} points")))?;
    let mut pairs = (0..places.points().len()).tuple_combinations();
    if let Some((a, b, c)) =
        pairs.find_map(|(a, c)| Some((a, *geometry.table.between(a, c).first()?, c)))
    {
        return Err(refuse(format!(
            "needs general position, but points {a}, {b} and {c} lie on one line"
        )));
    }

    // Each point by itself is an island.
    let (singles, value) =
        places.solution(&(0..places.points().len()).map(|place| vec![place]).collect_vec());
    incumbent.offer(singles, value);
    incumbent.tighten(places.score(places.counting_bound()));
    if !matches!(variant, Variant::Listed(Improvements { lower_bound: false, .. })) {
        two_islands::offer_best(geometry, incumbent);
    }
    match variant {
        _ if incumbent.is_settled() => Ok(()),
        Variant::TwoIslands => Ok(()),
        Variant::Listed(improvements) => listed::solve(geometry, improvements, budget, incumbent),
        Variant::Priced { upper_bound } => priced::solve(geometry, upper_bound, budget, incumbent),
    }
}

/// The iterative upper bound of Section 5.3.2. `relax` solves the relaxation for the incumbent's bounds.
fn lower_the_bound(
    mut relax: impl FnMut() -> Result<(), SolveError>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    incumbent.enter_phase("upper bound");
    let mut before = f64::INFINITY;
    while incumbent.bound() < before && !incumbent.is_settled() && !budget.is_spent() {
        before = incumbent.bound();
        relax()?;
    }
    Ok(())
}
