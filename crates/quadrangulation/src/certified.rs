//! Solving with a certificate, and checking one.

use planopt_kernel::SolveError;
use planopt_kernel::certificate::{self, Certificate, Claim, Input, Problem, Rejection};
use planopt_kernel::geometry::Region;
use planopt_kernel::mip::{Certified, Ledger};
use planopt_kernel::search::{Budget, Incumbent};

use crate::methods::{GOAL, search};
use crate::{Color, Instance, Options, Solution};

/// [`solve`](crate::solve), with a proof of the outcome's bound.
///
/// # Errors
/// As `solve`, and if the method is not `auto`.
pub fn solve_certified(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
) -> Result<Certified<Solution>, SolveError> {
    let incumbent = Incumbent::new(GOAL);
    let ledger = Ledger::default();
    search(instance, options, Some(&ledger), budget, &incumbent)?;
    Ok(ledger.certify(input(instance), incumbent.outcome()?))
}

/// Checks a certificate without any solver, and returns what it proves of the instance.
///
/// # Errors
/// If it is for another instance, or does not prove its claim.
pub fn verify_certificate(instance: &Instance, proof: &Certificate) -> Result<Claim, Rejection> {
    certificate::check(&input(instance), proof)
}

/// The instance as a certificate states it.
pub fn input(instance: &Instance) -> Input {
    let points: Vec<_> = instance.points.iter().map(|point| [point.x, point.y]).collect();
    let color = |given: &Option<Color>| {
        given.map(|own| {
            if own == Color::Red { certificate::Color::Red } else { certificate::Color::Blue }
        })
    };
    let colors: Option<Vec<_>> =
        instance.colors.as_ref().map(|all| all.iter().map(color).collect());
    let boundary = instance.region.as_ref().map(Region::boundary);
    Input::new(Problem::Quadrangulation, &points, boundary, colors.as_deref())
}
