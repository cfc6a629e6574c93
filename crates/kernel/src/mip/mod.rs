//! Integer programs over 0/1 variables, solved by branch-and-cut or branch-and-price.
//!
//! A problem states a [`Model`] and implements [`Problem`]; [`solve`] does the rest, and
//! nothing outside this module sees SCIP.

mod bound;
mod columns;
mod exact_tree;
mod master;
mod model;
mod pricing;
mod problem;
mod relaxation;
mod safe_sum;
mod scip;
mod scope;
mod sieve;
mod tiling;

pub use bound::{first_order_bounds, first_order_point};
pub use master::solve_relaxation;
pub use model::{Model, Row};
pub use pricing::{Column, Pricer, Prices, branch_and_price, price_relaxation};
pub use problem::{Complete, Problem, Tuning, Unaided, Verdict, ones};
pub use safe_sum::SafeSum;
pub use scip::{branch_and_cut, scip_version};
pub use sieve::solve;
pub use tiling::{
    Brancher, CaseId, Certified, Claim, Layout, Ledger, Proof, RowName, Sector, Subproblem, Tiling,
    Tree, Uncertified, WedgePair, branch_and_bound, claim_of, next_whole,
};
