//! Runs the commands of a transcript, which start with `$ ` and go on after a backslash.

use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};
use tempfile::TempDir;

use crate::files::matching;
use crate::tools::{NAMES, Tools};

/// With these, each machine finds the same one of several optima.
const REPEATABLE: &str = "--threads 1 --time-limit 600";
/// The start of the summary's only line that differs from run to run.
const TIME: &str = "time       ";

/// The folder in which one page's commands run. It has the tools and `instances/`.
pub struct Shell(TempDir);

impl Shell {
    pub fn new(tools: &Tools, root: &Path) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        symlink(root.join("instances"), folder.path().join("instances"))?;
        fs::create_dir(folder.path().join("bin"))?;
        for name in NAMES {
            symlink(tools.path(name)?, folder.path().join("bin").join(name))?;
        }
        Ok(Self(folder))
    }

    /// The transcript, with what its commands print today.
    pub fn replay(&self, transcript: &str) -> Result<String> {
        let (mut fresh, mut command) = (String::new(), String::new());
        for line in transcript.split_inclusive('\n') {
            if line.starts_with("$ ") || !command.is_empty() {
                command += line;
                if !line.ends_with("\\\n") {
                    fresh += &command;
                    fresh += &self.run(&command[2..])?;
                    command.clear();
                }
            }
        }
        Ok(fresh)
    }

    /// A command may succeed, or prove an instance infeasible.
    fn run(&self, command: &str) -> Result<String> {
        let repeatable = command.replace(" solve ", &format!(" solve {REPEATABLE} "));
        let output = Command::new("sh")
            .args(["-c", &format!("exec 2>&1\n{repeatable}")])
            .current_dir(self.0.path())
            .env("PATH", format!("{}/bin:{}", self.0.path().display(), env::var("PATH")?))
            .env("COLUMNS", "100")
            .env("NO_COLOR", "1")
            .env_remove("CLICOLOR_FORCE")
            .output()?;
        let printed = String::from_utf8(output.stdout)?;
        ensure!(
            matches!(output.status.code(), Some(0 | 3)),
            "`{}` fails:\n{printed}",
            command.trim()
        );
        let lines = printed.lines().filter(|line| !line.starts_with(TIME));
        Ok(lines.map(|line| format!("{}\n", line.trim_end())).collect())
    }

    /// The name and the content of each SVG file that the commands have written.
    pub fn pictures(&self) -> Result<Vec<(String, String)>> {
        let read = |path: &Path| {
            let name = path.file_name().unwrap_or_default().display().to_string();
            Ok((name, fs::read_to_string(path)?))
        };
        matching(self.0.path(), &["*.svg"])?.iter().map(|path| read(path)).collect()
    }
}
