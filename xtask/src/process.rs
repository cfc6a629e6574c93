//! Runs other programs.

use std::process::Command;

use anyhow::{Context, Result, ensure};

/// What a command prints. It is an error if the command fails.
pub fn printed(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed\n{complaint}");
    Ok(String::from_utf8(output.stdout)?)
}
