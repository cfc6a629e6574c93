//! The user's table with a solution's columns added, as CSV or GeoJSON.

use geojson::{Feature, Geometry, GeometryValue, JsonObject, Position};
use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use serde_json::Value;

use crate::geography::{Line, Shape};
use crate::input::{Cell, Column, Kind, Table, is_number, unused_name};

/// Words in the title of a column of codes.
const CODE_WORDS: [&str; 10] =
    ["code", "id", "version", "no", "nr", "number", "key", "ref", "section", "zip"];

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

    /// The user's table.
    pub fn table(&self) -> &'a Table {
        self.table
    }

    /// The name of each added column, and its value for each row in use.
    pub fn added(&self) -> &[(String, Vec<Value>)] {
        &self.added
    }

    /// For each row that is written, its position in the [`Frame`](crate::input::Frame) that was read. A
    /// row with several points is written for each.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|&row| self.table.record(row))
    }

    /// The title and the values of each of the table's own columns, with the types that GeoJSON gives them.
    pub fn own_columns(&self) -> impl Iterator<Item = (String, Vec<Value>)> {
        self.properties_of(self.table.all_columns()).into_iter().map(|property| {
            let values = self.rows.iter().map(|&row| self.value(row, &property)).collect();
            (property.name, values)
        })
    }

    /// The title and the values of each column that was added.
    pub fn added_columns(&self) -> impl Iterator<Item = (String, Vec<Value>)> {
        self.added.iter().map(|(name, values)| {
            let value = |&row: &usize| values.get(row).cloned().unwrap_or_default();
            (name.clone(), self.rows.iter().map(value).collect())
        })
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
        let properties = self.properties();
        let feature = |&row: &usize| {
            let mut feature = match self.table.feature(row) {
                Some((written, is_split)) => self.written_feature(row, written.get(), is_split)?,
                None => serde_json::to_value(self.feature_of_cells(row, &properties))?,
            };
            for (name, values) in &self.added {
                feature["properties"][name] = values.get(row).cloned().unwrap_or_default();
            }
            Ok(feature)
        };
        self.rows.iter().map(feature).collect()
    }

    fn written_feature(
        &self,
        row: usize,
        json: &str,
        is_split: bool,
    ) -> Result<Value, serde_json::Error> {
        let mut feature: Value = serde_json::from_str(json)?;
        let Some(columns) = self.table.geometry() else { return Ok(feature) };
        if is_split {
            feature["geometry"] = serde_json::to_value(self.point(row, columns))?;
        }
        // Coordinates that came as strings leave as numbers.
        if let Some(Value::Array(given)) = feature.pointer_mut("/geometry/coordinates") {
            for (given, column) in given.iter_mut().zip(columns).filter(|pair| pair.0.is_string()) {
                if let Ok([number]) = self.table.numbers(row, [column]) {
                    *given = number.to_f64().into();
                }
            }
        }
        Ok(feature)
    }

    /// The columns that become properties, if the features are made from the cells.
    fn properties(&self) -> Vec<Property> {
        let table = self.table;
        let is_wanted = |column: &Column| {
            table.feature(0).is_none() && table.geometry().is_none_or(|own| !own.contains(column))
        };
        self.properties_of(table.all_columns().filter(is_wanted))
    }

    fn properties_of(&self, columns: impl Iterator<Item = Column>) -> Vec<Property> {
        let table = self.table;
        let mut all: Vec<Property> = Vec::new();
        let mut taken = std::collections::HashSet::new();
        for column in columns {
            let title = table.title(column);
            let name = match taken.insert(title.to_ascii_lowercase()) {
                true => title.to_owned(),
                false => {
                    unused_name(title, &all.iter().map(|other| other.name.as_str()).collect_vec())
                }
            };
            taken.insert(name.to_ascii_lowercase());
            all.push(Property { name, column, is_numeric: self.is_numeric(column) });
        }
        all
    }

    /// Cells without a type become numbers only if that loses nothing in any of them. So `01067` keeps
    /// its zero, `12E3` is a code, and so is `1.10` beside `1.1`. Prices all have the same decimals.
    fn is_numeric(&self, column: Column) -> bool {
        let table = self.table;
        let all = table
            .rows_as_given()
            .into_iter()
            .filter(|&row| table.cell(row, column).1 != Kind::Number);
        let is_read = table.is_read(column);
        let given = all.filter(|&row| !is_read || table.has_value(row, column));
        let texts = given.map(|row| table.plain_text(row, column)).filter(|text| !text.is_empty());
        let texts = texts.collect_vec();
        let decimals = |text: &str| text.split_once('.').map(|parts| parts.1.len());
        let ends_in_zero = |text: &str| {
            text.ends_with('0') && decimals(text) > Some(1) && !text.contains(['e', 'E'])
        };
        let has_bare_exponent = |text: &str| {
            text.split_once(['e', 'E']).is_some_and(|(digits, power)| {
                !digits.contains('.') && !power.starts_with(['+', '-'])
            })
        };
        let title = table.title(column).to_lowercase();
        let is_code = title
            .split(|letter: char| !letter.is_alphabetic())
            .any(|word| CODE_WORDS.contains(&word));
        let loses_zeros = texts.iter().any(|text| ends_in_zero(text))
            && (is_code || !texts.iter().map(|text| decimals(text)).all_equal());
        let is_lossy =
            !is_read && (loses_zeros || texts.iter().any(|text| has_bare_exponent(text)));
        !is_lossy && texts.iter().all(|text| number(text).is_some())
    }

    fn value(&self, row: usize, property: &Property) -> Value {
        let table = self.table;
        let text = &*table.plain_text(row, property.column);
        match table.cell(row, property.column).1 {
            Kind::Untyped if property.is_numeric => number(text).into(),
            Kind::Untyped | Kind::Formula if !table.has_types() => text.into(),
            Kind::Number if !table.has_types() && !property.is_numeric => text.into(),
            Kind::Number => {
                number(text).or_else(|| text.parse::<f64>().ok().map(Value::from)).into()
            }
            kind => Cell::new(text, kind).to_json(),
        }
    }

    fn feature_of_cells(&self, row: usize, properties: &[Property]) -> Feature {
        let table = self.table;
        let property = |property: &Property| (property.name.clone(), self.value(row, property));
        let shape = table.shape(row).filter(|_| table.geometry() == Some(self.coordinates));
        let point = || self.point(row, self.coordinates);
        Feature {
            geometry: shape.map(geometry).or_else(point),
            properties: Some(properties.iter().map(property).collect::<JsonObject>()),
            ..Feature::default()
        }
    }

    fn point(&self, row: usize, columns: [Column; 2]) -> Option<Geometry> {
        // Going through the text gives the nearest number, and so the very one that a binary file had.
        let nearest = |number: Decimal| number.to_string().parse::<f64>().unwrap_or_default();
        let position = self.table.numbers(row, columns).ok()?.map(nearest);
        Some(Geometry::new(GeometryValue::Point { coordinates: position.into() }))
    }
}

