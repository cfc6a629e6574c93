//! A column that sorts the rows into two classes.

use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::geometry::Color;

use super::names::key;
use super::{Column, InputError, Table, same_text};
use crate::wording::{MAX_LISTED, quoted};

/// The colour of each row, and what the file calls the two colours.
pub struct Classes {
    colors: Vec<Color>,
    names: [Option<String>; 2],
}

impl Table {
    /// The column `color`. Without one it is the only other column that has few values, or that has the
    /// `class`, with a warning.
    ///
    /// # Errors
    /// If there is none.
    pub fn class_column(
        &self,
        positions: [Column; 2],
        class: Option<&str>,
    ) -> Result<Column, InputError> {
        let missing = match self.columns(["x", "y", "color"]) {
            Ok([.., column]) => return Ok(column),
            Err(error) if self.look_up("color") != Ok(None) => return Err(error),
            Err(error) => error,
        };
        let has_classes = |&column: &Column| {
            let cells =
                || self.rows().map(|row| self.text(row, column)).filter(|text| !text.is_empty());
            let most = (self.rows().len() / 2).max(2);
            (2..=most).contains(&cells().unique().take(most + 1).count())
                && class.is_none_or(|class| cells().any(|cell| is_same_class(cell, class)))
        };
        let column =
            self.other_columns(positions).filter(has_classes).exactly_one().map_err(|_| missing)?;
        self.source.warn(self.at_header(format!(
            "{} is taken for the classes; choose another with --columns color=TITLE",
            quoted(self.title(column))
        )));
        Ok(column)
    }

    /// Leaves out the rows without a class. A mark such as `NA` is a class, with a warning, unless it
    /// stands beside just two others in a column that must have two.
    ///
    /// # Errors
    /// If no row has a class.
    pub fn leave_out_unclassed(
        &mut self,
        column: Column,
        must_have_two: bool,
    ) -> Result<(), InputError> {
        let named = self.rows().filter(|&row| !self.is_missing(row, column));
        let has_two = named.map(|row| self.text(row, column)).unique().take(2).count() == 2;
        let are_marks_gaps = must_have_two && has_two;
        self.leave_out("no class", |table, row| {
            table.text(row, column).is_empty() || are_marks_gaps && table.is_missing(row, column)
        })?;
        self.doubt_texts(column, "a class");
        Ok(())
    }
}

/// pandas writes whole numbers with `.0` in a column that has gaps.
fn is_same_class(cell: &str, class: &str) -> bool {
    same_text(cell, class) || cell.strip_suffix(".0") == Some(class)
}

/// Warns if other classes differ from `name` only in their case, spaces, signs or decimals.
fn doubt_spellings(table: &Table, column: Column, name: &str) {
    let plain = |text: &str| match text.parse::<f64>() {
        Ok(number) => number.to_string(),
        Err(_) => key(text).replace([' ', '_', '\u{a0}'], "").trim_end_matches('.').to_owned(),
    };
    let own = plain(name);
    let mut others =
        table.rows().map(|row| (row, table.text(row, column))).unique_by(|other| other.1);
    if let Some((row, text)) = others.find(|(_, text)| !same_text(text, name) && plain(text) == own)
    {
        let cause = format!(
            "{} is another class than {}; to join them, spell them alike",
            quoted(text),
            quoted(name)
        );
        table.source.warn(table.error(row, column, cause));
    }
}

impl Classes {
    /// Any two distinct values serve. The first to appear is red, unless their names say otherwise.
    ///
    /// # Errors
    /// If a cell is empty, or there is a third value.
    pub fn read(table: &Table, column: Column) -> Result<Self, InputError> {
        Self::read_with_advice(table, column, "")
    }

    /// Like [`Self::read`], with `advice` after the message about a third value.
    ///
    /// # Errors
    /// As for [`Self::read`].
    pub fn read_with_advice(
        table: &Table,
        column: Column,
        advice: &str,
    ) -> Result<Self, InputError> {
        let mut seen: Vec<&str> = Vec::new();
        for row in table.rows() {
            let name = table.text(row, column);
            if name.is_empty() {
                return Err(table.error(row, column, "the colour is missing"));
            } else if !seen.iter().any(|known| same_text(known, name)) {
                if seen.len() == 2 {
                    let (name, others) = (quoted(name), seen.into_iter().map(quoted).join(" and "));
                    return Err(table.error(
                        row,
                        column,
                        format!("{name} is a third colour, after {others}{advice}"),
                    ));
                }
                seen.push(name);
            }
        }
        seen.first().inspect(|name| doubt_spellings(table, column, name));
        let mut names = [seen.first().copied(), seen.get(1).copied()];
        let is = |name: Option<&str>, color: &str| {
            name.is_some_and(|name| name.eq_ignore_ascii_case(color))
        };
        if is(names[0], "blue") || is(names[1], "red") {
            names.reverse();
        }
        let color = |row| {
            if names[0].is_some_and(|red| same_text(red, table.text(row, column))) {
                Color::Red
            } else {
                Color::Blue
            }
        };
        Ok(Self {
            colors: table.rows().map(color).collect(),
            names: names.map(|name| name.map(str::to_owned)),
        })
    }

    /// The rows of the class `name` are red, and all others blue.
    ///
    /// # Errors
    /// If a cell is empty, or no row has that class.
    pub fn one_against_the_rest(
        table: &Table,
        column: Column,
        name: &str,
    ) -> Result<Self, InputError> {
        if let Some(row) = table.rows().find(|&row| table.text(row, column).is_empty()) {
            return Err(table.error(row, column, "the colour is missing"));
        }
        let cells = table.rows().map(|row| table.text(row, column));
        let is_spelled = cells.clone().any(|cell| same_text(cell, name));
        let name =
            cells.clone().find(|cell| !is_spelled && is_same_class(cell, name)).unwrap_or(name);
        doubt_spellings(table, column, name);
        let colors = cells
            .clone()
            .map(|cell| if same_text(cell, name) { Color::Red } else { Color::Blue })
            .collect_vec();
        if !colors.contains(&Color::Red) {
            let known = cells.unique().take(MAX_LISTED + 1).collect_vec();
            let more = if known.len() > MAX_LISTED { ", and more" } else { "" };
            let known = known.into_iter().take(MAX_LISTED).map(quoted).join(", ");
            let cause = format!("no row has the class {}; there are {known}{more}", quoted(name));
            return Err(table.locate(InstanceError::new(cause)));
        }
        let rest = colors.contains(&Color::Blue).then(|| "the rest".to_owned());
        Ok(Self { colors, names: [Some(name.to_owned()), rest] })
    }

    /// The colour of each row.
    pub fn colors(&self) -> &[Color] {
        &self.colors
    }

    /// The file's name for a colour, if any row has it.
    pub fn name(&self, color: Color) -> Option<&str> {
        self.names[usize::from(color == Color::Blue)].as_deref()
    }
}
