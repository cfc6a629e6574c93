//! Longitudes and latitudes as people write them: in degrees, minutes and seconds, or with the letter
//! of a hemisphere.

use planopt_kernel::exact::Decimal;

/// Minutes and seconds become degrees with this many significant digits of one degree: 0.01 mm.
const DIGITS: i32 = 11;

/// The marks of degrees, of minutes and of seconds.
const MARKS: [&[&str]; 3] = [
    &["°", "º", "˚", "d", "deg", "*"],
    &["'", "′", "’", "‘", "´", "m", "min"],
    &["\"", "″", "”", "“", "''", "′′", "’’", "´´", "s", "sec"],
];

/// An angle that is more than a plain number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Angle {
    /// Negative in the south and the west.
    pub degrees: Decimal,
    /// 0 for a longitude and 1 for a latitude, if a letter tells.
    pub axis: Option<usize>,
}

/// The axis that a letter or word belongs to, and whether it is its negative half.
pub fn hemisphere(word: &str) -> Option<(usize, bool)> {
    let halves = [["e", "east"], ["w", "west"], ["n", "north"], ["s", "south"]];
    let at =
        halves.iter().position(|names| names.iter().any(|name| name.eq_ignore_ascii_case(word)))?;
    Some((at / 2, at % 2 == 1))
}

impl Angle {
    /// Like [`Self::parse`], where nothing else says that this is an angle. `30s` and `10d` may be times.
    pub fn parse_unmistakable(text: &str) -> Option<Self> {
        Self::parse(text).filter(|_| text.contains(['°', 'º', '˚', 'N', 'S', 'E', 'W']))
    }

    /// Reads such as `52°22'12"N`, `N 52 22.2`, `52:22:12` and `4.9 W`.
    pub fn parse(text: &str) -> Option<Self> {
        let (text, half) = without_hemisphere(text.trim());
        let unsigned = text.strip_prefix(['-', '\u{2212}', '\u{2013}']);
        let mut rest = unsigned.unwrap_or(text.strip_prefix('+').unwrap_or(text));
        let mut parts: Vec<(usize, Decimal)> = Vec::new();
        let mut has_marks = false;
        while !rest.is_empty() {
            let is_digit = |letter: char| letter.is_ascii_digit() || matches!(letter, '.' | ',');
            let (number, after) =
                rest.split_at(rest.find(|letter| !is_digit(letter)).unwrap_or(rest.len()));
            let (mark, after) = after.split_at(after.find(is_digit).unwrap_or(after.len()));
            let next = parts.last().map_or(0, |last| last.0 + 1);
            let place = match mark.trim() {
                "" | ":" => next,
                // Some write every part with a sign of minutes after it.
                mark => MARKS.iter().position(|marks| marks.contains(&mark))?,
            };
            let follows_whole = parts.last().map_or(place == 0, |last| last.1.exponent() >= 0);
            let number: Decimal = number.replace(',', ".").parse().ok()?;
            // Rounding can make it 60 seconds.
            let most = if place == 0 { 360.0 } else { 60.0 };
            if !follows_whole || !(next..3).contains(&place) || number.to_f64() > most {
                return None;
            }
            has_marks |= !mark.trim().is_empty();
            parts.push((place, number));
            rest = after;
        }
        let size = match parts[..] {
            _ if !has_marks && half.is_none() && parts.len() < 3 => return None,
            [] => return None,
            [(_, degrees)] => degrees,
            _ => {
                let share = |&(place, number): &(usize, Decimal)| {
                    number.to_f64() / 60f64.powi(place as i32)
                };
                Decimal::rounded(parts.iter().map(share).sum(), 1.0, DIGITS)
            }
        };
        let is_negative = half.map_or(unsigned.is_some(), |half| half.1);
        let degrees = if is_negative { negated(size) } else { size };
        // A minus sign contradicts the north and the east.
        (is_negative || unsigned.is_none())
            .then_some(Self { degrees, axis: half.map(|half| half.0) })
    }
}

pub fn negated(number: Decimal) -> Decimal {
    Decimal::new(-number.mantissa(), number.exponent())
}

fn without_hemisphere(text: &str) -> (&str, Option<(usize, bool)>) {
    let is_letter = |letter: char| letter.is_ascii_alphabetic();
    let after = text.trim_start_matches(is_letter);
    if let Some(half) = hemisphere(&text[..text.len() - after.len()]) {
        return (after.trim_start(), Some(half));
    }
    let before = text.trim_end_matches(is_letter);
    let word = &text[before.len()..];
    // After `d` and `m`, a small `s` stands for seconds.
    let (before, word) = match word.strip_prefix('s').filter(|_| before.contains(['d', 'm'])) {
        Some(rest) => (&text[..=before.len()], rest),
        None => (before, word),
    };
    hemisphere(word).map_or((text, None), |half| (before.trim_end(), Some(half)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_notation() {
        for (text, degrees, axis) in [
            ("52°22'12\"N", "52.37", Some(1)),
            ("52° 22′ 12.0″ S", "-52.37", Some(1)),
            ("W 4 54", "-4.9", Some(0)),
            ("4°54,0'E", "4.9", Some(0)),
            ("-0:30:00", "-0.5", None),
            ("52d22m12s", "52.37", None),
            ("52d22m12sS", "-52.37", Some(1)),
            ("4.9w", "-4.9", Some(0)),
            ("33.9s", "-33.9", Some(1)),
            ("-33.9 South", "-33.9", Some(1)),
            ("10°36''", "10.01", None),
            ("52°23'60\"", "52.4", None),
            ("52.37°", "52.37", None),
        ] {
            assert_eq!(
                Angle::parse(text),
                Some(Angle { degrees: degrees.parse().unwrap(), axis }),
                "{text}"
            );
        }
    }

    #[test]
    fn refuses_what_is_in_doubt() {
        let texts = [
            "",
            "N",
            "52.37",
            "12 30",
            "-52 N",
            "52°61'",
            "52.5°30'",
            "22'",
            "4.9 O",
            "N 5 E",
            "1°2'3\"4",
        ];
        assert_eq!(texts.map(Angle::parse), [None; 11]);
    }
}
