//! `cargo xtask dist`: one archive that needs nothing but the C library.

mod libraries;
mod licenses;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::process::printed;
use crate::tools::{NAMES, Tools, workspace};

/// What is copied from the workspace: the manual, and all that it links to.
const COPIED: [&str; 8] = [
    "README.md",
    "CITATION.cff",
    "LICENSE-APACHE",
    "LICENSE-MIT",
    "docs",
    "instances",
    "results",
    "suites",
];

pub fn run() -> Result<()> {
    let tools = Tools::find(None, "release")?;
    let name = format!("planopt-{}-{}", env!("CARGO_PKG_VERSION"), std::env::consts::ARCH);
    let scratch = tempfile::tempdir()?;
    let root = scratch.path().join(&name);
    for tool in NAMES {
        add_tool(&tools, tool, &root)?;
    }
    licenses::write(&root.join("licenses"))?;
    printed(Command::new("cp").arg("-R").args(COPIED).arg(&root).current_dir(workspace()))?;

    // The folder holds one archive, so that a pattern names it.
    let folder = workspace().join("target/dist");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;
    let archive = folder.join(format!("{name}.tar.gz"));
    let mut tar = Command::new("tar");
    tar.args(["--owner=0", "--group=0", "--numeric-owner", "--sort=name", "-czf"]);
    printed(tar.arg(&archive).arg(&name).current_dir(scratch.path()))?;
    println!("{}", archive.display());
    Ok(())
}

/// Adds a binary, its libraries, its man pages and its completions.
fn add_tool(tools: &Tools, tool: &str, root: &Path) -> Result<()> {
    let place = |path: &str| -> Result<PathBuf> {
        let path = root.join(path);
        fs::create_dir_all(path.with_file_name(""))?;
        Ok(path)
    };
    fs::copy(tools.path(tool)?, place(&format!("bin/{tool}"))?)?;
    for (name, path) in libraries::needed_by(tools.path(tool)?)? {
        licenses::require_notice(&name)?;
        fs::copy(path, place(&format!("lib/{name}"))?)?;
    }
    printed(tools.command(tool)?.arg("man").arg(root.join("share/man/man1")))?;
    for (shell, path) in [
        ("bash", format!("share/bash-completion/completions/{tool}")),
        ("fish", format!("share/fish/vendor_completions.d/{tool}.fish")),
        ("zsh", format!("share/zsh/site-functions/_{tool}")),
    ] {
        fs::write(place(&path)?, printed(tools.command(tool)?.args(["completions", shell]))?)?;
    }
    Ok(())
}
