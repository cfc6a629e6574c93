//! Sliding labels as clauses, in an order encoding.
//!
//! Each coordinate of a label has a variable "at least v" for a few values v. Two placed labels that can
//! meet must keep one of up to four separations, such as "a lies left of b", which turns "a's x is at
//! least v" into "b's x is at least v plus a's width". Pushed as far left and down as they go, labels
//! take only values that arise in this way, so finitely many suffice.
//!
//! Not all of them are made at first: a missing value is rounded down to one that exists, which only
//! weakens the clause. If an assignment then cannot be realised, the values along the chains at fault
//! are added, which rules it out.

use std::collections::{BTreeMap, VecDeque};

use itertools::Itertools;
use planopt_kernel::exact::Coordinate;
use planopt_kernel::sat::{Literal, Solver};

use super::Sliders;
use super::pushing::{Separation, push};
use crate::methods::part::Encoding;
use crate::methods::tracks::{Spot, Track};

/// How many values a coordinate gets before any assignment calls for more.
const FIRST_VALUES: usize = 24;

pub struct Clauses<'a> {
    sliders: &'a Sliders,
    placed: Vec<Literal>,
    tracks: Vec<Vec<(Track, Literal)>>,
    axes: [Axis; 2],
    /// For each pair that can meet, its separations by their axis and number.
    pairs: Vec<Vec<(usize, usize)>>,
}

struct Axis {
    /// For each label, its "at least" variables. The first always holds, and the last never does.
    values: Vec<BTreeMap<Coordinate, Literal>>,
    separations: Vec<(Separation, Literal)>,
}

impl<'a> Clauses<'a> {
    pub fn new(sliders: &'a Sliders, solver: &mut Solver) -> Self {
        let items = &sliders.items;
        let truth = solver.new_variable();
        solver.add_clause([truth]);
        let placed = items.iter().map(|_| solver.new_variable()).collect_vec();
        let tracks = items
            .iter()
            .map(|item| {
                item.essential_tracks()
                    .into_iter()
                    .map(|track| (track, solver.new_variable()))
                    .collect_vec()
            })
            .collect_vec();
        let range = |point: usize, axis: usize| {
            let ends =
                tracks[point].iter().flat_map(|(track, _)| [track.least[axis], track.most[axis]]);
            ends.minmax().into_option().unwrap_or_default()
        };
        let mut axes = [0, 1].map(|axis| Axis {
            values: (0..items.len())
                .map(|point| range(point, axis))
                .map(|(least, most)| [(least, truth), (most + 1, !truth)].into())
                .collect(),
            separations: Vec::new(),
        });
        for (point, tracks) in tracks.iter().enumerate() {
            solver.add_clause(tracks.iter().map(|track| track.1).chain([!placed[point]]));
            for ((track, taken), axis) in tracks.iter().cartesian_product(0..2) {
                let [from, beyond] = [track.least[axis], track.most[axis] + 1]
                    .map(|value| axes[axis].at_least(point, value, solver));
                solver.add_clause([!*taken, from]);
                solver.add_clause([!*taken, !beyond]);
            }
        }

        let mut pairs = Vec::new();
        for (a, b) in sliders.pairs() {
            let mut ways = Vec::new();
            for (axis, (from, to)) in (0..2).cartesian_product([(a, b), (b, a)]) {
                let distance = items[from].size[axis];
                if range(from, axis).0 + distance <= range(to, axis).1 {
                    ways.push((axis, axes[axis].separations.len()));
                    axes[axis]
                        .separations
                        .push((Separation { from, to, distance }, solver.new_variable()));
                }
            }
            solver.add_clause(
                ways.iter()
                    .map(|&(axis, index)| axes[axis].separations[index].1)
                    .chain([!placed[a], !placed[b]]),
            );
            pairs.push(ways);
        }
        axes.iter_mut().for_each(|axis| axis.spread_values(solver));
        Self { sliders, placed, tracks, axes, pairs }
    }
}

