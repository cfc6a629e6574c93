//! The points to label, with the sizes of their labels or with a conflict graph.

use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Coordinate, Decimal, Grid};
use planopt_kernel::geometry::{Point, Rectangle};

use crate::{Feature, LabelModel, Position, Rules};

/// The weights and costs, as multiples of their last decimal place, must sum to less than this.
const MAX_TOTAL: i128 = 1_000_000_000_000;

/// Points that each want one label.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) layout: Layout,
    /// The value of a whole number in `worth` and `step_cost`.
    pub(crate) unit: Grid,
    pub(crate) worth: Vec<Worth>,
    pub(crate) step_cost: i64,
}

/// What a label adds to the objective if it is free, and whether it must be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Worth {
    pub weight: i64,
    pub is_required: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Layout {
    Boxes(Box<Boxes>),
    /// Candidate `point · positions + position` conflicts with its `neighbours`, which are sorted.
    Graph {
        positions: usize,
        neighbours: Vec<Vec<usize>>,
    },
}

/// A map on a grid that is fine enough to halve every width and height.
#[derive(Clone, Debug)]
pub(crate) struct Boxes {
    pub features: Vec<Feature>,
    pub rules: Rules,
    pub grid: Grid,
    pub points: Vec<Point>,
    pub sizes: Vec<[Coordinate; 2]>,
    pub gap: Coordinate,
    pub padding: Coordinate,
    pub frame: Option<Rectangle>,
    /// The obstacles of the rules, followed by the points if those are avoided.
    pub obstacles: Vec<Rectangle>,
}

impl Instance {
    /// The pure problem with one point for each `[x, y, width, height]`.
    ///
    /// # Errors
    /// As for [`Self::with_rules`].
    pub fn new(rows: &[[Decimal; 4]]) -> Result<Self, InstanceError> {
        Self::with_rules(rows.iter().copied().map(Feature::new).collect(), Rules::default())
    }

    /// A map with everything that can be asked of it.
    ///
    /// # Errors
    /// If there is no point, a size is not positive, a weight or a distance is negative, a box is turned
    /// inside out, or the numbers exceed the exact range.
    pub fn with_rules(features: Vec<Feature>, rules: Rules) -> Result<Self, InstanceError> {
        if features.is_empty() {
            return Err(InstanceError::new("there are no points"));
        }
        InstanceError::require_positive(
            features.iter().map(|feature| feature.size[0]),
            "width",
            "width",
        )?;
        InstanceError::require_positive(
            features.iter().map(|feature| feature.size[1]),
            "height",
            "height",
        )?;
        if let Some(row) = features.iter().position(|feature| feature.weight.mantissa() < 0) {
            return Err(InstanceError::in_field(row, "weight", "the weight must not be negative"));
        }
        if [rules.gap, rules.padding, rules.preference_cost]
            .iter()
            .any(|number| number.mantissa() < 0)
        {
            return Err(InstanceError::new(
                "the gap, the padding and the cost of preferences must not be negative",
            ));
        }

        // Whole weights stay in whole units, unless only a coarser one keeps their sum short enough.
        let weights = features.iter().map(|feature| feature.weight);
        let measure = |one: i64| in_units(weights.clone(), rules.preference_cost, one.into());
        let (unit, values) = measure(1).or_else(|| measure(0)).ok_or_else(|| {
            InstanceError::new("the weights' sum has more than 12 digits; round or scale them")
        })?;
        let worth = features.iter().zip(&values).map(|(feature, values)| Worth {
            weight: values[0] as i64,
            is_required: feature.is_required,
        });
        Ok(Self {
            unit,
            worth: worth.collect(),
            step_cost: values[0][1] as i64,
            layout: Layout::Boxes(Box::new(Boxes::new(features, rules)?)),
        })
    }

    /// The instance in which each point has `positions` candidates, and candidate
    /// `point · positions + position` conflicts with its `neighbours`. Candidates of the same point
    /// exclude each other whether they are listed or not.
    ///
    /// # Errors
    /// If the lists do not fill a whole number of points, name a candidate that does not exist, or
    /// give a conflict from one side only. The error's row is the candidate.
    pub fn from_conflicts(
        positions: usize,
        mut neighbours: Vec<Vec<usize>>,
    ) -> Result<Self, InstanceError> {
        let count = neighbours.len();
        if count == 0 || positions == 0 || !count.is_multiple_of(positions) {
            return Err(InstanceError::new(format!(
                "{count} candidates do not make points of {positions} positions"
            )));
        }
        for (candidate, list) in neighbours.iter_mut().enumerate() {
            if list.iter().any(|&other| other >= count) {
                return Err(InstanceError::in_row(
                    candidate,
                    format!("a neighbour is not among the {count} candidates"),
                ));
            }
            list.retain(|&other| other / positions != candidate / positions);
            list.sort_unstable();
            list.dedup();
        }
        for (candidate, list) in neighbours.iter().enumerate() {
            if let Some(other) =
                list.iter().find(|&&other| neighbours[other].binary_search(&candidate).is_err())
            {
                let (own, other) = (candidate + 1, other + 1);
                let cause = format!(
                    "candidate {own} lists candidate {other}, which does not list it (counted from 1)"
                );
                return Err(InstanceError::in_row(candidate, cause));
            }
        }
        let worth = vec![Worth { weight: 1, is_required: false }; count / positions];
        Ok(Self {
            layout: Layout::Graph { positions, neighbours },
            unit: Grid::default(),
            worth,
            step_cost: 0,
        })
    }

