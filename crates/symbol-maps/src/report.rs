//! What a drawing means for the user: the lines of the summary, and the columns added to the table.

use itertools::Itertools;
use planopt_tables::Records;
use planopt_tables::wording::{quoted, rounded};

use crate::input::Input;
use crate::painting::{Painting, rank};
use crate::verify::Ruler;
use crate::{Drawing, Objective, Options, Solution};

/// The gain over largest-first, and the least visible symbol.
pub fn notes(
    input: &Input,
    objective: Objective,
    solution: &Solution,
) -> Vec<(&'static str, String)> {
    let instance = &input.instance;
    let usual =
        Ruler::new(instance, objective).visible(|a, b| rank(instance, a) > rank(instance, b));
    let [own, usual] =
        [&solution.visible, &usual].map(|visible| objective.combine(instance.by_symbol(visible)));
    let gain = match usual {
        0.0 => "largest-first hides a symbol wholly".to_owned(),
        _ => format!(
            "{:.2}% over largest-first, which has {}",
            (1e4 * (own / usual - 1.0)).round() / 100.0 + 0.0,
            rounded(usual)
        ),
    };

    // For Max-Min it is the symbol that sets the value. Otherwise that would be a small one in full view.
    let shown = instance
        .by_symbol(&solution.visible)
        .enumerate()
        .map(|(symbol, length)| (instance.symbols.rows(symbol)[0], length));
    let share = |&(row, length): &(usize, f64)| length / instance.circumference(row);
    let key =
        |entry: &(usize, f64)| if objective == Objective::Min { entry.1 } else { share(entry) };
    let least = shown.min_by(|a, b| key(a).total_cmp(&key(b))).map(|entry| {
        let place = input.table.place(entry.0);
        let name = input.names.get(entry.0).filter(|name| !name.is_empty());
        let name = name
            .map_or(format!("the disk of {place}"), |name| format!("{} ({place})", quoted(name)));
        ("least seen", format!("{name}, with {:.1}% of its outline", 100.0 * share(&entry)))
    });
    [("gain", gain)].into_iter().chain(least).collect()
}

/// The table with each symbol's place in the painting order, its visible share and its radius.
pub fn records<'a>(
    input: &'a Input,
    options: &Options,
    solution: Option<&Solution>,
) -> Records<'a> {
    let instance = &input.instance;
    let mut records = Records::new(&input.table, input.coordinates);
    if let Some(solution) = solution {
        let Painting { order, mut tucked_under } =
            Painting::new(instance, options.drawing, solution);
        let mut position = vec![None; tucked_under.len()];
        order.into_iter().enumerate().for_each(|(index, row)| position[row] = Some(index));
        records.add("draw_order", |row| position[row]);
        let share =
            |row: usize| (1e6 * solution.visible[row] / instance.circumference(row)).round() / 1e6;
        records.add("visible_share", |row| position[row].map(|_| share(row)));
        if options.drawing == Drawing::Physical {
            records.add("tucked_under", |row| {
                std::mem::take(&mut tucked_under[row])
                    .into_iter()
                    .filter_map(|upper| position[upper])
                    .sorted()
                    .collect_vec()
            });
        }
    }
    if input.values.is_some() {
        records.add("symbol_radius", |row| {
            instance.disk(row).map(|disk| instance.grid.decimal(disk.radius).to_f64())
        });
    }
    records
}
