//! The flags that say how to read a map, and what its labels must heed.

use std::path::PathBuf;

use planopt_tables::absolute_path;
use planopt_tables::geography::PlaceFlags;
use serde::{Deserialize, Serialize};

use crate::Position;

/// What is not given stays out of the solution file, unless a default was chosen for it.
#[derive(Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[serde(default)]
#[command(
    next_help_heading = "Rules (distances are pixels, but for x, y, width, height in their units)"
)]
pub struct InputFlags {
    /// The distance from a point to its label [default: 0, or 3 for text]
    #[arg(long, value_name = "DISTANCE", value_parser = not_negative, allow_negative_numbers = true)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap: Option<f64>,
    /// The least distance between two labels [default: 0, or 1 for text]
    #[arg(long, value_name = "DISTANCE", value_parser = not_negative, allow_negative_numbers = true)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub padding: Option<f64>,
    /// Keep labels off the other points [default: false, or true for text]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub avoid_points: Option<bool>,
    /// A box that no label leaves, in the input's coordinates
    #[arg(long, value_name = "LEFT,BOTTOM,RIGHT,TOP", value_parser = four_numbers, allow_hyphen_values = true)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frame: Option<[f64; 4]>,
    /// A file of polygons, lines or points that no label meets, or a table of boxes with the columns
    /// left, bottom, right and top
    #[arg(long, value_name = "FILE", value_parser = absolute_path)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub obstacles: Option<PathBuf>,
    /// The best positions, best first, after that of a column `prefer`
    #[arg(long, value_name = "POSITIONS", value_enum, value_delimiter = ',')]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub prefer: Vec<Position>,
    /// What each step down the order of positions costs; without it, preferences only break ties
    #[arg(long, value_name = "COST", value_parser = not_negative, allow_negative_numbers = true)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub preference_cost: Option<f64>,
    /// The column of the labels' weights [default: weight, if there is one]
    #[arg(long, value_name = "COLUMN")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<String>,

    /// The column of the labels' text [default: name, label or text]
    #[arg(long, value_name = "COLUMN", help_heading = "Text")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// A TrueType or OpenType file [default: the built-in DejaVu Sans]
    #[arg(long, value_name = "FILE", value_parser = absolute_path, help_heading = "Text")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub font: Option<PathBuf>,
    /// The size of the text [default: 11]
    #[arg(long, value_name = "PIXELS", value_parser = pixels, help_heading = "Text")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub font_size: Option<f64>,
    /// The longer side of the box around the points [default: 700]
    #[arg(long, value_name = "PIXELS", value_parser = pixels, help_heading = "Text")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub map_size: Option<f64>,

    #[command(flatten)]
    #[serde(flatten)]
    pub places: PlaceFlags,
}

fn not_negative(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number| (0.0..1e30).contains(number))
        .ok_or("expected a number that is not negative")
}

fn pixels(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number| (0.1..=1e6).contains(number))
        .ok_or("expected a number from 0.1 to 1000000")
}

fn four_numbers(text: &str) -> Result<[f64; 4], &'static str> {
    let numbers: Option<Vec<f64>> = text
        .split(',')
        .map(|number| number.trim().parse().ok().filter(|n: &f64| n.abs() < 1e30))
        .collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or("expected four numbers with commas between them")
}
