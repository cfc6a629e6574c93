//! The columns that the method's steps visit, packed for the cache.

use crate::mip::columns::Entry;

/// One column's state.
#[derive(Clone)]
pub struct Moving {
    pub column: u32,
    pub length: u32,
    pub cost: f64,
    pub step: f64,
    pub x: f64,
    /// The result of the last step, before the reflection.
    pub next: f64,
    pub anchor: f64,
}

/// The entries of each column follow those of the one before. Columns of one length lie together, so the
/// processor foresees where each ends.
#[derive(Clone, Default)]
pub struct Active {
    pub columns: Vec<Moving>,
    pub entries: Vec<Entry>,
}

impl Active {
    /// The `chosen` columns, each at and anchored to its value in `point`.
    pub fn new<'a>(
        mut chosen: Vec<usize>,
        entries_of: impl Fn(usize) -> &'a [Entry],
        costs: &[f64],
        point: &[f64],
    ) -> Self {
        chosen.sort_by_key(|&j| entries_of(j).len());
        let mut active = Self::default();
        for j in chosen {
            let (entries, x) = (entries_of(j), point[j]);
            let step = step_size(entries.iter().map(|entry| f64::from(entry.1.abs())).sum());
            active.entries.extend(entries);
            active.columns.push(Moving {
                column: j as u32,
                length: entries.len() as u32,
                cost: costs[j],
                step,
                x,
                next: x,
                anchor: x,
            });
        }
        active
    }

    pub fn row_steps(&self, rows: usize) -> Vec<f64> {
        let mut sums = vec![0.0; rows];
        self.entries.iter().for_each(|&(i, a)| sums[i as usize] += f64::from(a.abs()));
        sums.into_iter().map(step_size).collect()
    }
}

/// Pock and Chambolle's diagonal step size for a column or a row.
fn step_size(absolute_sum: f64) -> f64 {
    0.998 / absolute_sum.max(1.0)
}
