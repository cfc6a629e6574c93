//! `auto` beside the exact peers of a suite.

use super::Measured;
use super::figures::{gap, geometric_mean, mean, rounded, time_to_proof};
use crate::bench::record::{Ending, Record};

/// The peers that prove nothing.
const BASELINES: [&str; 2] = ["peer:largest-first", "peer:textalloc"];

/// No ratio is given for fewer instances.
const LEAST_INSTANCES: usize = 10;

/// An instance is hard if it takes the peer so many seconds.
const HARD: f64 = 1.0;

pub const TITLES: [&str; 10] = [
    "instances",
    "proved by `auto`",
    "by the peer",
    "ratio",
    "peer faster on",
    "hard",
    "ratio on those",
    "open",
    "gap of `auto`",
    "of the peer",
];

/// The runs on one instance.
struct Pair<'a> {
    ours: &'a Record,
    peer: &'a Record,
}

impl Pair<'_> {
    fn is_open(&self) -> bool {
        !self.ours.is_proved() && !self.peer.is_proved()
    }

    fn is_hard(&self) -> bool {
        time_to_proof(self.peer) >= HARD
    }

    fn ratio(&self) -> f64 {
        time_to_proof(self.peer) / time_to_proof(self.ours)
    }
}

/// The instances that an exact peer took, with the fastest such peer on each.
pub struct Duel<'a>(Vec<Pair<'a>>);

impl<'a> Duel<'a> {
    pub fn of(measured: &'a Measured<'_>) -> Option<Self> {
        let is_exact_peer = |run: &&Record| {
            run.setting.is_peer()
                && !BASELINES.contains(&&*run.setting.method)
                && run.ending != Ending::Refused
        };
        let pair = |ours| {
            let peers = measured.beside(ours).filter(is_exact_peer);
            let peer = peers.min_by(|a, b| time_to_proof(a).total_cmp(&time_to_proof(b)))?;
            Some(Pair { ours, peer })
        };
        let ours = measured.records.iter().filter(|run| run.setting.method == "auto");
        let pairs: Vec<_> = ours.filter_map(pair).collect();
        (!pairs.is_empty()).then_some(Self(pairs))
    }

    /// The instances that either side proved.
    fn decided(&self) -> impl Iterator<Item = &Pair<'a>> {
        self.0.iter().filter(|pair| !pair.is_open())
    }

    fn hard(&self) -> impl Iterator<Item = &Pair<'a>> {
        self.decided().filter(|pair| pair.is_hard())
    }

    pub fn hard_ratio(&self) -> Option<f64> {
        ratio(self.hard())
    }

    /// One for each of the [`TITLES`].
    pub fn cells(&self) -> [String; 10] {
        let count = |holds: fn(&Pair<'_>) -> bool| {
            self.0.iter().filter(|pair| holds(pair)).count().to_string()
        };
        let open = || self.0.iter().filter(|pair| pair.is_open());
        // Without a solution or without a bound, all of the gap is left.
        let percent = |runs: Vec<&Record>| {
            let gaps = runs.into_iter().map(|run| gap(run).unwrap_or(100.0));
            mean(gaps).map_or_else(String::new, |gap| rounded(gap) + "%")
        };
        [
            self.0.len().to_string(),
            count(|pair| pair.ours.is_proved()),
            count(|pair| pair.peer.is_proved()),
            ratio(self.decided()).map(rounded).unwrap_or_default(),
            count(|pair| !pair.is_open() && pair.ratio() < 1.0),
            self.hard().count().to_string(),
            self.hard_ratio().map(rounded).unwrap_or_default(),
            open().count().to_string(),
            percent(open().map(|pair| pair.ours).collect()),
            percent(open().map(|pair| pair.peer).collect()),
        ]
    }
}

/// The geometric mean of the peer's time to a proof over ours, if there are enough instances.
fn ratio<'a>(pairs: impl Iterator<Item = &'a Pair<'a>>) -> Option<f64> {
    let ratios: Vec<_> = pairs.map(Pair::ratio).collect();
    if ratios.len() < LEAST_INSTANCES { None } else { geometric_mean(ratios) }
}
