//! A decimal number, kept exactly as it was written.

use std::fmt;
use std::str::FromStr;

use super::MAX_DIGITS;

/// The largest power of ten in a number, so that a product of four coordinates is a normal `f64`.
const MAX_MAGNITUDE: i64 = 60;

/// Two digits more than a grid holds, for numbers that are derived from coordinates.
const MAX_SIGNIFICANT: usize = MAX_DIGITS as usize + 2;

/// The number `mantissa · 10^exponent`, with no trailing zero in the mantissa.
///
/// ```
/// use planopt_kernel::exact::Decimal;
///
/// assert_eq!("0.10".parse(), Ok(Decimal::new(1, -1)));
/// assert_eq!(Decimal::new(-1250, -3).to_string(), "-1.25");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    mantissa: i128,
    exponent: i32,
}

/// Why a text is not a [`Decimal`]. The message continues a sentence that starts with the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecimalError {
    /// The text is not a finite number in plain or scientific notation.
    #[error("is not a number")]
    Syntax,
    /// The number has too many significant digits.
    #[error("has more than {MAX_DIGITS} significant digits")]
    Digits,
    /// The number is too large, or too close to zero.
    #[error("is outside the supported range, 1e-{MAX_MAGNITUDE} to 1e{MAX_MAGNITUDE}")]
    Magnitude,
}

impl Decimal {
    /// The number `mantissa · 10^exponent`.
    pub fn new(mut mantissa: i128, mut exponent: i32) -> Self {
        if mantissa == 0 {
            return Self::default();
        }
        while mantissa % 10 == 0 {
            mantissa /= 10;
            exponent += 1;
        }
        Self { mantissa, exponent }
    }

    /// `value`, rounded to the place of the last of `digits` significant digits of `scale`.
    pub fn rounded(value: f64, scale: f64, digits: i32) -> Self {
        let exponent = scale.log10().floor().clamp(-300.0, 300.0) as i32 + 1 - digits;
        Self::new((value / 10f64.powi(exponent)).round() as i128, exponent)
    }

    /// The significant digits, with the sign.
    pub fn mantissa(self) -> i128 {
        self.mantissa
    }

    /// The power of ten of the last significant digit.
    pub fn exponent(self) -> i32 {
        self.exponent
    }

    /// The exact product, unless it overflows.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        Some(Self::new(
            self.mantissa.checked_mul(other.mantissa)?,
            self.exponent.checked_add(other.exponent)?,
        ))
    }

    /// Whether the number is greater than zero.
    pub fn is_positive(self) -> bool {
        self.mantissa > 0
    }

    /// A floating-point number within a few units in the last place.
    pub fn to_f64(self) -> f64 {
        let power = 10f64.powi(self.exponent.abs());
        if self.exponent < 0 { self.mantissa as f64 / power } else { self.mantissa as f64 * power }
    }
}

impl From<i64> for Decimal {
    fn from(integer: i64) -> Self {
        Self::new(integer.into(), 0)
    }
}

impl FromStr for Decimal {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        let (number, power) = match text.split_once(['e', 'E']) {
            Some((number, power)) => (number, power.parse::<i32>().or(Err(DecimalError::Syntax))?),
            None => (text, 0),
        };
        let (sign, unsigned) = match number.strip_prefix(['-', '\u{2212}']) {
            Some(rest) => (-1, rest),
            None => (1, number.strip_prefix('+').unwrap_or(number)),
        };
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        let count = whole.len() + fraction.len();
        if count == 0 || !digits().all(|digit| digit.is_ascii_digit()) {
            return Err(DecimalError::Syntax);
        }

        let leading = digits().take_while(|&digit| digit == b'0').count();
        if leading == count {
            return Ok(Self::default());
        }
        let trailing = digits().rev().take_while(|&digit| digit == b'0').count();
        let significant = count - leading - trailing;
        if significant > MAX_SIGNIFICANT {
            return Err(DecimalError::Digits);
        }
        let exponent = i64::from(power) + trailing as i64 - fraction.len() as i64;
        if (exponent + significant as i64 - 1).abs() > MAX_MAGNITUDE {
            return Err(DecimalError::Magnitude);
        }
        let mantissa = digits()
            .skip(leading)
            .take(significant)
            .fold(0, |sum: i128, digit| 10 * sum + i128::from(digit - b'0'));
        Ok(Self { mantissa: sign * mantissa, exponent: exponent as i32 })
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.mantissa < 0 { "-" } else { "" };
        let digits = self.mantissa.unsigned_abs().to_string();
        let places = self.exponent.unsigned_abs() as usize;
        if self.exponent >= 0 {
            return write!(f, "{sign}{digits}{}", "0".repeat(places));
        }
        let padded = format!("{digits:0>width$}", width = places + 1);
        let (whole, fraction) = padded.split_at(padded.len() - places);
        write!(f, "{sign}{whole}.{fraction}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_notation() {
        for (text, mantissa, exponent) in [
            ("0.1", 1, -1),
            ("2396.0", 2396, 0),
            ("-1.50e3", -15, 2),
            ("+.5", 5, -1),
            ("7.", 7, 0),
            ("\u{2212}3E-9", -3, -9),
            ("-0.000", 0, 0),
            ("0.30000000000000004", 30000000000000004, -17),
        ] {
            assert_eq!(text.parse(), Ok(Decimal::new(mantissa, exponent)), "{text}");
        }
    }

    #[test]
    fn names_what_is_wrong() {
        for text in ["", ".", "-", "1,5", "NaN", "inf", "1e", "e3", "1.2.3", "--1", "1 000"] {
            assert_eq!(text.parse::<Decimal>(), Err(DecimalError::Syntax), "{text}");
        }
        assert_eq!("1".repeat(39).parse::<Decimal>(), Err(DecimalError::Digits));
        assert_eq!("1e61".parse::<Decimal>(), Err(DecimalError::Magnitude));
        assert_eq!("1e-2000000000".parse::<Decimal>(), Err(DecimalError::Magnitude));
    }

    #[test]
    fn prints_what_it_reads() {
        for text in ["0", "-12", "1200", "0.001", "-0.25", "123456789012345678.000000000000000001"]
        {
            assert_eq!(text.parse::<Decimal>().unwrap().to_string(), text);
        }
    }
}
