//! One suite's page.

use anyhow::Result;
use itertools::Itertools;

use super::figures::{gap, geometric_mean, mean, rounded};
use super::plots::{self, Series};
use super::{Files, Measured, baseline, certificates};
use crate::bench::record::Record;
use crate::markdown::table;

const TITLES: [&str; 10] = [
    "instances",
    "method",
    "limit",
    "proved",
    "mean time",
    "longest",
    "gap",
    "off best",
    "memory",
    "no solution",
];

pub fn add(measured: &Measured<'_>, files: &mut Files) -> Result<()> {
    let Measured { suite, records } = measured;
    let labelled = |label: &str, text: &Option<String>| {
        text.as_ref().map(|text| format!("**{label}** {text}\n"))
    };
    let threads = records.iter().map(|record| record.setting.threads).unique().join(" or ");
    let rows = records.chunk_by(|a, b| {
        a.setting.group == b.setting.group && a.setting.method == b.setting.method
    });
    let mut parts = vec![
        Some(format!("# {}\n", suite.title)),
        suite.about.as_ref().map(|about| format!("{about}\n")),
        labelled("Stand-in.", &suite.stand_in),
        labelled("Target.", &suite.target),
        Some(format!(
            "`cargo xtask bench {}`, with `--threads {threads}`. The [overview](../README.md) explains the columns.\n",
            suite.name
        )),
        Some(table(TITLES, rows.map(|runs| row(measured, runs)))),
        baseline::section(measured),
        certificates::section(measured),
    ];
    for (kind, title, plot) in [
        ("proved", "Instances proved over time", proved_over_time(measured)?),
        ("growth", "Growth with size", growth(measured)?),
    ] {
        if let Some(plot) = plot {
            let path = format!("plots/{}-{kind}.svg", suite.name);
            parts.push(Some(format!("![{title}](../{path})\n")));
            files.insert(path, plot);
        }
    }
    let quoted = suite.groups.iter().filter(|group| !group.published.is_empty());
    let columns = quoted
        .clone()
        .flat_map(|group| group.published.keys().map(String::as_str))
        .unique()
        .collect_vec();
    if let (Some(source), Some(hardware), false) =
        (&suite.source, &suite.hardware, columns.is_empty())
    {
        let cells = quoted.map(|group| {
            let figures = columns
                .iter()
                .map(|&column| group.published.get(column).cloned().unwrap_or_default());
            [group.name.clone()].into_iter().chain(figures).collect()
        });
        parts.push(Some(format!(
            "## Published figures\n\nFrom {source}. **These come from other hardware:** {}.\n",
            hardware.trim_end_matches('.')
        )));
        parts.push(Some(table(["instances"].into_iter().chain(columns.iter().copied()), cells)));
    }
    files.insert(format!("tables/{}.md", suite.name), parts.into_iter().flatten().join("\n"));
    Ok(())
}

/// The runs of one group and method.
fn row(measured: &Measured<'_>, runs: &[Record]) -> Vec<String> {
    let with = |value: Option<f64>, unit: &str| {
        value.map_or_else(String::new, |value| rounded(value) + unit)
    };
    let most = |value: fn(&Record) -> f64| runs.iter().map(value).reduce(f64::max);
    let bare = runs
        .iter()
        .filter(|run| run.objective.is_none())
        .map(|run| run.ending)
        .sorted()
        .dedup_with_count();
    vec![
        runs[0].setting.group.clone(),
        format!("`{}`", runs[0].setting.method),
        with(most(|run| run.setting.limit), " s"),
        format!("{} of {}", runs.iter().filter(|run| run.is_proved()).count(), runs.len()),
        with(
            geometric_mean(runs.iter().filter(|run| run.has_answer()).map(|run| run.time())),
            " s",
        ),
        with(most(Record::time), " s"),
        with(mean(runs.iter().filter_map(gap)), "%"),
        with(
            runs.iter()
                .filter_map(|run| measured.shortfall(run))
                .reduce(f64::max)
                .map(|share| (1e5 * share).round() / 1e3),
            "%",
        ),
        with(most(|run| run.megabytes), " MB"),
        bare.map(|(count, ending)| format!("{count} {ending}")).join(", "),
    ]
}

/// One series for each method that has any points.
fn by_method(
    measured: &Measured<'_>,
    points: impl Fn(Vec<&Record>) -> Vec<(f64, f64)>,
) -> Vec<Series> {
    let methods = measured.records.iter().map(|record| &record.setting.method).unique();
    let series = methods.map(|method| Series {
        name: method.clone(),
        points: points(
            measured.records.iter().filter(|record| record.setting.method == *method).collect(),
        ),
    });
    series.filter(|series| !series.points.is_empty()).collect()
}

fn proved_over_time(measured: &Measured<'_>) -> Result<Option<String>> {
    let series = by_method(measured, |runs| {
        let times = runs
            .iter()
            .filter(|run| run.is_proved())
            .map(|run| run.time())
            .sorted_by(f64::total_cmp);
        times.zip((1..).map(f64::from)).collect()
    });
    series
        .iter()
        .any(|series| series.points.len() > 2)
        .then(|| plots::proved_over_time(&series))
        .transpose()
}

/// The sizes at which a method proved every instance.
fn growth(measured: &Measured<'_>) -> Result<Option<String>> {
    let size = |run: &Record| {
        measured.suite.groups.iter().find(|group| group.name == run.setting.group)?.size
    };
    let series = by_method(measured, |runs| {
        let sized = runs
            .into_iter()
            .filter_map(|run| Some((size(run)?, run)))
            .sorted_by(|a, b| a.0.total_cmp(&b.0))
            .collect_vec();
        let proved = sized
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|runs| runs.iter().all(|run| run.1.is_proved()));
        proved
            .filter_map(|runs| {
                Some((runs[0].0, geometric_mean(runs.iter().map(|run| run.1.time()))?))
            })
            .collect()
    });
    series.iter().any(|series| series.points.len() > 1).then(|| plots::growth(&series)).transpose()
}
