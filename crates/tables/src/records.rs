//! The user's table with a solution's columns added, as CSV or GeoJSON.

use geojson::{Feature, Geometry, GeometryValue, JsonObject};
use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use serde_json::Value;

use crate::input::{Column, Table, is_number, unused_name};

/// A table, and further columns with one value a row.
pub struct Records<'a> {
    table: &'a Table,
    coordinates: [Column; 2],
    added: Vec<(String, Vec<Value>)>,
    /// The rows that are written, in the order of the file.
    rows: Vec<usize>,
}

impl<'a> Records<'a> {
    /// The table alone. In GeoJSON, each row is a point at its `coordinates`.
    pub fn new(table: &'a Table, coordinates: [Column; 2]) -> Self {
        Self { table, coordinates, added: Vec::new(), rows: table.rows_as_given() }
    }

    /// Writes only the rows for which `is_kept` holds.
    pub fn retain(&mut self, is_kept: impl Fn(usize) -> bool) {
        self.rows.retain(|&row| is_kept(row));
    }

    /// Adds a column. If the user has one of that name, this one gets a number after it.
    pub fn add<V: Into<Value>>(&mut self, name: &str, value: impl FnMut(usize) -> V) {
        let name = unused_name(name, &self.table.titles().collect_vec());
        self.added.push((name, self.table.rows().map(value).map(Into::into).collect()));
    }

    /// The CSV file.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn to_csv(&self) -> Result<Vec<u8>, csv::Error> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let added = self.added.iter().map(|column| column.0.clone());
        writer.write_record(self.table.titles().map(inert).chain(added))?;
        for &row in &self.rows {
            let added =
                self.added.iter().map(|column| match column.1.get(row).unwrap_or(&Value::Null) {
                    Value::Null => String::new(),
                    Value::String(text) => inert(text),
                    Value::Array(items) => items.iter().join(" "),
                    other => other.to_string(),
                });
            writer.write_record(
                self.table
                    .all_columns()
                    .map(|column| inert(&self.table.plain_text(row, column)))
                    .chain(added),
            )?;
        }
        writer.into_inner().map_err(|error| error.into_error().into())
    }

    /// The GeoJSON features.
    ///
    /// # Errors
    /// If a feature of the input is no JSON.
    pub fn to_features(&self) -> Result<Vec<Value>, serde_json::Error> {
        let rows = self.rows.clone();
        let mut features: Vec<Value> = match self.table.features() {
            Some(written) => {
                let mut next = rows.iter().peekable();
                let all = written.iter().zip(self.table.rows_as_given());
                let kept = all.filter(|(_, row)| next.next_if_eq(&row).is_some());
                kept.map(|(raw, _)| serde_json::from_str(raw.get())).try_collect()?
            }
            None => {
                self.features_of_cells(&rows).into_iter().map(serde_json::to_value).try_collect()?
            }
        };
        for (feature, row) in features.iter_mut().zip(rows) {
            // Coordinates that came as strings leave as numbers.
            if let Some(Value::Array(given)) = feature.pointer_mut("/geometry/coordinates") {
                for (given, column) in given.iter_mut().zip(self.table.all_columns().take(2)) {
                    if let (true, Ok([number])) =
                        (given.is_string(), self.table.numbers(row, [column]))
                    {
                        *given = number.to_f64().into();
                    }
                }
            }
            for (name, values) in &self.added {
                feature["properties"][name] = values.get(row).cloned().unwrap_or_default();
            }
        }
        Ok(features)
    }

    /// A column becomes numbers only if that changes none of its cells, so a postcode keeps its zeros.
    fn features_of_cells(&self, rows: &[usize]) -> Vec<Feature> {
        let table = self.table;
        let number = |text: &str| {
            let number: serde_json::Number = text.parse().ok()?;
            (number.to_string().parse::<Decimal>() == text.parse()).then_some(Value::Number(number))
        };
        let is_numeric = |column| {
            let mut texts = rows.iter().map(|&row| table.plain_text(row, column));
            texts.all(|text| text.is_empty() || number(&text).is_some())
        };
        let mut columns: Vec<(String, Column, bool)> = Vec::new();
        for (title, column) in table.titles().zip(table.all_columns()) {
            let name =
                unused_name(title, &columns.iter().map(|entry| entry.0.as_str()).collect_vec());
            columns.push((name, column, is_numeric(column)));
        }
        let feature = |row: usize| {
            let property = |(name, column, is_numeric): &(String, Column, bool)| {
                let text = &*table.plain_text(row, *column);
                (name.clone(), if *is_numeric { number(text).into() } else { text.into() })
            };
            let point = table
                .numbers(row, self.coordinates)
                .ok()
                .map(|position| position.map(Decimal::to_f64));
            Feature {
                geometry: point
                    .map(|point| Geometry::new(GeometryValue::Point { coordinates: point.into() })),
                properties: Some(columns.iter().map(property).collect::<JsonObject>()),
                ..Feature::default()
            }
        };
        rows.iter().copied().map(feature).collect()
    }
}

/// Text that a spreadsheet would take for a formula gets an apostrophe before it.
fn inert(text: &str) -> String {
    let is_formula = text.starts_with(['=', '+', '-', '@']) && text.len() > 1 && !is_number(text);
    format!("{}{text}", if is_formula { "'" } else { "" })
}
