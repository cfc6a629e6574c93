//! A suite file, as `suites/README.md` describes it.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use serde::Deserialize;

use crate::tools::{NAMES, maximizes};

/// A position in a suite's triples.
#[derive(Clone, Copy)]
pub enum Tier {
    Quick,
    Default,
    Full,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Suite {
    /// The file's stem.
    #[serde(skip)]
    pub name: String,
    pub title: String,
    pub tool: String,
    pub about: Option<String>,
    pub source: Option<String>,
    pub hardware: Option<String>,
    pub stand_in: Option<String>,
    pub target: Option<String>,
    /// The cheap method that `auto` must match at each limit.
    pub baseline: Option<String>,
    #[serde(default = "two")]
    pub threads: usize,
    methods: Vec<String>,
    #[serde(default)]
    flags: String,
    seconds: [f64; 3],
    #[serde(rename = "group")]
    pub groups: Vec<Group>,
}

fn two() -> usize {
    2
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub name: String,
    pub size: Option<f64>,
    pub generate: Option<String>,
    pub files: Option<Vec<String>>,
    pub data: Option<Vec<String>>,
    pub rows: Option<String>,
    pub sites: Option<String>,
    pub count: [usize; 3],
    methods: Option<Vec<String>>,
    #[serde(default)]
    flags: String,
    seconds: Option<[f64; 3]>,
    #[serde(default)]
    pub known: BTreeMap<String, f64>,
    #[serde(default)]
    pub published: indexmap::IndexMap<String, String>,
}

impl Suite {
    /// The suites of a folder, by name.
    pub fn load_all(folder: &Path) -> Result<Vec<Self>> {
        let entries = fs::read_dir(folder).with_context(|| folder.display().to_string())?;
        let paths: Vec<_> = entries.map_ok(|entry| entry.path()).try_collect()?;
        let files = paths
            .into_iter()
            .filter(|path| path.extension().is_some_and(|extension| extension == "toml"));
        files
            .sorted()
            .map(|path| Self::load(&path).with_context(|| path.display().to_string()))
            .collect()
    }

    fn load(path: &Path) -> Result<Self> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let suite = Self { name, ..toml::from_str(&fs::read_to_string(path)?)? };
        ensure!(NAMES.contains(&&*suite.tool), "there is no tool {}", suite.tool);
        ensure!(
            suite.groups.iter().map(|group| &group.name).all_unique(),
            "two groups have one name"
        );
        for group in &suite.groups {
            let origins = [group.generate.is_some(), group.files.is_some(), group.data.is_some()];
            ensure!(
                origins.iter().filter(|&&is| is).count() == 1,
                "{}: needs exactly one of generate, files and data",
                group.name
            );
            let is_cited = suite.source.is_some() && suite.hardware.is_some();
            ensure!(
                group.published.is_empty() || is_cited,
                "published figures need a source and hardware"
            );
            let limits = group.seconds.unwrap_or(suite.seconds);
            ensure!(
                limits
                    .iter()
                    .zip(group.count)
                    .all(|(&limit, count)| count == 0 || limit > 0.0 && limit < 1e9),
                "{}: a time limit is out of range",
                group.name
            );
        }
        Ok(suite)
    }

    pub fn methods<'a>(&'a self, group: &'a Group) -> &'a [String] {
        group.methods.as_ref().unwrap_or(&self.methods)
    }

    pub fn flags(&self, group: &Group) -> String {
        self.flags.split_whitespace().chain(group.flags.split_whitespace()).join(" ")
    }

    pub fn limit(&self, group: &Group, tier: Tier) -> f64 {
        group.seconds.unwrap_or(self.seconds)[tier as usize]
    }

    /// By how much the value `a` is better than `b`, for a run with these `flags`.
    pub fn lead(&self, flags: &str, a: f64, b: f64) -> f64 {
        if maximizes(&self.tool, flags) { a - b } else { b - a }
    }
}

/// The suites whose names start with one of `names`, or all.
pub fn choose<'a>(all: &'a [Suite], names: &[String]) -> Result<Vec<&'a Suite>> {
    for name in names {
        let known = || all.iter().map(|suite| &suite.name).join("\n  ");
        ensure!(
            all.iter().any(|suite| suite.name.starts_with(name)),
            "no suite starts with {name}; there are:\n  {}",
            known()
        );
    }
    let means = |name: &String, suite: &Suite| match all.iter().any(|other| other.name == *name) {
        true => suite.name == *name,
        false => suite.name.starts_with(name),
    };
    Ok(all
        .iter()
        .filter(|suite| names.is_empty() || names.iter().any(|name| means(name, suite)))
        .collect())
}
