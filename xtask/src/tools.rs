//! Builds the six binaries, and finds them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

pub const NAMES: [&str; 6] = [
    "symbol-maps",
    "point-labeling",
    "convex-partition",
    "quadrangulation",
    "coarseness",
    "disk-cover",
];
pub const MAXIMIZING: [&str; 3] = ["symbol-maps", "point-labeling", "coarseness"];

pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a folder of the workspace")
}

pub struct Tools(HashMap<String, PathBuf>);

impl Tools {
    pub fn build(profile: &str) -> Result<Self> {
        let output = Command::new(env!("CARGO"))
            .args([
                "build",
                "--workspace",
                "--message-format=json-render-diagnostics",
                "--profile",
                profile,
            ])
            .current_dir(workspace())
            .stderr(Stdio::inherit())
            .output()?;
        ensure!(output.status.success(), "the build failed");
        let binary = |line: &str| {
            let message: Value = serde_json::from_str(line).ok()?;
            Some((
                message["target"]["name"].as_str()?.to_owned(),
                message["executable"].as_str()?.into(),
            ))
        };
        Ok(Self(String::from_utf8(output.stdout)?.lines().filter_map(binary).collect()))
    }

    /// Those that have been put in a folder.
    pub fn in_folder(folder: &Path) -> Result<Self> {
        let folder = std::path::absolute(folder)?;
        let all = NAMES.iter().map(|&name| (name.to_owned(), folder.join(name)));
        Ok(Self(all.filter(|(_, path)| path.is_file()).collect()))
    }

    pub fn path(&self, tool: &str) -> Result<&Path> {
        Ok(self.0.get(tool).with_context(|| format!("there is no tool {tool}"))?)
    }

    pub fn command(&self, tool: &str) -> Result<Command> {
        Ok(Command::new(self.path(tool)?))
    }
}
