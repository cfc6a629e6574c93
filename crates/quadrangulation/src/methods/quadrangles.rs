//! The empty convex quadrangles, from which every method chooses.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{
    Color, Edge, Orientation, Patch, PieceRules, SideTable, edges_of,
    for_each_empty_convex_polygon, for_each_piece, hull_boundary, one_walk,
};
use planopt_kernel::mip::Tiling;
use planopt_kernel::search::{Budget, Infeasibility};

use crate::{Instance, Solution};

/// The memory that a quadrangle takes in the smallest of the models, at its peak.
pub const BYTES_EACH: usize = 1200;

pub struct Quadrangles<'a> {
    pub instance: &'a Instance,
    pub table: SideTable<'a>,
    /// The hull's boundary, counter-clockwise. For a region it is [`one_walk`], whose hub is the number of points.
    pub boundary: Vec<usize>,
    /// The corners of each, counter-clockwise. No side passes through a point.
    pub all: Vec<Vec<usize>>,
}

/// The boundary, if it can be that of a quadrangulation: every inner side belongs to two quadrangles,
/// and every quadrangle has four sides.
pub fn even_boundary(instance: &Instance) -> Result<Vec<usize>, Infeasibility> {
    if let Some(region) = &instance.region {
        super::parity::check(instance, region)?;
        return Ok(one_walk(region.boundary(), instance.points.len()));
    }
    let boundary = hull_boundary(&instance.points)
        .ok_or_else(|| Infeasibility::new("all points lie on one line", vec![]))?;
    if boundary.len() % 2 == 1 {
        let reason = format!("the hull's boundary has {} points, an odd number", boundary.len());
        return Err(Infeasibility::new(reason, boundary));
    }
    Ok(boundary)
}

/// Why there is no mesh, if the boundary's edge from `a` to `b` has no quadrangle left.
pub fn bare_side(instance: &Instance, (a, b): (usize, usize)) -> Infeasibility {
    let whose = if instance.region.is_some() { "boundary's edge" } else { "hull's side" };
    let reason =
        format!("no quadrangle on the {whose} from point {a} to point {b} can be part of a tiling");
    Infeasibility::new(reason, vec![a, b])
}

/// Calls `visit` with the strictly convex quadrangles of a patch, as [`for_each_piece`] finds them at this `depth`.
pub fn for_each_quadrangle(
    patch: &Patch,
    depth: usize,
    budget: &Budget,
    mut visit: impl FnMut([usize; 4]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    struct Strict<'a> {
        patch: &'a Patch,
        depth: usize,
    }
    impl PieceRules for Strict<'_> {
        const MOST_VERTICES: usize = 4;

        fn depth(&self) -> usize {
            self.depth
        }

        fn admits(&self, [a, b, c]: [usize; 3]) -> bool {
            self.patch.turn(a, b, c) == Orientation::Left
        }
    }
    let four = |piece: &[usize]| piece.try_into().map_or(ControlFlow::Continue(()), &mut visit);
    for_each_piece(patch, &Strict { patch, depth }, || !budget.is_spent(), four)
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
        let mut note = |quadrangle: Option<Vec<usize>>| {
            all.extend(quadrangle);
            let reads_clock = visits.is_multiple_of(256);
            visits += 1;
            if all.len() > most || reads_clock && budget.is_spent() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let listing = match &instance.region {
            Some(region) => {
                let patch = region.patch(&instance.points, region.any_triangles());
                for_each_quadrangle(&patch, usize::MAX, budget, |corners| {
                    note(Some(corners.map(|vertex| patch.origins()[vertex]).into()))
                })
            }
            None => for_each_empty_convex_polygon(&table, 4, |corners| {
                let is_clear = |(&a, &b): (&usize, &usize)| table.between(a, b).is_empty();
                let fits =
                    corners.len() == 4 && corners.iter().circular_tuple_windows().all(is_clear);
                note(fits.then(|| corners.to_vec()))
            }),
        };
        if all.len() > most {
            return Err(budget.exceeded_by("the list of quadrangles"));
        }
        Ok(listing.is_continue().then_some(Self { instance, table, boundary, all }))
    }

    /// The region, to be tiled by these quadrangles.
    pub fn tiling(&self) -> Tiling {
        Tiling::new(vec![self.boundary.clone()], self.all.clone())
    }

    /// Drops those with a side that no other matches, or all if that shows that there is no tiling.
    pub fn drop_unmatched(&mut self) -> Result<(), Infeasibility> {
        let mut tiling = Tiling::new(vec![self.boundary.clone()], std::mem::take(&mut self.all));
        tiling.drop_unmatched().map_err(|side| bare_side(self.instance, side))?;
        self.all = tiling.into_tiles();
        Ok(())
    }

    /// How many a quadrangulation has, by Euler's formula.
    pub fn needed(&self) -> usize {
        match &self.instance.region {
            Some(region) => region.any_triangles().len() / 2,
            None => self.instance.points.len() - self.boundary.len() / 2 - 1,
        }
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

/// The solution with these quadrangles, and its value.
pub fn solution(instance: &Instance, mut quadrangles: Vec<[usize; 4]>) -> (Solution, f64) {
    quadrangles.sort_unstable();
    let sides = quadrangles.iter().flat_map(|corners| edges_of(corners));
    let flipped = fewest_flips(instance, sides);
    let value = flipped.len() as f64;
    (Solution { flipped, quadrangles }, value)
}

/// The fewest points to flip so that some `edges` join unlike colours. Their graph must be bipartite. Each of its
/// components then has exactly two colourings, and they flip complementary sets of points.
pub fn fewest_flips(instance: &Instance, edges: impl IntoIterator<Item = Edge>) -> Vec<usize> {
    let Some(given) = &instance.colors else { return Vec::new() };
    let mut neighbours = vec![Vec::new(); given.len()];
    for [a, b] in edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let mut is_reached = vec![false; given.len()];
    let mut flipped = Vec::new();
    for start in 0..given.len() {
        let mut open = vec![(start, Color::Red)];
        let (mut same, mut other) = (Vec::new(), Vec::new());
        while let Some((point, color)) = open.pop() {
            if !std::mem::replace(&mut is_reached[point], true) {
                same.extend((given[point] == Some(color)).then_some(point));
                other.extend((given[point] == Some(color.flipped())).then_some(point));
                open.extend(neighbours[point].iter().map(|&next| (next, color.flipped())));
            }
        }
        flipped.extend(if same.len() < other.len() { same } else { other });
    }
    flipped.sort_unstable();
    flipped
}
