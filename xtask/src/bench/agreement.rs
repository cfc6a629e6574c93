//! Answers for one instance that cannot all be true.

use itertools::Itertools;

use super::record::{Ending, Record};
use super::suite::Suite;

/// Lengths may differ by this share. It is far less than 1 for any count that a bound comes near.
const TOLERANCE: f64 = 1e-5;

/// Each solution that beats another run's bound, or exists where another run says that none does; and each
/// known value that does. Two exact methods that disagree are one such case.
pub fn contradictions(suite: &Suite, records: &[Record]) -> Vec<String> {
    let excludes = |record: &Record, value: f64| {
        let slack = if value.fract() == 0.0 { 0.0 } else { TOLERANCE * value.abs() };
        record.ending == Ending::Infeasible
            || record.bound.is_some_and(|bound| {
                suite.lead(&record.setting.flags, value, bound) > slack.max(1e-9)
            })
    };
    let mut faults = Vec::new();
    for record in records {
        let setting = &record.setting;
        let same = records.iter().filter(|other| {
            other.setting.group == setting.group && other.setting.instance == setting.instance
        });
        let found =
            same.filter_map(|other| Some((other.setting.method.as_str(), other.objective?)));
        let groups = suite.groups.iter().filter(|group| group.name == setting.group);
        let known =
            groups.filter_map(|group| Some(("the suite", *group.known.get(&setting.instance)?)));
        let against = found.chain(known).filter(|&(_, value)| excludes(record, value));
        let against = against.map(|(method, value)| format!("{method} has {value}")).join(", ");
        if !against.is_empty() {
            faults.push(format!("{setting}: {record}, but {against}"));
        }
    }
    faults
}
