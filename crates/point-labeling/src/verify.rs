//! The checker. It works on the labels as given, and knows nothing of the solver's candidates.

use planopt_kernel::exact::Grid;
use planopt_kernel::geometry::{Point, Rectangle, RectangleIndex};

use crate::instance::{Feature, Layout};
use crate::{Instance, Label, LabelModel, Objective, Options, Solution};

/// Why a solution is rejected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Violation {
    #[error("`labels` has {found} entries, but the input has {expected} points")]
    Count { found: usize, expected: usize },
    #[error("the label of point {0} is in none of the positions that the point has")]
    Misplaced(usize),
    #[error("point {0} has no label, but the conflict-free objective labels every point")]
    Unlabelled(usize),
    #[error("the labels of points {0} and {1} overlap")]
    Overlap(usize, usize),
}

/// Checks a solution, and returns its value.
///
/// # Errors
/// The first rule that it breaks.
pub fn verify(
    instance: &Instance,
    options: &Options,
    solution: &Solution,
) -> Result<f64, Violation> {
    let rivals = rivals(instance, options.model, solution)?;
    for (point, (label, rival)) in solution.labels.iter().zip(&rivals).enumerate() {
        match (options.objective, label, *rival) {
            (Objective::Most, _, Some(other)) => return Err(Violation::Overlap(point, other)),
            (Objective::ConflictFree, None, _) => return Err(Violation::Unlabelled(point)),
            _ => {}
        }
    }
    Ok(solution
        .labels
        .iter()
        .zip(&rivals)
        .filter(|(label, rival)| label.is_some() && rival.is_none())
        .count() as f64)
}

/// For each point, another whose label overlaps its own.
pub(crate) fn rivals(
    instance: &Instance,
    model: LabelModel,
    solution: &Solution,
) -> Result<Vec<Option<usize>>, Violation> {
    let labels = &solution.labels;
    if labels.len() != instance.point_count() {
        return Err(Violation::Count { found: labels.len(), expected: instance.point_count() });
    }
    let placed = || labels.iter().enumerate().filter_map(|(point, label)| Some((point, (*label)?)));
    let mut rivals = vec![None; labels.len()];
    match &instance.layout {
        Layout::Boxes { grid, features } => {
            let boxed = |(point, label)| {
                Ok((
                    point,
                    rectangle(*grid, features[point], model, label)
                        .ok_or(Violation::Misplaced(point))?,
                ))
            };
            let boxes: Vec<(usize, Rectangle)> = placed().map(boxed).collect::<Result<_, _>>()?;
            let index = RectangleIndex::new(boxes.iter().map(|entry| entry.1));
            for &(point, own) in &boxes {
                let mut near = index.near(own).map(|other| boxes[other]);
                rivals[point] = near
                    .find(|&(other, theirs)| other != point && own.overlaps(theirs))
                    .map(|entry| entry.0);
            }
        }
        Layout::Graph { positions, neighbours } => {
            for (point, label) in placed() {
                let position = match label {
                    Label::Position(position) if position < *positions => position,
                    _ => return Err(Violation::Misplaced(point)),
                };
                let is_placed = |&&other: &&usize| {
                    labels[other / positions] == Some(Label::Position(other % positions))
                };
                rivals[point] = neighbours[point * positions + position]
                    .iter()
                    .find(is_placed)
                    .map(|other| other / positions);
            }
        }
    }
    Ok(rivals)
}

/// The box of a label, if the model allows it.
pub(crate) fn rectangle(
    grid: Grid,
    feature: Feature,
    model: LabelModel,
    label: Label,
) -> Option<Rectangle> {
    let Label::Box { x, y } = label else { return None };
    let min = Point::new(grid.steps(x)?, grid.steps(y)?);
    let (across, up) = (feature.point.x.checked_sub(min.x)?, feature.point.y.checked_sub(min.y)?);
    let (at_side, at_base) =
        (across == 0 || across == feature.width, up == 0 || up == feature.height);
    let is_allowed = match model {
        LabelModel::OnePosition => across == 0 && up == 0,
        LabelModel::TwoPosition => at_side && up == 0,
        LabelModel::FourPosition => at_side && at_base,
        LabelModel::EightPosition => {
            at_side && (at_base || up == feature.height / 2)
                || at_base && across == feature.width / 2
        }
    };
    is_allowed
        .then(|| Rectangle { min, max: Point::new(min.x + feature.width, min.y + feature.height) })
}
