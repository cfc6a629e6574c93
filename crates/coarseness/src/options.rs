//! What to solve, and how.

use clap::{Args, ValueEnum};
use planopt_kernel::wording::parse_count;
use serde::{Deserialize, Serialize};

/// The options of a search. Start from the default, and set the fields.
#[derive(Clone, Debug, Default, PartialEq, Eq, Args, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// Count a point as one over the size of its class, so that the score lies between 0 and 1
    #[arg(long)]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub balanced: bool,
    /// Also solve N shuffles of the labels with the same effort, and rank the score among theirs
    #[arg(long, value_name = "N", value_parser = parse_count::<1>)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shuffles: Option<usize>,
    /// How to solve it
    #[arg(long, value_name = "NAME", value_enum, default_value_t)]
    #[serde(skip)]
    pub method: Method,
}

/// A way to solve the problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// The fastest route that we know: local search, and a sieve of the islands for each discrepancy
    #[default]
    Auto,
    /// A heuristic: the best partition into one or two islands
    TwoIslands,
    /// Sapucaia's base model, with a variable for every island
    Base,
    /// The base model, with two-islands as its lower bound
    BaseLb,
    /// That, with the least-discrepancy constraints
    BaseLbCut,
    /// The base model, with the lower bound and the iterative upper bound
    BaseLbUb,
    /// That, with the least-discrepancy constraints
    BaseLbUbCut,
    /// Branch-and-price, with the lower bound and the least-discrepancy constraints
    ColumnGeneration,
    /// The same, after the iterative upper bound
    ColumnGenerationUb,
}
