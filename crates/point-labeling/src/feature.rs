//! What a caller asks of each label, and of all of them.

use planopt_kernel::exact::Decimal;

use crate::{LabelModel, Position};

/// A point and its label. Several may share a point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Feature {
    /// `[x, y]`.
    pub point: [Decimal; 2],
    /// The label's `[width, height]`.
    pub size: [Decimal; 2],
    /// What the label is worth: 1 by default.
    pub weight: Decimal,
    /// Whether the label must be placed, free of overlap.
    pub is_required: bool,
    /// The model of this label, in place of that of the options.
    pub model: Option<LabelModel>,
    /// The position that this label prefers to those of the rules.
    pub preferred: Option<Position>,
}

impl Feature {
    /// An ordinary label, from `[x, y, width, height]`.
    pub fn new([x, y, width, height]: [Decimal; 4]) -> Self {
        Self {
            point: [x, y],
            size: [width, height],
            weight: 1.into(),
            is_required: false,
            model: None,
            preferred: None,
        }
    }
}

/// What all labels of a map must heed. The default is the papers' pure problem.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rules {
    /// The point lies on the label's box grown by this much on each side.
    pub gap: Decimal,
    /// Two labels keep this distance, across or up.
    pub padding: Decimal,
    /// Whether labels keep off the square that reaches `gap` from each point.
    pub avoids_points: bool,
    /// `[left, bottom, right, top]` of a box that no label leaves.
    pub frame: Option<[Decimal; 4]>,
    /// Boxes of that form that no label enters.
    pub obstacles: Vec<[Decimal; 4]>,
    /// The best positions, best first. The others follow in the order of [`Position`].
    pub preferred: Vec<Position>,
    /// Whether a preferred position that a label's model lacks stands for those on its side, as `w` does
    /// for `nw` and `sw`. Otherwise it has no effect.
    pub prefers_nearby: bool,
    /// What each step down that order costs. At zero, preferences only break ties.
    pub preference_cost: Decimal,
}
