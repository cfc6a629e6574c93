//! Lines of the form `x y "name"` as a table.

use crate::input::rows::{Rows, after_comment_sign};
use crate::input::table::{Header, Origin};
use crate::input::{InputError, Kind, Separator, Source, Table, is_number};

impl Table {
    /// Reads the file if its first line has that form. A line with only their count may come before.
    pub fn from_quoted_names(source: &Source) -> Option<Result<Self, InputError>> {
        let mut lines = source
            .text()
            .lines()
            .map(str::trim)
            .zip(1..)
            .filter(|line| !line.0.is_empty() && after_comment_sign(line.0).is_none())
            .peekable();
        let count = lines.next_if(|line| line.0.parse::<usize>().is_ok());
        cells(lines.peek()?.0).filter(|[x, y, _]| {
            is_number(x) && is_number(y) && source.reading().columns.is_empty()
        })?;

        let read = || {
            let mut rows = Rows::default();
            for (text, line) in lines {
                let fault = |cause: String| source.error(cause).on_line(line);
                let cells = cells(text)
                    .ok_or_else(|| fault("the line is not of the form x y \"name\"".into()))?;
                cells
                    .into_iter()
                    .try_for_each(|cell| rows.push(cell, Kind::Untyped))
                    .map_err(fault)?;
                rows.end_any_row(line, false);
            }
            if let Some((count, line)) = count.filter(|(count, _)| count.parse() != Ok(rows.len()))
            {
                let cause = format!("{count} points are announced, but {} follow", rows.len());
                return Err(source.error(cause).on_line(line));
            }
            let header = Header::named(["x", "y", "name"].map(String::from).into());
            let (origin, data) = (Origin::new(source, "line"), (0..rows.len()).collect());
            Self::new(source, origin, header, rows, data, Some(Separator::Space))
        };
        Some(read().inspect(Self::identify_source))
    }
}

fn cells(line: &str) -> Option<[&str; 3]> {
    let (numbers, name) = line.strip_suffix('"')?.split_once('"')?;
    let [x, y] = itertools::Itertools::collect_array(numbers.split_whitespace())?;
    Some([x, y, name.trim()])
}
