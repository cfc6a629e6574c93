//! The places of sliders on a lattice, without those that no best labelling needs.
//!
//! A place `v` is *dominated* by a place `u` that gains no less, if `v` overlaps or shares its point with all that
//! `u` does: a labelling with `v` can have `u` instead, unless that leaves out a required label. A box overlaps
//! each of some others if it reaches beyond the greatest of their lower ends and the least of their upper ends, on
//! both axes. So the places that `u` dominates on a track lie side by side, and no conflict has to be listed.
//! In a crowd, that leaves a few places in a hundred.

use std::ops::Range;

use itertools::Itertools;
use planopt_kernel::search::Budget;

use super::Sliders;
use super::lattice::Lattice;
use crate::methods::tracks::{Item, Track};

/// The reductions end with a pass that drops less than one place in so many.
const STALL: usize = 300;

/// A track has more places only if the gap dwarfs the label. Listing them then costs more than it can gain.
const MOST_STOPS: i128 = 1 << 15;

/// The lines that a box holds on each axis: from the first to before the second.
type Lines = [[i64; 2]; 2];

/// A track on the lattice.
pub struct Rail {
    pub track: Track,
    pub axis: usize,
    /// The lines that a label holds across it.
    band: [i64; 2],
    /// How many it holds along it.
    length: i64,
    /// The first of those, for each place that is left. There is one at least.
    pub stops: Vec<i64>,
}

/// The rails of each label. `None` if a label is too small for the lattice, its places are too many, or the time
/// runs out.
pub fn reduced(sliders: &Sliders, lattice: &Lattice, budget: &Budget) -> Option<Vec<Vec<Rail>>> {
    let is_seen = |item: &Item| (0..2).all(|axis| item.size[axis] >= lattice.spacing[axis]);
    if !sliders.items.iter().all(is_seen)
        || lattice.size().iter().any(|&lines| lines > i128::from(i32::MAX))
    {
        return None;
    }
    let stops = |track: &Track| {
        let along = |axis: usize| (track.most[axis] - track.least[axis]) / lattice.spacing[axis];
        1 + along(0) + along(1)
    };
    let all_stops = || sliders.items.iter().flat_map(|item| &item.tracks).map(stops);
    if all_stops().any(|count| count > MOST_STOPS)
        || all_stops().sum::<i128>() > budget.capacity(size_of::<i64>()) as i128
    {
        return None;
    }
    let rails_of = |item: &Item| {
        item.essential_tracks()
            .into_iter()
            .map(|track| Rail::new(lattice, item, track))
            .collect_vec()
    };
    let mut rails = sliders.items.iter().map(rails_of).collect_vec();
    let stop_count = |own: &Vec<Rail>| own.iter().map(|rail| rail.stops.len()).sum::<usize>();
    let mut counts = rails.iter().map(stop_count).collect_vec();
    // Whether a label, or one that it can meet, has lost a place since its last turn.
    let mut is_due = vec![true; rails.len()];
    let around = |point: usize| sliders.adjacent[point].iter().copied().chain([point]);
    // Small labels dominate the most.
    let order = (0..rails.len()).sorted_by_key(|&point| sliders.items[point].size).collect_vec();
    loop {
        let before: usize = counts.iter().sum();
        for &point in &order {
            if budget.is_spent() {
                return None;
            }
            if !std::mem::take(&mut is_due[point]) {
                continue;
            }
            for own in 0..rails[point].len() {
                let others = sliders.adjacent[point].iter().flat_map(|&other| &rails[other]);
                rails[point][own].stops = rails[point][own].sifted(others);
            }
            drop_dominated(sliders, &mut rails, point);
            for near in around(point) {
                let count = stop_count(&rails[near]);
                if std::mem::replace(&mut counts[near], count) != count {
                    around(near).for_each(|other| is_due[other] = true);
                }
            }
        }
        if STALL * (before - counts.iter().sum::<usize>()) <= before {
            return Some(rails);
        }
    }
}

/// Drops all places that one of `point` dominates.
fn drop_dominated(sliders: &Sliders, rails: &mut [Vec<Rail>], point: usize) {
    let gain = |point: usize, rail: &Rail| sliders.worth[point].weight - rail.track.cost;
    let mut near = Vec::new();
    for own in 0..rails[point].len() {
        for stop in rails[point][own].stops.clone() {
            if rails[point][own].stops.binary_search(&stop).is_err() {
                continue;
            }
            let shape = rails[point][own].lines_at(stop);
            let own_gain = gain(point, &rails[point][own]);
            let mut demands = Demands::default();
            near.clear();
            for &other in sliders.adjacent[point].iter().chain([&point]) {
                let excluded = |rail: &Rail| {
                    if other == point { 0..rail.stops.len() } else { rail.meeting(shape) }
                };
                if let Some(core) = rails[other]
                    .iter()
                    .filter_map(|rail| rail.core(excluded(rail)))
                    .reduce(narrowed)
                {
                    demands.add(other, core);
                    near.push(other);
                }
            }
            for &other in
                near.iter().filter(|&&other| other == point || !sliders.worth[other].is_required)
            {
                let core = demands.without(other);
                for (index, rail) in rails[other].iter_mut().enumerate() {
                    let dominated =
                        if gain(other, rail) <= own_gain { rail.meeting(core) } else { 0..0 };
                    let itself = (other == point && index == own).then_some(stop);
                    if !dominated.is_empty() {
                        rail.stops.splice(dominated, itself);
                    }
                }
                if other != point {
                    rails[other].retain(|rail| !rail.stops.is_empty());
                }
            }
        }
    }
    rails[point].retain(|rail| !rail.stops.is_empty());
}

