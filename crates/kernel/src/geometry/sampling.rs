//! Random points for the generators.

use std::iter;

use itertools::Itertools;
use rand::Rng;

use super::Color;
use crate::search::Random;

/// `count` distinct points with whole coordinates from 0 to `side`, or all of them if there are
/// fewer.
pub fn uniform_points(count: usize, side: u32, random: &mut Random) -> Vec<[i64; 2]> {
    let available = (side as usize + 1).saturating_pow(2);
    let points = iter::repeat_with(|| [(); 2].map(|()| i64::from(random.random_range(0..=side))));
    points.unique().take(count.min(available)).collect()
}

/// Either colour, with equal chance.
pub fn random_color(random: &mut Random) -> Color {
    if random.random() { Color::Red } else { Color::Blue }
}
