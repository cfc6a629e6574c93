//! The checker. It measures each outline by a union of angular intervals, without the arrangement.
//! For Max-Min, an outline of which mere slivers are left, too short for rounded angles, goes to the kernel's exact
//! rim. A sum of outlines has no need of that, since it is at least the longest of them.
//!
//! The disks over a face are totally ordered unless three of them lie on each other in a circle, and
//! three disks share a face exactly if they share an inner point. So a physically realizable drawing
//! needs no faces to check either.

use std::f64::consts::{PI, TAU};

use itertools::Itertools;
use planopt_kernel::geometry::{Disk, Overlap, Point, RectangleIndex, Rim};
use planopt_kernel::search::TOLERANCE;

use crate::{Drawing, Instance, Objective, Options, Solution};

/// Two hidden ranges that seem to overlap by less than this angle may leave a gap: an angle is off by less
/// than 1e-14.
const DOUBT: f64 = 1e-13;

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
    let (rows, ruler) = (instance.symbols.row_count(), Ruler::new(instance, options.objective));
    let visible = match options.drawing {
        Drawing::Stacking => {
            let level = levels(instance, &solution.order)?;
            ruler.visible(|a, b| level[a] > level[b])
        }
        Drawing::Physical => {
            let uppers = ruler.realizable_uppers(solution.above.as_deref().unwrap_or_default())?;
            ruler.visible(|a, b| uppers[b].binary_search(&a).is_ok())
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
    let base = (0..ruler.symbols.len()).map(|symbol| ruler.bare(symbol)).sum();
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

/// Whether each row is left when topmost rows are taken off again and again. Those in a circle are.
fn tangled(below: &[Vec<usize>], uppers: &[Vec<usize>]) -> Vec<bool> {
    let mut covers = uppers.iter().map(Vec::len).collect_vec();
    let mut topmost = covers.iter().positions(|&count| count == 0).collect_vec();
    while let Some(row) = topmost.pop() {
        for &lower in &below[row] {
            covers[lower] -= 1;
            topmost.extend((covers[lower] == 0).then_some(lower));
        }
    }
    covers.into_iter().map(|count| count > 0).collect()
}

/// Measures drawings of one instance.
pub(crate) struct Ruler<'a> {
    instance: &'a Instance,
    symbols: &'a [Disk],
    index: RectangleIndex,
    /// What the lengths are for.
    objective: Objective,
}

impl<'a> Ruler<'a> {
    pub fn new(instance: &'a Instance, objective: Objective) -> Self {
        let symbols = instance.symbols.shapes();
        Self {
            instance,
            symbols,
            index: RectangleIndex::new(symbols.iter().map(|disk| disk.bounds())),
            objective,
        }
    }

    /// The symbols whose bounding boxes meet that of this one, which is among them.
    pub fn near(&self, symbol: usize) -> impl Iterator<Item = usize> {
        self.index.near(self.symbols[symbol].bounds())
    }

    /// The outline of a symbol that lies in no symbol that `hides`.
    pub fn shown(&self, symbol: usize, hides: impl Fn(usize) -> bool) -> f64 {
        self.outline_outside(symbol, hides, self.objective)
    }

    /// The outline of a symbol that lies in no other, as a term of a sum.
    pub fn bare(&self, symbol: usize) -> f64 {
        self.outline_outside(symbol, |other| other != symbol, Objective::Total)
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
            match self.instance.symbols.get(row) {
                // Asking an identical disk first spares a pile of them the search for their neighbours.
                Some(own) if !hides(own) => self.shown(own, hides),
                _ => 0.0,
            }
        };
        (0..self.instance.symbols.row_count()).map(shown).collect()
    }

    /// For each row those above it, in ascending order.
    fn realizable_uppers(&self, pairs: &[[usize; 2]]) -> Result<Vec<Vec<usize>>, Violation> {
        let disk = |row: usize| self.instance.disk(row).ok_or(Violation::NoSuchDisk(row));
        let rows = self.instance.symbols.row_count();
        let (mut below, mut uppers) = (vec![Vec::new(); rows], vec![Vec::new(); rows]);
        for &[a, b] in pairs {
            if disk(a)?.overlap(disk(b)?) == Overlap::Apart || a == b {
                return Err(Violation::Apart(a, b));
            }
            below[a].push(b);
            uppers[b].push(a);
        }
        // For each row, the last one that it was seen to be ordered with.
        let mut partner = vec![usize::MAX; rows];
        for (a, own) in (0..rows).filter_map(|row| Some((row, self.instance.disk(row)?))) {
            for &b in below[a].iter().chain(&uppers[a]) {
                if std::mem::replace(&mut partner[b], a) == a {
                    return Err(Violation::OrderedTwice(b, a));
                }
            }
            let near =
                self.index.near(own.bounds()).flat_map(|symbol| self.instance.symbols.rows(symbol));
            for &b in near.filter(|&&b| a < b && partner[b] != a) {
                if own.overlap(disk(b)?) != Overlap::Apart {
                    return Err(Violation::Unordered(a, b));
                }
            }
        }
        let is_tangled = tangled(&below, &uppers);
        let mut is_upper = vec![false; rows];
        for a in (0..rows).filter(|&a| is_tangled[a]) {
            uppers[a].iter().for_each(|&c| is_upper[c] = c > a);
            for &b in below[a].iter().filter(|&&b| b > a && is_tangled[b]) {
                for &c in below[b].iter().filter(|&&c| is_upper[c]) {
                    if Disk::share_interior([disk(a)?, disk(b)?, disk(c)?]) {
                        return Err(Violation::Circle([a, b, c]));
                    }
                }
            }
            uppers[a].iter().for_each(|&c| is_upper[c] = false);
        }
        uppers.iter_mut().for_each(|list| list.sort_unstable());
        Ok(uppers)
    }

    fn outline_outside(
        &self,
        own: usize,
        hides: impl Fn(usize) -> bool,
        objective: Objective,
    ) -> f64 {
        let disk = self.symbols[own];
        let near = self.near(own).filter(|&symbol| hides(symbol));
        let mut uppers = near.map(|symbol| self.symbols[symbol]).collect_vec();
        // In a crowd, a sample leaves little of the outline, and few of the others come near that.
        let mut sample = Vec::new();
        for stride in [128, 16] {
            if uppers.len() > 8 * stride {
                sample.extend(uppers.iter().step_by(stride));
                let Some(reach) = disk_around(disk, &shown_angles(disk, &sample)) else {
                    return 0.0;
                };
                uppers.retain(|&other| other.meets(reach));
            }
        }
        sample.extend(uppers);
        let ranges = shown_angles(disk, &sample);
        let angle = ranges.iter().fold(0.0, |sum, [from, to]| sum + (to - from).max(0.0));
        if objective == Objective::Total || angle >= Rim::SLIVER * ranges.len() as f64 {
            return angle * disk.radius as f64 * self.instance.grid.step();
        }
        let disks = [disk].into_iter().chain(sample).unique().collect_vec();
        Rim::new(&disks, 0, 1..disks.len()).length_outside(|_| true) * self.instance.grid.step()
    }
}

