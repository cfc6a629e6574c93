//! The pages and plots of a folder of results. They depend on the records and the suite files alone.

mod figures;
mod index;
mod page;
mod plots;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use itertools::Itertools;

use super::record::{Record, Store, write_at_once};
use super::suite::Suite;

/// The content of each file, by its path within the folder.
type Files = BTreeMap<String, String>;

/// A suite and its records, in the suite's order of groups and methods.
struct Measured<'a> {
    suite: &'a Suite,
    records: Vec<Record>,
}

/// Writes the files and removes stale ones; or with `check`, fails if that would change anything.
pub fn write(suites: &[Suite], store: &Store, out: &Path, check: bool) -> Result<()> {
    let mut all = Vec::new();
    for suite in suites {
        let mut records = store.load(&suite.name)?;
        records.sort_by_cached_key(|Record { setting, .. }| {
            let group = suite.groups.iter().find_position(|group| group.name == setting.group);
            let method = group.and_then(|(_, group)| {
                suite.methods(group).iter().position(|method| *method == setting.method)
            });
            (group.map(|entry| entry.0), method, setting.instance.clone())
        });
        all.push(Measured { suite, records });
    }
    let mut files = Files::new();
    all.iter()
        .filter(|measured| !measured.records.is_empty())
        .try_for_each(|measured| page::add(measured, &mut files))?;
    index::add(&all, &mut files)?;

    let listed = |folder: &'static str| {
        let names = fs::read_dir(out.join(folder))
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.file_name());
        names
            .map(move |name| format!("{folder}/{}", name.display()))
            .filter(|path| path.ends_with(".md") || path.ends_with(".svg"))
    };
    let surplus = listed("tables")
        .chain(listed("plots"))
        .filter(|path| !files.contains_key(path))
        .collect_vec();
    let changed = files.iter().filter(|(path, content)| {
        fs::read_to_string(out.join(path)).ok().as_ref() != Some(content)
    });
    if check {
        let stale = changed.map(|file| file.0).chain(&surplus).join(", ");
        ensure!(
            stale.is_empty(),
            "these do not match the records: {stale}; run `cargo xtask bench --report`"
        );
        return Ok(());
    }
    surplus.iter().try_for_each(|path| fs::remove_file(out.join(path)))?;
    changed
        .into_iter()
        .try_for_each(|(path, content)| write_at_once(&out.join(path), content.as_bytes()))?;
    eprintln!("the results are in {}", out.join("README.md").display());
    Ok(())
}
