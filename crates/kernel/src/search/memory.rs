//! Amounts of memory, as people write them.

use std::fmt;
use std::str::FromStr;

const UNITS: [(&str, f64); 4] = [("TB", 1e12), ("GB", 1e9), ("MB", 1e6), ("kB", 1e3)];

/// A number of bytes.
///
/// ```
/// use planopt_kernel::search::Bytes;
///
/// assert_eq!("1.5 GB".parse(), Ok(Bytes(1_500_000_000)));
/// assert_eq!("2MiB".parse(), Ok(Bytes(2 << 20)));
/// assert_eq!("500".parse(), Ok(Bytes(500_000_000)));
/// assert_eq!(Bytes(1_234_000_000).to_string(), "1.2 GB");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bytes(pub usize);

/// A text that is no amount of memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected an amount such as 500MB or 8GB, or `none`")]
pub struct BytesError;

impl FromStr for Bytes {
    type Err = BytesError;

    /// A bare number counts megabytes, and `none` is the largest amount.
    fn from_str(text: &str) -> Result<Self, BytesError> {
        let text = text.trim().to_ascii_lowercase();
        if text == "none" {
            return Ok(Self(usize::MAX));
        }
        let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let (prefix, base) = match unit.strip_suffix("ib") {
            Some(prefix) => (prefix, 1024f64),
            None if unit.is_empty() => ("m", 1000.0),
            None => (unit.strip_suffix('b').unwrap_or(unit), 1000.0),
        };
        let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix);
        match (number.trim().parse::<f64>(), power) {
            (Ok(number), Some(power)) if number > 0.0 => {
                Ok(Self((number * base.powi(power as i32)) as usize))
            }
            _ => Err(BytesError),
        }
    }
}

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.0 as f64;
        match UNITS.into_iter().find(|&(_, size)| bytes >= size) {
            Some((unit, size)) => write!(f, "{} {unit}", (10.0 * bytes / size).round() / 10.0),
            None => write!(f, "{bytes} bytes"),
        }
    }
}
