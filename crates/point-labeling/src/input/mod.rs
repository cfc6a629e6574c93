//! From a file to an instance: a conflict graph, a table of boxes, or places with text.

mod dat;
mod flags;
mod numbering;

use clap::ValueEnum;
use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_picture::{Font, Lettering};
use planopt_tables::geography::{Places, Projector, longer_side};
use planopt_tables::input::{Column, InputError, Source, Table};
use planopt_tables::wording::{counted, quoted};

pub use self::flags::InputFlags;
pub use self::numbering::Numbering;
use crate::{Feature, Instance, Rules};

/// A cartographer's defaults for text, in pixels.
const GAP: f64 = 3.0;
const PADDING: f64 = 1.0;
const FONT_SIZE: f64 = 11.0;
const MAP_SIZE: f64 = 700.0;

/// A length in pixels is rounded to this many digits of one pixel.
const DIGITS: i32 = 3;

/// A map as the user gave it.
pub struct Input {
    pub instance: Instance,
    /// `None` for a conflict graph.
    pub map: Option<MapInput>,
}

pub struct MapInput {
    pub table: Table,
    pub coordinates: [Column; 2],
    pub text: Option<Column>,
    pub projector: Projector,
    pub font: Font,
    /// One text a row, or none.
    pub letterings: Vec<Lettering>,
    /// Whether the boxes were measured from the texts.
    pub is_measured: bool,
}

impl Input {
    pub fn read(source: &Source, flags: &mut InputFlags) -> Result<Self, InputError> {
        if dat::is_conflict_graph(source) {
            if *flags != InputFlags::default() {
                return Err(source.error(
                    "a conflict graph has no boxes, text or columns, so it takes no flags for them",
                ));
            }
            return Ok(Self { instance: dat::read(source)?, map: None });
        }
        let mut table =
            Table::from_quoted_names(source).unwrap_or_else(|| flags.places.table(source))?;
        let Places { positions, columns: coordinates, projector } =
            Places::read(&table, &mut flags.places, |_| true)?;
        let nowhere = positions.iter().positions(Option::is_none).collect_vec();
        let mut warnings = Vec::from_iter(table.left_out(&nowhere, "no position"));
        table.set_aside(|row| positions[row].is_some());
        let points = positions.into_iter().flatten().collect_vec();
        if points.is_empty() {
            return Err(source.error("no row has a position"));
        }

        let text = table.find_by_flag("--text", flags.text.as_deref(), "name")?;
        let texts = text
            .map(|column| table.rows().map(|row| table.text(row, column).to_owned()).collect_vec());
        let font = Font::read(flags.font.as_deref())?;
        let letterings = font.shape(texts.as_deref().unwrap_or_default());
        let incomplete = letterings.iter().positions(|line| !line.is_complete).collect_vec();
        warnings.extend(incomplete.first().map(|&first| {
            let (count, place) = (counted(incomplete.len(), "label"), table.place(first));
            format!(
                "{}: the font lacks glyphs for {count}, from {place} on; name another with --font",
                table.name()
            )
        }));

        let is_measured =
            text.is_some() && table.find("width")?.is_none() && table.find("height")?.is_none();
        if is_measured {
            flags.gap.get_or_insert(GAP);
            flags.padding.get_or_insert(PADDING);
            flags.avoid_points.get_or_insert(true);
        } else if flags.font_size.is_some() {
            return Err(source.error("--font-size has no effect where the columns width and height give the labels' sizes"));
        }
        let is_in_pixels = is_measured || flags.places.is_geographic() || flags.map_size.is_some();
        let pixel =
            is_in_pixels.then(|| longer_side(&points) / *flags.map_size.get_or_insert(MAP_SIZE));
        let length = |given: Decimal| {
            pixel.map_or(given, |pixel| Decimal::rounded(given.to_f64() * pixel, pixel, DIGITS))
        };
        let sizes: Vec<[Decimal; 2]> = match text.filter(|_| is_measured) {
            Some(column) => {
                let em = *flags.font_size.get_or_insert(FONT_SIZE);
                let size = |row: usize| match table.text(row, column) {
                    "" => Err(table.error(row, column, "the text is missing")),
                    _ => Ok(letterings[row]
                        .size
                        .map(|side| length(Decimal::rounded(side * em, em, 6)))),
                };
                table.rows().map(size).try_collect()?
            }
            None if table.find("width")?.is_none() => {
                return Err(table.header_error(
                    "no column gives the labels",
                    "width and height, or a text in name or in the column of --text",
                ));
            }
            None => table
                .all_numbers(["width", "height"])?
                .into_iter()
                .map(|size| size.map(length))
                .collect(),
        };

        let features = features(&table, flags, &points, &sizes)?;
        let rules = rules(source, flags, &projector, length)?;
        let instance =
            Instance::with_rules(features, rules).map_err(|error| table.locate(error))?;
        let map = MapInput { table, coordinates, text, projector, font, letterings, is_measured };
        warnings.iter().for_each(|warning| source.warn(warning));
        Ok(Self { instance, map: Some(map) })
    }
}

