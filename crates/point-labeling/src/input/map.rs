//! The rows of a table: where they are, and which of them want a label.

use itertools::{Either, Itertools};
use planopt_kernel::exact::Decimal;
use planopt_tables::input::{Column, InputError, Source, Table};
use planopt_tables::wording::counted;

use super::obstacles::Obstacles;
use super::radii::Radii;
use super::texts::Texts;
use super::{Ground, InputFlags, features, markers};

pub struct MapInput {
    /// The rows in use want a label. Those of [`Self::unnamed`] come next, in their order.
    pub table: Table,
    pub coordinates: [Column; 2],
    pub text: Option<Column>,
    pub ground: Ground,
    pub texts: Texts,
    /// Whether the boxes were measured from the texts.
    pub is_measured: bool,
    /// The points of the rows that want no label. Labels keep off them as off the others.
    pub unnamed: Vec<[Decimal; 2]>,
    pub radii: Option<Radii>,
    pub obstacles: Obstacles,
}

impl MapInput {
    /// The map, and the points that want a label.
    pub fn read(
        source: &Source,
        flags: &mut InputFlags,
    ) -> Result<(Self, Vec<[Decimal; 2]>), InputError> {
        let mut table = Table::from_quoted_names(source).unwrap_or_else(|| {
            if flags.axes.is_on() {
                Table::parse_with_gaps(source)
            } else {
                flags.places.table(source)
            }
        })?;
        let (coordinates, _) = table.location()?;
        table.leave_out_unplaced(coordinates)?;
        let weight = features::weight_column(&table, flags)?;
        if let Some(weight) = weight.filter(|_| flags.top.is_none()) {
            table.leave_out("no weight", |table, row| !has_weight(table, row, weight))?;
        }
        let (ground, positions) = Ground::fit(&mut table, coordinates, flags)?;

        let sides = [table.find("width")?, table.find("height")?];
        let has_boxes = sides.iter().all(Option::is_some);
        let mut text = table.find_by_flag("--text", flags.text.as_deref(), "name")?;
        if text.is_none() && sides[0].is_none() {
            text = table.guess_text_column(coordinates, "--text");
        }
        let is_measured = text.is_some() && !has_boxes;
        if is_measured && sides.iter().any(Option::is_some) {
            table.warn(
                "it has only one of width and height, so the labels are measured from their text",
            );
        }
        let has_label = |row: usize| match has_boxes {
            true => sides.iter().flatten().all(|&side| table.has_value(row, side)),
            false => text.is_none_or(|text| !table.text(row, text).is_empty()),
        };
        let mut wants_label = table.rows().map(has_label).collect_vec();
        let lack = if is_measured { "text" } else { "width or height" };
        report_unnamed(&table, &wants_label, lack, flags)?;
        if let Some(count) = flags.top {
            keep_heaviest(&table, weight, count.get(), &mut wants_label)?;
        }
        let (points, unnamed) =
            positions.into_iter().zip(&wants_label).partition_map(|(point, &wants)| {
                if wants { Either::Left(point) } else { Either::Right(point) }
            });
        // A bare table of boxes is the papers' pure problem, whatever other columns it has.
        let may_have_radii =
            is_measured || flags.axes.is_on() || markers::demand(&table, flags).is_some();
        let radii = match may_have_radii && !flags.ignores_radii {
            true => Radii::read(&table, coordinates, &wants_label, is_measured)?,
            false => None,
        };
        if wants_label.contains(&false) {
            table.set_aside(|row| wants_label[row]);
        }

        let texts = Texts::read(&table, text, flags)?;
        let obstacles = match &flags.obstacles {
            Some(path) => Obstacles::read(&source.companion(path)?, &ground)?,
            None => Obstacles::default(),
        };
        let map = Self {
            table,
            coordinates,
            text,
            ground,
            texts,
            is_measured,
            unnamed,
            radii,
            obstacles,
        };
        Ok((map, points))
    }

    /// The width and the height of each label, in pixels if it is measured.
    pub fn sizes(&self, flags: &mut InputFlags) -> Result<Vec<[Decimal; 2]>, InputError> {
        let table = &self.table;
        if self.is_measured {
            return self.texts.sizes(table, flags);
        }
        if flags.font_size.is_some() {
            return Err(table.source().error(
                "--font-size has no effect where the columns width and height give the labels' sizes",
            ));
        }
        if table.find("width")?.is_none() {
            return Err(table.header_error(
                "no column gives the labels",
                "width and height, or a text in name or in the column of --text",
            ));
        }
        table.all_numbers(["width", "height"])
    }
}

/// An empty cell means the default.
fn has_weight(table: &Table, row: usize, weight: Column) -> bool {
    table.has_value(row, weight) || table.text(row, weight).is_empty()
}

/// On a plot, most points may well be meant to have no label. On a map, one is more often a gap in the data.
fn report_unnamed(
    table: &Table,
    wants_label: &[bool],
    lack: &str,
    flags: &InputFlags,
) -> Result<(), InputError> {
    let unnamed = wants_label.iter().positions(|&wants| !wants).collect_vec();
    let Some(&first) = unnamed.first() else { return Ok(()) };
    if unnamed.len() == wants_label.len() {
        let cause = format!("the {lack} is missing, here and in all other rows");
        return Err(table.row_error(first, cause));
    }
    if !flags.axes.is_on() {
        let rows = counted(unnamed.len(), "row");
        let cause = format!("no label is sought for {rows} without a {lack}, from here on");
        table.source().warn(table.row_error(first, cause));
    }
    Ok(())
}

/// Leaves a label to the `count` heaviest of the rows that want one, and to those that require it. Among
/// equals the earlier rows win, and a row without a weight never does.
fn keep_heaviest(
    table: &Table,
    weight: Option<Column>,
    count: usize,
    wants_label: &mut [bool],
) -> Result<(), InputError> {
    let mut ranking = Vec::new();
    for row in table.rows().filter(|&row| wants_label[row]) {
        match weight {
            Some(column) if table.has_value(row, column) => {
                ranking.push((row, table.approximate(row, column)?));
            }
            Some(_) => {}
            None => ranking.push((row, 1.0)),
        }
    }
    if ranking.is_empty() {
        return Err(table.source().error("--top needs weights, and no row with a label has one"));
    }
    if weight.is_none() && ranking.len() > count {
        table.warn(
            "there are no weights, so --top takes the first rows; name a column with --weight",
        );
    }
    ranking.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut is_kept = vec![false; wants_label.len()];
    ranking.iter().take(count).for_each(|&(row, _)| is_kept[row] = true);
    for (row, is_required) in features::required(table)?.into_iter().enumerate() {
        wants_label[row] &= is_kept[row] || is_required;
    }
    Ok(())
}
