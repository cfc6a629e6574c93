//! What to solve, and how.

use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

/// The options of a search. Start from the default, and set the fields.
#[derive(Clone, Debug, Default, PartialEq, Eq, Args, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// What to maximise
    #[arg(long, value_enum, default_value_t)]
    pub objective: Objective,
    /// How the disks may lie on each other
    #[arg(long, value_enum, default_value_t)]
    pub drawing: Drawing,
    /// How to solve it
    #[arg(long, value_name = "NAME", value_enum, default_value_t)]
    #[serde(skip)]
    pub method: Method,
    /// Solve the map as a whole, and not by components and blocks
    #[arg(long)]
    #[serde(skip)]
    pub no_decomposition: bool,
}

/// The measure of a drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// The visible outline of all disks together
    #[default]
    Total,
    /// The visible outline of the disk that shows least
    Min,
}

impl Objective {
    /// The value of a drawing whose symbols show these lengths.
    pub(crate) fn combine(self, lengths: impl IntoIterator<Item = f64>) -> f64 {
        match self {
            Self::Total => lengths.into_iter().sum(),
            Self::Min => lengths.into_iter().fold(f64::INFINITY, f64::min),
        }
    }
}

/// The kind of drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Drawing {
    /// One order of all disks
    #[default]
    Stacking,
    /// Any way that paper disks could lie, interleaved too
    Physical,
}

/// A way to solve the problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// The fastest route that we know (every variant)
    #[default]
    Auto,
    /// The level model of Kunigami et al. (total, stacking)
    M1,
    /// Their graph orientation model, GOM (every variant but min, stacking)
    #[value(alias = "gom")]
    M2,
    /// The arc model of Cano et al., from maximal arcs (every variant but min, stacking)
    Am,
    /// The arc model from all 2-cycles (every variant but min, stacking)
    AmAll,
    /// The arc model with both liftings (every variant but min, stacking)
    #[value(name = "am++")]
    AmLifted,
    /// A heuristic: randomised greedy stackings, improved locally (total)
    Grasp,
    /// The greedy stacking: optimal for min, stacking, and a heuristic for every other variant
    Greedy,
    /// The baseline: the largest disk at the bottom (every variant)
    LargestFirst,
}
