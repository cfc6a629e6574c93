//! The flags that say where the disks come from, what their colours are called, and which columns count.

use std::path::PathBuf;
use std::str::FromStr;

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::exact::json_decimal;
use planopt_tables::absolute_path;
use planopt_tables::input::Unit;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::value::RawValue;

use crate::options::radius;

#[derive(clap::Args, Serialize, Deserialize)]
pub struct InputFlags {
    /// A table of the sites, with their positions and optionally r, built and channel; INPUT then holds
    /// the points alone
    #[arg(long, value_name = "FILE", value_parser = absolute_path)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sites: Option<PathBuf>,
    /// The radius of each disk that has no r of its own, such as 300 or 2.5km; a bare number counts metres
    /// on the Earth, and else the unit of x and y
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub radius: Option<Radius>,
    /// The names of the colours in tables and pictures, such as 1,6,11 [default: 0, 1, 2 and so on]
    #[arg(long, value_name = "NAMES", value_parser = names, conflicts_with = "colors")]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub channels: Option<Names>,
    /// The column of the points' weights, such as their population, for --budget [default: 1 each]
    #[arg(long, value_name = "COLUMN", requires = "budget")]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weight: Option<String>,
    /// The column of the sites' costs; what the new sites cost then takes the place of the number of disks
    #[arg(long, value_name = "COLUMN")]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cost: Option<String>,
}

/// A length, and its unit if it has one. A solution file holds it as a number, or with a unit as text.
#[derive(Clone, Copy)]
pub struct Radius {
    pub number: Decimal,
    pub unit: Option<Unit>,
}

impl FromStr for Radius {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = text.trim_end_matches(char::is_alphabetic);
        if number.is_empty() || number == text {
            return Ok(Self { number: radius(text)?, unit: None });
        }
        Ok(Self { number: radius(number.trim_end())?, unit: Some(text[number.len()..].parse()?) })
    }
}

impl Serialize for Radius {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.unit {
            Some(unit) => serializer.collect_str(&format_args!("{}{unit}", self.number)),
            None => json_decimal::serialize(&self.number, serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Radius {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = Box::<RawValue>::deserialize(deserializer)?;
        let parsed = written.get().trim_matches('"').parse();
        parsed.map_err(|cause| de::Error::custom(format!("the radius is wrong: {cause}")))
    }
}

/// Under a name of its own, `clap` takes a list for one value.
type Names = Vec<String>;

fn names(text: &str) -> Result<Names, &'static str> {
    let names = text.split(',').map(|name| name.trim().to_owned()).collect_vec();
    let is_sound = names.iter().all(|name| !name.is_empty())
        && names.iter().map(|name| name.to_lowercase()).all_unique();
    is_sound.then_some(names).ok_or("expected different names with commas between them")
}
