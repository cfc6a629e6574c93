//! The ways in which a table's classes make its points red and blue.

use itertools::Itertools;
use planopt_kernel::geometry::Color;
use planopt_tables::input::{Classes, Column, InputError, Table};

use crate::Instance;

/// A column with more classes than this is more likely one of names or of measurements.
const MAX_CLASSES: usize = 100;

/// Two classes, or one against the rest.
pub struct Coloring {
    pub instance: Instance,
    pub classes: Classes,
}

impl Coloring {
    /// What the red points are called.
    pub fn name(&self) -> &str {
        self.classes.name(Color::Red).unwrap_or_default()
    }

    /// The class that leads in an island with this surplus of red.
    pub fn majority(&self, surplus: f64) -> Option<&str> {
        self.classes.name(majority(surplus)?)
    }
}

/// The colour that leads in an island with this surplus of red.
pub fn majority(surplus: f64) -> Option<Color> {
    (surplus != 0.0).then_some(if surplus > 0.0 { Color::Red } else { Color::Blue })
}

/// Each class against the rest, in the order in which they appear, or by value if all are numbers.
pub fn each_against_the_rest(table: &Table, column: Column) -> Result<Vec<Classes>, InputError> {
    let mut all: Vec<Classes> = Vec::new();
    for row in table.rows() {
        if all.iter().any(|classes| classes.colors()[row] == Color::Red) {
            continue;
        }
        if all.len() == MAX_CLASSES {
            let cause = format!(
                "--each-class takes at most {MAX_CLASSES} classes, and this is one more; choose another \
                 column with --columns color=TITLE, or one class with --class NAME"
            );
            return Err(table.error(row, column, cause));
        }
        all.push(Classes::one_against_the_rest(table, column, table.text(row, column))?);
    }
    let number = |classes: &Classes| classes.name(Color::Red)?.parse::<f64>().ok();
    let Some(numbers) = all.iter().map(number).collect::<Option<Vec<_>>>() else { return Ok(all) };
    let sorted = numbers.into_iter().zip(all).sorted_by(|a, b| a.0.total_cmp(&b.0));
    Ok(sorted.map(|(_, classes)| classes).collect())
}

/// Warns if the positions cannot matter. One island of all points has the difference of the counts. More
/// islands with the same majority share that difference, and one with the other majority has at most the
/// smaller count.
pub fn doubt_counts(table: &Table, colorings: &[Coloring]) {
    let sizes = colorings.iter().map(|coloring| {
        let [red, blue] = coloring.instance.class_sizes();
        (red.max(blue), red.min(blue))
    });
    let settled = sizes.filter(|&(larger, smaller)| larger >= 2 * smaller).collect_vec();
    let advice = "wherever the points lie; to measure how they separate, use --balanced";
    match (colorings.len(), &settled[..]) {
        (_, []) => {}
        (_, [(all, 0)]) => table.warn(format!(
            "all points have the same class, so the counts alone settle the result at {all}"
        )),
        (1, [(larger, smaller)]) => table.warn(format!(
            "the classes have {larger} and {smaller} points, so the counts alone settle the result at {}, \
             {advice}",
            larger - smaller
        )),
        (count, _) => table.warn(format!(
            "the counts alone settle the result for {} of the {count} classes, {advice}",
            settled.len()
        )),
    }
}
