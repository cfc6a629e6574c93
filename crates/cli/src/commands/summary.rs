//! The few lines that `solve` prints.

use planopt_kernel::search::Status;

use crate::Tool;
use crate::progress::gap;
use crate::solution_file::SolutionFile;
use crate::wording::{MAX_LISTED, printable, rounded};

pub fn summary<T: Tool>(tool: &T, input: &str, file: &SolutionFile<T>, written: &str) -> String {
    let header = &file.header;
    let bound = header.bound.map(|bound| match header.objective {
        Some(value) if header.status == Status::Feasible => {
            format!("{} (gap {})", rounded(bound), gap(value, bound))
        }
        _ => rounded(bound),
    });
    let names: Vec<_> =
        header.reason_points.iter().filter_map(|&point| tool.name_point(point)).collect();
    let notes = file.solution.iter().flat_map(|solution| tool.notes(solution));
    [
        ("input", Some(format!("{input} ({})", tool.size()))),
        ("status", Some(header.status.to_string())),
        ("reason", header.reason.clone()),
        ("these are", Some(names.join(", ")).filter(|_| (1..=MAX_LISTED).contains(&names.len()))),
        ("objective", header.objective.map(|value| tool.describe(value))),
        ("bound", bound),
    ]
    .into_iter()
    .chain(notes.map(|(name, note)| (name, Some(note))))
    .chain([
        ("time", Some(format!("{:.2} s", header.seconds))),
        ("written", (!written.is_empty()).then(|| written.to_owned())),
    ])
    .filter_map(|(name, value)| Some(format!("{name:<10} {}\n", printable(&value?))))
    .collect()
}
