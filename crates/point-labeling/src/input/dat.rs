//! Lorena's `.dat` conflict graphs.
//!
//! Whole numbers separated by white space: the points, the positions a point, and then for each
//! candidate its degree and its neighbours, counted from 1.

use planopt_tables::input::{InputError, Source};
use planopt_tables::wording::quoted;

use crate::Instance;

/// Whether the file is named as a conflict graph, or holds nothing but whole numbers.
/// Lines of four numbers that are no graph are a table without a header.
pub fn is_conflict_graph(source: &Source) -> bool {
    let text = source.text();
    let is_named =
        source.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("dat"));
    let is_whole =
        |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace());
    let is_table = || {
        text.lines().all(|line| matches!(line.split_whitespace().count(), 0 | 4))
            && read(source).is_err()
    };
    !text.is_empty() && !source.names_columns() && (is_named || is_whole(text) && !is_table())
}

pub fn read(source: &Source) -> Result<Instance, InputError> {
    let lines = source.text().lines().zip(1..);
    let mut words =
        lines.flat_map(|(text, line)| text.split_whitespace().map(move |word| (word, line)));
    let mut number = |what: &str, least: usize, most: usize| {
        let Some((word, line)) = words.next() else {
            let cause = format!("the file ends where {what} should follow");
            return Err(source.error(cause).on_line(source.text().lines().count()));
        };
        let wrong = || {
            source.error(format!(
                "{what} must be a whole number from {least} to {most}, not {}",
                quoted(word)
            ))
        };
        let number = word.parse().ok().filter(|number| (least..=most).contains(number));
        number.map(|number| (number, line)).ok_or_else(|| wrong().on_line(line))
    };

    let (points, _) = number("the number of points", 1, 1 << 28)?;
    let (positions, _) = number("the number of positions", 1, 1 << 10)?;
    let candidates = points * positions;
    let (mut neighbours, mut lines) = (Vec::<Vec<usize>>::new(), Vec::new());
    for _ in 0..candidates {
        let (degree, line) = number("a candidate's degree", 0, candidates)?;
        let list = (0..degree).map(|_| Ok(number("a neighbour", 1, candidates)?.0 - 1));
        neighbours.push(list.collect::<Result<_, InputError>>()?);
        lines.push(line);
    }
    if let Some((word, line)) = words.next() {
        let cause = format!("{} follows the last of the {candidates} candidates", quoted(word));
        return Err(source.error(cause).on_line(line));
    }
    let all = neighbours.iter().flat_map(|list| list.iter().copied().chain([candidates]));
    source.identify(all.map(|number| (number as i64).into()));
    Instance::from_conflicts(positions, neighbours).map_err(|error| match error.row {
        Some(candidate) => source.error(error.cause).on_line(lines[candidate]),
        None => source.error(error.cause),
    })
}
