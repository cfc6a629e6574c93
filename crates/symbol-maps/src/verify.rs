//! The checker. It measures each outline by a union of angular intervals, without the arrangement.

use std::f64::consts::{PI, TAU};

use planopt_kernel::geometry::{Disk, Overlap, RectangleIndex};
use planopt_kernel::search::TOLERANCE;

use crate::{Instance, Objective, Options, Solution};

/// Why a solution is rejected.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Violation {
    #[error("`{field}` has {found} entries, but the input has {expected} disks")]
    Count { field: &'static str, found: usize, expected: usize },
    #[error("`order` names disk {0}, which the input does not have")]
    NoSuchDisk(usize),
    #[error("`order` names disk {0} twice")]
    Repeated(usize),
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
    let level = levels(instance.disk_count(), solution)?;
    let symbols = instance.symbols.shapes();
    let topmost: Vec<usize> = (0..symbols.len())
        .filter_map(|symbol| {
            instance.symbols.rows(symbol).iter().copied().max_by_key(|&row| level[row])
        })
        .collect();
    let index = RectangleIndex::new(symbols.iter().map(|disk| disk.bounds()));
    let step = instance.grid.step();

    let mut visible = vec![0.0; level.len()];
    let mut base = 0.0;
    for (&disk, &row) in symbols.iter().zip(&topmost) {
        let near = || index.near(disk.bounds());
        let above = near().filter(|&other| level[topmost[other]] > level[row]);
        visible[row] = step * outline_outside(disk, above.map(|other| symbols[other]));
        base += step * outline_outside(disk, near().map(|other| symbols[other]));
    }

    for (disk, (&claimed, &actual)) in solution.visible.iter().zip(&visible).enumerate() {
        if !is_near(claimed, actual, TAU * step * instance.disk(disk).radius as f64) {
            return Err(Violation::Visible { disk, claimed, actual });
        }
    }
    if let Some(claimed) = solution.base.filter(|&claimed| !is_near(claimed, base, base)) {
        return Err(Violation::Base { claimed, actual: base });
    }
    let shown = topmost.iter().map(|&row| visible[row]);
    Ok(match options.objective {
        Objective::Total => shown.sum(),
        Objective::Min => shown.fold(f64::INFINITY, f64::min),
    })
}

/// Each disk's position in the order.
fn levels(expected: usize, solution: &Solution) -> Result<Vec<usize>, Violation> {
    for (field, found) in [("order", solution.order.len()), ("visible", solution.visible.len())] {
        if found != expected {
            return Err(Violation::Count { field, found, expected });
        }
    }
    let mut level = vec![None; expected];
    for (position, &disk) in solution.order.iter().enumerate() {
        if level.get_mut(disk).ok_or(Violation::NoSuchDisk(disk))?.replace(position).is_some() {
            return Err(Violation::Repeated(disk));
        }
    }
    Ok(level.into_iter().flatten().collect())
}

fn is_near(claimed: f64, actual: f64, scale: f64) -> bool {
    (claimed - actual).abs() <= TOLERANCE * scale
}

/// The length of the outline of `disk` that lies in none of `others`, in grid steps.
fn outline_outside(disk: Disk, others: impl Iterator<Item = Disk>) -> f64 {
    let mut hidden = Vec::new();
    for other in others {
        match disk.overlap(other) {
            Overlap::Inside => return 0.0,
            Overlap::Crossing => {
                let [x, y] = other.center.offset_from(disk.center);
                let (middle, half) = (y.atan2(x), disk.half_angle_under(other));
                hidden.extend(
                    [-TAU, 0.0, TAU].map(|turn| (middle + turn - half, middle + turn + half)),
                );
            }
            Overlap::Apart | Overlap::Around | Overlap::Identical => {}
        }
    }
    hidden.retain(|&(start, end)| start < PI && end > -PI);
    hidden.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut reached, mut shown) = (-PI, 0.0);
    for (start, end) in hidden.into_iter().chain([(PI, PI)]) {
        shown += (start - reached).max(0.0);
        reached = reached.max(end);
    }
    shown * disk.radius as f64
}
