//! The columns `built` and `channel`, which say what is fixed about a site.

use planopt_tables::input::{Column, InputError, Table};
use planopt_tables::wording::quoted;

/// The names of the colours.
pub struct Channels {
    /// It is 0 in a plain cover.
    pub count: usize,
    /// One for each colour, or none if they go by their numbers.
    pub names: Vec<String>,
}

impl Channels {
    pub fn name(&self, color: usize) -> String {
        self.names.get(color).cloned().unwrap_or_else(|| color.to_string())
    }

    fn color(&self, table: &Table, row: usize, column: Column) -> Result<u16, InputError> {
        let text = table.text(row, column);
        // Tables with gaps in a column of whole numbers are often saved with decimals.
        let plain = table.numbers(row, [column]).map_or(text.to_lowercase(), |[n]| n.to_string());
        let is_it = |name: &String| name == text || name.to_lowercase() == plain;
        let (color, known) = match &self.names[..] {
            [] => {
                (plain.parse().ok(), format!("0 to {}; name yours with --channels", self.count - 1))
            }
            names => (names.iter().position(is_it), names.join(", ")),
        };
        let color =
            color.filter(|&color| color < self.count).and_then(|color| color.try_into().ok());
        color.ok_or_else(|| {
            table.error(row, column, format!("{} is not one of the channels {known}", quoted(text)))
        })
    }
}

/// The positions in `rows` of the sites that are built, each with its colour if that is fixed.
pub fn read(
    table: &Table,
    rows: &[usize],
    channels: &Channels,
) -> Result<Vec<(usize, Option<u16>)>, InputError> {
    let built = table.find_fitting("built", |row, column| table.is_yes_or_no(row, column))?;
    let is_plain = channels.count == 0;
    let is_channel = |row, column| {
        table.is_number(row, column) || !is_plain && channels.color(table, row, column).is_ok()
    };
    let channel = match channels.names[..] {
        [] => table.find_fitting("channel", is_channel)?,
        _ => table.find("channel")?,
    };
    let mut all = Vec::new();
    for (position, &row) in rows.iter().enumerate() {
        let is_named = |own: Column| channels.names.iter().any(|name| name == table.text(row, own));
        let given = |column: Option<Column>| {
            column.filter(|&own| !table.is_missing(row, own) || is_named(own))
        };
        // In a plain cover a channel only says that the site is built.
        let color = |column| if is_plain { Ok(0) } else { channels.color(table, row, column) };
        let color = given(channel).map(color).transpose()?;
        let Some(column) = given(built) else {
            all.extend(color.map(|color| (position, Some(color))));
            continue;
        };
        let is_built = table.says_yes(row, column).map_err(|_| {
            let text = quoted(table.text(row, column));
            let cause = format!("{text} is neither \"yes\" nor \"no\"; to ignore the column, use --columns built=none");
            table.error(row, column, cause)
        });
        if is_built? {
            all.push((position, color));
        } else if color.is_some() {
            return Err(table.error(row, column, "the site is not built, but has a channel"));
        }
    }
    Ok(all)
}
