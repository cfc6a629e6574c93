//! Ways to split the tilings in two, by what happens at one point.
//!
//! A split is two sets of tiles such that every tiling avoids one of them.
//!
//! - **[Sectors](super::sectors).** Two wedges of the point lie in one tile, or they do not.
//! - **Variants.** The tiles around a point agree on its vertex, since they are joined by their sides.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::sectors::Sector;
use crate::geometry::{Point, Wedges};
use crate::search::Random;

/// A variant, the sector around one edge in use, and any sector.
pub const FAMILIES: usize = 3;

/// A side with less than this of the relaxation's point is not split off.
const LEAST_DOUBT: f32 = 0.02;

#[derive(Clone, Copy)]
struct Corner {
    tile: u32,
    sector: Sector,
    variant: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Sector([u16; 2]),
    Variant(u8),
}

#[derive(Clone, Copy, Debug)]
pub struct Split {
    pub point: usize,
    pub kind: Kind,
    /// The share of the relaxation's point that the lesser side takes away.
    pub doubt: f32,
    /// Below [`FAMILIES`].
    pub family: usize,
}

/// What can happen at one point.
struct Star {
    corners: Vec<Corner>,
    /// For each wedge, a point on the ray at which it begins.
    towards: Vec<u16>,
}

/// The corners at each point.
pub struct Corners(Vec<Star>);

impl Corners {
    /// A vertex of a tile is `variants · point + variant`.
    pub fn new(points: &[Point], variants: usize, tiles: &[Vec<usize>]) -> Self {
        let wedges = Wedges::new(points);
        let count = u16::try_from(points.len()).expect("a tiling has few points");
        let wedge = |point, other| wedges.left_of(point, other) - wedges.around(point).start;
        let star = |point| {
            let mut towards = vec![0; wedges.around(point).len()];
            for other in (0..count).filter(|&other| usize::from(other) != point) {
                towards[wedge(point, other.into())] = other;
            }
            Star { corners: Vec::new(), towards }
        };
        let mut stars = (0..points.len()).map(star).collect_vec();
        for (tile, cycle) in (0..).zip(tiles) {
            for (before, vertex, next) in cycle.iter().circular_tuple_windows() {
                let (point, variant) = (vertex / variants, (vertex % variants) as u8);
                let [from, to] = [next, before].map(|other| wedge(point, other / variants) as u16);
                stars[point].corners.push(Corner { tile, sector: Sector { from, to }, variant });
            }
        }
        Self(stars)
    }

    pub fn point_count(&self) -> usize {
        self.0.len()
    }

    /// A point on the ray at which a wedge begins.
    pub fn towards(&self, point: usize, wedge: u16) -> usize {
        self.0[point].towards[usize::from(wedge)].into()
    }

    /// A split of which each side does without one of the `alive` tiles, whatever the relaxation says. If there is
    /// none, no two of those tiles share a wedge.
    pub fn any_split(&self, alive: &FixedBitSet) -> Option<Split> {
        self.0.iter().enumerate().find_map(|(point, star)| {
            let corners = star.corners.iter().filter(|corner| alive.contains(corner.tile as usize));
            let distinct = corners.map(|corner| (corner.sector, corner.variant)).sorted().dedup();
            let distinct = distinct.collect_vec();
            let kind = distinct.iter().tuple_combinations().find_map(|(&one, &other)| {
                if one.1 != other.1 {
                    return Some(Kind::Variant(one.1));
                }
                let ends = [one.0.from, other.0.from, one.0.to, other.0.to];
                let held =
                    |wedge: u16| u8::from(one.0.holds(wedge)) + u8::from(other.0.holds(wedge));
                let held_by = |count: u8| ends.into_iter().find(|&wedge| held(wedge) == count);
                Some(Kind::Sector([held_by(2)?, held_by(1)?]))
            })?;
            Some(Split { point, kind, doubt: 0.0, family: 0 })
        })
    }

    /// The tiles that one side of a split does without.
    pub fn zeros(&self, split: Split, side: bool) -> impl Iterator<Item = u32> {
        let is_zero = move |corner: &&Corner| match split.kind {
            Kind::Sector(wedges) => corner.sector.breaks(wedges, side),
            Kind::Variant(variant) => (corner.variant == variant) == side,
        };
        self.0[split.point].corners.iter().filter(is_zero).map(|corner| corner.tile)
    }

