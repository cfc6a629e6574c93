//! An input file: its content, how to read it, and what came to light in reading it.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use planopt_kernel::exact::Decimal;
use planopt_kernel::exact::json_decimal::cause_of;
use planopt_kernel::search::Bytes;
use serde::Deserialize;

use super::decoding::decode;
use super::limits::MAX_BYTES;
use super::names::usual_name;
use super::workbook::is_workbook;
use super::{InputError, Reading};
use crate::wording::quoted;

/// A workbook, or a file's text with its byte-order mark removed and its lines ending in `\n`.
pub struct Source {
    path: PathBuf,
    name: String,
    text: String,
    workbook: Option<Vec<u8>>,
    reading: Reading,
    layouts: &'static [&'static str],
    is_companion: bool,
    findings: Arc<Mutex<Findings>>,
}

/// Shared by a file, its companions and their tables.
#[derive(Default)]
struct Findings {
    warnings: Vec<String>,
    /// The names of the columns that the tool has asked for.
    requests: Vec<String>,
    checksum: Option<u64>,
}

impl Source {
    /// Reads a file, or for `-` standard input.
    ///
    /// # Errors
    /// If the file cannot be read, is neither text nor a workbook, or is empty or too large.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::read_as(path, &Reading::default())
    }

    /// Like [`Self::read`], with the user's word on how.
    ///
    /// # Errors
    /// As for [`Self::read`].
    pub fn read_as(path: &Path, reading: &Reading) -> Result<Self, InputError> {
        let bytes = read_bytes(path).map_err(|error| {
            let cause = match error.kind() {
                io::ErrorKind::NotFound => "there is no such file".to_owned(),
                io::ErrorKind::FileTooLarge => {
                    format!("the file is larger than {}, which is the limit", Bytes(MAX_BYTES))
                }
                kind => format!("cannot read it: {kind}"),
            };
            InputError::new(&name_of(path), cause)
        })?;
        Self::from_bytes(path, bytes, reading)
    }

    /// The file at `path`, if it held `bytes`.
    ///
    /// # Errors
    /// If they are neither text nor a workbook, or are empty.
    pub fn from_bytes(path: &Path, bytes: Vec<u8>, reading: &Reading) -> Result<Self, InputError> {
        let mut source = Self {
            path: path.to_owned(),
            name: name_of(path),
            text: String::new(),
            workbook: None,
            reading: reading.clone(),
            layouts: &[],
            is_companion: false,
            findings: Arc::default(),
        };
        if is_workbook(&bytes) {
            return Ok(Self { workbook: Some(bytes), ..source });
        }
        let (text, warning) = decode(&source.name, &bytes, reading.encoding.as_deref())?;
        if text.trim().is_empty() {
            return Err(source.error("the file is empty"));
        }
        source.text = text;
        warning.into_iter().for_each(|warning| source.warn(warning));
        Ok(source)
    }

    /// Takes a table without a header for the first of `layouts`, such as `x,y,r`, that fits it.
    pub fn with_layouts(self, layouts: &'static [&'static str]) -> Self {
        Self { layouts, ..self }
    }

    /// Reads a further file that goes with this one. If `path` is gone, the two may have been moved
    /// together, so a file of its name beside this one serves.
    ///
    /// # Errors
    /// As for [`Self::read`].
    pub fn companion(&self, path: &Path) -> Result<Self, InputError> {
        let path = Self::companion_path(&self.path, path);
        let file = Self::read_as(&path, &self.reading.for_companion())?;
        file.warnings().into_iter().for_each(|warning| self.warn(warning));
        Ok(Self { layouts: &["x,y"], is_companion: true, findings: self.findings.clone(), ..file })
    }

    /// The file that [`Self::companion`] reads for `path`, if the first file is at `first`.
    pub fn companion_path(first: &Path, path: &Path) -> PathBuf {
        let beside = path.file_name().map(|name| first.with_file_name(name));
        beside.filter(|beside| !path.exists() && beside.exists()).unwrap_or_else(|| path.into())
    }

    /// Whether `--columns` is given.
    pub fn names_columns(&self) -> bool {
        !self.reading.columns.is_empty()
    }

    /// What was guessed or left out in reading this file and its companions.
    pub fn warnings(&self) -> Vec<String> {
        self.findings.lock().warnings.clone()
    }

    /// Notes the numbers by which this input is told from others.
    pub fn identify(&self, numbers: impl IntoIterator<Item = Decimal>) {
        // The sum is stored in solution files, so it must never change.
        let words = numbers.into_iter().flat_map(|number| {
            [number.mantissa() as u64, (number.mantissa() >> 64) as u64, number.exponent() as u64]
        });
        let mix = |sum: u64, word: u64| (sum ^ word).wrapping_mul(0x100_0000_01b3).rotate_left(29);
        if !self.is_companion {
            let checksum = words.fold(0xcbf2_9ce4_8422_2325, mix);
            self.findings.lock().checksum = Some(checksum);
        }
    }

    /// The checksum of the numbers of [`Self::identify`], which for a table are its positions.
    pub fn checksum(&self) -> Option<String> {
        self.findings.lock().checksum.map(|checksum| format!("{checksum:016x}"))
    }

    /// Refuses a choice of `--columns` that had no effect, once the tool has read all it needs.
    ///
    /// # Errors
    /// If there is one.
    pub fn check_choices(&self) -> Result<(), InputError> {
        let requests = self.findings.lock().requests.clone();
        match self.reading.choices().find(|(name, _)| !requests.contains(&usual_name(name))) {
            Some((name, _)) => Err(self.error(format!(
                "--columns chooses a column for {}, but none is read under that name",
                quoted(name)
            ))),
            None => Ok(()),
        }
    }

    pub(super) fn note_request(&self, name: &str) {
        let requests = &mut self.findings.lock().requests;
        if !requests.iter().any(|known| known == name) {
            requests.push(name.to_owned());
        }
    }

    /// Notes what was accepted but may be a mistake. Each warning is kept once.
    pub fn warn(&self, warning: impl Display) {
        let (warning, warnings) = (warning.to_string(), &mut self.findings.lock().warnings);
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// All but the content: the name, and what has come to light.
    pub fn without_content(&self) -> Self {
        Self {
            path: self.path.clone(),
            name: self.name.clone(),
            text: String::new(),
            workbook: None,
            reading: self.reading.clone(),
            findings: self.findings.clone(),
            ..*self
        }
    }

    pub(super) fn workbook(&self) -> Option<&[u8]> {
        self.workbook.as_deref()
    }

    pub(super) fn reading(&self) -> &Reading {
        &self.reading
    }

    pub(super) fn layouts(&self) -> &'static [&'static str] {
        self.layouts
    }

    pub(super) fn is_companion(&self) -> bool {
        self.is_companion
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What to call the file in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, which for a workbook is empty.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the file is named as JSON, or starts as a JSON object does.
    pub fn is_json(&self) -> bool {
        let is_named = |name| {
            self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(name))
        };
        let is_named = is_named("json") || is_named("geojson");
        self.workbook.is_none() && (is_named || self.text.trim_start().starts_with('{'))
    }

    /// A fault of this file.
    pub fn error(&self, cause: impl Display) -> InputError {
        InputError::new(&self.name, cause)
    }

    /// Reads the text as JSON.
    ///
    /// # Errors
    /// If it is not JSON of the right shape.
    pub fn json<'a, T: Deserialize<'a>>(&'a self) -> Result<T, InputError> {
        serde_json::from_str(&self.text).map_err(|error| {
            let line = self.text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
            let rest = line.get(error.column().saturating_sub(1)..).unwrap_or_default();
            // Python writes these, though JSON has none.
            let word = ["NaN", "Infinity"]
                .into_iter()
                .find(|&word| error.is_syntax() && rest.starts_with(word));
            let cause =
                word.map_or_else(|| cause_of(&error), |word| format!("{word} is not a number"));
            let cause =
                if error.is_data() { cause } else { format!("this is not valid JSON: {cause}") };
            match error.line() {
                0 => self.error(cause),
                line => self.error(cause).on_line(line).in_column(error.column()),
            }
        })
    }
}

/// Parses the path of a file that a solution file refers to. `verify` may run in another folder.
///
/// # Errors
/// If the path is empty, or there is no current folder.
pub fn absolute_path(text: &str) -> std::io::Result<PathBuf> {
    std::path::absolute(text)
}

fn name_of(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { path.display().to_string() }
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let (mut bytes, most) = (Vec::new(), MAX_BYTES as u64);
    let is_whole = if path == "-" {
        io::stdin().take(most + 1).read_to_end(&mut bytes)? <= MAX_BYTES
    } else {
        let file = File::open(path)?;
        file.metadata()?.len() <= most && file.take(most + 1).read_to_end(&mut bytes)? <= MAX_BYTES
    };
    if is_whole { Ok(bytes) } else { Err(io::ErrorKind::FileTooLarge.into()) }
}
