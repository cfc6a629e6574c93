//! Lines of the form `x y "name"` as a table.

use planopt_kernel::exact::Decimal;

use super::{InputError, Source, Table};

impl Table {
    /// Reads the file if its first line has that form. A line with only their count may come before.
    pub fn from_quoted_names(source: &Source) -> Option<Result<Self, InputError>> {
        let mut lines = source
            .text()
            .lines()
            .map(str::trim)
            .zip(1..)
            .filter(|line| !line.0.is_empty())
            .peekable();
        let count = lines.next_if(|line| line.0.parse::<usize>().is_ok());
        cells(lines.peek()?.0)
            .filter(|[x, y, _]| x.parse::<Decimal>().is_ok() && y.parse::<Decimal>().is_ok())?;

        let mut table = Self::empty(source, ["x", "y", "name"].into_iter().collect());
        for (text, line) in lines {
            let Some(cells) = cells(text) else {
                return Some(Err(source
                    .error("the line is not of the form x y \"name\"")
                    .on_line(line)));
            };
            table.cells.extend(cells);
            table.lines.push(line);
        }
        Some(match count.filter(|(count, _)| count.parse() != Ok(table.lines.len())) {
            Some((count, line)) => Err(source
                .error(format!("{count} points are announced, but {} follow", table.lines.len()))
                .on_line(line)),
            None => Ok(table),
        })
    }
}

fn cells(line: &str) -> Option<[&str; 3]> {
    let (numbers, name) = line.strip_suffix('"')?.split_once('"')?;
    let [x, y] = itertools::Itertools::collect_array(numbers.split_whitespace())?;
    Some([x, y, name.trim()])
}
