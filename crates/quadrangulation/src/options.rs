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
}

/// A way to solve the problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// The fastest route that we know: a search over all empty convex quadrangles in both colourings
    #[default]
    Auto,
    /// Sapucaia's natural model, with variables for colours, edges and quadrangles
    Natural,
    /// The pure set-partition model over coloured quadrangles
    SetPartition,
    /// A heuristic: that model over the quadrangles in its relaxation's support
    Quad,
    /// A heuristic: that model over the quadrangles whose edges are all in the support
    Edges,
    /// A heuristic: that model within a greedy triangulation of the relaxation
    Greedytri,
    /// The same, with the triangulation's flip edges
    GreedytriFlips,
    /// A baseline: that model within the Delaunay triangulation
    Delaunay,
    /// The same, with the triangulation's flip edges
    DelaunayFlips,
}