/// A column of the input in GeoJSON.
struct Property {
    name: String,
    column: Column,
    /// Whether its cells without a type are numbers.
    is_numeric: bool,
}

/// The number of a text, if JSON has that very one.
fn number(text: &str) -> Option<Value> {
    let number: serde_json::Number = text.parse().ok()?;
    (number.to_string().parse::<Decimal>() == text.parse()).then_some(Value::Number(number))
}

fn geometry(Shape { polygons, lines }: &Shape) -> Geometry {
    let positions = |lines: &[Line]| {
        lines
            .iter()
            .map(|line| line.iter().map(|&corner| Position::from(corner)).collect_vec())
            .collect_vec()
    };
    Geometry::new(match (&polygons[..], &lines[..]) {
        ([], [_]) => GeometryValue::LineString { coordinates: positions(lines).remove(0) },
        ([], _) => GeometryValue::MultiLineString { coordinates: positions(lines) },
        ([rings], _) => GeometryValue::Polygon { coordinates: positions(rings) },
        _ => GeometryValue::MultiPolygon {
            coordinates: polygons.iter().map(|rings| positions(rings)).collect(),
        },
    })
}

/// Text that a spreadsheet would take for a formula gets an apostrophe before it.
pub(crate) fn inert(text: &str) -> String {
    let is_formula = text.starts_with(['=', '+', '-', '@']) && text.len() > 1 && !is_number(text);
    format!("{}{text}", if is_formula { "'" } else { "" })
}
