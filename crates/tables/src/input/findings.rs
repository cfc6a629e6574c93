//! What comes to light in reading an input. A file, its companions and their tables share it.

use std::fmt::Display;

use planopt_kernel::exact::Decimal;

use super::names::usual_name;
use super::{InputError, Source};
use crate::geography::System;
use crate::wording::quoted;

/// The revision of the rules of reading. The first misread some inputs, and the solutions that were
/// stored for those can be checked only under its rules.
pub const REVISION: u32 = 2;

#[derive(Default)]
pub(super) struct Findings {
    warnings: Vec<String>,
    /// The names of the columns that the tool has asked for.
    requests: Vec<String>,
    checksum: Option<u64>,
    system: Option<System>,
    keeps_first_revision: bool,
    /// Whether the revision has made a difference.
    is_revised: bool,
    /// What the first revision has misread.
    misreads: Vec<String>,
}

impl Source {
    /// Notes what was accepted but may be a mistake. Each warning is kept once.
    pub fn warn(&self, warning: impl Display) {
        add_once(&mut self.findings().warnings, warning.to_string());
    }

    /// What was guessed or left out in reading this file and its companions.
    pub fn warnings(&self) -> Vec<String> {
        self.findings().warnings.clone()
    }

    /// Notes the numbers by which this input is told from others.
    pub fn identify(&self, numbers: impl IntoIterator<Item = Decimal>) {
        // The sum is stored in solution files, so it must never change.
        let words = numbers.into_iter().flat_map(|number| {
            [number.mantissa() as u64, (number.mantissa() >> 64) as u64, number.exponent() as u64]
        });
        let mix = |sum: u64, word: u64| (sum ^ word).wrapping_mul(0x100_0000_01b3).rotate_left(29);
        if !self.is_companion() {
            let checksum = words.fold(0xcbf2_9ce4_8422_2325, mix);
            self.findings().checksum = Some(checksum);
        }
    }

    /// The checksum of the numbers of [`Self::identify`], which for a table are its positions.
    pub fn checksum(&self) -> Option<String> {
        self.findings().checksum.map(|checksum| format!("{checksum:016x}"))
    }

    /// Notes the system of the positions that output tables will have.
    pub fn note_system(&self, system: Option<System>) {
        self.findings().system = system;
    }

    /// The system of [`Self::note_system`], which at first is that of the first table.
    pub fn system(&self) -> Option<System> {
        self.findings().system.clone()
    }

    /// Refuses a choice of `--columns` that had no effect, once the tool has read all it needs.
    ///
    /// # Errors
    /// If there is one.
    pub fn check_choices(&self) -> Result<(), InputError> {
        let requests = self.findings().requests.clone();
        match self.reading().choices().find(|(name, _)| !requests.contains(&usual_name(name))) {
            Some((name, _)) => Err(self.error(format!(
                "--columns chooses a column for {}, but none is read under that name",
                quoted(name)
            ))),
            None => Ok(()),
        }
    }

    pub(super) fn note_request(&self, name: &str) {
        add_once(&mut self.findings().requests, name.to_owned());
    }

    /// Reads this file by the first [revision](REVISION) of the rules, for a solution that was stored
    /// under those.
    pub fn keep_first_revision(&self) {
        self.findings().keeps_first_revision = true;
    }

    /// To be asked where the current rules read something otherwise than the first: whether to follow
    /// them. `was` says what the first got wrong here, if a user should know.
    pub fn follows_revision(&self, was: Option<&str>) -> bool {
        // No solution depends on what is drawn under it.
        if self.is_outline() {
            return true;
        }
        let mut findings = self.findings();
        if findings.keeps_first_revision {
            was.into_iter().for_each(|was| add_once(&mut findings.misreads, was.to_owned()));
        } else {
            findings.is_revised = true;
        }
        !findings.keeps_first_revision
    }

    /// The revision to store with a solution, if it has made a difference.
    pub fn revision(&self) -> Option<u32> {
        self.findings().is_revised.then_some(REVISION)
    }

    /// What [`Self::keep_first_revision`] has got wrong.
    pub fn misreads(&self) -> Vec<String> {
        self.findings().misreads.clone()
    }
}

fn add_once(texts: &mut Vec<String>, text: String) {
    if !texts.contains(&text) {
        texts.push(text);
    }
}
