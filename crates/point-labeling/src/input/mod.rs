//! From a file to an instance: a conflict graph, a table of boxes, or places with text.

mod dat;
mod features;
mod flags;
pub mod numbering;
mod obstacles;

use itertools::{Either, Itertools};
use planopt_kernel::exact::Decimal;
use planopt_picture::{Font, Lettering};
use planopt_tables::geography::{Chart, Charted, longer_side};
use planopt_tables::input::{Column, InputError, Numbering, Source, Table};
use planopt_tables::wording::counted;

pub use self::flags::InputFlags;
use self::obstacles::Obstacles;
use crate::{Instance, LabelModel, Rules};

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
    pub numbering: Numbering,
    /// `None` for a conflict graph.
    pub map: Option<MapInput>,
}

pub struct MapInput {
    pub table: Table,
    pub coordinates: [Column; 2],
    pub text: Option<Column>,
    pub chart: Chart,
    pub font: Font,
    /// One text a row, or none.
    pub letterings: Vec<Lettering>,
    /// Whether the boxes were measured from the texts.
    pub is_measured: bool,
    /// The points of the rows whose text is empty. Labels keep off them as off the others.
    pub unnamed: Vec<[Decimal; 2]>,
    pub obstacles: Obstacles,
}

impl Input {
    pub fn read(
        source: &Source,
        flags: &mut InputFlags,
        model: LabelModel,
    ) -> Result<Self, InputError> {
        if dat::is_conflict_graph(source) {
            if *flags != InputFlags::default() {
                return Err(source.error(
                    "a conflict graph has no boxes, text or columns, so it takes no flags for them",
                ));
            }
            let instance = dat::read(source)?;
            return Ok(Self {
                numbering: Numbering::whole(instance.point_count()),
                instance,
                map: None,
            });
        }
        let (mut map, points) = MapInput::read(source, flags)?;
        if map.is_measured {
            flags.gap.get_or_insert(GAP);
            flags.padding.get_or_insert(PADDING);
            flags.avoid_points.get_or_insert(true);
        } else if flags.font_size.is_some() {
            return Err(source.error("--font-size has no effect where the columns width and height give the labels' sizes"));
        }
        let all_points = [&points[..], &map.unnamed].concat();
        let is_in_pixels =
            map.is_measured || flags.places.is_geographic() || flags.map_size.is_some();
        let pixel = is_in_pixels
            .then(|| longer_side(&all_points) / *flags.map_size.get_or_insert(MAP_SIZE));
        let length = |given: Decimal| {
            pixel.map_or(given, |pixel| Decimal::rounded(given.to_f64() * pixel, pixel, DIGITS))
        };
        let sizes = map.sizes(flags)?.into_iter().map(|size| size.map(length)).collect_vec();

        let mut rules = rules(source, flags, &map.chart, length)?;
        let features = features::read(&map.table, flags, &points, &sizes, &mut rules, model)?;
        if let Some(path) = &flags.obstacles {
            map.obstacles = Obstacles::read(&source.companion(path)?, &map.chart)?;
        }
        rules.obstacles = map.obstacles.as_boxes(&all_points, &sizes);
        if rules.avoids_points {
            rules.obstacles.extend(
                obstacles::markers(&map.unnamed, rules.gap)
                    .map_err(|error| source.error(error.cause))?,
            );
        }
        let instance =
            Instance::with_rules(features, rules).map_err(|error| map.table.locate(error))?;
        Ok(Self { instance, numbering: map.table.numbering(), map: Some(map) })
    }
}

