//! Units of length, in a column's title or after a flag's number.

use std::fmt;
use std::str::FromStr;

use planopt_kernel::exact::Decimal;

use super::names::key;
use super::{Column, InputError, Table};

/// The names of each unit, and its metres as a mantissa and an exponent.
const UNITS: [(&[&str], i128, i32); 10] = [
    (&["m", "metre", "metres", "meter", "meters"], 1, 0),
    (&["km", "kilometre", "kilometres", "kilometer", "kilometers", "kms"], 1, 3),
    (&["cm"], 1, -2),
    (&["mm"], 1, -3),
    (&["µm", "μm", "um"], 1, -6),
    (&["mi", "mile", "miles"], 1_609_344, -3),
    (&["nmi"], 1852, 0),
    (&["ft", "foot", "feet"], 3048, -4),
    (&["yd", "yard", "yards"], 9144, -4),
    (&["in", "inch", "inches"], 254, -4),
];

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    name: &'static str,
    metres: Decimal,
}

impl Unit {
    /// The metre.
    pub fn metre() -> Self {
        Self { name: "m", metres: 1.into() }
    }

    /// The kilometre.
    pub fn kilometre() -> Self {
        Self { name: "km", metres: 1000.into() }
    }

    /// The unit of a coordinate system, which is so many metres long.
    pub fn of_metres(metres: f64) -> Self {
        let known = UNITS.iter().filter_map(|unit| unit.0[0].parse::<Self>().ok());
        let mut known = known.filter(|unit| (unit.metres.to_f64() / metres - 1.0).abs() < 1e-12);
        known.next().unwrap_or(Self {
            name: "the system's unit",
            metres: Decimal::rounded(metres, metres, 15),
        })
    }

    /// A length of this unit in the unit `to`. It is exact if that can be, and else has 15 digits.
    pub fn convert(self, length: Decimal, to: Self) -> Decimal {
        if self.metres == to.metres {
            return length;
        }
        let exact = length.checked_mul(self.metres).and_then(|metres| {
            let divisor = to.metres.mantissa();
            let exponent = metres.exponent() - to.metres.exponent();
            (metres.mantissa() % divisor == 0)
                .then(|| Decimal::new(metres.mantissa() / divisor, exponent))
        });
        let rough = length.to_f64() * self.metres.to_f64() / to.metres.to_f64();
        exact.unwrap_or_else(|| Decimal::rounded(rough, rough.abs(), 15))
    }
}

impl FromStr for Unit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = UNITS.iter().find(|unit| unit.0.contains(&&*key(text)));
        let names = || UNITS.map(|unit| unit.0[0]).join(", ");
        let (names, mantissa, exponent) = found.ok_or_else(|| {
            format!("{} is none of the units {}", crate::wording::quoted(text), names())
        })?;
        Ok(Self { name: names[0], metres: Decimal::new(*mantissa, *exponent) })
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// A title without its unit, and that unit: what is in brackets, or a last word that is a known unit.
pub(super) fn split_unit(title: &str) -> Option<(&str, &str)> {
    if let Some((name, unit)) =
        title.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '[']))
    {
        let unit = unit.trim();
        return Some((name.trim_end_matches([' ', '_']), unit.strip_prefix("in ").unwrap_or(unit)));
    }
    // R writes `radius (km)` as `radius..km.`.
    let title = title.trim_end_matches('.');
    let separators = [' ', '_', '.', '-', '/', ','];
    let capital =
        || title.rfind(char::is_uppercase).filter(|&at| title[..at].ends_with(char::is_lowercase));
    let (name, unit) =
        title.rsplit_once(separators).or_else(|| Some(title.split_at(capital()?)))?;
    let name = name.trim_end_matches(separators);
    let name = name.strip_suffix(" in").or(name.strip_suffix("_in")).unwrap_or(name);
    // As a last word, "in" is more often the opposite of "out".
    (unit != "in" && unit.parse::<Unit>().is_ok()).then_some((name, unit))
}

impl Table {
    /// The unit of length in a column's title, if it has one that is known.
    pub fn unit(&self, column: Column) -> Option<Unit> {
        split_unit(self.title(column))?.1.parse().ok()
    }

    /// The column `r`, under any of its names and with any unit, and that unit. A unit that is not
    /// known must be that of `x`, and then counts as none.
    ///
    /// # Errors
    /// If there are two such columns, or the unit is another that is not known.
    pub fn radii(&self, x: Column) -> Result<Option<(Column, Option<Unit>)>, InputError> {
        let written = |column: Column| split_unit(self.title(column));
        let is_radius = |&column: &Column| {
            written(column).is_some_and(|(name, _)| ["r", "radius"].contains(&&*key(name)))
        };
        let plain = self.find("r")?;
        let mut titled = self.all_columns().filter(is_radius).filter(|_| !self.is_ignored("r"));
        let Some(column) = plain.or_else(|| titled.next()) else { return Ok(None) };
        let Some((_, unit)) = written(column) else { return Ok(Some((column, None))) };
        let title = crate::wording::quoted(self.title(column));
        let was = format!("the column {title} or its unit was ignored");
        if !self.source.follows_revision(Some(&was)) {
            return Ok(plain.map(|column| (column, None)));
        }
        match unit.parse() {
            Ok(unit) => Ok(Some((column, Some(unit)))),
            Err(_) if written(x).is_some_and(|own| key(own.1) == key(unit)) => Ok(Some((column, None))),
            Err(cause) if plain.is_some() => {
                self.source.warn(self.at_header(format!("in the title {title}, {cause}; its numbers are taken as they are")));
                Ok(Some((column, None)))
            }
            Err(cause) => Err(self.at_header(format!(
                "in the title {title}, {cause}; take its numbers as they are with --columns r={}, or leave it out with --columns r=none",
                column.0 + 1
            ))),
        }
    }
}
