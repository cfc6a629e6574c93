//! The checker. It measures each outline by a union of angular intervals, without the arrangement.
//!
//! The disks over a face are totally ordered unless three of them lie on each other in a circle, and
//! three disks share a face exactly if they share an inner point. So a physically realizable drawing
//! needs no faces to check either.

use std::f64::consts::{PI, TAU};

use itertools::Itertools;
use planopt_kernel::geometry::{Disk, Overlap, RectangleIndex};
use planopt_kernel::search::TOLERANCE;
use rustc_hash::FxHashSet;

use crate::{Drawing, Instance, Options, Solution};

/// Why a solution is rejected.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Violation {
    #[error("`{field}` has {found} entries, but the input calls for {expected}")]
    Count { field: &'static str, found: usize, expected: usize },
    #[error("the solution names row {0}, which has no disk")]
    NoSuchDisk(usize),
    #[error("`order` names disk {0} twice")]
    Repeated(usize),
    #[error("`above` orders disks {0} and {1}, which do not overlap")]
    Apart(usize, usize),
    #[error("`above` orders disks {0} and {1} twice")]
    OrderedTwice(usize, usize),
    #[error("disks {0} and {1} overlap, but `above` does not order them")]
    Unordered(usize, usize),
    #[error("disks {0:?} share a point and lie on each other in a circle, which paper cannot do")]
    Circle([usize; 3]),
    #[error("disk {disk} shows an outline of {actual}, but `visible` gives {claimed}")]
    Visible { disk: usize, claimed: f64, actual: f64 },
    #[error("the outline that no disk covers is {actual}, but `base` gives {claimed}")]
    Base { claimed: f64, actual: f64 },
}

/// Checks a solution, and returns its value.
///
/// # Errors
/// The first rule that it breaks.
pub fn verify(
    instance: &Instance,
    options: &Options,
    solution: &Solution,
) -> Result<f64, Violation> {
    let (rows, ruler) = (instance.symbols.row_count(), Ruler::new(instance));
    let visible = match options.drawing {
        Drawing::Stacking => {
            let level = levels(instance, &solution.order)?;
            ruler.visible(|a, b| level[a] > level[b])
        }
        Drawing::Physical => {
            let above = ruler.realizable_pairs(solution.above.as_deref().unwrap_or_default())?;
            ruler.visible(|a, b| above.contains(&[a, b]))
        }
    };
    if solution.visible.len() != rows {
        return Err(Violation::Count {
            field: "visible",
            found: solution.visible.len(),
            expected: rows,
        });
    }
    let is_near =
        |claimed: f64, actual: f64, scale: f64| (claimed - actual).abs() <= TOLERANCE * scale;
    for (disk, (&claimed, &actual)) in solution.visible.iter().zip(&visible).enumerate() {
        if !is_near(claimed, actual, instance.circumference(disk)) {
            return Err(Violation::Visible { disk, claimed, actual });
        }
    }
    let base = instance
        .symbols
        .shapes()
        .iter()
        .map(|&disk| ruler.outline_outside(disk, |symbol| ruler.symbols[symbol] != disk))
        .sum();
    if let Some(claimed) = solution.base.filter(|&claimed| !is_near(claimed, base, base)) {
        return Err(Violation::Base { claimed, actual: base });
    }
    Ok(options.objective.combine(instance.by_symbol(&visible)))
}

/// Each row's position in the order.
fn levels(instance: &Instance, order: &[usize]) -> Result<Vec<Option<usize>>, Violation> {
    let mut level = vec![None; instance.symbols.row_count()];
    for (position, &row) in order.iter().enumerate() {
        instance.disk(row).ok_or(Violation::NoSuchDisk(row))?;
        if level[row].replace(position).is_some() {
            return Err(Violation::Repeated(row));
        }
    }
    let (found, expected) = (order.len(), instance.disk_count());
    if found == expected {
        Ok(level)
    } else {
        Err(Violation::Count { field: "order", found, expected })
    }
}

/// Measures drawings of one instance.
pub(crate) struct Ruler<'a> {
    instance: &'a Instance,
    symbols: &'a [Disk],
    index: RectangleIndex,
}

