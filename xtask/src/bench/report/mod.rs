//! The pages and plots of a folder of results. They depend on the records and the suite files alone.

mod baseline;
mod certificates;
mod duel;
mod figures;
mod index;
mod page;
mod plots;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;
use itertools::Itertools;

use super::record::{Record, Store};
use super::suite::Suite;
use crate::files::{matching, refresh};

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

    let fresh = files.into_iter().map(|(path, text)| (out.join(path), text)).collect();
    let present = matching(out, &["tables/*.md", "tables/*.svg", "plots/*.md", "plots/*.svg"])?;
    refresh(fresh, present, check, "bench --report")?;
    if !check {
        eprintln!("the results are in {}", out.join("README.md").display());
    }
    Ok(())
}
