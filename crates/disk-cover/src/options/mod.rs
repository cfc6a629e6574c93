//! What to solve, and how.

mod written;

use std::num::NonZeroUsize;

use clap::ValueEnum;
use planopt_kernel::exact::Decimal;
use serde::{Deserialize, Serialize};

use self::written::Written;

/// The options of a search. Start from the default, and set the fields.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
#[non_exhaustive]
pub struct Options {
    /// How many colours, or channels, there are.
    pub colors: NonZeroUsize,
    /// Asks for a plain cover: any disks may meet, and each has the colour 0.
    pub ignores_colors: bool,
    /// Lets disks of one colour meet. The objective is the number of such pairs, and ties go to fewer disks, or
    /// to cheaper ones.
    pub least_conflicts: bool,
    /// Asks of no point more disks than reach it, and so leaves out those that lie in none.
    pub partial: bool,
    /// The most new disks, or if the disks have costs the most that the new ones cost. The objective is then the
    /// weight of the points that are covered, and is maximised.
    pub budget: Option<Decimal>,
    /// A point is covered when it lies in so many chosen disks.
    pub times: NonZeroUsize,
    /// How to solve it.
    pub method: Method,
    /// In Benders decomposition, colour a cover as a whole, and not block by block.
    pub no_blocks: bool,
    /// In Benders decomposition, use only no-good cuts, and no odd wheels.
    pub no_wheels: bool,
    /// In Benders decomposition, do not lift the odd wheels.
    pub no_lifting: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            colors: const { NonZeroUsize::new(3).unwrap() },
            ignores_colors: false,
            least_conflicts: false,
            partial: false,
            budget: None,
            times: NonZeroUsize::MIN,
            method: Method::default(),
            no_blocks: false,
            no_wheels: false,
            no_lifting: false,
        }
    }
}

impl Options {
    /// Whether a solution may leave points short of disks.
    pub(crate) fn may_leave_points(&self) -> bool {
        self.partial || self.budget.is_some()
    }

    /// How many colours a solution may use.
    pub(crate) fn color_count(&self) -> usize {
        if self.ignores_colors { 1 } else { self.colors.get() }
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
