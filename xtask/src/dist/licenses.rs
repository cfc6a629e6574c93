//! The licences of all that the archive holds of other people's work.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cargo_metadata::{DependencyKind, Metadata, MetadataCommand, Package};
use itertools::Itertools;
use spdx::{Expression, ParseMode};

use crate::files::matching;
use crate::markdown::table;
use crate::tools::{NAMES, workspace};

/// What each shared library is made of, with its licence as an SPDX expression.
const NATIVE: &str = include_str!("native.tsv");
/// How the names of a crate's own notices start.
const NOTICES: [&str; 5] = ["LICENSE", "LICENCE", "COPYING", "COPYRIGHT", "NOTICE"];
const INTRODUCTION: &str = "\
# Third-party licences

`texts/` has each licence that is named here, and `crates/` the notices that the crates come with.
The files in `lib/` are unchanged copies, and you may replace them by builds of your own.
Each component's source code is at the address given, and each crate's is published under its name.
";

fn native_rows() -> impl Iterator<Item = Vec<&'static str>> {
    NATIVE.lines().map(|line| line.split('\t').collect())
}

/// Fails for a shared library whose licence is not on record.
pub fn require_notice(file: &str) -> Result<()> {
    let library = file.split(['-', '.']).next().unwrap_or(file);
    ensure!(native_rows().any(|row| row[0] == library), "native.tsv has no licence for {file}");
    Ok(())
}

pub fn write(folder: &Path) -> Result<()> {
    let metadata = MetadataCommand::new()
        .current_dir(workspace())
        .other_options(["--locked", "--filter-platform", "host-tuple"].map(String::from))
        .exec()?;
    let mut crates = Vec::new();
    for package in linked(&metadata)? {
        let name = format!("{}-{}", package.name, package.version);
        let license = package.license.clone().with_context(|| format!("{name} has no licence"))?;
        copy_notices(package, &folder.join("crates").join(&name))?;
        write_texts(&license, &folder.join("texts"))?;
        crates.push(vec![name, license, package.repository.clone().unwrap_or_default()]);
    }
    native_rows().skip(1).try_for_each(|row| write_texts(row[2], &folder.join("texts")))?;

    let mut native = native_rows();
    let titles = native.next().unwrap_or_default();
    let libraries = table(titles, native.map(|row| row.into_iter().map_into().collect()));
    let crates = table(["crate", "licence", "source"], crates);
    let index = format!("{INTRODUCTION}\n## Libraries\n\n{libraries}\n## Crates\n\n{crates}");
    Ok(fs::write(folder.join("README.md"), index)?)
}

/// The crates from elsewhere that the tools depend on, but not only to be built or tested.
fn linked(metadata: &Metadata) -> Result<Vec<&Package>> {
    let graph = metadata.resolve.as_ref().context("cargo gave no dependencies")?;
    let tools = metadata.packages.iter().filter(|package| NAMES.contains(&package.name.as_str()));
    let (mut open, mut reached) = (tools.map(|package| &package.id).collect_vec(), BTreeSet::new());
    while let Some(id) = open.pop() {
        if reached.insert(id) {
            let edges = graph[id].deps.iter().filter(|edge| {
                edge.dep_kinds.iter().any(|usage| usage.kind == DependencyKind::Normal)
            });
            open.extend(edges.map(|edge| &edge.pkg));
        }
    }
    let packages = reached.into_iter().map(|id| &metadata[id]);
    Ok(packages.filter(|package| package.source.is_some()).collect())
}

/// A crate's notices lie at its top, or in the folder of a C library or a font that it carries.
fn copy_notices(package: &Package, folder: &Path) -> Result<()> {
    let home = package.manifest_path.as_std_path().with_file_name("");
    for path in matching(&home, &["*", "*/*", "*/*/*"])? {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        if path.is_file() && NOTICES.iter().any(|start| name.starts_with(start)) {
            let copy = folder.join(path.strip_prefix(&home)?);
            fs::create_dir_all(copy.with_file_name(""))?;
            fs::copy(&path, copy)?;
        }
    }
    Ok(())
}

/// Writes the standard text of each licence and exception in an SPDX expression.
fn write_texts(expression: &str, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    let parsed = Expression::parse_mode(expression, ParseMode::LAX)?;
    for term in parsed.requirements().map(|term| &term.req) {
        let license = term.license.id().with_context(|| format!("{expression} is not standard"))?;
        fs::write(folder.join(format!("{}.txt", license.name)), license.text())?;
        if let Some(exception) = term.addition.as_ref().and_then(|addition| addition.id()) {
            fs::write(folder.join(format!("{}.txt", exception.name)), exception.text())?;
        }
    }
    Ok(())
}