/// The ranges of angles, ascending from −π to π, in which the outline of `disk` lies in none of `uppers`.
/// A range that is in [`DOUBT`] may end just before it starts.
fn shown_angles(disk: Disk, uppers: &[Disk]) -> Vec<[f64; 2]> {
    let mut hidden = Vec::new();
    for &other in uppers {
        match disk.overlap(other) {
            Overlap::Inside | Overlap::Identical => return Vec::new(),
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
    hidden.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut reached, mut shown) = (-PI, Vec::new());
    for (start, end) in hidden.into_iter().chain([(PI, PI)]) {
        shown.extend((start > reached - DOUBT).then_some([reached, start]));
        reached = reached.max(end);
    }
    shown
}

/// A disk that holds these ranges of the outline of `disk`, with room for rounding, if there are any.
fn disk_around(disk: Disk, angles: &[[f64; 2]]) -> Option<Disk> {
    let (from, to, radius) = (angles.first()?[0], angles.last()?[1], disk.radius as f64);
    let (sin, cos) = from.midpoint(to).sin_cos();
    let center =
        Point::new(disk.center.x + (radius * cos) as i128, disk.center.y + (radius * sin) as i128);
    Some(Disk { center, radius: (radius * ((to - from) / 2.0 + 1e-9)) as i128 + 3 })
}