/// The greater of the lower ends and the lesser of the upper ones, which may well be below that. A box meets
/// the result if it meets both.
fn narrowed(a: Lines, b: Lines) -> Lines {
    [0, 1].map(|axis| [a[axis][0].max(b[axis][0]), a[axis][1].min(b[axis][1])])
}

/// What a box must meet to overlap some places of several points, with any one point left out.
#[derive(Default)]
struct Demands {
    /// For each axis, the lower ends and the negated upper ones.
    ends: [[Greatest; 2]; 2],
}

/// The greatest of some points' numbers, and the next.
#[derive(Clone, Copy)]
struct Greatest {
    point: usize,
    first: i64,
    second: i64,
}

impl Default for Greatest {
    fn default() -> Self {
        Self { point: usize::MAX, first: -i64::MAX, second: -i64::MAX }
    }
}

impl Demands {
    fn add(&mut self, point: usize, core: Lines) {
        for (ends, [lower, upper]) in self.ends.iter_mut().zip(core) {
            for (end, number) in ends.iter_mut().zip([lower, -upper]) {
                if number > end.first {
                    *end = Greatest { point, first: number, second: end.first };
                } else {
                    end.second = end.second.max(number);
                }
            }
        }
    }

    fn without(&self, point: usize) -> Lines {
        let greatest = |end: Greatest| if end.point == point { end.second } else { end.first };
        self.ends.map(|[lower, upper]| [greatest(lower), -greatest(upper)])
    }
}

impl Rail {
    fn new(lattice: &Lattice, item: &Item, track: Track) -> Self {
        let axis = track.axis();
        let first = [0, 1].map(|axis| lattice.line(track.least[axis], axis) as i64);
        let size = [0, 1].map(|axis| {
            if track.least[axis] == track.most[axis] {
                lattice.line(track.least[axis] + item.size[axis], axis) as i64 - first[axis]
            } else {
                (item.size[axis] / lattice.spacing[axis]) as i64
            }
        });
        let across = 1 - axis;
        Self {
            track,
            axis,
            band: [first[across], first[across] + size[across]],
            length: size[axis],
            stops: (first[axis]..=lattice.line(track.most[axis], axis) as i64).collect(),
        }
    }

    pub fn lines_at(&self, stop: i64) -> Lines {
        self.with_band([stop, stop + self.length])
    }

    #[inline]
    fn with_band(&self, along: [i64; 2]) -> Lines {
        if self.axis == 0 { [along, self.band] } else { [self.band, along] }
    }

    /// The places at which a label begins before the upper ends of `lines`, and ends after the lower ones.
    #[inline]
    pub fn meeting(&self, lines: Lines) -> Range<usize> {
        let [from, to] = lines[1 - self.axis];
        if self.band[0] < to && from < self.band[1] {
            self.meeting_along(lines[self.axis])
        } else {
            0..0
        }
    }

    #[inline]
    fn meeting_along(&self, [from, to]: [i64; 2]) -> Range<usize> {
        let before = |limit: i64| match self.stops[..] {
            [first, ..] if limit <= first => 0,
            [.., last] if last < limit => self.stops.len(),
            _ => self.stops.partition_point(|&stop| stop < limit),
        };
        let start = before(from.saturating_sub(self.length - 1));
        start..before(to).max(start)
    }

    /// What a box must meet to overlap the labels at all these places.
    #[inline]
    fn core(&self, places: Range<usize>) -> Option<Lines> {
        let stops = &self.stops[places];
        Some(self.with_band([*stops.last()?, stops[0] + self.length]))
    }

    /// The stops that their neighbours on the rail do not dominate, in one sweep.
    fn sifted<'a>(&self, others: impl Iterator<Item = &'a Self>) -> Vec<i64> {
        let [first, .., last] = self.stops[..] else { return self.stops.clone() };
        let reach = self.with_band([first, last + self.length]);
        // Whether a place of another point is first met at each stop, and whether one is last met there.
        let mut begins = vec![false; self.stops.len()];
        let mut ends = begins.clone();
        for other in others {
            let stops = &other.stops[other.meeting(reach)];
            let distinct = if other.axis == self.axis { stops.len() } else { 1 };
            let mut met = 0..0;
            for &stop in stops.iter().take(distinct) {
                let [from, to] = other.lines_at(stop)[self.axis];
                met.start += self.stops[met.start..]
                    .iter()
                    .take_while(|&&own| own + self.length <= from)
                    .count();
                met.end += self.stops[met.end..].iter().take_while(|&&own| own < to).count();
                if !met.is_empty() {
                    begins[met.start] = true;
                    ends[met.end - 1] = true;
                }
            }
        }
        let mut kept = Vec::new();
        // Whether a place has been left behind since the last stop that was kept.
        let mut is_freer = true;
        for (index, &stop) in self.stops.iter().enumerate() {
            if is_freer && begins.get(index + 1).is_none_or(|&begins| begins) {
                kept.push(stop);
                is_freer = false;
            }
            is_freer |= ends[index];
        }
        kept
    }
}
