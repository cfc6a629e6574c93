//! The columns that a labelling adds to the table.

use clap::ValueEnum;

use planopt_kernel::geometry::Rectangle;
use planopt_tables::Records;

use crate::Instance;
use crate::input::MapInput;
use crate::instance::Layout;
use crate::verify::Placed;

/// The table with each label's state, position and box. `survey` is empty if there is no solution.
pub fn records<'a>(
    instance: &Instance,
    map: &'a MapInput,
    survey: &[Option<Placed>],
) -> Records<'a> {
    let mut records = Records::new(&map.table, map.coordinates);
    let (Layout::Boxes(boxes), [_, ..]) = (&instance.layout, survey) else { return records };
    records.add("label_state", |row| match &survey[row] {
        None => "unlabelled",
        Some(Placed { rival: None, .. }) => "free",
        Some(_) => "overlapping",
    });
    let shape = |row: usize| survey[row].as_ref()?.shape;
    records.add("label_position", |row| {
        Some(shape(row)?.1.to_possible_value()?.get_name().to_owned())
    });
    for (index, name) in
        ["label_left", "label_bottom", "label_right", "label_top"].into_iter().enumerate()
    {
        records.add(name, |row| {
            let (Rectangle { min, max }, _) = shape(row)?;
            let corner = [min, max][index / 2];
            let near =
                map.table.numbers(row, map.coordinates).ok()?.map(|coordinate| coordinate.to_f64());
            Some(
                map.chart.unplace(
                    [corner.x, corner.y].map(|steps| boxes.grid.decimal(steps).to_f64()),
                    near,
                )[index % 2],
            )
        });
    }
    records
}
