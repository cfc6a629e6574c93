//! What to solve, and how.

use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};
use planopt_kernel::exact::Decimal;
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
    /// In Benders decomposition, colour a cover as a whole, and not block by block
    #[arg(long)]
    #[serde(skip)]
    pub no_blocks: bool,
    /// In Benders decomposition, use only no-good cuts, and no odd wheels
    #[arg(long)]
    #[serde(skip)]
    pub no_wheels: bool,
    /// In Benders decomposition, do not lift the odd wheels
    #[arg(long)]
    #[serde(skip)]
    pub no_lifting: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            colors: const { NonZeroUsize::new(3).unwrap() },
            method: Method::default(),
            no_blocks: false,
            no_wheels: false,
            no_lifting: false,
        }
    }
}

/// A way to solve the problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// The fastest route that we know
    #[default]
    Auto,
    /// Sapucaia's model with a variable for each disk and colour, and rows for the convex faces
    Arrangement,
    /// That model with lazy colouring constraints
    Lazy,
    /// The lazy model, with the heuristic that repairs rejected covers
    LazyRepair,
    /// The lazy model, with the heuristic that keeps the disks of the relaxation
    LazyRelax,
    /// The lazy model, started from the greedy heuristic
    LazyGreedy,
    /// Logic-based Benders decomposition that solves its master anew after each round of cuts
    #[value(alias = "benders")]
    BendersIterative,
    /// Logic-based Benders decomposition with lazy cuts, started from the greedy heuristic
    BendersLazy,
    /// A heuristic: randomised greedy covers, one colour after the other
    Greedy,
}

/// Reads the radius of a flag.
pub fn radius(text: &str) -> Result<Decimal, String> {
    let radius: Decimal = text.parse().map_err(|error| format!("it {error}"))?;
    radius.is_positive().then_some(radius).ok_or_else(|| "it must be positive".into())
}
