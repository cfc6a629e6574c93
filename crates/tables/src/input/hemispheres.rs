//! Longitudes and latitudes whose hemisphere stands outside their cells.

use super::angles::hemisphere;
use super::location::GLOBE;
use super::units::split_unit;
use super::{Column, Table};
use crate::wording::quoted;

/// What tells the hemisphere of a coordinate that has no sign.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    Nothing,
    /// Its title says west or south.
    Title,
    Letters(Column),
}

impl Table {
    /// Old tables write `longitude (°W)`, or have a column of letters after each coordinate.
    pub(super) fn find_sign(&self, column: Column) -> Sign {
        let Some(axis) = self.axis_among(GLOBE, column) else { return Sign::Nothing };
        let unit = split_unit(self.title(column)).map_or("", |parts| parts.1);
        let mut words =
            unit.split(|letter: char| !letter.is_ascii_alphabetic()).filter_map(hemisphere);
        let is_titled = words.clone().next().is_some() && words.all(|half| half == (axis, true));
        let next = Column(column.0 + 1);
        let placed = || self.rows().filter(|&row| self.has_value(row, column));
        let half = |row: usize| hemisphere(self.text(row, next)).filter(|half| half.0 == axis);
        let has_letters = next.0 < self.width()
            && placed().all(|row| half(row).is_some())
            && placed().any(|row| half(row) == Some((axis, true)));
        let is_unsigned = || {
            placed().all(|row| self.written_number(row, column).is_ok_and(|at| at.mantissa() >= 0))
        };
        let title = quoted(self.title(column));
        let was = format!("the hemisphere of {title} was ignored");
        if !(is_titled || has_letters)
            || !is_unsigned()
            || !self.source.follows_revision(Some(&was))
        {
            return Sign::Nothing;
        }
        let teller = if is_titled { "its title".to_owned() } else { quoted(self.title(next)) };
        self.warn(format!("the hemisphere of {title} is taken from {teller}"));
        if is_titled { Sign::Title } else { Sign::Letters(next) }
    }

    pub(super) fn is_negative(&self, row: usize, sign: Sign) -> bool {
        match sign {
            Sign::Nothing => false,
            Sign::Title => true,
            Sign::Letters(letters) => {
                hemisphere(self.text(row, letters)).is_some_and(|half| half.1)
            }
        }
    }
}