/// An empty cell in a column `weight`, `required`, `model` or `prefer` means the default.
fn features(
    table: &Table,
    flags: &InputFlags,
    points: &[[Decimal; 2]],
    sizes: &[[Decimal; 2]],
) -> Result<Vec<Feature>, InputError> {
    let weight = table.find_by_flag("--weight", flags.weight.as_deref(), "weight")?;
    let [required, model, prefer] =
        [table.find("required")?, table.find("model")?, table.find("prefer")?];
    let feature = |row: usize| {
        let given =
            |column: Option<Column>| column.filter(|&column| !table.text(row, column).is_empty());
        let mut feature =
            Feature::new([points[row][0], points[row][1], sizes[row][0], sizes[row][1]]);
        if let Some(column) = given(weight) {
            [feature.weight] = table.numbers(row, [column])?;
        }
        if let Some(column) = given(required) {
            feature.is_required = table.says_yes(row, column)?;
        }
        feature.model = given(model).map(|column| choice(table, row, column)).transpose()?;
        feature.preferred = given(prefer).map(|column| choice(table, row, column)).transpose()?;
        Ok(feature)
    };
    table.rows().map(feature).collect()
}

fn choice<T: ValueEnum>(table: &Table, row: usize, column: Column) -> Result<T, InputError> {
    T::from_str(table.text(row, column), true).map_err(|_| {
        let names = T::value_variants()
            .iter()
            .filter_map(|value| Some(value.to_possible_value()?.get_name().to_owned()));
        table.error(
            row,
            column,
            format!("{} is none of {}", quoted(table.text(row, column)), names.format(", ")),
        )
    })
}

fn rules(
    source: &Source,
    flags: &InputFlags,
    projector: &Projector,
    length: impl Fn(Decimal) -> Decimal,
) -> Result<Rules, InputError> {
    // A flag's number is the decimal that was typed, if that had at most 15 digits.
    let exact = |number: f64| {
        format!("{number:e}")
            .parse::<Decimal>()
            .map_err(|error| source.error(format!("{number} {error}")))
    };
    let obstacles = flags.obstacles.as_ref().map(|path| {
        Table::parse(&source.companion(path)?)?.all_numbers(["left", "bottom", "right", "top"])
    });
    let projected = |[left, bottom, right, top]: [Decimal; 4]| {
        let [[left, bottom], [right, top]] =
            [[left, bottom], [right, top]].map(|corner| projector.place(corner));
        [left, bottom, right, top]
    };
    let frame = flags.frame.map(|[left, bottom, right, top]| {
        Ok::<_, InputError>([exact(left)?, exact(bottom)?, exact(right)?, exact(top)?])
    });
    Ok(Rules {
        gap: length(exact(flags.gap.unwrap_or(0.0))?),
        padding: length(exact(flags.padding.unwrap_or(0.0))?),
        avoids_points: flags.avoid_points.unwrap_or(false),
        frame: frame.transpose()?.map(projected),
        obstacles: obstacles.transpose()?.into_iter().flatten().map(projected).collect(),
        preferred: flags.prefer.clone(),
        preference_cost: exact(flags.preference_cost.unwrap_or(0.0))?,
    })
}
