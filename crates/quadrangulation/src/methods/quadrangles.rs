//! The empty convex quadrangles, from which every method chooses.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Color, SideTable, for_each_empty_convex_polygon, hull_boundary};
use planopt_kernel::mip::Tiling;
use planopt_kernel::search::{Budget, Infeasibility};

use crate::{Instance, Solution};

/// The memory that a quadrangle takes in the smallest of the models, at its peak.
const BYTES_EACH: usize = 1200;

pub struct Quadrangles<'a> {
    pub instance: &'a Instance,
    pub table: SideTable<'a>,
    /// The hull's boundary, counter-clockwise.
    pub boundary: Vec<usize>,
    /// The corners of each, counter-clockwise. No side passes through a point.
    pub all: Vec<Vec<usize>>,
}

/// The hull's boundary, if it can be that of a quadrangulation: every inner side belongs to two quadrangles,
/// and every quadrangle has four sides.
pub fn even_boundary(instance: &Instance) -> Result<Vec<usize>, Infeasibility> {
    let boundary = hull_boundary(&instance.points)
        .ok_or_else(|| Infeasibility::new("all points lie on one line", vec![]))?;
    if boundary.len() % 2 == 1 {
        let reason = format!("the hull's boundary has {} points, an odd number", boundary.len());
        return Err(Infeasibility::new(reason, boundary));
    }
    Ok(boundary)
}

impl<'a> Quadrangles<'a> {
    /// `None` if the budget runs out. It is an error if there are too many points or quadrangles.
    pub fn list(
        instance: &'a Instance,
        boundary: Vec<usize>,
        budget: &Budget,
    ) -> Result<Option<Self>, SolveError> {
        let table = SideTable::new(&instance.points).ok_or_else(|| {
            SolveError::Unsupported(format!(
                "this method takes at most {} points",
                SideTable::MAX_POINTS
            ))
        })?;
        let (mut all, most, mut visits) = (Vec::new(), budget.capacity(BYTES_EACH), 0usize);
        let listing = for_each_empty_convex_polygon(&table, 4, |corners| {
            let is_clear = |(&a, &b): (&usize, &usize)| table.between(a, b).is_empty();
            if corners.len() == 4 && corners.iter().circular_tuple_windows().all(is_clear) {
                all.push(corners.to_vec());
            }
            let reads_clock = visits.is_multiple_of(256);
            visits += 1;
            if all.len() > most || reads_clock && budget.is_spent() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        if all.len() > most {
            return Err(budget.exceeded_by("the list of quadrangles"));
        }
        Ok(listing.is_continue().then_some(Self { instance, table, boundary, all }))
    }

    /// The hull, to be tiled by these quadrangles.
    pub fn tiling(&self) -> Tiling {
        Tiling::new(vec![self.boundary.clone()], self.all.clone())
    }

    /// Drops those with a side that no other matches, or all if that shows that there is no tiling.
    pub fn drop_unmatched(&mut self) -> Result<(), Infeasibility> {
        let mut tiling = Tiling::new(vec![self.boundary.clone()], std::mem::take(&mut self.all));
        tiling.drop_unmatched().map_err(|(a, b)| {
        let reason = format!("no quadrangle on the hull's side from point {a} to point {b} can be part of a tiling");
        Infeasibility::new(reason, vec![a, b])
    })?;
        self.all = tiling.into_tiles();
        Ok(())
    }

    /// How many a quadrangulation has, by Euler's formula.
    pub fn needed(&self) -> usize {
        self.instance.points.len() - self.boundary.len() / 2 - 1
    }

    /// The solution that consists of the quadrangles with these numbers, and its value.
    pub fn solution(&self, numbers: impl IntoIterator<Item = usize>) -> (Solution, f64) {
        solution(
            self.instance,
            numbers
                .into_iter()
                .map(|number| std::array::from_fn(|i| self.all[number][i]))
                .collect(),
        )
    }
}

/// The two ways to colour an even cycle. A vertex is `2 · point` if it is red, and one more if it is blue.
pub fn colorings(cycle: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    (0..2).map(|first| {
        cycle.iter().enumerate().map(|(i, &point)| 2 * point + (first + i) % 2).collect()
    })
}

/// The solution with these quadrangles, and its value. A quadrangulation is connected and
/// bipartite, so it has exactly two colourings, and they flip complementary sets of points.
pub fn solution(instance: &Instance, mut quadrangles: Vec<[usize; 4]>) -> (Solution, f64) {
    quadrangles.sort_unstable();
    let mut flipped = Vec::new();
    if let Some(given) = &instance.colors {
        let mut colors = vec![None; given.len()];
        colors[0] = Some(Color::Red);
        while colors.contains(&None) {
            for (&a, &b) in
                quadrangles.iter().flat_map(|corners| corners.iter().circular_tuple_windows())
            {
                colors[b] = colors[b].or(colors[a].map(Color::flipped));
            }
        }
        let (same, other): (Vec<_>, Vec<_>) =
            (0..given.len()).partition(|&point| colors[point] == Some(given[point]));
        flipped = if same.len() < other.len() { same } else { other };
    }
    let value = flipped.len() as f64;
    (Solution { flipped, quadrangles }, value)
}