    /// How many points there are.
    pub fn point_count(&self) -> usize {
        self.worth.len()
    }

    /// The instance in which every label is `scale` times as large, and is required. Only whether they
    /// fit counts there, so nothing has a value.
    pub(crate) fn scaled(&self, scale: Decimal) -> Result<Self, InstanceError> {
        let Layout::Boxes(boxes) = &self.layout else {
            return Err(InstanceError::new("a conflict graph has no sizes to scale"));
        };
        let too_long =
            || InstanceError::new(format!("the sizes times {scale} exceed the exact range"));
        let scaled = |feature: &Feature| {
            let [width, height] =
                feature.size.map(|side| side.checked_mul(scale).ok_or_else(too_long));
            Ok(Feature {
                size: [width?, height?],
                weight: 0.into(),
                is_required: true,
                ..feature.clone()
            })
        };
        Self::with_rules(
            boxes.features.iter().map(scaled).try_collect::<_, _, InstanceError>()?,
            Rules { preference_cost: 0.into(), ..boxes.rules.clone() },
        )
    }

    /// Whether the objective is simply a number of labels.
    #[cfg(feature = "files")]
    pub(crate) fn counts_labels(&self) -> bool {
        self.step_cost == 0
            && self.unit == Grid::default()
            && self.worth.iter().all(|worth| worth.weight == 1)
    }

    /// A whole number of units as a value.
    pub(crate) fn value(&self, units: i64) -> f64 {
        self.unit.decimal(units.into()).to_f64()
    }
}

/// Each weight and the cost of a step as whole numbers of the coarsest unit that also measures `one`,
/// unless their sum is too long.
pub fn in_units(
    weights: impl Iterator<Item = Decimal>,
    cost: Decimal,
    one: Decimal,
) -> Option<(Grid, Vec<[Coordinate; 3]>)> {
    let rows = weights.map(|weight| [weight, cost, one]).collect_vec();
    let (unit, rows) = Grid::snap(&rows, ["weight"; 3]).ok()?;
    let total =
        rows.iter().fold(0, |sum: i128, [weight, cost, _]| sum.saturating_add(weight + 8 * cost));
    (total < MAX_TOTAL).then_some((unit, rows))
}

impl Boxes {
    fn new(features: Vec<Feature>, rules: Rules) -> Result<Self, InstanceError> {
        let own = features
            .iter()
            .map(|&Feature { point: [x, y], size: [width, height], .. }| [x, y, width, height]);
        let distances = [rules.gap, rules.padding, rules.gap, rules.padding];
        let rows = own
            .chain([distances])
            .chain(rules.frame)
            .chain(rules.obstacles.iter().copied())
            .collect_vec();
        let (grid, rows) = Grid::snap(&rows, ["x", "y", "width", "height"]).map_err(|error| {
            if error.row < Some(features.len()) { error } else { InstanceError::new(error.cause) }
        })?;
        let mut rows = rows.into_iter().map(|row| row.map(|steps| 10 * steps));
        let (points, sizes): (Vec<_>, _) = rows
            .by_ref()
            .take(features.len())
            .map(|[x, y, width, height]| (Point::new(x, y), [width, height]))
            .unzip();
        let [gap, padding, ..] = rows.next().unwrap_or_default();
        let mut obstacles = rows
            .map(|[left, bottom, right, top]| Rectangle {
                min: Point::new(left, bottom),
                max: Point::new(right, top),
            })
            .collect_vec();
        if obstacles.iter().any(|Rectangle { min, max }| min.x > max.x || min.y > max.y) {
            return Err(InstanceError::new(
                "a frame or an obstacle must be given as left, bottom, right, top",
            ));
        }
        let frame = rules.frame.map(|_| obstacles.remove(0));
        let marker = |point: &Point| Rectangle {
            min: Point::new(point.x - gap, point.y - gap),
            max: Point::new(point.x + gap, point.y + gap),
        };
        obstacles.extend(points.iter().filter(|_| rules.avoids_points).map(marker));
        Ok(Self {
            features,
            rules,
            grid: grid.finer(),
            points,
            sizes,
            gap,
            padding,
            frame,
            obstacles,
        })
    }

    /// How many of the positions that a label's model has it prefers to `position`.
    pub fn rank(&self, row: usize, model: LabelModel, position: Position) -> usize {
        let preferred = self.features[row].preferred.iter().chain(&self.rules.preferred);
        let meant = preferred.filter(|&&other| self.rules.prefers_nearby || model.has(other));
        let order = meant.flat_map(|&other| model.nearest(other)).chain(Position::ALL);
        let before = order.take_while(|&other| other != position).filter(|&other| model.has(other));
        before.fold(0u8, |set, other| set | 1 << other as u8).count_ones() as usize
    }
}
