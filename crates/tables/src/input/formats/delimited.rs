//! From text to rows: CSV, with any separator.
//!
//! The `csv` crate is not used here, since it knows no runs of spaces as one separator, no space
//! before a quoted cell, and no unclosed quotation.

use std::borrow::Cow;

use clap::ValueEnum;

use crate::input::limits::PREAMBLE;
use crate::input::names::{position_columns, suggests_positions};
use crate::input::rows::{Rows, after_comment_sign};
use crate::input::{InputError, Kind, Separator, Source};

/// The rows of a text file, and its separator.
pub fn read(source: &Source) -> Result<(Rows, Separator), InputError> {
    let text = source.text();
    let (first, others) = text.split_once('\n').unwrap_or((text, ""));
    // Excel reads the separator from a first line such as `sep=;`.
    let declared = first.trim_matches('"').get(..5).and_then(|start| {
        let (word, sign) = start.split_at_checked(4)?;
        Separator::from_str(sign, false).ok().filter(|_| word.eq_ignore_ascii_case("sep="))
    });
    let body = if declared.is_some() { (others, 2) } else { (text, 1) };
    let separator = source
        .reading()
        .separator
        .or(declared)
        .unwrap_or_else(|| likeliest_separator(source, body));
    let mut rows = Rows::default();
    split(body, separator, usize::MAX, &mut rows)
        .map_err(|(line, cause)| source.error(cause).on_line(line))?;
    Ok((rows, separator))
}

/// The separator that yields a header, or else the most rows of numbers and the least else.
fn likeliest_separator(source: &Source, body: (&str, usize)) -> Separator {
    let merit = |&separator: &Separator| {
        let mut rows = Rows::default();
        // The rows before a fault count. If this separator wins, the fault is met again.
        let _ = split(body, separator, PREAMBLE, &mut rows);
        let lines = || rows.iter().filter(|row| !row.is_marked);
        let data = || lines().filter(|row| row.number_count() >= 2);
        let has_header = lines().any(|row| position_columns(row.cells(), source).is_some());
        let has_hint = lines().take(10).any(|row| suggests_positions(row.cells(), source));
        let numbers: usize = data().map(|row| row.number_count()).sum();
        let cells = data().flat_map(|row| row.cells()).filter(|cell| !cell.is_empty()).count();
        // Spaces are in every kind of file, so they separate only if they yield a table.
        let is_plausible = separator != Separator::Space || numbers > 0;
        let is_split = lines().filter(|row| is_plausible && row.width > 1).count();
        // Commas and spaces also occur within numbers, so the other signs go before them.
        let is_rare = numbers > 0 && !matches!(separator, Separator::Comma | Separator::Space);
        let purity = if is_rare { usize::MAX } else { 1000 * numbers / cells.max(1) };
        (
            has_header && is_plausible,
            has_hint && separator != Separator::Space,
            data().count(),
            purity,
            is_split,
        )
    };
    // Of equals the last is taken, and the rarer a sign is in text, the earlier it is listed.
    Separator::value_variants().iter().rev().copied().max_by_key(merit).unwrap_or(Separator::Comma)
}

/// Adds up to `most` rows of a text that starts on a given line. A fault comes with its line.
fn split(
    (mut rest, mut line): (&str, usize),
    separator: Separator,
    most: usize,
    rows: &mut Rows,
) -> Result<(), (usize, String)> {
    while !rest.is_empty() && rows.len() < most {
        let first_line = line;
        let is_marked = after_comment_sign(rest.trim_start_matches(' ')).is_some();
        loop {
            let (cell, after) = next_cell(rest, separator, is_marked)
                .ok_or_else(|| (line, "a quotation mark is opened and never closed".to_owned()))?;
            rows.push(&cell, Kind::Untyped).map_err(|cause| (line, cause))?;
            line += cell.bytes().filter(|&byte| byte == b'\n').count();
            rest = after.get(1..).unwrap_or_default();
            if after.is_empty() || after.starts_with('\n') {
                break;
            }
        }
        rows.end_row(first_line, is_marked);
        line += 1;
    }
    Ok(())
}

/// The first cell of `text`, and the rest from the separator or the line end after it. In what
/// may be a comment, a quotation ends with the line.
fn next_cell(text: &str, separator: Separator, is_marked: bool) -> Option<(Cow<'_, str>, &str)> {
    let is_end = |byte: u8| match separator {
        _ if byte == b'\n' => true,
        Separator::Tab => byte == b'\t',
        Separator::Semicolon => byte == b';',
        Separator::Bar => byte == b'|',
        Separator::Space => byte == b' ' || byte == b'\t',
        Separator::Comma => byte == b',',
    };
    let is_blank = |c: char| c == ' ' || c == '\t' && separator != Separator::Tab;
    let text = text.trim_start_matches(is_blank);
    let plain = |from: usize| {
        let length = text.bytes().skip(from).position(is_end);
        let (cell, after) = text.split_at(length.map_or(text.len(), |length| from + length));
        Some((cell.into(), after))
    };
    let Some(inner) = text.strip_prefix('"') else { return plain(0) };
    let Some(length) = quotation_length(inner, is_marked) else {
        return if is_marked { plain(0) } else { None };
    };
    let (content, after) = (&inner[..length], &inner[length + 1..]);
    let after =
        if separator == Separator::Space { after } else { after.trim_start_matches(is_blank) };
    if after.bytes().next().is_none_or(is_end) {
        let has_quotes = content.contains('"');
        Some((
            if has_quotes { content.replace("\"\"", "\"").into() } else { content.into() },
            after,
        ))
    } else if content.contains('\n') {
        // The mark that seems to close this quotation opens one in a later row.
        None
    } else {
        // Text such as `"Big" Apple` is kept as it is.
        plain(length + 2)
    }
}

/// How far it is to the first quotation mark that is not doubled.
fn quotation_length(text: &str, ends_with_line: bool) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().peekable();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' if bytes.next_if(|next| next.1 == b'"').is_none() => return Some(at),
            b'\n' if ends_with_line => break,
            _ => {}
        }
    }
    None
}
