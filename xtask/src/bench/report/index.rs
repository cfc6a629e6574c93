//! The overview: each suite's ratio to its peer, the method and the machines.

use anyhow::Result;
use itertools::Itertools;

use super::figures::{geometric_mean, rounded};
use super::{Files, Measured, plots};
use crate::markdown::table;

const TITLES: [&str; 6] =
    ["suite", "runs", "proved by `auto`", "by the peer", "ratio", "peer faster on"];

pub fn add(all: &[Measured<'_>], files: &mut Files) -> Result<()> {
    let (measured, absent): (Vec<_>, Vec<_>) =
        all.iter().partition(|measured| !measured.records.is_empty());
    let row = |measured: &&Measured<'_>| {
        let Measured { suite, records } = measured;
        let duel = measured.duel().map_or_else(Default::default, |duel| {
            let [ours, theirs] = duel.proved.map(|count| format!("{count} of {}", duel.instances));
            [ours, theirs, rounded(duel.ratio), duel.losses.to_string()]
        });
        [format!("[{}](tables/{}.md)", suite.title, suite.name), records.len().to_string()]
            .into_iter()
            .chain(duel)
            .collect()
    };
    let mut parts = vec![
        "# Results\n\n`cargo xtask bench` makes these pages from the files in `records/`.\n"
            .to_owned(),
    ];
    let ratios = measured
        .iter()
        .filter_map(|measured| Some((measured.suite.name.as_str(), measured.duel()?.ratio)))
        .collect_vec();
    if let Some(mean) = geometric_mean(ratios.iter().map(|entry| entry.1)) {
        let ahead = ratios.iter().filter(|entry| entry.1 > 1.0).count();
        parts.push(format!("`auto` is ahead of its peer on {ahead} of {} suites. The geometric mean of their ratios is {}.\n", ratios.len(), rounded(mean)));
        parts.push("![Each suite's ratio to its peer](plots/ratios.svg)\n".into());
        files.insert("plots/ratios.svg".into(), plots::ratios(&ratios)?);
    }
    parts.push(table(TITLES, measured.iter().map(row)));
    if !absent.is_empty() {
        parts.push(format!(
            "Without records: {}.\n",
            absent.iter().map(|measured| format!("`{}`", measured.suite.name)).join(", ")
        ));
    }
    parts.push(include_str!("method.md").into());
    let records = all.iter().flat_map(|measured| &measured.records);
    let origins = records.map(|record| {
        let program = if record.setting.is_peer() { "the peers" } else { &record.setting.tool };
        (&record.machine, program, &record.setting.commit)
    });
    let origins = origins.sorted().dedup_with_count().map(|(count, (machine, program, commit))| {
        vec![machine.clone(), program.into(), format!("`{commit}`"), count.to_string()]
    });
    parts.push(format!(
        "## Machine\n\n{}",
        table(["machine", "program", "last changed in", "runs"], origins)
    ));
    files.insert("README.md".into(), parts.join("\n"));
    Ok(())
}
