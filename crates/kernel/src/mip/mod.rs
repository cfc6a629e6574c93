//! Integer programs over 0/1 variables, solved by branch-and-cut.
//!
//! A problem states a [`Model`] and implements [`Problem`]; [`solve`] does the rest, and
//! nothing outside this module sees SCIP.

mod model;
mod problem;
mod relaxation;
mod scip;
mod scope;
mod sieve;
mod tiling;

pub use model::{Model, Row};
pub use problem::{Problem, Tuning, Unaided, Verdict};
pub use scip::branch_and_cut;
pub use sieve::solve;
pub use tiling::Tiling;
