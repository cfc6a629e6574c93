//! Small maps with every rule, and their optimum by trying every place.
//!
//! All numbers are whole, so sliders need only whole offsets: pushed to the left and down, a label
//! stops at one.

use itertools::Itertools;
use point_labeling::LabelModel::*;
use point_labeling::Position::*;
use point_labeling::{Decimal, Feature, Instance, LabelModel, Objective, Position, Rules};
use proptest::prelude::*;
use proptest::sample::select;

pub const POSITION_MODELS: &[LabelModel] = &[OnePosition, TwoPosition, FourPosition, EightPosition];
pub const SIX_MODELS: &[LabelModel] =
    &[OnePosition, TwoPosition, FourPosition, OneSlider, TwoSlider, FourSlider];
pub const ALL_MODELS: &[LabelModel] =
    &[OnePosition, TwoPosition, FourPosition, EightPosition, OneSlider, TwoSlider, FourSlider];
const ORDER: [Position; 8] = [NorthEast, NorthWest, SouthEast, SouthWest, East, West, North, South];

/// Left, bottom, right and top.
type Sides = [i64; 4];

#[derive(Clone, Debug)]
pub struct Row {
    point: [i64; 2],
    size: [i64; 2],
    weight: i64,
    is_required: bool,
    model: Option<LabelModel>,
    preferred: Option<Position>,
}

#[derive(Clone, Debug)]
pub struct Map {
    rows: Vec<Row>,
    pub model: LabelModel,
    gap: i64,
    padding: i64,
    avoids_points: bool,
    pub frame: Option<Sides>,
    obstacles: Vec<Sides>,
    preferred: Vec<Position>,
    preference_cost: i64,
}

/// The lattice gives shared coordinates, repeated points and boxes that touch exactly.
pub fn maps(models: &'static [LabelModel]) -> impl Strategy<Value = Map> {
    let (option, bool) = (prop::option::weighted, prop::bool::weighted);
    let row = (
        [0..4i64, 0..3],
        [1..4i64, 1..3],
        select(&[1, 1, 1, 0, 2, 5][..]),
        bool(0.1),
        option(0.2, select(models)),
        prop::option::weighted(0.2, select(&ORDER[..])),
    );
    let row = row.prop_map(|(point, size, weight, is_required, model, preferred)| Row {
        point,
        size: size.map(|half| 2 * half),
        weight,
        is_required,
        model,
        preferred,
    });
    let rarely = || select(&[0, 0, 1][..]);
    let frame = prop::option::weighted(0.3, [-6..0i64, -4..0, 4..10, 3..7]);
    let obstacles =
        prop::collection::vec([-5..6i64, -3..5].prop_map(|[x, y]| [x, y, x + 2, y + 1]), 0..2);
    let preferred = prop::collection::vec(select(&ORDER[..]), 0..3);
    (
        prop::collection::vec(row, 2..=7),
        select(models),
        [rarely(), rarely(), rarely()],
        bool(0.2),
        frame,
        obstacles,
        preferred,
    )
        .prop_map(
            |(
                rows,
                model,
                [gap, padding, preference_cost],
                avoids_points,
                frame,
                obstacles,
                preferred,
            )| Map {
                rows,
                model,
                gap,
                padding,
                avoids_points,
                frame,
                obstacles,
                preferred,
                preference_cost,
            },
        )
}

/// Plain maps of `count` labels in two positions, of which about half fit.
pub fn crowds(count: usize) -> impl Strategy<Value = Map> {
    let row = [0..12i64, 0..5].prop_map(|point| Row {
        point,
        size: [4, 2],
        weight: 1,
        is_required: false,
        model: None,
        preferred: None,
    });
    prop::collection::vec(row, count).prop_map(|rows| Map {
        rows,
        model: TwoPosition,
        gap: 0,
        padding: 0,
        avoids_points: false,
        frame: None,
        obstacles: Vec::new(),
        preferred: Vec::new(),
        preference_cost: 0,
    })
}

fn overlap(a: Sides, b: Sides, padding: i64) -> bool {
    (0..2).all(|axis| a[axis] < b[axis + 2] + padding && b[axis] < a[axis + 2] + padding)
}

impl Map {
    pub fn instance(&self) -> Instance {
        self.instance_with_decimals(0)
    }

    /// The instance in which the last so many digits of the weights and the cost are decimals.
    pub fn instance_with_decimals(&self, decimals: i32) -> Instance {
        let value = |units: i64| Decimal::new(units.into(), -decimals);
        let feature = |row: &Row| {
            let mut feature = Feature::new(
                [row.point[0], row.point[1], row.size[0], row.size[1]].map(Decimal::from),
            );
            (feature.weight, feature.is_required, feature.model, feature.preferred) =
                (value(row.weight), row.is_required, row.model, row.preferred);
            feature
        };
        let mut rules = Rules::default();
        (rules.gap, rules.padding, rules.preference_cost) =
            (self.gap.into(), self.padding.into(), value(self.preference_cost));
        (rules.avoids_points, rules.preferred) = (self.avoids_points, self.preferred.clone());
        rules.frame = self.frame.map(|sides| sides.map(Decimal::from));
        rules.obstacles = self.obstacles.iter().map(|sides| sides.map(Decimal::from)).collect();
        Instance::with_rules(self.rows.iter().map(feature).collect(), rules).unwrap()
    }

