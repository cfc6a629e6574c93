//! From a suite to its runs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::programs;
use super::record::Setting;
use super::suite::{Group, Suite, Tier};
use crate::files::{matching, write_at_once};
use crate::process::printed;
use crate::tools::{Tools, workspace};

/// All that a machine needs to make one record.
#[derive(Clone, Serialize, Deserialize)]
pub struct Run {
    pub setting: Setting,
    pub input: PathBuf,
    pub sites: Option<PathBuf>,
    /// The tool's binary, which also checks a peer's answer.
    pub binary: PathBuf,
}

pub struct Planner<'a> {
    pub tier: Tier,
    pub tools: &'a Tools,
    pub data: Option<&'a Path>,
    pub suites: &'a Path,
    pub scratch: &'a Path,
    /// If there are any, only these are run.
    pub methods: &'a [String],
}

impl Planner<'_> {
    /// Generates what is needed, and says which groups are skipped for want of data.
    pub fn runs(&self, suite: &Suite) -> Result<Vec<Run>> {
        let (binary, commits) =
            (self.tools.path(&suite.tool)?, [Some(&*suite.tool), None].map(programs::commit));
        let (mut runs, mut missing) = (Vec::new(), Vec::new());
        for group in suite.groups.iter().filter(|group| group.count[self.tier as usize] > 0) {
            let methods = suite
                .methods(group)
                .iter()
                .filter(|method| self.methods.is_empty() || self.methods.contains(method))
                .collect_vec();
            if methods.is_empty() {
                continue;
            }
            let instances = self
                .instances(suite, group, binary)
                .with_context(|| format!("{}, {}", suite.name, group.name))?;
            if instances.is_empty() {
                missing.extend(
                    group.data.iter().flatten().filter_map(|pattern| pattern.split('/').next()),
                );
            }
            for ((instance, input), method) in instances.into_iter().cartesian_product(methods) {
                let mut setting = Setting {
                    suite: suite.name.clone(),
                    group: group.name.clone(),
                    instance,
                    tool: suite.tool.clone(),
                    method: method.clone(),
                    flags: suite.flags(group),
                    threads: suite.threads,
                    limit: suite.limit(group, self.tier),
                    seed: 0,
                    commit: String::new(),
                };
                setting.commit.clone_from(&commits[usize::from(setting.is_peer())]);
                let sites = group.sites.as_ref().map(|name| input.with_file_name(name));
                let input = self.chosen_rows(group, input)?;
                runs.push(Run { setting, input, sites, binary: binary.to_owned() });
            }
        }
        for folder in missing.into_iter().unique() {
            eprintln!(
                "{}: skipped what needs {folder}/ under --data DIR. Where to get it: {}",
                suite.name,
                self.origin(folder)?
            );
        }
        Ok(runs)
    }

    /// The names and the files of a group's instances. There are none if its public data is absent.
    fn instances(
        &self,
        suite: &Suite,
        group: &Group,
        binary: &Path,
    ) -> Result<Vec<(String, PathBuf)>> {
        let count = group.count[self.tier as usize];
        if let Some(flags) = &group.generate {
            return (1..=count)
                .map(|seed| self.generated(suite, &format!("{flags} --seed {seed}"), binary))
                .collect();
        }
        let (folder, patterns) = match (&group.files, &group.data, self.data) {
            (Some(patterns), ..) => (workspace().join("instances").join(&suite.tool), patterns),
            (_, Some(patterns), Some(data)) => (std::path::absolute(data)?, patterns),
            _ => return Ok(Vec::new()),
        };
        let mut paths: Vec<PathBuf> = Vec::new();
        for pattern in patterns {
            let found = matching(&folder, &[pattern])?;
            if found.is_empty() {
                ensure!(group.data.is_some(), "no file matches {pattern}");
                return Ok(Vec::new());
            }
            paths.extend(found);
        }
        let named = |path: PathBuf| {
            (path.file_name().unwrap_or_default().to_string_lossy().into_owned(), path)
        };
        Ok(paths.into_iter().unique().take(count).map(named).collect())
    }

    /// The file itself, or a copy with only the group's `rows`.
    fn chosen_rows(&self, group: &Group, path: PathBuf) -> Result<PathBuf> {
        let Some(rows) = &group.rows else { return Ok(path) };
        let (column, wanted) = rows.split_once('=').context("rows must be COLUMN=TEXT")?;
        let table = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
        ensure!(
            !table.contains('"'),
            "rows cannot be chosen from {}, which has quotes",
            path.display()
        );
        let header = table.lines().next().unwrap_or_default();
        let position = header.split(',').position(|title| title == column);
        let position =
            position.with_context(|| format!("{} has no column {column}", path.display()))?;
        let chosen =
            table.lines().skip(1).filter(|line| line.split(',').nth(position) == Some(wanted));
        let folder =
            self.scratch.join("rows").join(rows.replace(|c: char| !c.is_alphanumeric(), "_"));
        fs::create_dir_all(&folder)?;
        let copy = folder.join(path.file_name().unwrap_or_default());
        write_at_once(&copy, format!("{header}\n{}\n", chosen.format("\n")).as_bytes())?;
        Ok(copy)
    }

    /// An instance is kept for as long as its generator is no newer.
    fn generated(&self, suite: &Suite, flags: &str, binary: &Path) -> Result<(String, PathBuf)> {
        let folder = self.scratch.join("instances").join(&suite.tool);
        let path = folder.join(
            flags.replace(|c: char| !c.is_ascii_alphanumeric() && !"-.".contains(c), "_") + ".csv",
        );
        let changed =
            |path: &Path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok();
        if changed(&path) < changed(binary) {
            fs::create_dir_all(&folder)?;
            printed(
                Command::new(binary)
                    .arg("generate")
                    .args(flags.split_whitespace())
                    .arg("-o")
                    .arg(&path),
            )?;
        }
        Ok((flags.to_owned(), path))
    }

    fn origin(&self, folder: &str) -> Result<String> {
        let path = self.suites.join("data.tsv");
        let table = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
        let origin = table.lines().find_map(|line| line.strip_prefix(folder)?.strip_prefix('\t'));
        origin
            .map(str::to_owned)
            .with_context(|| format!("{} has no row for {folder}", path.display()))
    }
}
