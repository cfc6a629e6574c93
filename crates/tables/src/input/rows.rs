//! The cells of a file, row by row, before it is known which rows are data.

use super::limits::{MAX_BYTES, MAX_CELLS, MAX_COLUMNS, MAX_ROWS, exceeded};
use super::{Kind, is_number};

/// Rows of any lengths. None ends in a missing value.
#[derive(Clone, Default)]
pub struct Rows {
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    kinds: Vec<Kind>,
    rows: Vec<Entry>,
}

#[derive(Clone)]
struct Entry {
    /// The position after the row's last cell.
    end: usize,
    line: usize,
    is_marked: bool,
}

/// One of the [`Rows`].
#[derive(Clone, Copy)]
pub struct Row<'a> {
    rows: &'a Rows,
    start: usize,
    /// How many cells there are.
    pub width: usize,
    /// Where the row is in the file, counted from 1.
    pub line: usize,
    /// Whether it starts as a comment does.
    pub is_marked: bool,
}

/// What follows the sign with which a comment starts, if `text` starts with one.
pub fn after_comment_sign(text: &str) -> Option<&str> {
    ["#", "//", "```"].iter().find_map(|sign| text.strip_prefix(sign))
}

impl Rows {
    /// Adds a cell to the open row, without the space around it.
    pub fn push(&mut self, text: &str, kind: Kind) -> Result<(), String> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}');
        let passed = match () {
            () if !text.is_empty() && self.ends.len() - self.open_start() >= MAX_COLUMNS => {
                Some((MAX_COLUMNS, "columns"))
            }
            () if self.ends.len() >= MAX_CELLS => Some((MAX_CELLS, "cells")),
            () if self.rows.len() >= MAX_ROWS => Some((MAX_ROWS, "rows")),
            () if self.text.len() + text.len() > MAX_BYTES => Some((MAX_BYTES, "bytes of text")),
            () => None,
        };
        if let Some((limit, unit)) = passed {
            return Err(exceeded(limit, unit));
        }
        self.text.push_str(text);
        self.ends.push(self.text.len() as u32);
        self.kinds.push(kind);
        Ok(())
    }

    /// Closes the open row, or drops it if it is empty.
    pub fn end_row(&mut self, line: usize, is_marked: bool) {
        self.end_any_row(line, is_marked);
        if self.get(self.len() - 1).width == 0 {
            self.rows.pop();
        }
    }

    /// Closes the open row, even if it is empty.
    pub fn end_any_row(&mut self, line: usize, is_marked: bool) {
        let start = self.open_start();
        let last = (start..self.ends.len())
            .rfind(|&cell| !self.cell(cell).is_empty() || self.kinds[cell] == Kind::Text);
        let end = last.map_or(start, |last| last + 1);
        self.ends.truncate(end);
        self.kinds.truncate(end);
        self.rows.push(Entry { end, line, is_marked });
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn get(&self, index: usize) -> Row<'_> {
        let Entry { end, line, is_marked } = self.rows[index];
        let start = index.checked_sub(1).map_or(0, |before| self.rows[before].end);
        Row { rows: self, start, width: end - start, line, is_marked }
    }

    pub fn iter(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }

    fn open_start(&self) -> usize {
        self.rows.last().map_or(0, |row| row.end)
    }

    fn cell(&self, cell: usize) -> &str {
        let start = cell.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[cell] as usize]
    }
}

impl<'a> Row<'a> {
    /// The text of a cell. Past the row's end it is empty.
    pub fn cell(self, column: usize) -> &'a str {
        if column < self.width { self.rows.cell(self.start + column) } else { "" }
    }

    pub fn kind(self, column: usize) -> Kind {
        if column < self.width { self.rows.kinds[self.start + column] } else { Kind::Untyped }
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        (0..self.width).map(move |column| self.cell(column))
    }

    /// How many cells are numbers. Every data row has at least the two of its position.
    pub fn number_count(self) -> usize {
        self.cells().filter(|cell| is_number(cell)).count()
    }
}
