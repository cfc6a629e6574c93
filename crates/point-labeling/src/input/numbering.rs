//! Rows without a position. The search never sees them, but a solution file counts them.

use planopt_tables::input::Table;
use planopt_tables::wording::listed;

use crate::{Outcome, Solution, Violation};

/// Which row of the file each point is.
pub struct Numbering {
    /// Ascending.
    row_of_point: Vec<usize>,
    row_count: usize,
}

impl Numbering {
    /// `None` if every row is a point.
    pub fn of(table: &Table) -> Option<Self> {
        let given = table.rows_as_given();
        let row_of_point = (0..given.len()).filter(|&row| table.rows().contains(&given[row]));
        (given.len() > table.rows().len())
            .then(|| Self { row_of_point: row_of_point.collect(), row_count: given.len() })
    }

    /// Makes a search's outcome speak of rows.
    pub fn by_rows(&self, outcome: &mut Outcome<Solution>) {
        if let Some(solution) = &mut outcome.solution {
            let labels = std::mem::replace(&mut solution.labels, vec![None; self.row_count]);
            for (label, &row) in labels.into_iter().zip(&self.row_of_point) {
                solution.labels[row] = label;
            }
        }
        if let Some(why) = &mut outcome.infeasibility
            && !why.points.is_empty()
        {
            let points = why.points.clone();
            why.points.iter_mut().for_each(|point| *point = self.row_of_point[*point]);
            // A reason lists its points in one go, or else the first and later the others.
            let count = points.len();
            let is_one_list = why.reason.contains(&listed("point", &points));
            let mut end = why.reason.len();
            for list in if is_one_list { [0..0, 0..count] } else { [1..count, 0..1] } {
                if list.is_empty() {
                    continue;
                }
                let [old, new] =
                    [&points, &why.points].map(|all| listed("point", &all[list.clone()]));
                if let Some(start) = why.reason[..end].rfind(&old) {
                    why.reason.replace_range(start..start + old.len(), &new);
                    end = start;
                }
            }
        }
    }

    /// The solution of a file, with one entry a point.
    pub fn by_points(&self, solution: &Solution) -> Result<Solution, Violation> {
        let Solution { labels, scale } = solution;
        if labels.len() != self.row_count {
            return Err(Violation::Count { found: labels.len(), expected: self.row_count });
        }
        let is_stray = |&row: &usize| labels[row].is_some() && self.points_in(&[row]).is_empty();
        if let Some(row) = (0..self.row_count).find(is_stray) {
            return Err(Violation::Misplaced(row));
        }
        Ok(Solution {
            labels: self.row_of_point.iter().map(|&row| labels[row]).collect(),
            scale: *scale,
        })
    }

    pub fn points_in(&self, rows: &[usize]) -> Vec<usize> {
        rows.iter().filter_map(|row| self.row_of_point.binary_search(row).ok()).collect()
    }

    /// Makes a violation speak of rows.
    pub fn explain(&self, violation: Violation) -> Violation {
        let row = |point: usize| self.row_of_point[point];
        match violation {
            Violation::Misplaced(point) => Violation::Misplaced(row(point)),
            Violation::Unlabelled(point) => Violation::Unlabelled(row(point)),
            Violation::Overlap(a, b) => Violation::Overlap(row(a), row(b)),
            Violation::OutsideFrame(point) => Violation::OutsideFrame(row(point)),
            Violation::Obstructed(point) => Violation::Obstructed(row(point)),
            Violation::Count { .. } | Violation::Scale => violation,
        }
    }
}
