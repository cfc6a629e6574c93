//! The checker.

use itertools::Itertools;
use planopt_kernel::geometry::{Disk, RectangleIndex};
use rustc_hash::FxHashMap;

use crate::{Choice, Instance, Options, Solution};

/// Why a solution is rejected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Violation {
    #[error("disk {0} is chosen, but the input does not have it")]
    NoSuchDisk(usize),
    #[error("disk {0} is chosen twice")]
    Repeated(usize),
    #[error("disk {disk} has colour {color}, but the colours run from 0 to {last}")]
    NoSuchColor { disk: usize, color: usize, last: usize },
    #[error("disks {0} and {1} meet and have the same colour")]
    Conflict(usize, usize),
    #[error("disk {0} is already built, but is not chosen")]
    BuiltLeftOut(usize),
    #[error("disk {disk} is built with colour {fixed}, but has colour {color}")]
    Recolored { disk: usize, fixed: usize, color: usize },
    #[error("point {0} is in no chosen disk")]
    Uncovered(usize),
}

/// Checks a solution, and returns its number of disks.
///
/// # Errors
/// The first rule that it breaks.
pub fn verify(
    instance: &Instance,
    options: &Options,
    solution: &Solution,
) -> Result<f64, Violation> {
    let (chosen, last) = (&solution.chosen, options.colors.get() - 1);
    let shape = |choice: &Choice| {
        instance.disks.get(choice.disk).copied().ok_or(Violation::NoSuchDisk(choice.disk))
    };
    let disks: Vec<Disk> = chosen.iter().map(shape).try_collect()?;
    if let Some(disk) = chosen.iter().map(|choice| choice.disk).duplicates().next() {
        return Err(Violation::Repeated(disk));
    }
    if let Some(&Choice { disk, color }) = chosen.iter().find(|choice| choice.color > last) {
        return Err(Violation::NoSuchColor { disk, color, last });
    }
    let colors: FxHashMap<_, _> = chosen.iter().map(|choice| (choice.disk, choice.color)).collect();
    for (&disk, &fixed) in &instance.built {
        let &color = colors.get(&disk).ok_or(Violation::BuiltLeftOut(disk))?;
        if let Some(fixed) = fixed.filter(|&fixed| fixed != color) {
            return Err(Violation::Recolored { disk, fixed, color });
        }
    }
    let index = RectangleIndex::new(disks.iter().map(|disk| disk.bounds()));
    for (a, disk) in disks.iter().enumerate() {
        let conflicts =
            |&b: &usize| a < b && chosen[a].color == chosen[b].color && disk.meets(disks[b]);
        if let Some(b) = index.near(disk.bounds()).filter(conflicts).min() {
            return Err(Violation::Conflict(chosen[a].disk, chosen[b].disk));
        }
    }
    match instance
        .points
        .iter()
        .position(|&point| !index.near(point.into()).any(|near| disks[near].contains(point)))
    {
        Some(point) => Err(Violation::Uncovered(point)),
        None => Ok(chosen.len() as f64),
    }
}
