//! What a cover means for the planner: the lines of the summary, and the table of the chosen sites.

use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::RectangleIndex;
use planopt_tables::Records;
use planopt_tables::geography::Places;
use planopt_tables::wording::quoted;
use rustc_hash::FxHashMap;

use crate::Solution;
use crate::input::Input;

/// How many of the sites are new, and how true the distances are.
pub fn notes(input: &Input, solution: &Solution) -> Vec<(&'static str, String)> {
    let (built, all) = (input.instance.built.len(), solution.chosen.len());
    let sites =
        (built > 0).then(|| ("sites", format!("{} new, {built} already built", all - built)));
    let distances = input.distance_error.map(|error| {
        // Rounded up to two digits, and no finer than rounding the places to millimetres allows.
        let percent = (100.0 * error).max(1e-4);
        let percent = Decimal::rounded(1.05 * percent, percent, 2);
        ("distances", format!("true to {percent}% on the WGS 84 ellipsoid"))
    });
    sites.into_iter().chain(distances).collect()
}

/// A point's name and its place in the file, if the points have names.
pub fn name_point(input: &Input, point: usize) -> Option<String> {
    let table = &input.table;
    let row = input.points.rows[input.points.numbering.item(point)?];
    let column = table.find("name").ok()??;
    Some(format!("{} ({})", quoted(table.text(row, column)), table.place(row)))
}

/// The rows of the chosen sites, each with its number, its channel and how many points it covers.
/// The `solution` has the search's numbers.
pub fn records<'a>(input: &'a Input, solution: Option<&Solution>) -> Option<Records<'a>> {
    let table = input.disk_table();
    let instance = &input.instance;
    let chosen = solution.iter().flat_map(|solution| &solution.chosen);
    let by_row: FxHashMap<_, _> =
        chosen.map(|choice| (input.disks.rows[choice.disk], choice)).collect();
    let index = RectangleIndex::new(instance.points.iter().map(|&point| point.into()));
    let covered = |disk: usize| {
        let disk = instance.disks[disk];
        index.near(disk.bounds()).filter(|&point| disk.contains(instance.points[point])).count()
    };
    let mut records = Records::new(table, Places::columns(table).ok()?.0);
    records.retain(|row| by_row.contains_key(&row));
    records.add("disk", |row| Some(input.disks.numbering.index(by_row.get(&row)?.disk)));
    let name = |row: usize| Some(input.channels.name(by_row.get(&row)?.color));
    let number = |name: &str| name.parse::<u64>().ok().filter(|number| number.to_string() == name);
    if input.channels.names.iter().all(|name| number(name).is_some()) {
        records.add("channel", |row| number(&name(row)?));
    } else {
        records.add("channel", name);
    }
    records.add("points_covered", |row| Some(covered(by_row.get(&row)?.disk)));
    Some(records)
}
