//! The figures that sum up records.

use itertools::Itertools;

use super::Measured;
use crate::bench::record::{Ending, Record};

/// The peers that prove nothing.
const BASELINES: [&str; 2] = ["peer:largest-first", "peer:textalloc"];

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
    if record.is_proved() { record.seconds } else { record.seconds.max(record.setting.limit) }
}

/// `auto` against the exact peers, over the instances that a peer took and either side proved.
pub struct Duel {
    pub instances: usize,
    /// How many `auto` proved, and how many the peer did.
    pub proved: [usize; 2],
    /// The geometric mean of the peer's time to a proof over ours.
    pub ratio: f64,
    /// On how many the peer was faster.
    pub losses: usize,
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

    /// Peers that are compared on quality, and runs that a peer refused, are left out.
    pub fn duel(&self) -> Option<Duel> {
        let is_exact = |peer: &&Record| {
            !BASELINES.contains(&&*peer.setting.method) && peer.ending != Ending::Refused
        };
        let pair = |ours| {
            let peers = self.beside(ours).filter(|other| other.setting.is_peer()).filter(is_exact);
            Some([ours, peers.min_by(|a, b| time_to_proof(a).total_cmp(&time_to_proof(b)))?])
        };
        let ours = self.records.iter().filter(|record| record.setting.method == "auto");
        let pairs = ours
            .filter_map(pair)
            .filter(|pair| pair.iter().any(|record| record.is_proved()))
            .collect_vec();
        let ratios = pairs.iter().map(|[ours, peer]| time_to_proof(peer) / time_to_proof(ours));
        Some(Duel {
            instances: pairs.len(),
            proved: [0, 1].map(|side| pairs.iter().filter(|pair| pair[side].is_proved()).count()),
            losses: ratios.clone().filter(|&ratio| ratio < 1.0).count(),
            ratio: geometric_mean(ratios)?,
        })
    }
}
