//! One number as people write it: with a decimal point or comma, thousands apart, or a typeset minus.

use planopt_kernel::exact::{Decimal, DecimalError};
use serde::{Deserialize, Serialize};

const MINUS: [char; 3] = ['-', '\u{2212}', '\u{2013}'];

/// What separates thousands, besides the mark that is not the decimal one.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '\u{2019}'];

/// What stands before the decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[expect(missing_docs, reason = "the names say it all, and comments would lengthen --help")]
pub enum Mark {
    #[value(alias = ".", alias = "dot")]
    Point,
    #[value(alias = ",")]
    Comma,
}

/// What a text shows of its decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// It is the same number with either mark, or none.
    Nothing,
    /// It is a number with this mark only.
    For(Mark),
    /// It has this mark before three digits, which may be decimals or thousands.
    Ambiguous(Mark),
}

/// A number's sign, whole part, decimals, and the sign and digits of its exponent.
struct Parts<'a>([&'a str; 5]);

impl Mark {
    pub(super) fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    pub(super) fn name(self) -> &'static str {
        if self == Self::Point { "point" } else { "comma" }
    }

    fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    /// Reads a number that has this decimal mark.
    ///
    /// # Errors
    /// If it is none, or is outside the range of a [`Decimal`].
    pub fn parse(self, text: &str) -> Result<Decimal, DecimalError> {
        if self == Self::Point
            && let Ok(number) = text.parse()
        {
            return Ok(number);
        }
        self.plain(text).ok_or(DecimalError::Syntax)?.parse()
    }

    /// The nearest floating-point number.
    pub(super) fn approximate(self, text: &str) -> Option<f64> {
        self.plain(text)?.parse().ok()
    }

    fn plain(self, text: &str) -> Option<String> {
        let Parts([sign, whole, decimals, power_sign, power]) = self.parts(text)?;
        let whole: String = whole.chars().filter(char::is_ascii_digit).collect();
        Some(format!("{sign}{whole}.{decimals}e{power_sign}0{power}"))
    }

    fn parts(self, text: &str) -> Option<Parts<'_>> {
        let (sign, text) = signed(text);
        let (number, power) = text.split_once(['e', 'E']).unzip();
        let (number, (power_sign, digits)) = (number.unwrap_or(text), signed(power.unwrap_or("0")));
        let (whole, decimals) = number.split_once(self.sign()).unwrap_or((number, ""));
        let is_valid = (are_digits(whole) || power.is_none() && self.is_grouped(whole))
            && are_digits(decimals)
            && whole.len() + decimals.len() > 0
            && !number.ends_with(',')
            && !digits.is_empty()
            && are_digits(digits);
        is_valid.then_some(Parts([sign, whole, decimals, power_sign, digits]))
    }

    /// Whether `whole` is up to three digits, and then groups of three after one kind of separator.
    fn is_grouped(self, whole: &str) -> bool {
        let spacer = whole.chars().find(|c| !c.is_ascii_digit());
        spacer.filter(|c| SPACERS.contains(c) || *c == self.other().sign()).is_some_and(|spacer| {
            !whole.starts_with('0')
                && whole.split(spacer).enumerate().all(|(index, group)| {
                    are_digits(group)
                        && (group.len() == 3 || index == 0 && matches!(group.len(), 1 | 2))
                })
        })
    }
}

pub fn evidence(text: &str) -> Evidence {
    let Some(at) = text.bytes().position(|byte| byte == b'.' || byte == b',') else {
        return Evidence::Nothing;
    };
    match [Mark::Point, Mark::Comma].map(|mark| mark.parts(text).is_some()) {
        [true, true] if text.as_bytes()[at] == b'.' => Evidence::Ambiguous(Mark::Point),
        [true, true] => Evidence::Ambiguous(Mark::Comma),
        [true, false] => Evidence::For(Mark::Point),
        [false, true] => Evidence::For(Mark::Comma),
        [false, false] => Evidence::Nothing,
    }
}

/// Whether the text is a number in any notation.
pub fn is_number(text: &str) -> bool {
    Mark::Point.parts(text).is_some() || Mark::Comma.parts(text).is_some()
}

fn signed(text: &str) -> (&'static str, &str) {
    match text.strip_prefix(MINUS) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    }
}

fn are_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
