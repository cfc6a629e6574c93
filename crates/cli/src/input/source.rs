//! The text of an input file.

use std::fmt::Display;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8};
use serde::de::DeserializeOwned;

use super::InputError;

/// A file's text, with its byte-order mark removed and its lines ending in `\n`.
pub struct Source {
    path: PathBuf,
    name: String,
    text: String,
}

impl Source {
    /// Reads a file, or for `-` standard input. The text is UTF-8, or UTF-16 with a byte-order mark.
    ///
    /// # Errors
    /// If the file cannot be read, is not such text, or is empty.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let (name, bytes) = if path == "-" {
            let mut bytes = Vec::new();
            ("standard input".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        } else {
            (path.display().to_string(), fs::read(path))
        };
        let bytes = bytes.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => InputError::new(&name, "there is no such file"),
            kind => InputError::new(&name, format!("cannot read it: {kind}")),
        })?;

        let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or((UTF_8, 0));
        let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let is_foreign = |c: char| c == '\0' || is_malformed && c == char::REPLACEMENT_CHARACTER;
        if let Some(line) = text.lines().position(|line| line.contains(is_foreign)) {
            let cause = format!("this is not {} text; save the file as UTF-8", encoding.name());
            return Err(InputError::new(&name, cause).on_line(line + 1));
        }
        if text.trim().is_empty() {
            return Err(InputError::new(&name, "the file is empty"));
        }
        Ok(Self { path: path.to_owned(), name, text })
    }

    /// Reads a further file that goes with this one. If `path` is gone, the two may have been moved
    /// together, so a file of its name beside this one serves.
    ///
    /// # Errors
    /// As for [`Self::read`].
    pub fn companion(&self, path: &Path) -> Result<Self, InputError> {
        let beside = path.file_name().map(|name| self.path.with_file_name(name));
        Self::read(
            beside.as_deref().filter(|beside| !path.exists() && beside.exists()).unwrap_or(path),
        )
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What to call the file in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the file is named as JSON, or starts as a JSON object does.
    pub fn is_json(&self) -> bool {
        let is_named = |name| {
            self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(name))
        };
        is_named("json") || is_named("geojson") || self.text.trim_start().starts_with('{')
    }

    /// A fault of this file.
    pub fn error(&self, cause: impl Display) -> InputError {
        InputError::new(&self.name, cause)
    }

    /// Reads the text as JSON.
    ///
    /// # Errors
    /// If it is not JSON of the right shape.
    pub fn json<T: DeserializeOwned>(&self) -> Result<T, InputError> {
        serde_json::from_str(&self.text).map_err(|error| {
            let cause = cause_of(&error);
            let cause =
                if error.is_data() { cause } else { format!("this is not valid JSON: {cause}") };
            match error.line() {
                0 => self.error(cause),
                line => self.error(cause).on_line(line).in_column(error.column()),
            }
        })
    }
}

/// The message of a JSON error without its position.
pub fn cause_of(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause).to_owned()
}