impl MapInput {
    /// The map without its obstacles, and the points that want a label.
    fn read(
        source: &Source,
        flags: &mut InputFlags,
    ) -> Result<(Self, Vec<[Decimal; 2]>), InputError> {
        let mut table =
            Table::from_quoted_names(source).unwrap_or_else(|| flags.places.table(source))?;
        let (coordinates, _) = table.location()?;
        table.leave_out_unplaced(coordinates)?;
        if let Some(weight) = features::weight_column(&table, flags)? {
            // An empty cell means the default.
            table.leave_out("no weight", |table, row| {
                !table.has_value(row, weight) && !table.text(row, weight).is_empty()
            })?;
        }
        let Charted { positions, chart, .. } = Chart::fit(&table, &mut flags.places, |_| true)?;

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
        let is_named =
            |row: usize| text.is_none_or(|text| has_boxes || !table.text(row, text).is_empty());
        let is_sized = |row: usize| {
            !has_boxes || sides.iter().flatten().all(|&side| table.has_value(row, side))
        };
        let wants_label = table.rows().map(|row| is_named(row) && is_sized(row)).collect_vec();
        let lack = if is_measured { "text" } else { "width or height" };
        let (points, unnamed): (Vec<_>, Vec<_>) =
            positions.into_iter().flatten().zip(&wants_label).partition_map(|(point, &wants)| {
                if wants { Either::Left(point) } else { Either::Right(point) }
            });
        if let Some(first) = wants_label.iter().position(|&wants| !wants) {
            if points.is_empty() {
                return Err(table.row_error(
                    first,
                    format!("the {lack} is missing, here and in all other rows"),
                ));
            }
            let cause = format!(
                "no label is sought for {} without a {lack}, from here on",
                counted(unnamed.len(), "row")
            );
            source.warn(table.row_error(first, cause));
            table.set_aside(|row| wants_label[row]);
        }

        text.into_iter().for_each(|column| table.doubt_texts(column, "a label's text"));
        let texts = text
            .map(|column| table.rows().map(|row| table.text(row, column).to_owned()).collect_vec());
        let font = Font::read(flags.font.as_deref())?;
        let letterings = font.shape(texts.as_deref().unwrap_or_default());
        let incomplete = letterings.iter().positions(|line| !line.is_complete).collect_vec();
        if let Some(&first) = incomplete.first() {
            let (count, place) = (counted(incomplete.len(), "label"), table.place(first));
            table.warn(format!(
                "the font lacks glyphs for {count}, from {place} on; name another with --font"
            ));
        }
        let obstacles = Obstacles::default();
        Ok((
            Self {
                table,
                coordinates,
                text,
                chart,
                font,
                letterings,
                is_measured,
                unnamed,
                obstacles,
            },
            points,
        ))
    }

    /// The width and the height of each label, in pixels if it is measured.
    fn sizes(&self, flags: &mut InputFlags) -> Result<Vec<[Decimal; 2]>, InputError> {
        let table = &self.table;
        let Some(column) = self.text.filter(|_| self.is_measured) else {
            if table.find("width")?.is_none() {
                return Err(table.header_error(
                    "no column gives the labels",
                    "width and height, or a text in name or in the column of --text",
                ));
            }
            return table.all_numbers(["width", "height"]);
        };
        let em = *flags.font_size.get_or_insert(FONT_SIZE);
        let size = |row: usize| {
            let (text, size) = (table.text(row, column), self.letterings[row].size);
            // Hebrew is the first script that runs from right to left.
            let may_turn = text.chars().any(|letter| letter >= '\u{590}');
            let earlier = if may_turn { self.font.size_in_one_direction(text) } else { size };
            let size = if earlier == size || table.source().follows_revision(None) {
                size
            } else {
                earlier
            };
            size.map(|side| Decimal::rounded(side * em, em, 6))
        };
        Ok(table.rows().map(size).collect())
    }
}

/// The rules, without their obstacles.
fn rules(
    source: &Source,
    flags: &InputFlags,
    chart: &Chart,
    length: impl Fn(Decimal) -> Decimal,
) -> Result<Rules, InputError> {
    // A flag's number is the decimal that was typed, if that had at most 15 digits.
    let exact = |number: f64| {
        format!("{number:e}")
            .parse::<Decimal>()
            .map_err(|error| source.error(format!("{number} {error}")))
    };
    let frame = flags.frame.map(|[left, bottom, right, top]| {
        Ok::<_, InputError>([exact(left)?, exact(bottom)?, exact(right)?, exact(top)?])
    });
    Ok(Rules {
        gap: length(exact(flags.gap.unwrap_or(0.0))?),
        padding: length(exact(flags.padding.unwrap_or(0.0))?),
        avoids_points: flags.avoid_points.unwrap_or(false),
        frame: frame.transpose()?.map(|frame| obstacles::on_chart(frame, chart)),
        preferred: flags.prefer.clone(),
        preference_cost: exact(flags.preference_cost.unwrap_or(0.0))?,
        ..Rules::default()
    })
}