    /// The most even split of each family at `point`, for the relaxation's `x`.
    pub fn splits(&self, point: usize, x: &[f32], random: &mut Random) -> Vec<Split> {
        let Star { corners, towards } = &self.0[point];
        let used = corners
            .iter()
            .map(|&corner| (corner, x[corner.tile as usize]))
            .filter(|entry| entry.1 > 1e-3)
            .collect_vec();
        let share = |test: &dyn Fn(Corner) -> bool| {
            used.iter().filter(|entry| test(entry.0)).map(|entry| entry.1).sum::<f32>()
        };
        let total = share(&|_| true);
        let variant = used.first().map(|entry| {
            let same = share(&|corner| corner.variant == entry.0.variant) / total;
            (Kind::Variant(entry.0.variant), same.min(1.0 - same))
        });
        let sectors = used.iter().map(|(corner, x)| (corner.sector, *x)).collect_vec();
        let [narrow, wide] = Sector::even_pairs(&sectors, towards.len() as u16, random)
            .map(|pair| pair.map(|pair| (Kind::Sector(pair.wedges), pair.doubt)));
        let splits = [variant, narrow, wide].into_iter().enumerate();
        splits
            .filter_map(|(family, split)| {
                split.map(|(kind, doubt)| Split { point, kind, doubt, family })
            })
            .filter(|split| split.doubt > LEAST_DOUBT)
            .unique_by(|split| split.kind)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use planopt_conformance::{distinct_points, seeded};
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::{SideTable, for_each_empty_convex_polygon, greedy_triangulation};
    use crate::search::Budget;

    proptest! {
        #![proptest_config(seeded(200))]

        /// Half of each of two triangulations, each in a variant of its own, is a fractional point.
        #[test]
        fn every_tiling_avoids_one_side_of_every_split(points in distinct_points(4..=10), salts: [u8; 6]) {
            let points = points.iter().map(|&[x, y]| Point::new(x.into(), y.into())).collect_vec();
            let table = SideTable::new(&points).unwrap();
            let mut tiles = Vec::new();
            let _ = for_each_empty_convex_polygon(&table, 4, |corners| {
                tiles.extend([0, 1].map(|variant| table.boundary(corners).iter().map(|point| 2 * point + variant).collect_vec()));
                ControlFlow::Continue(())
            });
            let tilings = salts.iter().enumerate().map(|(number, &salt)| {
                let triangles = greedy_triangulation(&table, |[a, b]| (a * usize::from(salt) + b) % 11);
                let is_used = |tile: &Vec<usize>| tile[0] % 2 == number % 2 && tile.len() == 3 && triangles.iter().any(|corners| tile.iter().all(|vertex| corners.contains(&(vertex / 2))));
                tiles.iter().map(is_used).collect_vec()
            }).collect_vec();
            let x = tilings[0].iter().zip(&tilings[1]).map(|(&a, &b)| f32::from(a || b) / 2.0).collect_vec();
            let (corners, mut random) = (Corners::new(&points, 2, &tiles), Budget::default().random());
            let splits = (0..points.len()).flat_map(|point| corners.splits(point, &x, &mut random)).collect_vec();
            prop_assert_eq!(splits.is_empty(), tiles.is_empty());
            let mut alive = FixedBitSet::with_capacity(tiles.len());
            alive.extend(tilings[0].iter().positions(|&is_used| is_used));
            prop_assert!(corners.any_split(&alive).is_none());
            // Another triangulation in the same variant.
            alive.extend(tilings[2].iter().positions(|&is_used| is_used));
            let forced = corners.any_split(&alive);
            prop_assert_eq!(forced.is_none(), tilings[0] == tilings[2]);
            for side in [false, true] {
                prop_assert!(forced.is_none_or(|split| corners.zeros(split, side).any(|tile| alive.contains(tile as usize))));
            }
            for split in splits {
                let avoids = |tiling: &[bool], side| corners.zeros(split, side).all(|tile| !tiling[tile as usize]);
                prop_assert!(tilings.iter().all(|tiling| avoids(tiling, false) || avoids(tiling, true)));
                prop_assert!([false, true].iter().all(|&side| !avoids(&tilings[0], side) || !avoids(&tilings[1], side)));
            }
        }
    }
}
