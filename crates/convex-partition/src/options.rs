//! What to solve, and how.

use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

/// The options of a search. Start from the default, and set the fields.
#[derive(Clone, Debug, Default, PartialEq, Eq, Args, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// How to solve it
    #[arg(long, value_name = "NAME", value_enum, default_value_t)]
    #[serde(skip)]
    pub method: Method,
    /// A partition to start from. The result is no worse.
    #[arg(skip)]
    #[serde(skip)]
    pub start: Option<crate::Solution>,
}

/// A way to solve the problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// The fastest route that we know: local search, and the model over all empty convex polygons
    #[default]
    Auto,
    /// Sapucaia's edge model, with all crossing constraints at once
    Edges,
    /// The edge model, with the crossing constraints added as they are violated
    EdgesLazy,
    /// A heuristic: the best partition within a greedy triangulation of the edge model's relaxation
    Greedy,
    /// The same, with the triangulation's flip edges
    GreedyFlips,
    /// A heuristic: the best partition within a triangulation that keeps most of the relaxation's support
    Maxsup,
    /// The same, with the triangulation's flip edges
    MaxsupFlips,
    /// The set-partition model over all empty convex polygons, with a row for each wedge
    SetPartition,
    /// The same with a row for each face of the arrangement, for small sets
    SetPartitionFaces,
    /// The set-partition model by branch-and-price
    BranchAndPrice,
}
