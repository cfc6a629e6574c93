//! The thesis's two chains of gadgets, whose least covers cannot be coloured.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;

use super::{Generator, Rows};

/// Points and centres for a radius of 100. The first centre covers the first two points. That is the least
/// cover, but it cannot be coloured, so the next two centres have to take its place. Each further centre
/// has a point of its own.
pub struct Gadget {
    points: &'static [[i64; 2]],
    centers: &'static [[i64; 2]],
}

/// After Figure 6.3 of the thesis. One pair of disks joins two gadgets.
pub const CLIQUE: Gadget = Gadget {
    points: &[[-40, 150], [40, 150], [-130, 0], [130, 0], [0, -150]],
    centers: &[[0, 90], [-70, 190], [70, 190], [-90, 0], [90, 0], [0, -100]],
};

/// After Figure 6.5. Two pairs of disks join two gadgets.
pub const WHEEL: Gadget = Gadget {
    points: &[[-45, 190], [45, 190], [0, 0], [-110, 46], [110, 46], [-88, -160], [88, -160]],
    centers: &[
        [0, 150],
        [-80, 225],
        [80, 225],
        [0, 0],
        [-143, 46],
        [143, 46],
        [-88, -121],
        [88, -121],
    ],
};

/// The distance between two gadgets.
const PERIOD: i64 = 370;

pub fn chain(gadget: &Gadget, generator: &Generator) -> Rows {
    let radius = generator.radius;
    let scaled = |length: i64| {
        let exact = Decimal::new(length.into(), -2).checked_mul(radius);
        exact.unwrap_or_else(|| {
            Decimal::rounded(length as f64 / 100.0 * radius.to_f64(), radius.to_f64(), 6)
        })
    };
    let copies = |places: &'static [[i64; 2]]| {
        let all = (0..generator.gadgets as i64).cartesian_product(places);
        all.map(|(copy, &[x, y])| [x + copy * PERIOD, y].map(scaled))
    };
    (copies(gadget.points).collect(), copies(gadget.centers).map(|[x, y]| [x, y, radius]).collect())
}
