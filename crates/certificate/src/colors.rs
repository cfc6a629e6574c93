//! The colours that the points can end up with.
//!
//! Each edge of the boundary is a side of a quadrangle, and so joins unlike colours. The points that such edges
//! connect form a *group*, which has two colourings. An inner point is a group of its own. An instance without colours
//! has one colouring, in which every point has colour 0.

use std::collections::BTreeSet;

use crate::Color;
use crate::region::Region;

pub struct Colors {
    /// The colours that a point can take, and the colourings of a group: 1 or 2.
    pub count: usize,
    /// For each point, the least point of its group.
    group: Vec<usize>,
    /// For each point, its colour in the first colouring of its group.
    first: Vec<usize>,
    given: Vec<Option<Color>>,
}

impl Colors {
    /// There is no colouring if the boundary has an odd cycle.
    pub fn new(region: &Region<'_>, given: Option<&[Option<Color>]>) -> Option<Self> {
        let points = region.plane.count();
        let mut group: Vec<usize> = (0..points).collect();
        let mut first = vec![0; points];
        let Some(given) = given else {
            return Some(Self { count: 1, group, first, given: vec![None; points] });
        };
        for &[a, b] in &region.edges {
            let change = usize::from(first[a] == first[b]);
            let (kept, merged) = (group[a].min(group[b]), group[a].max(group[b]));
            if kept == merged && change == 1 {
                return None;
            }
            for point in 0..points {
                if group[point] == merged {
                    group[point] = kept;
                    first[point] ^= change;
                }
            }
        }
        Some(Self { count: 2, group, first, given: given.to_vec() })
    }

    /// The number of a point with a colour.
    pub fn vertex(&self, point: usize, color: usize) -> usize {
        self.count * point + color
    }

    pub fn is_flip(&self, point: usize, color: usize) -> bool {
        self.given[point].is_some_and(|given| given as usize != color)
    }

    /// The flips that the groups need by themselves.
    pub fn least_flips(&self) -> usize {
        let flip = |point, color| i128::from(self.is_flip(point, color));
        self.least_sum(flip, &BTreeSet::new()).unwrap_or(0) as usize
    }

    /// The least sum of what each point costs in its colour, unless no colouring keeps the `decided` points and
    /// colours. Each group takes its cheapest colouring.
    pub fn least_sum(
        &self,
        cost: impl Fn(usize, usize) -> i128,
        decided: &BTreeSet<(usize, usize)>,
    ) -> Option<i128> {
        let mut sums = vec![vec![Some(0); self.count]; self.group.len()];
        for (point, &group) in self.group.iter().enumerate() {
            for (coloring, sum) in sums[group].iter_mut().enumerate() {
                *sum = sum.map(|sum| sum + cost(point, self.first[point] ^ coloring));
            }
        }
        for &(point, color) in decided {
            sums[self.group[point]][self.first[point] ^ (1 - color)] = None;
        }
        sums.into_iter().map(|own| own.into_iter().flatten().min()).sum()
    }
}
