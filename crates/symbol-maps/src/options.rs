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

/// The kind of drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Drawing {
    /// One order of all disks
    #[default]
    Stacking,
}

/// A way to solve the problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// Annealing and the arc model for the total, the greedy stacking for the least
    #[default]
    Auto,
}
