//! `cargo xtask docs`: runs the manual's commands, and keeps what they print and draw.
//!
//! A `console` block is a transcript, which is written anew. An `sh` block holds commands too slow for
//! that, so each must stand in a script that tests it.

mod links;
mod page;
mod transcript;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use itertools::Itertools;

use self::page::Page;
use self::transcript::Shell;
use crate::files::{matching, refresh};
use crate::tools::{Tools, workspace};

const PAGES: [&str; 4] = ["*.md", "docs/**/*.md", "*/README.md", "results/tables/*.md"];
const TEST_SCRIPTS: [&str; 2] = [".ci/run", "scripts/test-*.sh"];
const PICTURES: &str = "docs/pictures";

#[derive(clap::Args)]
pub struct Arguments {
    /// Change nothing, and fail if a page or a picture is stale
    #[arg(long)]
    check: bool,
    /// Take the six tools from this folder instead of building them
    #[arg(long, value_name = "DIR")]
    bin: Option<PathBuf>,
    /// The folder of the README [default: the workspace]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let root = std::path::absolute(arguments.root.as_deref().unwrap_or(workspace()))?;
    let tools = Tools::find(arguments.bin.as_deref(), "dev")?;
    let pages: Vec<_> = matching(&root, &PAGES)?.into_iter().map(Page::read).try_collect()?;

    let mut fresh = BTreeMap::new();
    for page in &pages {
        let shell = Shell::new(&tools, &root)?;
        let text = page.with_blocks("console", |block| shell.replay(block));
        fresh.insert(page.path.clone(), text.with_context(|| page.path.display().to_string())?);
        for (name, picture) in shell.pictures()? {
            let earlier = fresh.insert(root.join(PICTURES).join(&name), picture);
            ensure!(earlier.is_none(), "two pages draw {name}");
        }
    }
    refresh(fresh, matching(&root.join(PICTURES), &["*"])?, arguments.check, "docs")?;

    let faults = [links::broken(&pages), untested(&pages, &root)?].concat();
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    Ok(())
}

/// The lines of `sh` blocks that no test script runs.
fn untested(pages: &[Page], root: &Path) -> Result<Vec<String>> {
    let scripts: Vec<_> =
        matching(root, &TEST_SCRIPTS)?.iter().map(fs::read_to_string).try_collect()?;
    let is_run = |command: &str| {
        let mut lines = scripts.iter().flat_map(|script| script.lines());
        lines.any(|line| line.trim_start().starts_with(command))
    };
    let mut faults = Vec::new();
    for page in pages {
        let commands = page.blocks("sh").flat_map(|block| page.text[block].lines());
        let missing = commands.filter(|command| !is_run(command));
        faults
            .extend(missing.map(|line| format!("{}: no test runs `{line}`", page.path.display())));
    }
    Ok(faults)
}
