//! One value of a table, as text together with what its file says it is.

use std::borrow::Cow;

use serde_json::Value;

/// What a file says a cell is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The file does not say, as in CSV. Without text, the value is missing.
    #[default]
    Untyped,
    Text,
    /// A number with a decimal point.
    Number,
    /// `true` or `false`.
    Truth,
    /// A list or an object.
    Json,
    /// A spreadsheet's formula that has no stored result.
    Formula,
}

/// A value for a [`Frame`](super::Frame): a number, a text, a truth value, or by default nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) kind: Kind,
}

impl<'a> Cell<'a> {
    pub(crate) fn new(text: impl Into<Cow<'a, str>>, kind: Kind) -> Self {
        Self { text: text.into(), kind }
    }

    pub(crate) fn untyped(text: impl Into<Cow<'a, str>>) -> Self {
        Self::new(text, Kind::Untyped)
    }

    /// Bytes as text.
    pub(crate) fn hexadecimal(bytes: &[u8]) -> Self {
        bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>().into()
    }

    /// The value that a file of known types holds.
    pub(crate) fn to_json(&self) -> Value {
        match self.kind {
            Kind::Untyped if self.text.is_empty() => Value::Null,
            Kind::Number | Kind::Truth | Kind::Json => {
                serde_json::from_str(&self.text).unwrap_or_else(|_| (*self.text).into())
            }
            Kind::Untyped | Kind::Text | Kind::Formula => (*self.text).into(),
        }
    }
}

/// The shortest decimal that gives this number. NaN is a missing value.
impl From<f64> for Cell<'_> {
    fn from(number: f64) -> Self {
        match number {
            _ if number.is_nan() => Self::default(),
            _ if number.is_infinite() => Self::untyped(number.to_string()),
            _ => Self::new(format!("{number:?}"), Kind::Number),
        }
    }
}

impl From<i64> for Cell<'_> {
    fn from(number: i64) -> Self {
        Self::new(number.to_string(), Kind::Number)
    }
}

impl From<bool> for Cell<'_> {
    fn from(truth: bool) -> Self {
        Self::new(if truth { "true" } else { "false" }, Kind::Truth)
    }
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        Self::new(text, Kind::Text)
    }
}

impl From<String> for Cell<'_> {
    fn from(text: String) -> Self {
        Self::new(text, Kind::Text)
    }
}

impl From<Value> for Cell<'_> {
    fn from(value: Value) -> Self {
        match value {
            Value::Null => Self::default(),
            Value::Bool(truth) => truth.into(),
            Value::String(text) => text.into(),
            Value::Number(number) => Self::new(number.to_string(), Kind::Number),
            nested => Self::new(nested.to_string(), Kind::Json),
        }
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell<'_> {
    fn from(value: Option<T>) -> Self {
        value.map(Into::into).unwrap_or_default()
    }
}
