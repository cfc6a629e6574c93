//! The labels' texts, shaped and measured.

use std::borrow::Cow;

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_picture::{Font, Fonts, Lettering};
use planopt_tables::input::{Column, InputError, Table};
use planopt_tables::wording::{MAX_LISTED, counted};

use super::InputFlags;

/// In pixels.
pub const FONT_SIZE: f64 = 11.0;

/// The sizes that a column `font_size` may give.
const FONT_SIZES: std::ops::RangeInclusive<f64> = 0.1..=1e6;

pub struct Texts {
    pub fonts: Fonts,
    first_font: Font,
    /// One a row, or none if there is no column.
    pub letterings: Vec<Lettering>,
}

impl Texts {
    pub fn read(
        table: &Table,
        column: Option<Column>,
        flags: &InputFlags,
    ) -> Result<Self, InputError> {
        let fonts = Fonts::read(&flags.font)?;
        let first_font = Font::read(flags.font.first().map(AsRef::as_ref))?;
        let Some(column) = column else {
            return Ok(Self { fonts, first_font, letterings: Vec::new() });
        };
        table.doubt_texts(column, "a label's text");
        let texts = table.rows().map(|row| table.text(row, column).to_owned()).collect_vec();
        // The first revision of the rules set each text on one line, in one font.
        let mut letterings = first_font.shape(&texts);
        for (lettering, text) in letterings.iter_mut().zip(&texts) {
            let has_lines = text.contains(['\n', '\r', '\u{2028}']);
            if (has_lines || !lettering.is_complete) && table.source().follows_revision(None) {
                *lettering = fonts.shape(text);
            }
        }
        let incomplete = letterings.iter().positions(|line| !line.is_complete).collect_vec();
        if let Some(&first) = incomplete.first() {
            let (count, place) = (counted(incomplete.len(), "label"), table.place(first));
            let missing = incomplete.iter().flat_map(|&row| letterings[row].missing()).unique();
            let codes = missing.take(MAX_LISTED).map(|letter| format!("U+{:04X}", letter as u32));
            table.warn(format!(
                "the font lacks glyphs for {count}, from {place} on ({}); name another with --font",
                codes.format(", ")
            ));
        }
        Ok(Self { fonts, first_font, letterings })
    }

    /// Each row's text for the picture, which is not to warn of its missing glyphs again.
    pub fn drawn(&self) -> Vec<Cow<'_, Lettering>> {
        let mut letterings = self.letterings.iter().map(Cow::Borrowed).collect_vec();
        for lettering in letterings.iter_mut().filter(|lettering| !lettering.is_complete) {
            lettering.to_mut().is_complete = true;
        }
        letterings
    }

    /// The width and the height of each row's text, in pixels.
    pub fn sizes(
        &self,
        table: &Table,
        flags: &mut InputFlags,
    ) -> Result<Vec<[Decimal; 2]>, InputError> {
        let usual = *flags.font_size.get_or_insert(FONT_SIZE);
        let is_size = |row: usize, column: Column| {
            table.approximate(row, column).is_ok_and(|size| FONT_SIZES.contains(&size))
        };
        let column = table.find_fitting("font_size", is_size)?;
        let column = column.filter(|_| table.source().follows_revision(None));
        let mut sizes = Vec::new();
        for row in table.rows() {
            let em = match column.filter(|&column| !table.is_missing(row, column)) {
                Some(column) if is_size(row, column) => table.approximate(row, column)?,
                Some(column) => {
                    let cause = "a font size is a number of pixels from 0.1 to 1000000";
                    return Err(table.error(row, column, cause));
                }
                None => usual,
            };
            let ems = self.size_in_ems(table, row, flags);
            sizes.push(ems.map(|side| Decimal::rounded(side * em, em, 6)));
        }
        Ok(sizes)
    }

    /// A size that another machine would not measure alike goes into the `flags`, or comes from them.
    fn size_in_ems(&self, table: &Table, row: usize, flags: &mut InputFlags) -> [f64; 2] {
        let lettering = &self.letterings[row];
        let text = lettering.text();
        if let Some(&stored) = flags.text_sizes.get(text) {
            return stored.map(|side| side.clamp(0.0, 1e9));
        }
        if !lettering.is_portable() && table.source().follows_revision(None) {
            flags.text_sizes.insert(text.to_owned(), lettering.size);
            return lettering.size;
        }
        // Hebrew is the first script that runs from right to left.
        let may_turn = text.chars().any(|letter| letter >= '\u{590}');
        match may_turn.then(|| self.first_font.size_in_one_direction(text)) {
            Some(earlier)
                if earlier != lettering.size && !table.source().follows_revision(None) =>
            {
                earlier
            }
            _ => lettering.size,
        }
    }
}
