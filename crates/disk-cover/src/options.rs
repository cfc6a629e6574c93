//! What to solve, and how.

use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

/// The options of a search. Start from the default, and set the fields.
#[derive(Clone, Debug, PartialEq, Eq, Args, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// How many colours, or channels, there are
    #[arg(long, value_name = "K", default_value_t = Options::default().colors)]
    pub colors: NonZeroUsize,
    /// How to solve it
    #[arg(long, value_name = "NAME", value_enum, default_value_t)]
    #[serde(skip)]
    pub method: Method,
}

impl Default for Options {
    fn default() -> Self {
        Self { colors: const { NonZeroUsize::new(3).unwrap() }, method: Method::default() }
    }
}

/// A way to solve the problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// Local search, then minimum covers with colouring cuts
    #[default]
    Auto,
}
