//! Finding the columns that a tool asks a table for.

use super::names::{chosen, named};
use super::{Column, InputError, Table};
use crate::wording::quoted;

/// Columns that serve for one that is needed and missing, with a warning.
const STAND_INS: [(&str, &str); 5] = [
    ("x", "longitude"),
    ("y", "latitude"),
    ("color", "label"),
    ("color", "category"),
    ("color", "group"),
];

impl Table {
    /// Whether `--columns` chooses the column of this name.
    pub(crate) fn is_chosen(&self, name: &str) -> bool {
        chosen(&self.keys, name, &self.source).is_some_and(|found| !found.is_empty())
    }

    /// The column with this name, if there is one.
    ///
    /// # Errors
    /// If there are two.
    pub fn find(&self, name: &str) -> Result<Option<Column>, InputError> {
        self.source.note_request(name);
        self.look_up(name)
    }

    /// The column that a `flag` names, or without the flag the one called `usual`, if there is one.
    ///
    /// # Errors
    /// If the named column is missing, or there are two of the name.
    pub fn find_by_flag(
        &self,
        flag: &str,
        name: Option<&str>,
        usual: &str,
    ) -> Result<Option<Column>, InputError> {
        match (name, self.find(name.unwrap_or(usual))?) {
            (Some(name), None) => Err(self.header_error(
                &format!("no column is named {}", quoted(name)),
                &format!("the one that {flag} names"),
            )),
            (_, column) => Ok(column),
        }
    }

    /// [`Self::find`] for the reader's own needs.
    pub(super) fn look_up(&self, name: &str) -> Result<Option<Column>, InputError> {
        let found = chosen(&self.keys, name, &self.source).filter(|found| !found.is_empty());
        match found.unwrap_or_else(|| named(&self.keys, name))[..] {
            [] => Ok(None),
            [position] => Ok(Some(Column(position))),
            [first, second, ..] => Err(self.at_header(format!(
                "two columns are named {}; choose one with --columns {name}={} or {name}={}",
                quoted(&self.keys[first]),
                first + 1,
                second + 1
            ))),
        }
    }

    /// The columns with these names.
    ///
    /// # Errors
    /// If one is missing, or there are two of it.
    pub fn columns<const N: usize>(&self, names: [&str; N]) -> Result<[Column; N], InputError> {
        let mut columns = [Column(0); N];
        for (index, name) in names.into_iter().enumerate() {
            let missing = || {
                let needs = format!("{}; choose it with --columns {name}=TITLE", names.join(", "));
                self.header_error(&format!("no column is named \"{name}\""), &needs)
            };
            // The geometry of GeoJSON goes before properties that happen to be called x and y.
            let axis = ["x", "y"].iter().position(|&axis| axis == name && !self.is_chosen(name));
            let column = match (self.geometry().zip(axis), self.find(name)?) {
                (Some((geometry, axis)), _) => Ok(Some(geometry[axis])),
                (None, None) => self.stand_in(name),
                (None, found) => Ok(found),
            };
            columns[index] = column?.ok_or_else(missing)?;
            if let Some(twin) = columns[..index].iter().position(|&other| other == columns[index]) {
                let cause = format!(
                    "one column is both {} and {name}; choose both with --columns",
                    names[twin]
                );
                return Err(self.at_header(cause));
            }
        }
        Ok(columns)
    }

    fn stand_in(&self, name: &str) -> Result<Option<Column>, InputError> {
        for (_, other) in STAND_INS.iter().filter(|entry| entry.0 == name) {
            if let Some(column) = self.find(other)? {
                let title = quoted(self.title(column));
                self.source.warn(self.at_header(format!("{title} is taken for {name}, as it is")));
                return Ok(Some(column));
            }
        }
        Ok(None)
    }
}