impl Axis {
    /// The variable "at least `value`", made if it is new.
    fn at_least(&mut self, point: usize, value: Coordinate, solver: &mut Solver) -> Literal {
        let values = &mut self.values[point];
        match (values.range(..=value).next_back(), values.range(value..).next()) {
            (Some((&below, &weaker)), Some((_, &stronger))) if below < value => {
                let literal = solver.new_variable();
                solver.add_clause([!literal, weaker]);
                solver.add_clause([!stronger, literal]);
                *values.entry(value).or_insert(literal)
            }
            (Some((_, &literal)), _) | (_, Some((_, &literal))) => literal,
            (None, None) => unreachable!("a label has its two outer values"),
        }
    }

    /// Makes the values that short chains give, and writes each separation for all values.
    fn spread_values(&mut self, solver: &mut Solver) {
        let leaving = self.separations.iter().map(|entry| (entry.0.from, entry.0)).into_group_map();
        let known = |(point, values): (usize, &BTreeMap<Coordinate, Literal>)| {
            values.keys().dropping_back(1).map(|&value| (point, value)).collect_vec()
        };
        let mut open: VecDeque<_> = self.values.iter().enumerate().flat_map(known).collect();

        while let Some((point, value)) = open.pop_front() {
            for &Separation { to, distance, .. } in leaving.get(&point).into_iter().flatten() {
                let count = self.values[to].len();
                if count < FIRST_VALUES {
                    self.at_least(to, value + distance, solver);
                    open.extend((self.values[to].len() > count).then_some((to, value + distance)));
                }
            }
        }
        for &(Separation { from, to, distance }, holds) in &self.separations {
            let implied = |(&value, &literal): (&Coordinate, &Literal)| {
                Some((literal, *self.values[to].range(..=value + distance).next_back()?.1))
            };
            for (premise, conclusion) in self.values[from]
                .iter()
                .dropping_back(1)
                .filter_map(implied)
                .dedup_by(|a, b| a.1 == b.1)
            {
                solver.add_clause([!holds, !premise, conclusion]);
            }
        }
    }
}

impl Encoding<Spot> for Clauses<'_> {
    fn goals(&self) -> &[Literal] {
        &self.placed
    }

    fn costs(&self) -> Vec<(Literal, i64)> {
        self.tracks.iter().flatten().map(|&(track, taken)| (taken, track.cost)).collect()
    }

    fn decode(&mut self, solver: &mut Solver) -> Option<Vec<Option<Spot>>> {
        let taken = |point: usize| {
            self.tracks[point]
                .iter()
                .find(|track| solver.holds(self.placed[point]) && solver.holds(track.1))
                .map(|track| track.0)
        };
        let tracks = (0..self.sliders.items.len()).map(taken).collect_vec();
        let mut kept = [Vec::new(), Vec::new()];
        for ways in &self.pairs {
            let slack = |&(axis, index): &(usize, usize)| {
                let (Separation { from, to, distance }, holds) = self.axes[axis].separations[index];
                solver.holds(holds).then_some((
                    tracks[to]?.least[axis] - tracks[from]?.most[axis] - distance,
                    axis,
                    index,
                ))
            };
            ways.iter()
                .filter_map(slack)
                .max()
                .into_iter()
                .for_each(|(_, axis, index)| kept[axis].push(index));
        }

        let [x, y] = [0, 1].map(|axis| {
            let ranges = tracks
                .iter()
                .map(|track| track.map_or([0, 0], |track| [track.least[axis], track.most[axis]]))
                .collect_vec();
            let (kept, axis) = (&kept[axis], &mut self.axes[axis]);
            let pushed =
                push(&ranges, &kept.iter().map(|&index| axis.separations[index].0).collect_vec());
            for &(step, value) in pushed.as_ref().err().into_iter().flatten().flatten() {
                let (Separation { from, to, distance }, holds) = axis.separations[kept[step]];
                let clause = [
                    !holds,
                    !axis.at_least(from, value, solver),
                    axis.at_least(to, value + distance, solver),
                ];
                solver.add_clause(clause);
            }
            pushed.ok()
        });
        let (x, y) = x.zip(y)?;
        Some(
            tracks
                .iter()
                .enumerate()
                .map(|(point, track)| track.map(|track| track.spot([x[point], y[point]])))
                .collect(),
        )
    }
}
