//! The points to label, with the sizes of their labels or with a conflict graph.

use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Coordinate, Decimal, Grid};
use planopt_kernel::geometry::Point;

/// Points that each want one label.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) layout: Layout,
}

#[derive(Clone, Debug)]
pub(crate) enum Layout {
    /// The grid is fine enough to halve every width and height.
    Boxes { grid: Grid, features: Vec<Feature> },
    /// Candidate `point · positions + position` conflicts with its `neighbours`, which are sorted.
    Graph { positions: usize, neighbours: Vec<Vec<usize>> },
}

/// A point, and the size of its label.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Feature {
    pub point: Point,
    pub width: Coordinate,
    pub height: Coordinate,
}

impl Instance {
    /// The map with one point for each `[x, y, width, height]`.
    ///
    /// # Errors
    /// If there is no point, a size is not positive, or the numbers exceed the exact range.
    pub fn new(rows: &[[Decimal; 4]]) -> Result<Self, InstanceError> {
        if rows.is_empty() {
            return Err(InstanceError::new("there are no points"));
        }
        InstanceError::require_positive(rows.iter().map(|row| row[2]), "width", "width")?;
        InstanceError::require_positive(rows.iter().map(|row| row[3]), "height", "height")?;
        let (grid, rows) = Grid::snap(rows, ["x", "y", "width", "height"])?;
        let feature = |row: [Coordinate; 4]| {
            let [x, y, width, height] = row.map(|steps| 10 * steps);
            Feature { point: Point::new(x, y), width, height }
        };
        Ok(Self {
            layout: Layout::Boxes {
                grid: grid.finer(),
                features: rows.into_iter().map(feature).collect(),
            },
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
        Ok(Self { layout: Layout::Graph { positions, neighbours } })
    }

    /// How many points there are.
    pub fn point_count(&self) -> usize {
        match &self.layout {
            Layout::Boxes { features, .. } => features.len(),
            Layout::Graph { positions, neighbours } => neighbours.len() / positions,
        }
    }
}
