//! The JSON formats of the CG:SHOP 2020 challenge.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::exact::json_decimal;
use planopt_tables::input::{InputError, Source};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::json;

use crate::{Instance, Solution};

#[derive(Deserialize)]
#[serde(expecting = "a CG:SHOP instance")]
struct InstanceFile {
    points: Vec<Entry>,
    name: Option<String>,
}

#[derive(Deserialize)]
#[serde(expecting = "a point with `i`, `x` and `y`")]
struct Entry {
    #[serde(default, with = "json_decimal::optional")]
    i: Option<Decimal>,
    #[serde(with = "json_decimal")]
    x: Decimal,
    #[serde(with = "json_decimal")]
    y: Decimal,
}

/// What the challenge calls an instance and its points.
pub struct Naming {
    instance: String,
    points: Vec<usize>,
}

/// Whether the file is meant as an instance of the challenge, and is no table in JSON.
pub fn is_instance(source: &Source) -> bool {
    #[derive(Deserialize)]
    struct Outline {
        #[serde(rename = "points")]
        _points: IgnoredAny,
    }
    let is_object = source.is_json() && source.text().trim_start().starts_with('{');
    is_object && source.json::<Outline>().is_ok() && !source.is_geojson()
}

pub fn read(source: &Source) -> Result<(Instance, Naming), InputError> {
    let file: InstanceFile = source.json()?;
    let number = |(row, entry): (usize, &Entry)| {
        let Some(i) = entry.i else { return Ok(row) };
        let fault = |_| source.error(format!("\"i\" must be a whole number from 0, not {i}"));
        i.to_string().parse().map_err(fault)
    };
    let points: Vec<usize> = file.points.iter().enumerate().map(number).try_collect()?;
    if let Some(i) = points.iter().duplicates().next() {
        return Err(source.error(format!("two points have \"i\": {i}")));
    }
    source.identify(file.points.iter().flat_map(|entry| [entry.x, entry.y]));
    let instance = Instance::new(&file.points.iter().map(|entry| [entry.x, entry.y]).collect_vec());
    let instance = instance.map_err(|error| match error.row {
        Some(row) => source.error(format!("point {}: {}", points[row], error.cause)),
        None => source.error(error.cause),
    })?;
    Ok((instance, Naming { instance: file.name.unwrap_or_else(|| stem(source)), points }))
}

impl Naming {
    /// Names the instance after its file, and the points after their rows.
    pub fn by_rows(source: &Source, count: usize) -> Self {
        Self { instance: stem(source), points: (0..count).collect() }
    }

    /// The challenge's solution file.
    pub fn write(&self, solution: &Solution) -> String {
        let edges =
            solution.edges.iter().map(|&[a, b]| json!({"i": self.points[a], "j": self.points[b]}));
        let meta = json!({"solver": "planopt"});
        format!(
            "{}\n",
            json!({"type": "Solution", "instance_name": self.instance, "meta": meta, "edges": edges.collect_vec()})
        )
    }
}

fn stem(source: &Source) -> String {
    let stem = source.path().file_stem().unwrap_or_default().to_string_lossy();
    stem.trim_end_matches(".instance").to_owned()
}
