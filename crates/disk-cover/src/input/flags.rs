//! The flags that say where the disks come from, and what their colours are called.

use std::path::PathBuf;

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::exact::json_decimal;
use planopt_tables::absolute_path;
use serde::{Deserialize, Serialize};

use crate::options::radius;

#[derive(clap::Args, Serialize, Deserialize)]
pub struct InputFlags {
    /// A table of the sites, with their positions and optionally r, built and channel; INPUT then holds
    /// the points alone
    #[arg(long, value_name = "FILE", value_parser = absolute_path)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sites: Option<PathBuf>,
    /// The radius of each disk that has no r of its own; in metres for longitude and latitude
    #[arg(long, value_name = "R", value_parser = radius, allow_negative_numbers = true)]
    #[serde(default, skip_serializing_if = "Option::is_none", with = "json_decimal::optional")]
    pub radius: Option<Decimal>,
    /// The names of the colours in tables and pictures, such as 1,6,11 [default: 0, 1, 2 and so on]
    #[arg(long, value_name = "NAMES", value_parser = names, conflicts_with = "colors")]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub channels: Option<Names>,
}

/// Under a name of its own, `clap` takes a list for one value.
type Names = Vec<String>;

fn names(text: &str) -> Result<Names, &'static str> {
    let names = text.split(',').map(|name| name.trim().to_owned()).collect_vec();
    let is_sound = names.iter().all(|name| !name.is_empty())
        && names.iter().map(|name| name.to_lowercase()).all_unique();
    is_sound.then_some(names).ok_or("expected different names with commas between them")
}