impl<'a> Ruler<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let symbols = instance.symbols.shapes();
        Self {
            instance,
            symbols,
            index: RectangleIndex::new(symbols.iter().map(|disk| disk.bounds())),
        }
    }

    /// What each row shows, if `is_above` orders the rows that overlap.
    pub fn visible(&self, is_above: impl Fn(usize, usize) -> bool) -> Vec<f64> {
        let shown = |row: usize| {
            let hides = |symbol: usize| {
                self.instance
                    .symbols
                    .rows(symbol)
                    .iter()
                    .any(|&other| other != row && is_above(other, row))
            };
            self.instance.disk(row).map_or(0.0, |disk| self.outline_outside(disk, hides))
        };
        (0..self.instance.symbols.row_count()).map(shown).collect()
    }

    fn realizable_pairs(&self, pairs: &[[usize; 2]]) -> Result<FxHashSet<[usize; 2]>, Violation> {
        let disk = |row: usize| self.instance.disk(row).ok_or(Violation::NoSuchDisk(row));
        let mut above = FxHashSet::default();
        let mut below = vec![Vec::new(); self.instance.symbols.row_count()];
        for &[a, b] in pairs {
            if disk(a)?.overlap(disk(b)?) == Overlap::Apart || a == b {
                return Err(Violation::Apart(a, b));
            }
            if above.contains(&[b, a]) || !above.insert([a, b]) {
                return Err(Violation::OrderedTwice(a, b));
            }
            below[a].push(b);
        }
        for (a, own) in (0..below.len()).filter_map(|row| Some((row, self.instance.disk(row)?))) {
            let near = self
                .index
                .near(own.bounds())
                .filter(|&symbol| own.overlap(self.symbols[symbol]) != Overlap::Apart);
            let mut others = near.flat_map(|symbol| self.instance.symbols.rows(symbol));
            if let Some(&b) =
                others.find(|&&b| a < b && !above.contains(&[a, b]) && !above.contains(&[b, a]))
            {
                return Err(Violation::Unordered(a, b));
            }
        }
        let mut is_upper = vec![false; below.len()];
        let uppers = pairs.iter().map(|&[upper, lower]| (lower, upper)).into_group_map();
        for (&a, uppers) in uppers.iter().sorted_unstable_by_key(|entry| entry.0) {
            uppers.iter().for_each(|&c| is_upper[c] = c > a);
            for &b in below[a].iter().filter(|&&b| b > a) {
                for &c in below[b].iter().filter(|&&c| is_upper[c]) {
                    if Disk::share_interior([disk(a)?, disk(b)?, disk(c)?]) {
                        return Err(Violation::Circle([a, b, c]));
                    }
                }
            }
            uppers.iter().for_each(|&c| is_upper[c] = false);
        }
        Ok(above)
    }

    /// The length of the outline of `disk` that lies in no symbol that `hides`.
    fn outline_outside(&self, disk: Disk, hides: impl Fn(usize) -> bool) -> f64 {
        let mut hidden = Vec::new();
        for other in self
            .index
            .near(disk.bounds())
            .filter(|&symbol| hides(symbol))
            .map(|symbol| self.symbols[symbol])
        {
            match disk.overlap(other) {
                Overlap::Inside | Overlap::Identical => return 0.0,
                Overlap::Crossing => {
                    let [x, y] = other.center.offset_from(disk.center);
                    let (middle, half) = (y.atan2(x), disk.half_angle_under(other));
                    hidden.extend(
                        [-TAU, 0.0, TAU].map(|turn| (middle + turn - half, middle + turn + half)),
                    );
                }
                Overlap::Apart | Overlap::Around => {}
            }
        }
        hidden.retain(|&(start, end)| start < PI && end > -PI);
        hidden.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut reached, mut shown) = (-PI, 0.0);
        for (start, end) in hidden.into_iter().chain([(PI, PI)]) {
            shown += (start - reached).max(0.0);
            reached = reached.max(end);
        }
        shown * disk.radius as f64 * self.instance.grid.step()
    }
}
