//! Whether `auto` ends in time, and is no worse than a suite's cheap method where that finishes.

use super::Measured;
use super::figures::rounded;
use crate::bench::record::Record;
use crate::markdown::table;

/// A run may exceed its limit by this share, and these seconds.
const OVERRUN_SHARE: f64 = 0.05;
const OVERRUN_SECONDS: f64 = 0.2;

/// Two lengths that differ by this share are the same, since each is a rounded sum.
const ROUNDING: f64 = 1e-9;

/// The section of a suite's page, if the suite has a baseline.
pub fn section(measured: &Measured<'_>) -> Option<String> {
    let baseline = measured.suite.baseline.as_ref()?;
    let ours = measured.records.iter().filter(|record| record.setting.method == "auto");
    let rows = ours.map(|ours| {
        let theirs = measured.beside(ours).find(|other| other.setting.method == *baseline);
        vec![
            ours.setting.group.clone(),
            value(ours),
            theirs.map(value).unwrap_or_default(),
            comparison(measured, ours, theirs),
            format!("{:.2} s", ours.seconds),
            format!("{:.2} s", allowed(ours)),
            verdict(ours.has_answer() && ours.seconds <= allowed(ours)),
        ]
    });
    let name = format!("`{baseline}`");
    let titles = ["instances", "`auto`", &name, "no worse", "time of `auto`", "allowed", "in time"];
    Some(format!(
        "## At each limit\n\n`auto` may take its limit, {}% more and {OVERRUN_SECONDS} s. It is compared with \
         {name} where that finishes within the limit.\n\n{}",
        (100.0 * OVERRUN_SHARE).round(),
        table(titles, rows)
    ))
}

fn allowed(record: &Record) -> f64 {
    (1.0 + OVERRUN_SHARE) * record.setting.limit + OVERRUN_SECONDS
}

fn comparison(measured: &Measured<'_>, ours: &Record, theirs: Option<&Record>) -> String {
    let finished = theirs.filter(|theirs| theirs.seconds < theirs.setting.limit);
    let Some(target) = finished.and_then(|theirs| theirs.objective) else {
        return "nothing to match".into();
    };
    let matches = |value: f64| {
        measured.suite.lead(&ours.setting.flags, value, target) >= -ROUNDING * target.abs()
    };
    verdict(ours.objective.is_some_and(matches))
}

fn value(record: &Record) -> String {
    match record.objective {
        Some(count) if count.fract() == 0.0 => count.to_string(),
        Some(length) => rounded(length),
        None => record.ending.to_string(),
    }
}

fn verdict(holds: bool) -> String {
    if holds { "yes" } else { "NO" }.into()
}
