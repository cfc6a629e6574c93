//! What a problem needs to be a command.

use planopt_kernel::InstanceError;
use planopt_run::Problem;

/// A problem's help texts, and its `generate`.
pub trait Command: Problem {
    /// What the tool does, in one line.
    const ABOUT: &'static str;
    /// The help text of `INPUT`.
    const INPUT_HELP: &'static str;

    /// The problem's flags of `generate`.
    type GenerateFlags: clap::Args;

    /// A random instance as CSV.
    ///
    /// # Errors
    /// If there is none of the kind that the flags ask for.
    fn generate(flags: &Self::GenerateFlags, seed: u64) -> Result<String, InstanceError>;
}
