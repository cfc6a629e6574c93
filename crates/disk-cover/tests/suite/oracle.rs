//! Small cases, and their optima by exhaustive search. The library's own tests use this file too.

use itertools::Itertools;
use proptest::prelude::*;

use crate::{Decimal, Instance, Options};

#[derive(Clone, Debug)]
pub struct Case {
    pub points: Vec<[i64; 2]>,
    pub disks: Vec<[i64; 3]>,
    pub built: Vec<(usize, Option<u16>)>,
    pub colors: usize,
}

/// Up to `most` disks on a lattice, which gives touching and repeated disks, and points on rims.
pub fn cases(side: i64, most: usize) -> impl Strategy<Value = Case> {
    let points = prop::collection::vec([0..side, 0..side], 1..6 * most);
    let disks = prop::collection::vec([0..side, 0..side, 2..4], most / 2..=most);
    let built = prop::collection::btree_map(0..most / 2, prop::option::of(0..12u16), 0..4);
    let colors = prop_oneof![1..5usize, Just(3), Just(3), Just(2)];
    let flags = [prop::bool::weighted(0.05), prop::bool::weighted(0.3)];
    let case = (points, disks, built, colors, flags).prop_map(
        |(mut points, disks, built, colors, flags)| {
            let [keeps_stray_points, has_built] = flags;
            points
                .retain(|point| keeps_stray_points || disks.iter().any(|disk| covers(disk, point)));
            let fixed = |(disk, color): (usize, Option<u16>)| {
                (disk, color.map(|color| color % colors as u16))
            };
            Case {
                points,
                disks,
                built: built.into_iter().filter(|_| has_built).map(fixed).collect(),
                colors,
            }
        },
    );
    case.prop_filter("there are points", |case| !case.points.is_empty())
}

pub fn covers(disk: &[i64; 3], point: &[i64; 2]) -> bool {
    (disk[0] - point[0]).pow(2) + (disk[1] - point[1]).pow(2) <= disk[2] * disk[2]
}

/// Tries every colouring of disks, of which some have their colours fixed.
pub fn is_colorable(disks: &[([i64; 3], Option<u16>)], colors: usize) -> bool {
    fn extend(disks: &[([i64; 3], Option<u16>)], colors: u16, given: &mut Vec<u16>) -> bool {
        let Some(&([x, y, r], fixed)) = disks.get(given.len()) else { return true };
        (0..colors).filter(|&color| fixed.is_none_or(|fixed| fixed == color)).any(|color| {
            let meets = |&([u, v, s], _): &([i64; 3], _)| covers(&[u, v, r + s], &[x, y]);
            let fits = given.iter().zip(disks).all(|(&own, other)| own != color || !meets(other));
            given.push(color);
            let succeeds = fits && extend(disks, colors, given);
            given.pop();
            succeeds
        })
    }
    extend(disks, colors as u16, &mut Vec::new())
}

impl Case {
    pub fn instance(&self) -> Instance {
        let points = self.points.iter().map(|point| point.map(Decimal::from)).collect_vec();
        let disks = self.disks.iter().map(|disk| disk.map(Decimal::from)).collect_vec();
        let mut instance = Instance::new(&points, &disks).unwrap();
        self.built.iter().for_each(|&(disk, color)| instance.build(disk, color).unwrap());
        instance
    }

    #[allow(clippy::field_reassign_with_default, reason = "only the library can name all fields")]
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.colors = self.colors.try_into().unwrap();
        options
    }

    pub fn can_color(&self, chosen: &[usize]) -> bool {
        let fixed = |disk: usize| self.built.iter().find(|built| built.0 == disk)?.1;
        let disks = chosen.iter().map(|&disk| (self.disks[disk], fixed(disk))).collect_vec();
        is_colorable(&disks, self.colors)
    }

    pub fn fewest_disks(&self) -> Option<f64> {
        let (mut best, mut chosen) = (None, self.built.iter().map(|built| built.0).collect_vec());
        self.extend(&mut chosen, &[], &mut best);
        best.map(|size| size as f64)
    }

    /// Tries each disk over a bare point, and bars it from the later tries.
    fn extend(&self, chosen: &mut Vec<usize>, barred: &[usize], best: &mut Option<usize>) {
        if best.is_some_and(|best| chosen.len() >= best) || !self.can_color(chosen) {
            return;
        }
        let is_bare =
            |point: &&[i64; 2]| !chosen.iter().any(|&disk| covers(&self.disks[disk], point));
        let over = |point: &[i64; 2]| {
            let all = self.disks.iter().positions(|disk| covers(disk, point));
            all.filter(|disk| !barred.contains(disk)).collect_vec()
        };
        let Some(options) = self.points.iter().filter(is_bare).map(over).min_by_key(Vec::len)
        else {
            *best = Some(chosen.len());
            return;
        };
        for (tried, &disk) in options.iter().enumerate() {
            chosen.push(disk);
            self.extend(chosen, &[barred, &options[..tried]].concat(), best);
            chosen.pop();
        }
    }
}
