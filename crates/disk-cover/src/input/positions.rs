//! Where the rows of a table are: at their x and y, or on a map on which distances are nearly true.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_tables::geography::{Places, Projection, Projector};
use planopt_tables::input::{InputError, Table};

/// Places are refused if a distance among them could be wrong by more than this share.
const MAX_ERROR: f64 = 0.005;

/// Some rows of a table.
pub type Rows<'a> = (&'a Table, &'a [usize]);

pub struct Positions {
    /// One for each row, in order. Longitude and latitude have become kilometres.
    pub all: Vec<[Decimal; 2]>,
    pub projector: Projector,
    /// For longitude and latitude, the greatest relative error of a distance.
    pub error: Option<f64>,
}

impl Positions {
    /// Puts the rows of all `groups` on one map. It has to be true for `margin` kilometres around them.
    pub fn read(groups: &[Rows<'_>], margin: f64) -> Result<Self, InputError> {
        let (mut all, is_geographic) = (Vec::new(), Places::columns(groups[0].0)?.1);
        for &(table, rows) in groups {
            let (columns, is_own_geographic) = Places::columns(table)?;
            if is_own_geographic != is_geographic {
                let needs = if is_geographic { "longitude and latitude" } else { "x and y" };
                let fault = format!("the positions are not given as in {}", groups[0].0.name());
                return Err(table.header_error(&fault, needs));
            }
            for &row in rows {
                all.push(match is_geographic {
                    true => Places::degrees(table, row, columns)?,
                    false => table.numbers(row, columns)?,
                });
            }
        }
        if !is_geographic || all.is_empty() {
            return Ok(Self { all, projector: Projector::planar(), error: None });
        }
        let degrees = all.iter().map(|place| place.map(Decimal::to_f64)).collect_vec();
        let projector = Projector::new(Projection::Local, &degrees);
        let distances = degrees.iter().map(|&place| projector.kilometres_from_center(place));
        let reach = distances.fold(0.0, f64::max) + margin;
        let error = Projector::local_error(reach);
        if error > MAX_ERROR {
            // The place that is furthest from the median one is the likeliest to be a mistake.
            let median = [0, 1].map(|axis| {
                degrees.iter().map(|place| place[axis]).sorted_by(f64::total_cmp).collect_vec()
                    [degrees.len() / 2]
            });
            let from_median = Projector::new(Projection::Local, &[median]);
            let distance = |at: usize| from_median.kilometres_from_center(degrees[at]);
            let rows =
                groups.iter().flat_map(|&(table, rows)| rows.iter().map(move |&row| (table, row)));
            let furthest = rows.enumerate().max_by(|a, b| distance(a.0).total_cmp(&distance(b.0)));
            let (_, (table, row)) = furthest.expect("there is a place");
            return Err(table.row_error(row, format!(
                "with this place, the disks reach {reach:.0} km from their middle, where distances on a flat \
                 map are off by more than {}%; solve smaller regions, or give x and y in a projection of \
                 your choice",
                100.0 * MAX_ERROR
            )));
        }
        Ok(Self {
            all: all.into_iter().map(|place| projector.place(place)).collect(),
            projector,
            error: Some(error),
        })
    }
}

/// `number · 10^power`.
pub fn shifted(number: Decimal, power: i32) -> Decimal {
    Decimal::new(number.mantissa(), number.exponent() + power)
}
