//! Whether the points are markers, which have a size and may have leaders, and the rules that then hold.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_placement::Spacing;
use planopt_tables::input::{InputError, Table};

use super::texts::FONT_SIZE;
use super::{InputFlags, MapInput};
use crate::{Method, Objective, Options};

/// The default, in pixels for text of the usual size. The other flags have theirs from [`Spacing::default`], and a
/// solution file stores the ones that were used.
const RADIUS: f64 = 2.5;

/// The distances that have no flag. Stored solutions are checked with these, so none may grow.
const WORD_SPACE: f64 = 3.5;
const CLEARANCE: f64 = 1.0;
const MARGIN: f64 = 2.0;

/// The height of a line of such text.
const LINE_HEIGHT: f64 = 12.8;

/// Lengths are in the unit of the flags.
pub struct Markers {
    /// For the points that want a label, and then for the others.
    pub radii: Vec<f64>,
    /// Whether a column gives them.
    pub are_symbols: bool,
    pub spacing: Spacing,
    /// The median of the labels' heights.
    pub label_height: Decimal,
}

impl Markers {
    /// `None` if nothing asks for markers. The defaults that it chooses go into the `flags`.
    pub fn read(
        map: &MapInput,
        sizes: &[[Decimal; 2]],
        flags: &mut InputFlags,
        options: &Options,
    ) -> Result<Option<Self>, InputError> {
        let table = &map.table;
        let hindrance = hindrance(flags, options);
        let demand = demand(table, flags);
        if let Some((demand, hindrance)) = demand.zip(hindrance) {
            return Err(table.source().error(format!("{demand} does not go with {hindrance}")));
        }
        let is_plot = flags.axes.is_on() && flags.unambiguous != Some(false);
        if let Some(hindrance) = hindrance.filter(|_| is_plot) {
            table.warn(format!(
                "with {hindrance}, a label may be as near to another point as to its own"
            ));
            flags.unambiguous = Some(false);
        }
        let is_wanted = demand.is_some() || is_plot && hindrance.is_none();
        let column =
            map.radii.as_ref().map(|radii| radii.take(table, hindrance)).transpose()?.flatten();
        flags.ignores_radii |= map.radii.is_some() && hindrance.is_some();
        if !is_wanted && column.is_none() {
            return Ok(None);
        }

        let label_height = median_height(sizes);
        let scale = match flags.font_size {
            Some(size) => size / FONT_SIZE,
            None => label_height.to_f64() / LINE_HEIGHT,
        };
        let scaled = |usual: f64| Decimal::rounded(scale * usual, scale, 3).to_f64();
        let usual_radius = *flags.radius.get_or_insert(scaled(RADIUS));
        let radius = |point: usize| column.and_then(|radii| radii[point]).unwrap_or(usual_radius);
        let usual = Spacing::default();
        let padding = *flags.padding.get_or_insert(scaled(usual.padding[1]));
        let word_space = if map.is_measured { scaled(WORD_SPACE) } else { 0.0 };
        let is_strict = flags.leaders || flags.hide_unlabelled || flags.axes.is_on();
        let spacing = Spacing {
            gap: *flags.gap.get_or_insert(scaled(usual.gap)),
            padding: [padding + word_space, padding],
            clearance: scaled(CLEARANCE),
            leaders: flags.leaders,
            reach: if flags.leaders {
                *flags.reach.get_or_insert(scaled(usual.reach))
            } else {
                0.0
            },
            unambiguous: *flags.unambiguous.get_or_insert(is_strict),
            margin: scaled(MARGIN),
            hides_unlabelled: flags.hide_unlabelled,
        };
        let radii = (0..sizes.len() + map.unnamed.len()).map(radius).collect();
        Ok(Some(Self { radii, are_symbols: column.is_some(), spacing, label_height }))
    }
}

/// The flag that cannot do without markers.
pub fn demand(table: &Table, flags: &InputFlags) -> Option<&'static str> {
    first_given([
        (flags.leaders, "--leaders"),
        (flags.hide_unlabelled, "--hide-unlabelled"),
        (flags.unambiguous == Some(true), "--unambiguous"),
        (flags.radius.is_some(), "--radius"),
        (table.is_chosen("r"), "a column of radii"),
    ])
}

/// The flag that the search for markers does not serve.
fn hindrance(flags: &InputFlags, options: &Options) -> Option<&'static str> {
    first_given([
        (options.objective != Objective::Most, "an --objective other than most"),
        (options.method != Method::Auto, "a --method other than auto"),
        (flags.preference_cost.is_some_and(|cost| cost > 0.0), "--preference-cost"),
        (flags.avoid_points == Some(false), "--avoid-points=false"),
    ])
}

fn first_given<const N: usize>(flags: [(bool, &'static str); N]) -> Option<&'static str> {
    flags.into_iter().find_map(|(is_given, name)| is_given.then_some(name))
}

fn median_height(sizes: &[[Decimal; 2]]) -> Decimal {
    let heights = sizes.iter().map(|size| (size[1].to_f64(), size[1]));
    let median = heights.sorted_by(|a, b| a.0.total_cmp(&b.0)).nth(sizes.len() / 2);
    median.filter(|median| median.0 > 0.0).map_or(Decimal::from(1), |median| median.1)
}
