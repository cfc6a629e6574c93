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
    /// Where a point may lie on its label; a conflict graph brings its own positions
    #[arg(long, value_enum, default_value_t)]
    pub model: LabelModel,
    /// How to solve it
    #[arg(long, value_name = "NAME", value_enum, default_value_t)]
    #[serde(skip)]
    pub method: Method,
}

/// The measure of a labelling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// Labels placed, none of which overlap
    #[default]
    Most,
    /// Labels that overlap no other, with every point labelled
    ConflictFree,
}

/// Where a point may lie on the box of its label.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LabelModel {
    /// At any corner
    #[default]
    #[value(name = "4p")]
    #[serde(rename = "4p")]
    FourPosition,
    /// At the lower left corner
    #[value(name = "1p")]
    #[serde(rename = "1p")]
    OnePosition,
    /// At a lower corner
    #[value(name = "2p")]
    #[serde(rename = "2p")]
    TwoPosition,
    /// At a corner or at the middle of a side
    #[value(name = "8p")]
    #[serde(rename = "8p")]
    EightPosition,
}

/// A way to solve the problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// Reductions, annealing and core-guided search
    #[default]
    Auto,
}
