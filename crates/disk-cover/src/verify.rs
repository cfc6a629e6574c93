//! The checker.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::{Disk, RectangleIndex};
use rustc_hash::FxHashMap;

use crate::instance::depth_among;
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
    #[error("point {point} needs {needed} chosen disks, but is in {found}")]
    TooFewDisks { point: usize, found: usize, needed: usize },
    #[error("the new disks take {spent} of a budget of {budget}")]
    OverBudget { spent: Decimal, budget: Decimal },
    #[error("the list of the uncovered points is wrong about point {0}")]
    Mislisted(usize),
}

/// Checks a solution, and returns its value: the number of its disks or their cost, or under a budget the
/// weight that it covers, or else its conflicts if those are allowed.
///
/// # Errors
/// The first rule that it breaks.
pub fn verify(
    instance: &Instance,
    options: &Options,
    solution: &Solution,
) -> Result<f64, Violation> {
    let chosen = &solution.chosen[..];
    check_choices(instance, options, chosen)?;
    let conflicts = if options.ignores_colors { Vec::new() } else { conflicts(instance, chosen) };
    if let Some(&[a, b]) = conflicts.first().filter(|_| !options.least_conflicts) {
        return Err(Violation::Conflict(a, b));
    }
    let faults = unserved(instance, options, chosen);
    let total = |units: fn(&Instance, usize) -> i64| {
        chosen.iter().map(|choice| units(instance, choice.disk)).sum::<i64>()
    };
    let value = match (options.budget, faults.first()) {
        (Some(budget), _) => {
            let spent = total(Instance::outlay);
            if spent > instance.funds(budget) {
                return Err(Violation::OverBudget { spent: instance.cost_of(spent), budget });
            }
            instance.weights.value(covered_weight(instance, options, chosen, &faults))
        }
        (None, Some(&Shortfall { point, found: 0, .. })) => {
            return Err(Violation::Uncovered(point));
        }
        (None, Some(&Shortfall { point, found, needed })) => {
            return Err(Violation::TooFewDisks { point, found, needed });
        }
        (None, None) if options.least_conflicts => conflicts.len() as f64,
        (None, None) => instance.cost_of(total(Instance::cost)).to_f64(),
    };
    if let Some(listed) = &solution.uncovered {
        let listed = listed.iter().copied().sorted_unstable();
        let mut both = listed.merge_join_by(uncovered(instance, options, chosen), usize::cmp);
        if let Some(stray) = both.find(|entry| !entry.is_both()) {
            return Err(Violation::Mislisted(stray.into_left()));
        }
    }
    Ok(value)
}

/// The disks and colours exist, and what is built stays.
fn check_choices(
    instance: &Instance,
    options: &Options,
    chosen: &[Choice],
) -> Result<(), Violation> {
    if let Some(choice) = chosen.iter().find(|choice| choice.disk >= instance.disks.len()) {
        return Err(Violation::NoSuchDisk(choice.disk));
    }
    if let Some(disk) = chosen.iter().map(|choice| choice.disk).duplicates().next() {
        return Err(Violation::Repeated(disk));
    }
    let last = options.color_count() - 1;
    if let Some(&Choice { disk, color }) = chosen.iter().find(|choice| choice.color > last) {
        return Err(Violation::NoSuchColor { disk, color, last });
    }
    let colors: FxHashMap<_, _> = chosen.iter().map(|choice| (choice.disk, choice.color)).collect();
    for (&disk, &fixed) in &instance.built {
        let &color = colors.get(&disk).ok_or(Violation::BuiltLeftOut(disk))?;
        if let Some(fixed) = fixed.filter(|&fixed| fixed != color && !options.ignores_colors) {
            return Err(Violation::Recolored { disk, fixed, color });
        }
    }
    Ok(())
}

fn shapes(instance: &Instance, chosen: &[Choice]) -> Vec<Disk> {
    chosen.iter().map(|choice| instance.disks[choice.disk]).collect()
}

/// The pairs of chosen disks that meet and have the same colour.
pub fn conflicts(instance: &Instance, chosen: &[Choice]) -> Vec<[usize; 2]> {
    let disks = shapes(instance, chosen);
    let index = RectangleIndex::new(disks.iter().map(|disk| disk.bounds()));
    let mut pairs = Vec::new();
    for (a, disk) in disks.iter().enumerate() {
        let conflicts =
            |&b: &usize| a < b && chosen[a].color == chosen[b].color && disk.meets(disks[b]);
        let others = index.near(disk.bounds()).filter(conflicts).sorted_unstable();
        pairs.extend(others.map(|b| [chosen[a].disk, chosen[b].disk]));
    }
    pairs
}

/// The points that lie in fewer chosen disks than `times` asks for.
pub fn uncovered(instance: &Instance, options: &Options, chosen: &[Choice]) -> Vec<usize> {
    instance.short_of(options.times.get(), &shapes(instance, chosen))
}

/// A point that lies in too few chosen disks.
struct Shortfall {
    point: usize,
    found: usize,
    needed: usize,
}

/// The uncovered points, less those that `partial` excuses since they have every disk that reaches them.
fn unserved(instance: &Instance, options: &Options, chosen: &[Choice]) -> Vec<Shortfall> {
    let times = options.times.get();
    let disks = shapes(instance, chosen);
    let depth = depth_among(&disks);
    let reach = options.partial.then(|| depth_among(&instance.disks));
    let shortfall = |(point, &at)| {
        let found = Some(depth(at, times)).filter(|&found| found < times)?;
        let needed = reach.as_ref().map_or(times, |reach| reach(at, times));
        (found < needed).then_some(Shortfall { point, found, needed })
    };
    instance.points.iter().enumerate().filter_map(shortfall).collect()
}

/// The units of weight of the points that are served. One that no site reaches is excused, but earns nothing.
fn covered_weight(
    instance: &Instance,
    options: &Options,
    chosen: &[Choice],
    faults: &[Shortfall],
) -> i64 {
    let disks = shapes(instance, chosen);
    let bare = if options.partial { instance.short_of(1, &disks) } else { Vec::new() };
    let lost = faults.iter().map(|fault| fault.point).merge(bare).dedup();
    let weights = &instance.weights.units;
    weights.iter().sum::<i64>() - lost.map(|point| weights[point]).sum::<i64>()
}
