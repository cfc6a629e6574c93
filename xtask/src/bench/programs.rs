//! The peers' installation, and the commits that the measured programs come from.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::printed;
use crate::tools::workspace;

const REQUIREMENTS: &str = "scripts/requirements-peers.txt";

/// What every tool is built from, besides its own sources.
const SHARED: [&str; 7] = [
    "crates/kernel/src",
    "crates/tables/src",
    "crates/picture/src",
    "crates/run/src",
    "crates/cli/src",
    "crates/scip-link",
    "Cargo.lock",
];

fn environment() -> PathBuf {
    workspace().join("target/peers")
}

/// The interpreter and the script of the peers.
pub fn peer() -> [PathBuf; 2] {
    [environment().join("bin/python"), workspace().join("scripts/peer.py")]
}

/// Installs the peers' packages, unless that has been done for these very requirements.
pub fn install_peers() -> Result<()> {
    let (wanted, stamp) = (workspace().join(REQUIREMENTS), environment().join("requirements.txt"));
    if fs::read(&stamp).ok() == Some(fs::read(&wanted).context(REQUIREMENTS)?) {
        return Ok(());
    }
    eprintln!("installing the peers into {}", environment().display());
    printed(Command::new("python3").args(["-m", "venv"]).arg(environment()))?;
    let [python, _] = peer();
    printed(Command::new(python).args(["-m", "pip", "install", "--requirement"]).arg(&wanted))?;
    Ok(fs::write(stamp, fs::read(wanted)?)?)
}

/// The last commit that changed a tool, or the peers, with `+` if they have changed since. So a record stays
/// current while only other things change.
pub fn commit(tool: Option<&str>) -> String {
    let own = format!("crates/{}/src", tool.unwrap_or_default());
    let paths = match tool {
        Some(_) => [own.as_str()].into_iter().chain(SHARED).collect(),
        None => vec!["scripts/peer.py", "scripts/peers", REQUIREMENTS],
    };
    let git = |arguments: &[&str]| {
        let output = Command::new("git")
            .args(arguments)
            .arg("--")
            .args(&paths)
            .current_dir(workspace())
            .output()
            .ok()?;
        Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
            .filter(|text| !text.is_empty())
    };
    let commit =
        git(&["log", "-1", "--abbrev=12", "--format=%h"]).unwrap_or_else(|| "unknown".into());
    commit + git(&["status", "--porcelain"]).map_or("", |_| "+")
}
