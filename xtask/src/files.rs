//! Finds files by patterns.

use std::path::{Path, PathBuf};

use anyhow::Result;
use itertools::Itertools;

/// The paths under `folder` that match a pattern, in the order of the patterns and then by name.
pub fn matching(folder: &Path, patterns: &[impl AsRef<str>]) -> Result<Vec<PathBuf>> {
    let (folder, mut paths) = (glob::Pattern::escape(&folder.to_string_lossy()), Vec::new());
    for pattern in patterns {
        for path in glob::glob(&format!("{folder}/{}", pattern.as_ref()))? {
            paths.push(path?);
        }
    }
    Ok(paths.into_iter().unique().collect())
}
