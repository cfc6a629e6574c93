//! What is kept of a run: one line of JSON in `records/SUITE.jsonl`.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::suite::Suite;
use crate::files::write_at_once;

/// The version that this release writes, and the newest that it reads.
pub const FORMAT: u32 = 1;

/// What was run. A record is current if its setting is that of the plan.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Setting {
    pub suite: String,
    pub group: String,
    /// A file's name, or the flags that generate it.
    pub instance: String,
    pub tool: String,
    pub method: String,
    pub flags: String,
    pub threads: usize,
    /// In seconds.
    pub limit: f64,
    pub seed: u64,
    pub commit: String,
}

impl Setting {
    pub fn peer(&self) -> Option<&str> {
        self.method.strip_prefix("peer:")
    }

    pub fn is_peer(&self) -> bool {
        self.peer().is_some()
    }

    /// Whether it is `auto` with a certificate.
    pub fn is_certified(&self) -> bool {
        self.method == "certified"
    }

    fn slot(&self) -> [&String; 3] {
        [&self.group, &self.instance, &self.method]
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} / {} / {} / {}", self.suite, self.group, self.instance, self.method)
    }
}

/// The four statuses of a solution file, and the ways to end without a good one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ending {
    Optimal,
    Feasible,
    Infeasible,
    Unknown,
    /// The method does not take the instance.
    Refused,
    Crash,
    /// It was killed, well past its limit.
    Timeout,
    /// The checker does not accept the answer.
    Rejected,
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Record {
    pub format: u32,
    #[serde(flatten)]
    pub setting: Setting,
    #[serde(rename = "status")]
    pub ending: Ending,
    pub objective: Option<f64>,
    pub bound: Option<f64>,
    /// The wall time of the whole process.
    pub seconds: f64,
    /// The part of it that a peer spent outside its own clock, on starting Python and importing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start_up: Option<f64>,
    /// Its peak resident size.
    pub megabytes: f64,
    pub machine: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Checked>,
}

/// A certificate that the checker has accepted.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Checked {
    pub bytes: u64,
    /// The wall time of `verify`.
    pub seconds: f64,
}

impl Record {
    pub fn parse(line: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let Version { format } = serde_json::from_str(line)?;
        ensure!(
            format <= FORMAT,
            "the record has format {format}, and this release reads up to {FORMAT}"
        );
        Ok(serde_json::from_str(line)?)
    }

    /// The seconds that count: a tool's whole process, and a peer's from after its imports.
    pub fn time(&self) -> f64 {
        self.seconds - self.start_up.unwrap_or(0.0)
    }

    pub fn is_proved(&self) -> bool {
        matches!(self.ending, Ending::Optimal | Ending::Infeasible)
    }

    /// Whether it ended with a solution file that can be believed.
    pub fn has_answer(&self) -> bool {
        self.ending <= Ending::Unknown
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.ending)?;
        self.objective.iter().try_for_each(|value| write!(f, " {value}"))?;
        self.bound
            .iter()
            .filter(|_| !self.is_proved())
            .try_for_each(|bound| write!(f, ", bound {bound}"))?;
        write!(f, " in {:.2} s", self.time())?;
        self.message.iter().try_for_each(|message| write!(f, ": {message}"))
    }
}

/// The records of one folder of results. A file is replaced at once, so an interruption loses one run at most.
pub struct Store(PathBuf);

impl Store {
    pub fn new(out: &Path) -> Self {
        Self(out.join("records"))
    }

    pub fn folder(&self) -> &Path {
        &self.0
    }

    fn path(&self, suite: &str) -> PathBuf {
        self.0.join(format!("{suite}.jsonl"))
    }

    pub fn load(&self, suite: &str) -> Result<Vec<Record>> {
        let path = self.path(suite);
        let text = match fs::read_to_string(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => String::new(),
            text => text.with_context(|| path.display().to_string())?,
        };
        let parse = |(index, line)| {
            Record::parse(line).with_context(|| format!("{}, line {}", path.display(), index + 1))
        };
        text.lines().enumerate().map(parse).collect()
    }

    /// Adds a record, in place of the one for the same group, instance and method.
    pub fn keep(&self, record: Record) -> Result<()> {
        let (suite, mut records) =
            (record.setting.suite.clone(), self.load(&record.setting.suite)?);
        match records.iter_mut().find(|old| old.setting.slot() == record.setting.slot()) {
            Some(old) => *old = record,
            None => records.push(record),
        }
        self.save(&suite, &records)
    }

    /// Drops the records of the groups and methods that the suite no longer has, and returns the others.
    pub fn tidy(&self, suite: &Suite) -> Result<Vec<Record>> {
        let mut records = self.load(&suite.name)?;
        let count = records.len();
        records.retain(|Record { setting, .. }| {
            let group = suite.groups.iter().find(|group| group.name == setting.group);
            group.is_some_and(|group| {
                let is_generated_so =
                    |flags: &String| setting.instance.starts_with(&format!("{flags} --seed "));
                suite.methods(group).contains(&setting.method)
                    && suite.flags(group) == setting.flags
                    && group.generate.iter().all(is_generated_so)
            })
        });
        if records.len() < count {
            self.save(&suite.name, &records)?;
        }
        Ok(records)
    }

    fn save(&self, suite: &str, records: &[Record]) -> Result<()> {
        let mut lines = Vec::new();
        for record in records {
            writeln!(lines, "{}", serde_json::to_string(record)?)?;
        }
        write_at_once(&self.path(suite), &lines)
    }
}
