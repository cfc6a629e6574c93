//! The two-coloured points.

use std::sync::Arc;

use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Decimal, Grid};
use planopt_kernel::geometry::{Color, Point};

use crate::Options;

/// Points of two colours. They may be collinear, and may repeat.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) points: Arc<[Point]>,
    pub(crate) colors: Vec<Color>,
    pub(crate) grid: Grid,
}

impl Instance {
    /// The set with one point for each `[x, y]`.
    ///
    /// # Errors
    /// If there is no point, the colours are not one a point, or the numbers exceed the exact range.
    pub fn new(rows: &[[Decimal; 2]], colors: &[Color]) -> Result<Self, InstanceError> {
        if rows.is_empty() || rows.len() != colors.len() {
            return Err(InstanceError::new(format!(
                "there are {} points and {} colours",
                rows.len(),
                colors.len()
            )));
        }
        let (grid, points) = Grid::snap(rows, ["x", "y"])?;
        Ok(Self {
            points: points.into_iter().map(Point::from).collect(),
            colors: colors.to_vec(),
            grid,
        })
    }

    /// How many points there are.
    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    /// The same points with other colours.
    pub(crate) fn recolored(&self, colors: Vec<Color>) -> Self {
        Self { points: self.points.clone(), colors, grid: self.grid }
    }

    /// How many points are red, and how many blue.
    pub(crate) fn class_sizes(&self) -> [usize; 2] {
        let red = self.colors.iter().filter(|&&color| color == Color::Red).count();
        [red, self.colors.len() - red]
    }

    /// A red point counts as one over the first of these, and a blue one as one over the second.
    pub(crate) fn divisors(&self, options: &Options) -> [i64; 2] {
        self.class_sizes().map(|size| if options.balanced { size.max(1) as i64 } else { 1 })
    }

    /// For each island, how much more its red points count than its blue ones. Each is rounded once, so equal
    /// fractions give equal numbers.
    pub(crate) fn surpluses(&self, options: &Options, islands: &[Vec<usize>]) -> Vec<f64> {
        let [reds, blues] = self.divisors(options);
        let numerator = |&row: &usize| if self.colors[row] == Color::Red { blues } else { -reds };
        let surplus = |rows: &Vec<usize>| {
            rows.iter().map(numerator).sum::<i64>() as f64 / (reds * blues) as f64
        };
        islands.iter().map(surplus).collect()
    }
}
