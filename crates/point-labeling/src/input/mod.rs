//! From a file to an instance: a conflict graph, a table of boxes, or places with text.

mod dat;
mod features;
mod flags;
mod ground;
mod map;
mod markers;
pub mod numbering;
mod obstacles;
mod radii;
mod texts;

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_tables::geography::longer_side;
use planopt_tables::input::{InputError, Numbering, Source};

pub use self::flags::{InputFlags, ModelIsOpen};
use self::ground::Ground;
pub use self::map::MapInput;
pub use self::markers::Markers;
use crate::sheet::Sheet;
use crate::{Instance, LabelModel, Options, Rules};

/// A cartographer's defaults for text, in pixels.
const GAP: f64 = 3.0;
const PADDING: f64 = 1.0;
const MAP_SIZE: f64 = 700.0;

/// A length in pixels is rounded to this many digits of one pixel.
const DIGITS: i32 = 3;

/// A map as the user gave it.
pub struct Input {
    /// Where there is a sheet, this has only the points, their sizes and their worth.
    pub instance: Instance,
    /// What is searched in place of the instance, if the points are markers.
    pub sheet: Option<Sheet>,
    pub numbering: Numbering,
    /// `None` for a conflict graph.
    pub map: Option<MapInput>,
}

impl Input {
    /// If the `model_is_open`, markers choose it.
    pub fn read(
        source: &Source,
        flags: &mut InputFlags,
        options: &mut Options,
        model_is_open: bool,
    ) -> Result<Self, InputError> {
        if dat::is_conflict_graph(source) {
            return Self::read_graph(source, flags, options);
        }
        let (map, points) = MapInput::read(source, flags)?;
        let sizes = map.sizes(flags)?;
        let markers = Markers::read(&map, &sizes, flags, options)?;
        if markers.is_some() && model_is_open && options.model == LabelModel::default() {
            options.model = LabelModel::FourSlider;
        }
        if map.is_measured {
            flags.gap.get_or_insert(GAP);
            flags.padding.get_or_insert(PADDING);
        }
        if map.is_measured || flags.axes.is_on() || flags.top.is_some() {
            flags.avoid_points.get_or_insert(true);
        }
        let all_points = [&points[..], &map.unnamed].concat();
        let is_in_pixels =
            map.is_measured || flags.places.is_geographic() || flags.map_size.is_some();
        let pixel = (is_in_pixels && !flags.axes.is_on())
            .then(|| longer_side(&all_points) / *flags.map_size.get_or_insert(MAP_SIZE));
        let length = |given: Decimal| {
            pixel.map_or(given, |pixel| Decimal::rounded(given.to_f64() * pixel, pixel, DIGITS))
        };
        let sizes = sizes.into_iter().map(|size| size.map(length)).collect_vec();

        let mut rules = rules(source, flags, &map.ground, length)?;
        let features =
            features::read(&map.table, flags, &points, &sizes, &mut rules, options.model)?;
        if markers.is_some() {
            rules.avoids_points = false;
            rules.obstacles.clone_from(&map.obstacles.boxes);
        } else {
            rules.obstacles = map.obstacles.as_boxes(&all_points, &sizes);
        }
        if rules.avoids_points {
            rules.obstacles.extend(
                obstacles::markers(&map.unnamed, rules.gap)
                    .map_err(|error| source.error(error.cause))?,
            );
        }
        let instance =
            Instance::with_rules(features, rules).map_err(|error| map.table.locate(error))?;
        let sheet = markers.map(|markers| {
            let height = length(markers.label_height).to_f64();
            Sheet::new(&instance, &map, &markers, pixel.unwrap_or(1.0), height, options.model)
        });
        let sheet = sheet.transpose().map_err(|error| map.table.locate(error))?;
        Ok(Self { instance, sheet, numbering: map.table.numbering(), map: Some(map) })
    }

    fn read_graph(
        source: &Source,
        flags: &InputFlags,
        options: &Options,
    ) -> Result<Self, InputError> {
        if *flags != InputFlags::default() {
            return Err(source.error(
                "a conflict graph has no boxes, text or columns, so it takes no flags for them",
            ));
        }
        if options.model != LabelModel::default() {
            source.warn("--model has no effect: a conflict graph brings its own positions");
        }
        let instance = dat::read(source)?;
        let numbering = Numbering::whole(instance.point_count());
        Ok(Self { instance, sheet: None, numbering, map: None })
    }
}

/// The rules, without their obstacles.
fn rules(
    source: &Source,
    flags: &InputFlags,
    ground: &Ground,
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
        frame: ground.frame().or(frame.transpose()?.map(|frame| ground.place_box(frame))),
        preferred: flags.prefer.clone(),
        preference_cost: exact(flags.preference_cost.unwrap_or(0.0))?,
        ..Rules::default()
    })
}
