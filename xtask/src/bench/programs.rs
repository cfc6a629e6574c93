//! The peers' installation, and the commits that the measured programs come from.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::printed;
use crate::tools::workspace;

const REQUIREMENTS: &str = "scripts/requirements-peers.txt";
const SPOPT_REQUIREMENTS: &str = "scripts/requirements-spopt.txt";

/// What every tool is built from, besides its own sources.
const SHARED: [&str; 9] = [
    "crates/certificate/src",
    "crates/placement/src",
    "crates/kernel/src",
    "crates/tables/src",
    "crates/picture/src",
    "crates/run/src",
    "crates/cli/src",
    "crates/scip-link",
    "Cargo.lock",
];

/// The folder of a peer's packages, and their list. Those of spopt take 600 MB, so they stand apart.
fn environment(peer: &str) -> (PathBuf, &'static str) {
    match peer {
        "spopt" => (workspace().join("target/peers-spopt"), SPOPT_REQUIREMENTS),
        _ => (workspace().join("target/peers"), REQUIREMENTS),
    }
}

/// The interpreter and the script of a peer.
pub fn peer(peer: &str) -> [PathBuf; 2] {
    [environment(peer).0.join("bin/python"), workspace().join("scripts/peer.py")]
}

/// Installs a peer's packages, unless that has been done for these very requirements.
pub fn install_peer(name: &str) -> Result<()> {
    let (folder, requirements) = environment(name);
    let (wanted, stamp) = (workspace().join(requirements), folder.join("requirements.txt"));
    if fs::read(&stamp).ok() == Some(fs::read(&wanted).context(requirements)?) {
        return Ok(());
    }
    eprintln!("installing the peers into {}", folder.display());
    printed(Command::new("python3").args(["-m", "venv"]).arg(folder))?;
    let [python, _] = peer(name);
    printed(Command::new(python).args(["-m", "pip", "install", "--requirement"]).arg(&wanted))?;
    Ok(fs::write(stamp, fs::read(wanted)?)?)
}

/// The last commit that changed a tool, or the peers, with `+` if they have changed since. So a record stays
/// current while only other things change.
pub fn commit(tool: Option<&str>) -> String {
    let own = format!("crates/{}/src", tool.unwrap_or_default());
    let paths = match tool {
        Some(_) => [own.as_str()].into_iter().chain(SHARED).collect(),
        None => vec!["scripts/peer.py", "scripts/peers", REQUIREMENTS, SPOPT_REQUIREMENTS],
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