    /// Whether all labels fit with sizes of `halves` / 2 times their own. Middles may fall on halves, so
    /// the whole map is doubled.
    pub fn fits(&self, halves: i64) -> bool {
        let doubled = |sides: Sides| sides.map(|side| 2 * side);
        let row = |row: &Row| Row {
            point: row.point.map(|at| 2 * at),
            size: row.size.map(|side| halves * side),
            weight: 0,
            is_required: true,
            ..*row
        };
        let (rows, obstacles) = (
            self.rows.iter().map(row).collect(),
            self.obstacles.iter().copied().map(doubled).collect(),
        );
        let map = Self {
            rows,
            obstacles,
            frame: self.frame.map(doubled),
            gap: 2 * self.gap,
            padding: 2 * self.padding,
            preference_cost: 0,
            ..self.clone()
        };
        map.optimum(Objective::Most).is_some()
    }

    pub fn weighted(mut self, weights: &[i64], preference_cost: i64) -> Self {
        self.rows.iter_mut().zip(weights).for_each(|(row, &weight)| row.weight = weight);
        Self { preference_cost, ..self }
    }

    pub fn truncated(mut self, count: usize) -> Self {
        self.rows.truncate(count);
        self
    }

    /// The map in which only these labels are left, to see whether they fit together.
    pub fn requiring(&self, points: &[usize]) -> Self {
        let rows = self.rows.iter().enumerate().map(|(point, row)| Row {
            weight: 0,
            is_required: row.is_required && points.contains(&point),
            ..*row
        });
        Self { rows: rows.collect(), ..self.clone() }
    }

    /// Every box that a label can have, and its cost.
    fn places(&self, row: &Row) -> Vec<(Sides, i64)> {
        let model = row.model.unwrap_or(self.model);
        let own: &[Position] = match model {
            OnePosition => &[NorthEast],
            TwoPosition => &[NorthEast, NorthWest],
            FourPosition => &ORDER[..4],
            OneSlider => &[NorthEast, NorthWest, North],
            TwoSlider => &[NorthEast, NorthWest, SouthEast, SouthWest, North, South],
            _ => &ORDER,
        };
        let order = row
            .preferred
            .iter()
            .chain(&self.preferred)
            .chain(&ORDER)
            .filter(|position| own.contains(position));
        let mut ranked: Vec<Position> = Vec::new();
        order.for_each(|position| ranked.extend((!ranked.contains(position)).then_some(position)));
        let starts = |axis: usize, position: Position| {
            let (after, before) = [
                ([NorthEast, SouthEast, East], [NorthWest, SouthWest, West]),
                ([NorthEast, NorthWest, North], [SouthEast, SouthWest, South]),
            ][axis];
            let (least, most) =
                (row.point[axis] - row.size[axis] - self.gap, row.point[axis] + self.gap);
            match () {
                () if after.contains(&position) => most..=most,
                () if before.contains(&position) => least..=least,
                () if model == EightPosition => (least + most) / 2..=(least + most) / 2,
                () => least..=most,
            }
        };
        let boxes = ranked.into_iter().zip(0..).flat_map(|(position, rank)| {
            starts(0, position).cartesian_product(starts(1, position)).map(move |(x, y)| {
                ([x, y, x + row.size[0], y + row.size[1]], rank * self.preference_cost)
            })
        });
        let markers = self.rows.iter().filter(|_| self.avoids_points).map(
            |&Row { point: [x, y], .. }| [x - self.gap, y - self.gap, x + self.gap, y + self.gap],
        );
        let obstacles = markers.chain(self.obstacles.iter().copied()).collect_vec();
        let is_inside = |own: Sides| {
            self.frame.is_none_or(|frame| {
                (0..2).all(|axis| frame[axis] <= own[axis] && own[axis + 2] <= frame[axis + 2])
            })
        };
        boxes
            .unique_by(|place| place.0)
            .filter(|&(own, _)| {
                is_inside(own) && obstacles.iter().all(|&other| !overlap(own, other, 0))
            })
            .collect()
    }

    /// `None` if there is no labelling.
    pub fn optimum(&self, objective: Objective) -> Option<i64> {
        let places = self.rows.iter().map(|row| self.places(row)).collect_vec();
        if objective == Objective::Most {
            let mut best = None;
            self.extend(&places, &mut Vec::new(), 0, &mut best);
            return best;
        }
        let value = |chosen: Vec<(Sides, i64)>| {
            let gain = |(point, row): (usize, &Row)| {
                let is_free = (0..chosen.len()).all(|other| {
                    other == point || !overlap(chosen[point].0, chosen[other].0, self.padding)
                });
                (is_free || !row.is_required)
                    .then(|| i64::from(is_free) * row.weight - chosen[point].1)
            };
            self.rows.iter().enumerate().map(gain).sum::<Option<i64>>()
        };
        places.into_iter().multi_cartesian_product().filter_map(value).max()
    }

    fn extend(
        &self,
        places: &[Vec<(Sides, i64)>],
        taken: &mut Vec<Sides>,
        value: i64,
        best: &mut Option<i64>,
    ) {
        let rows = &self.rows[self.rows.len() - places.len()..];
        if *best >= Some(value + rows.iter().map(|row| row.weight).sum::<i64>()) {
            return;
        }
        let Some((own, rest)) = places.split_first() else { return *best = Some(value) };
        for &(sides, cost) in own {
            if taken.iter().all(|&other| !overlap(sides, other, self.padding)) {
                taken.push(sides);
                self.extend(rest, taken, value + rows[0].weight - cost, best);
                taken.pop();
            }
        }
        if !rows[0].is_required {
            self.extend(rest, taken, value, best);
        }
    }
}
