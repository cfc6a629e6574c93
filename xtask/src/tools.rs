//! Builds the six binaries, and finds them.

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use anyhow::{Context, Result};
use cargo_metadata::Message;

use crate::process::printed;

pub const NAMES: [&str; 6] = [
    "symbol-maps",
    "point-labeling",
    "convex-partition",
    "quadrangulation",
    "coarseness",
    "disk-cover",
];
const MAXIMIZING: [&str; 3] = ["symbol-maps", "point-labeling", "coarseness"];

/// Whether more is better for a tool with these `flags` of `solve`.
pub fn maximizes(tool: &str, flags: &str) -> bool {
    MAXIMIZING.contains(&tool) || flags.split([' ', '=']).any(|word| word == "--budget")
}

/// `cargo run` is believed first, because two checkouts that share a build folder share this program.
pub fn workspace() -> &'static Path {
    static XTASK: LazyLock<PathBuf> = LazyLock::new(|| {
        let is_run_by_cargo = env::var("CARGO_PKG_NAME").is_ok_and(|name| name == "xtask");
        let told = env::var_os("CARGO_MANIFEST_DIR").filter(|_| is_run_by_cargo);
        told.map_or_else(|| env!("CARGO_MANIFEST_DIR").into(), PathBuf::from)
    });
    XTASK.parent().expect("xtask is a folder of the workspace")
}

pub struct Tools(HashMap<String, PathBuf>);

impl Tools {
    /// Those in `folder` if one is given. Otherwise they are built, with this profile.
    pub fn find(folder: Option<&Path>, profile: &str) -> Result<Self> {
        folder.map_or_else(|| Self::build(profile), Self::in_folder)
    }

    fn build(profile: &str) -> Result<Self> {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--message-format=json-render-diagnostics", "--profile", profile]);
        cargo.args(NAMES.map(|name| format!("--package={name}")));
        let messages = printed(cargo.current_dir(workspace()).stderr(Stdio::inherit()))?;
        let binary = |message| match message {
            Ok(Message::CompilerArtifact(built)) => {
                Some((built.target.name, built.executable?.into()))
            }
            _ => None,
        };
        Ok(Self(Message::parse_stream(messages.as_bytes()).filter_map(binary).collect()))
    }

    fn in_folder(folder: &Path) -> Result<Self> {
        let folder = std::path::absolute(folder)?;
        let all = NAMES.iter().map(|&name| (name.to_owned(), folder.join(name)));
        Ok(Self(all.filter(|(_, path)| path.is_file()).collect()))
    }

    pub fn path(&self, tool: &str) -> Result<&Path> {
        Ok(self.0.get(tool).with_context(|| format!("the tool {tool} has not been built"))?)
    }

    pub fn command(&self, tool: &str) -> Result<Command> {
        Ok(Command::new(self.path(tool)?))
    }
}
