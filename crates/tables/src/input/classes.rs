//! A column that sorts the rows into two classes.

use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::geometry::Color;

use super::{Column, InputError, Table, same_text};
use crate::wording::{MAX_LISTED, quoted};

/// The colour of each row, and what the file calls the two colours.
pub struct Classes {
    colors: Vec<Color>,
    names: [Option<String>; 2],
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
