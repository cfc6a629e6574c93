//! What certificates cost, beside the runs of `auto` that write none.

use super::Measured;
use super::figures::{geometric_mean, rounded};
use crate::bench::record::Record;
use crate::markdown::table;

const TITLES: [&str; 7] =
    ["instances", "certified", "writing", "at most", "checking", "at most", "largest"];

/// The section of a suite's page, if it has the method `certified`.
pub fn section(measured: &Measured<'_>) -> Option<String> {
    let runs = measured.records.iter().filter(|record| record.setting.is_certified());
    let runs: Vec<&Record> = runs.collect();
    let groups = runs.chunk_by(|a, b| a.setting.group == b.setting.group);
    (!runs.is_empty()).then(|| {
        format!(
            "## Certificates\n\nThe times of `solve` and of `verify` with `--certificate`, as multiples of that of \
             `solve` without: their geometric mean, and the greatest.\n\n{}",
            table(TITLES, groups.map(|runs| row(measured, runs)))
        )
    })
}

fn row(measured: &Measured<'_>, runs: &[&Record]) -> Vec<String> {
    let shown = |value: Option<f64>| value.map(rounded).unwrap_or_default();
    let ratios = |seconds: fn(&Record) -> Option<f64>| {
        let ratio = |run: &&Record| {
            let plain = measured.beside(run).find(|other| other.setting.method == "auto")?;
            Some(seconds(run)? / plain.seconds)
        };
        let ratios = || runs.iter().filter_map(ratio);
        [shown(geometric_mean(ratios())), shown(ratios().reduce(f64::max))]
    };
    let sizes = || runs.iter().filter_map(|run| Some(run.certificate?.bytes));
    let mut cells =
        vec![runs[0].setting.group.clone(), format!("{} of {}", sizes().count(), runs.len())];
    cells.extend(ratios(|run| Some(run.seconds)));
    cells.extend(ratios(|run| Some(run.certificate?.seconds)));
    cells.push(sizes().max().map_or_else(String::new, |bytes| rounded(bytes as f64 / 1e6) + " MB"));
    cells
}
