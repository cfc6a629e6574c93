//! Rows that want no label. The search never sees them, but a solution file has an entry for each.

use planopt_tables::input::Numbering;

use crate::{Solution, Violation};

/// Gives a search's solution one entry a row.
pub fn by_rows(numbering: &Numbering, solution: &mut Solution) {
    let labels = std::mem::replace(&mut solution.labels, vec![None; numbering.count()]);
    for (point, label) in labels.into_iter().enumerate() {
        solution.labels[numbering.index(point)] = label;
    }
}

/// The solution of a file, with one entry a point.
pub fn by_points(numbering: &Numbering, solution: &Solution) -> Result<Solution, Violation> {
    let Solution { labels, scale } = solution;
    if labels.len() != numbering.count() {
        return Err(Violation::Count { found: labels.len(), expected: numbering.count() });
    }
    let mut own = Vec::new();
    for (row, &label) in labels.iter().enumerate() {
        match numbering.item(row) {
            Some(_) => own.push(label),
            None if label.is_some() => return Err(Violation::Misplaced(row)),
            None => {}
        }
    }
    Ok(Solution { labels: own, scale: *scale })
}

/// Makes a violation speak of rows.
pub fn explain(numbering: &Numbering, violation: Violation) -> Violation {
    let row = |point: usize| numbering.index(point);
    match violation {
        Violation::Misplaced(point) => Violation::Misplaced(row(point)),
        Violation::Unlabelled(point) => Violation::Unlabelled(row(point)),
        Violation::Overlap(a, b) => Violation::Overlap(row(a), row(b)),
        Violation::OutsideFrame(point) => Violation::OutsideFrame(row(point)),
        Violation::Obstructed(point) => Violation::Obstructed(row(point)),
        Violation::Count { .. } | Violation::Scale => violation,
    }
}
