//! Reads and writes a [`Decimal`] as a JSON number, digit for digit: `#[serde(with = "json_decimal")]`.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;

use super::Decimal;
use crate::wording::quoted;

/// Writes the number.
///
/// # Errors
/// Those of the serializer.
pub fn serialize<S: Serializer>(number: &Decimal, serializer: S) -> Result<S::Ok, S::Error> {
    RawValue::from_string(number.to_string()).map_err(ser::Error::custom)?.serialize(serializer)
}

/// Reads the number, which may be in a string.
///
/// # Errors
/// If the value is not a number that a [`Decimal`] can hold.
pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Decimal, D::Error> {
    let raw = Box::<RawValue>::deserialize(deserializer)?;
    let text = raw.get().trim_matches('"');
    text.parse().map_err(|error| de::Error::custom(format!("{} {error}", quoted(text))))
}

/// The same for an `Option<Decimal>`.
pub mod optional {
    use super::{Decimal, Deserialize, Deserializer, Serialize, Serializer};

    #[derive(Serialize, Deserialize)]
    struct Number(#[serde(with = "super")] Decimal);

    /// Writes the number, or `null`.
    ///
    /// # Errors
    /// Those of the serializer.
    pub fn serialize<S: Serializer>(
        number: &Option<Decimal>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        number.map(Number).serialize(serializer)
    }

    /// Reads the number, or `null`.
    ///
    /// # Errors
    /// If the value is neither.
    pub fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<Decimal>, D::Error> {
        Ok(Option::<Number>::deserialize(deserializer)?.map(|number| number.0))
    }
}

/// Reads one object as two structs, each of which takes its own fields. `#[serde(flatten)]` would
/// round the numbers on the way.
///
/// # Errors
/// If the object does not fit either.
pub fn deserialize_flattened<'de, D, A, B>(deserializer: D) -> Result<(A, B), D::Error>
where
    D: Deserializer<'de>,
    A: DeserializeOwned,
    B: DeserializeOwned,
{
    let raw = Box::<RawValue>::deserialize(deserializer)?;
    let both = || {
        Ok::<_, serde_json::Error>((
            serde_json::from_str(raw.get())?,
            serde_json::from_str(raw.get())?,
        ))
    };
    both().map_err(|error| de::Error::custom(cause_of(&error)))
}

/// The message of a JSON error without its position.
pub fn cause_of(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause).to_owned()
}
