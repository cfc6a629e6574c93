//! The chores of the workspace: `cargo xtask COMMAND`.

mod pictures;
mod reference;
mod tools;

use clap::Parser;

/// Chores of the planopt workspace
#[derive(Parser)]
enum Chore {
    /// Draw the pictures of the manual with the tools themselves
    Pictures(pictures::Arguments),
    /// Solve the rows of a table of reference values, and time them
    Reference(reference::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Chore::parse() {
        Chore::Pictures(arguments) => pictures::run(&arguments),
        Chore::Reference(arguments) => reference::run(&arguments),
    }
}
