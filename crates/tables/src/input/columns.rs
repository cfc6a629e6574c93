//! Finding the columns that a tool asks a table for.

use itertools::Itertools;

use super::location::GLOBE;
use super::names::{chosen, key, named, usual_name};
use super::packed::is_position;
use super::reading::NONE;
use super::table::Slot;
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
    pub fn is_chosen(&self, name: &str) -> bool {
        !self.chosen(name).is_empty()
    }

    /// Whether `--columns NAME=none` says that no column is the one of this name.
    pub fn is_ignored(&self, name: &str) -> bool {
        self.choice(name).is_some_and(|title| key(title) == NONE) && !self.is_chosen(name)
    }

    fn choice(&self, name: &str) -> Option<&str> {
        let own = self.source.reading().choices().filter(|pair| usual_name(pair.0) == name);
        own.last().map(|pair| pair.1)
    }

    fn chosen(&self, name: &str) -> Vec<usize> {
        let found = chosen(&self.keys, name, &self.source).unwrap_or_default();
        // A geometry's coordinates answer to these titles in any system.
        let axis =
            self.choice(name).and_then(|title| GLOBE.iter().position(|&axis| axis == key(title)));
        match axis.and_then(|axis| Some(self.geometry()?[axis])) {
            Some(column) if found.is_empty() => vec![column.0],
            _ => found,
        }
    }

    /// How to choose this column in `--columns`: by its title, or if that is awkward by its number.
    pub fn choice_of(&self, column: Column) -> String {
        let title = self.title(column);
        let is_plain =
            !title.is_empty() && for_shell(title) == title && !title.contains([',', '=']);
        let is_unique = self.keys.iter().filter(|key| **key == self.keys[column.0]).count() == 1;
        if is_plain && is_unique { title.to_owned() } else { (column.0 + 1).to_string() }
    }

    /// Whether a column only names the rows, as the index of pandas and the row names of R do.
    pub fn names_rows(&self, column: Column) -> bool {
        matches!(self.slots[column.0], Slot::Names(_))
    }

    /// The columns that are neither a position nor the rows' names.
    pub fn other_columns(&self, positions: [Column; 2]) -> impl Iterator<Item = Column> {
        let is_stored = |column: &Column| matches!(self.slots[column.0], Slot::Stored(_));
        self.all_columns().filter(is_stored).filter(move |column| !positions.contains(column))
    }

    /// For a table without the column `name`: the first that has that word in its title, or else the rows'
    /// names, or else the only column of text. There is a warning that says which.
    pub fn guess_text_column(&self, positions: [Column; 2], flag: &str) -> Option<Column> {
        let is_text = |&column: &Column| {
            let mut filled = self.rows().filter(|&row| !self.is_missing(row, column));
            filled.any(|row| !self.is_number(row, column) && !is_position(self.text(row, column)))
        };
        let others = || self.other_columns(positions).filter(is_text);
        let titled = others().find(|column| self.keys[column.0].contains("name"));
        let names = || self.all_columns().filter(|&column| self.names_rows(column)).find(is_text);
        let column = titled.or_else(names).or_else(|| others().exactly_one().ok())?;
        let title = match self.title(column) {
            "" => "the column without a title".to_owned(),
            title => quoted(title),
        };
        self.source.warn(
            self.at_header(format!("{title} is taken for the text; choose another with {flag}")),
        );
        Some(column)
    }

    /// Like [`Self::find`], for a column that the user may well have for another purpose, such as
    /// `model` or `built`. If it has several cells and none `fits`, it is ignored with a warning.
    ///
    /// # Errors
    /// If there are two.
    pub fn find_fitting(
        &self,
        name: &str,
        fits: impl Fn(usize, Column) -> bool,
    ) -> Result<Option<Column>, InputError> {
        let Some(column) = self.find(name)? else { return Ok(None) };
        let filled = || self.rows().filter(|&row| !self.is_missing(row, column));
        if self.is_chosen(name) || filled().count() < 2 || filled().any(|row| fits(row, column)) {
            return Ok(Some(column));
        }
        self.source.warn(self.at_header(format!(
            "the column {} is ignored, since none of its cells has a meaning as {name}",
            quoted(self.title(column))
        )));
        Ok(None)
    }

    /// The column with this name, if there is one.
    ///
    /// # Errors
    /// If there are two.
    pub fn find(&self, name: &str) -> Result<Option<Column>, InputError> {
        self.source.note_request(name);
        if let Some(guess) = self.guess.as_ref().filter(|guess| guess.names.contains(&name)) {
            self.source.warn(&guess.warning);
        }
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
        let found =
            Some(self.chosen(name)).filter(|found| !found.is_empty() || self.is_ignored(name));
        let guessed = self.guess.as_ref().and_then(|guess| {
            Some(vec![guess.columns[guess.names.iter().position(|&own| own == name)?].0])
        });
        match found.or(guessed).unwrap_or_else(|| named(&self.keys, name))[..] {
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
            let is_degrees_chosen = axis.is_some_and(|axis| self.is_chosen(GLOBE[axis]));
            let column = match (self.geometry().zip(axis), self.find(name)?) {
                _ if is_degrees_chosen => self.stand_in(name),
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

/// A word as a shell must be given it.
pub(super) fn for_shell(word: &str) -> String {
    let is_plain = word.chars().all(|letter| letter.is_alphanumeric() || "_-./:".contains(letter));
    if is_plain { word.to_owned() } else { format!("'{word}'") }
}
