//! The table of the chosen sites.

use itertools::Itertools;
use planopt_kernel::geometry::RectangleIndex;
use planopt_tables::Records;
use planopt_tables::geography::Places;
use planopt_tables::wording::quoted;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::Input;
use crate::verify::conflicts;
use crate::{Instance, Options, Solution};

/// A point's name and its place in the file, if it has a name.
pub fn name_point(input: &Input, index: usize) -> Option<String> {
    let point = input.points.numbering.item(index)?;
    let place = input.table.place(input.points.rows[point]);
    Some(format!("{} ({place})", quoted(input.point_name(point)?)))
}

/// Finds the points in a disk.
pub fn points_within(instance: &Instance) -> impl Fn(usize) -> Vec<usize> {
    let index = RectangleIndex::new(instance.points.iter().map(|&point| point.into()));
    move |disk: usize| {
        let disk = instance.disks[disk];
        index.near(disk.bounds()).filter(|&point| disk.contains(instance.points[point])).collect()
    }
}

/// The rows of the chosen sites, each with its number, its channel and how many points it covers.
/// The `solution` has the search's numbers.
pub fn records<'a>(
    input: &'a Input,
    options: &Options,
    solution: Option<&Solution>,
) -> Option<Records<'a>> {
    let chosen = solution.iter().flat_map(|solution| &solution.chosen);
    let rows: FxHashSet<_> = chosen.map(|choice| input.disks.rows[choice.disk]).collect();
    let mut records = all_sites(input, options, solution)?;
    records.retain(|row| rows.contains(&row));
    Some(records)
}

/// The table of the points, and that of the sites if it is another.
pub fn pictured<'a>(
    input: &'a Input,
    options: &Options,
    solution: Option<&Solution>,
) -> Vec<Records<'a>> {
    let columns = Places::columns(&input.table).ok().filter(|_| input.sites.is_some());
    let points = columns.map(|(columns, _)| Records::new(&input.table, columns));
    points.into_iter().chain(all_sites(input, options, solution)).collect()
}

fn all_sites<'a>(
    input: &'a Input,
    options: &Options,
    solution: Option<&Solution>,
) -> Option<Records<'a>> {
    let table = input.disk_table();
    let chosen = solution.iter().flat_map(|solution| &solution.chosen);
    let by_row: FxHashMap<_, _> =
        chosen.map(|choice| (input.disks.rows[choice.disk], choice)).collect();
    let within = points_within(&input.instance);
    let mut records = Records::new(table, Places::columns(table).ok()?.0);
    records.add("disk", |row| Some(input.disks.numbering.index(by_row.get(&row)?.disk)));
    let name = |row: usize| Some(input.channels.name(by_row.get(&row)?.color));
    let number = |name: &str| name.parse::<u64>().ok().filter(|number| number.to_string() == name);
    match input.channels.names.iter().all(|name| number(name).is_some()) {
        _ if options.ignores_colors => {}
        true => records.add("channel", |row| number(&name(row)?)),
        false => records.add("channel", name),
    }
    records.add("points_covered", |row| Some(within(by_row.get(&row)?.disk).len()));
    if input.has_weights {
        let weights = &input.instance.weights;
        records.add("weight_covered", |row| {
            let units =
                within(by_row.get(&row)?.disk).into_iter().map(|point| weights.units[point]);
            weights.decimal(units.sum()).to_string().parse::<serde_json::Number>().ok()
        });
    }
    if let Some(solution) = solution.filter(|_| options.least_conflicts) {
        let counts = conflicts(&input.instance, &solution.chosen).into_iter().flatten().counts();
        records.add("conflicts", |row| Some(*counts.get(&by_row.get(&row)?.disk).unwrap_or(&0)));
    }
    Some(records)
}
