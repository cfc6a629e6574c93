//! The overview: each suite's ratio to its peer, the method and the machines.

use anyhow::Result;
use itertools::{Itertools, chain};

use super::duel::{self, Duel};
use super::figures::{geometric_mean, rounded};
use super::{Files, Measured, plots};
use crate::markdown::table;

pub fn add(all: &[Measured<'_>], files: &mut Files) -> Result<()> {
    let (measured, absent): (Vec<_>, Vec<_>) =
        all.iter().partition(|measured| !measured.records.is_empty());
    let mut parts = vec![
        "# Results\n\n`cargo xtask bench` makes these pages from the files in `records/`.\n"
            .to_owned(),
    ];
    parts.extend(duels(&measured, files)?);
    let row = |measured: &&Measured<'_>| {
        let seconds: f64 = measured.records.iter().map(|record| record.seconds).sum();
        vec![link(measured), measured.records.len().to_string(), rounded(seconds / 60.0)]
    };
    parts.push("## All suites\n".into());
    parts.push(table(["suite", "runs", "minutes"], measured.iter().map(row)));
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

fn link(Measured { suite, .. }: &Measured<'_>) -> String {
    format!("[{}](tables/{}.md)", suite.title, suite.name)
}

/// The paragraphs on the suites that have an exact peer.
fn duels(measured: &[&Measured<'_>], files: &mut Files) -> Result<Vec<String>> {
    let duels = measured.iter().filter_map(|&suite| Some((suite, Duel::of(suite)?))).collect_vec();
    if duels.is_empty() {
        return Ok(Vec::new());
    }
    let mut parts = vec!["## Beside the peers\n".to_owned()];
    let ratios = duels
        .iter()
        .filter_map(|(measured, duel)| Some((measured.suite.name.as_str(), duel.hard_ratio()?)))
        .collect_vec();
    if let Some(mean) = geometric_mean(ratios.iter().map(|entry| entry.1)) {
        let ahead = ratios.iter().filter(|entry| entry.1 > 1.0).count();
        parts.push(format!(
            "On the instances that take its peer a second or more, `auto` is ahead in {ahead} of {} suites. \
             The geometric mean of their ratios is {}.\n",
            ratios.len(),
            rounded(mean)
        ));
        parts.push("![Each suite's ratio on its hard instances](plots/ratios.svg)\n".into());
        files.insert("plots/ratios.svg".into(), plots::ratios(&ratios)?);
    }
    let rows = duels.iter().map(|(suite, duel)| chain([link(suite)], duel.cells()).collect());
    parts.push(table(chain(["suite"], duel::TITLES), rows));
    Ok(parts)
}
