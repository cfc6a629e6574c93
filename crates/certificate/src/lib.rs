//! Checks a proof that no convex partition, or no convex quadrangulation, beats a bound.
//!
//! It shares no code with the solvers and computes in whole numbers. `docs/certificates.md` has the format and the
//! argument. The modules are best read in this order:
//!
//! | module | what it does |
//! |---|---|
//! | `format` | the file |
//! | `plane` | sorts the directions around each point, which is all the arithmetic on coordinates |
//! | `region` | finds the boundary, and the wedges inside it |
//! | `tiles` | lists the polygons that a solution can use |
//! | `colors` | says which points are coloured together |
//! | `counting` | what follows without any polygon |
//! | `bound` | the bound that some multipliers give |
//! | `tree` | follows the steps, and sees that they leave no case out |

#![deny(clippy::float_arithmetic)]

mod bound;
mod colors;
mod counting;
mod format;
mod plane;
mod region;
#[cfg(test)]
mod tests;
mod tiles;
mod tree;

pub use format::{
    Certificate, Claim, Color, FORMAT, FormatError, Input, MAX_BYTES, Multipliers, PointId,
    Problem, Step, UNIT,
};
pub use plane::MAX_POINTS;
pub use tiles::MAX_CORNERS;

use colors::Colors;
use plane::Plane;
use region::Region;

/// Why a certificate is not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Rejection {
    #[error("it was made for another input: the {0} differ")]
    OtherInput(&'static str),
    #[error("it cannot be checked: {0}")]
    Beyond(&'static str),
    #[error("step {step} fails: {fault}")]
    Step { step: usize, fault: &'static str },
    #[error("its steps end before every case is closed")]
    Unfinished,
}

/// Checks that the claim of a `certificate` holds for the `input`, and returns it.
///
/// The boundary of a region must be that of valid polygons, with all other points inside them.
///
/// # Errors
/// If the certificate is for another input, or does not prove its claim.
pub fn check(input: &Input, certificate: &Certificate) -> Result<Claim, Rejection> {
    if let Some(part) = input.difference(&certificate.input) {
        return Err(Rejection::OtherInput(part));
    }
    if !input.is_well_formed() {
        return Err(Rejection::Beyond("the input's edges or colours do not suit its points"));
    }
    // The steps have to rule out every solution that costs this much or less.
    let limit = match certificate.claim {
        Claim::AtLeast(0) => return Ok(certificate.claim),
        Claim::AtLeast(least) => least as usize - 1,
        Claim::Infeasible => input.greatest_cost(),
    };
    let plane = Plane::new(&input.points)?;
    // Each of these conditions is one that such a solution would meet.
    if let Some(region) = Region::new(&plane, input.boundary.as_deref())
        && let Some(colors) = Colors::new(&region, input.colors.as_deref())
        && colors.least_flips() <= limit
        && let Some(most_tiles) = counting::most_tiles(&region, input.problem, limit)
    {
        let tiles = tiles::list(&region, input.problem, &colors)?;
        let model = bound::Model { problem: input.problem, region, colors, tiles, most_tiles };
        tree::follow(&model, &certificate.steps, limit)?;
    }
    Ok(certificate.claim)
}
