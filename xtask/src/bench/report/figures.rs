//! The figures that sum up records.

use itertools::Itertools;

use super::Measured;
use crate::bench::record::Record;

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    mean(values.into_iter().map(|value| value.max(1e-6).ln())).map(f64::exp)
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let values = values.into_iter().collect_vec();
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

/// With two significant digits, or all that are before the point.
pub fn rounded(value: f64) -> String {
    let decimals =
        if value == 0.0 { 0.0 } else { (1.0 - value.abs().log10().floor()).clamp(0.0, 3.0) };
    format!("{:.*}", decimals as usize, value + 0.0)
}

/// A run's time to a proof. Without one, that is taken to be its limit at least.
pub fn time_to_proof(record: &Record) -> f64 {
    if record.is_proved() { record.time() } else { record.time().max(record.setting.limit) }
}

/// The distance between a run's value and its bound, in percent of the greater.
pub fn gap(record: &Record) -> Option<f64> {
    let [value, bound] = [record.objective?, record.bound?];
    Some(100.0 * (bound - value).abs() / bound.abs().max(value.abs()).max(1e-12))
}

impl Measured<'_> {
    /// The runs on the same instance in the same group.
    pub fn beside<'a>(&'a self, record: &'a Record) -> impl Iterator<Item = &'a Record> {
        self.records.iter().filter(|other| {
            other.setting.group == record.setting.group
                && other.setting.instance == record.setting.instance
        })
    }

    /// By what share a run's value is worse than the known one, or else than the best of any run.
    pub fn shortfall(&self, record: &Record) -> Option<f64> {
        let group = self.suite.groups.iter().find(|group| group.name == record.setting.group)?;
        let found = self.beside(record).filter_map(|other| other.objective);
        let best = group.known.get(&record.setting.instance).copied().or(
            found.max_by(|&a, &b| self.suite.lead(&record.setting.flags, a, b).total_cmp(&0.0))
        )?;
        Some(
            self.suite.lead(&record.setting.flags, best, record.objective?)
                / if best == 0.0 { 1.0 } else { best.abs() },
        )
    }
}
