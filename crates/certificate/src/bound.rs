//! The bound that some multipliers give.
//!
//! A *row* gives each tile an entry, and the entries of a solution's tiles add up to its *right side*, or to more.
//!
//! | row | a tile's entry | right side |
//! |---|---|---|
//! | edge | 1 if it runs along the edge, −1 if it runs back | the same, for the boundary |
//! | wedge | 1 if it holds the wedge | 1 if that is inside |
//! | colour | 1 if it holds the wedge, and gives the point this colour | 1 if that is inside, and the point has the colour |
//! | degree | 3 if it is straight at the point, 2 if it turns there | at least 6 inside; else twice the fewest tiles there |
//! | parity | 1 if it holds an odd number of the wedges | at least 1 if an odd number of them are inside |
//!
//! Take each row times its multiplier, which for the last two kinds must not be negative. A tile's *reduced cost* is its
//! cost less its share of that sum. Then a solution costs at least its flips, the right sides and the reduced costs of
//! its tiles. Multipliers have 64 bits and a file has fewer than 2³⁰, so no sum of 128 bits can overflow.

use std::collections::{BTreeSet, HashMap};

use crate::colors::Colors;
use crate::counting::least_tiles_at;
use crate::plane::Direction;
use crate::region::Region;
use crate::tiles::{Corner, Tiles};
use crate::{Multipliers, PointId, Problem, UNIT};

/// What is wrong with a step.
pub type Fault = &'static str;

/// All that the steps are about.
pub struct Model<'a> {
    pub problem: Problem,
    pub region: Region<'a>,
    pub colors: Colors,
    pub tiles: Tiles,
    /// No solution that is to be ruled out has more.
    pub most_tiles: usize,
}

impl Model<'_> {
    /// A point that a step names.
    pub fn point(&self, point: PointId) -> Result<usize, Fault> {
        let exists = usize::from(point) < self.region.plane.count();
        exists.then_some(point.into()).ok_or("it names a point that the input does not have")
    }

    /// A wedge that a step names.
    pub fn wedge(&self, point: usize, towards: PointId) -> Result<Direction, Fault> {
        match self.point(towards)? {
            other if other == point => Err("it names a wedge by its own point"),
            other => Ok(self.region.plane.direction(point, other)),
        }
    }

    /// The point and the colour of a vertex that a step names.
    fn vertex(&self, vertex: PointId) -> Result<(usize, usize), Fault> {
        let count = self.colors.count as PointId;
        Ok((self.point(vertex / count)?, (vertex % count).into()))
    }
}

/// The rows that look at the corners of one vertex, with their multipliers.
#[derive(Clone, Default)]
struct VertexRows {
    wedges: Vec<(Direction, i128)>,
    parities: Vec<(Vec<Direction>, i128)>,
    degree: i128,
}

/// Some rows with their multipliers.
pub struct Prices<'a> {
    model: &'a Model<'a>,
    /// At `vertices · from + to`.
    edges: Vec<i128>,
    rows: Vec<VertexRows>,
    /// For each vertex, what its point adds to the flips and the right sides if it has that colour.
    shares: Vec<i128>,
}

impl<'a> Prices<'a> {
    pub fn new(model: &'a Model<'a>, multipliers: &Multipliers) -> Result<Self, Fault> {
        let Model { region, colors, .. } = model;
        let vertices = colors.count * region.plane.count();
        let vertices_of = |point: usize| colors.vertex(point, 0)..colors.vertex(point + 1, 0);
        let not_negative = |y: i64| match y {
            0.. => Ok(i128::from(y)),
            _ => Err("an inequality has a negative multiplier"),
        };
        let mut edges = vec![0; vertices * vertices];
        let mut rows = vec![VertexRows::default(); vertices];
        let flip = |vertex: usize| colors.is_flip(vertex / colors.count, vertex % colors.count);
        let mut shares: Vec<i128> =
            (0..vertices).map(|vertex| i128::from(flip(vertex)) * i128::from(UNIT)).collect();

        for &(from, to, y) in &multipliers.edges {
            model.vertex(from.max(to))?;
            let [from, to] = [from, to].map(usize::from);
            edges[vertices * from + to] += i128::from(y);
            edges[vertices * to + from] -= i128::from(y);
        }
        for &[from, to] in &region.edges {
            for color in 0..colors.count {
                let head = colors.vertex(to, (color + 1) % colors.count);
                let tail = colors.vertex(from, color);
                shares[tail] += edges[vertices * tail + head];
            }
        }
        // A wedge row is the sum of its colour rows.
        let mut add_color_row = |point: usize, color: usize, towards: PointId, y: i64| {
            let vertex = colors.vertex(point, color);
            let wedge = model.wedge(point, towards)?;
            rows[vertex].wedges.push((wedge, y.into()));
            shares[vertex] += i128::from(region.holds(point, wedge)) * i128::from(y);
            Ok::<(), Fault>(())
        };
        for &(point, towards, y) in &multipliers.wedges {
            let point = model.point(point)?;
            (0..colors.count).try_for_each(|color| add_color_row(point, color, towards, y))?;
        }
        for &(vertex, towards, y) in &multipliers.colors {
            let (point, color) = model.vertex(vertex)?;
            add_color_row(point, color, towards, y)?;
        }
        for &(point, y) in &multipliers.degrees {
            let (point, y) = (model.point(point)?, not_negative(y)?);
            let is_inner = region.walls[point].is_empty();
            let right_side = if is_inner { 6 } else { 2 * least_tiles_at(region, point) };
            for vertex in vertices_of(point) {
                rows[vertex].degree += y;
                shares[vertex] += right_side as i128 * y;
            }
        }
        for (point, towards, y) in &multipliers.parities {
            let (point, y) = (model.point(*point)?, not_negative(*y)?);
            let wedges = towards.iter().map(|&other| model.wedge(point, other));
            let wedges = wedges.collect::<Result<Vec<_>, _>>()?;
            let right_side = wedges.iter().filter(|&&wedge| region.holds(point, wedge)).count() % 2;
            for vertex in vertices_of(point) {
                rows[vertex].parities.push((wedges.clone(), y));
                shares[vertex] += right_side as i128 * y;
            }
        }
        Ok(Self { model, edges, rows, shares })
    }

    /// The least that the flips and the right sides add up to, unless no colouring keeps the `decided` colours.
    pub fn least_right_side(&self, decided: &BTreeSet<(usize, usize)>) -> Option<i128> {
        let colors = &self.model.colors;
        colors.least_sum(|point, color| self.shares[colors.vertex(point, color)], decided)
    }

    pub fn reduced_cost(&self, tile: usize) -> i128 {
        let cost = if self.model.problem == Problem::ConvexPartition { UNIT } else { 0 };
        let worth = |(corner, next): (&Corner, &Corner)| {
            let edge = self.rows.len() * usize::from(corner.vertex) + usize::from(next.vertex);
            self.edges[edge] + self.worth_of(corner)
        };
        i128::from(cost) - self.model.tiles.edges(tile).map(worth).sum::<i128>()
    }

    /// A corner's entries in the rows of its vertex, times their multipliers.
    #[inline]
    fn worth_of(&self, &Corner { point, vertex, sector }: &Corner) -> i128 {
        let plane = self.model.region.plane;
        let rows = &self.rows[usize::from(vertex)];
        let is_straight = plane.width(point.into(), sector) == plane.half_turn(point.into());
        let mut worth = (2 + i128::from(is_straight)) * rows.degree;
        for &(wedge, y) in &rows.wedges {
            worth += i128::from(sector.holds(wedge)) * y;
        }
        for (wedges, y) in &rows.parities {
            let is_odd = wedges.iter().fold(false, |is_odd, &wedge| is_odd ^ sector.holds(wedge));
            worth += i128::from(is_odd) * y;
        }
        worth
    }

    /// What reduced costs can take off a solution that uses only these tiles, the most first. No two of its tiles
    /// run along one edge. So of the tiles that end in the same edge, only the cheapest counts.
    pub fn savings(&self, tiles: impl Iterator<Item = usize>) -> Vec<i128> {
        let mut by_last_edge = HashMap::new();
        for tile in tiles {
            let saving = -self.reduced_cost(tile);
            if saving > 0 {
                let corners = self.model.tiles.corners(tile);
                let last_edge = [corners[corners.len() - 1].point, corners[0].point];
                let most = by_last_edge.entry(last_edge).or_insert(saving);
                *most = saving.max(*most);
            }
        }
        let mut savings: Vec<i128> = by_last_edge.into_values().collect();
        savings.sort_unstable_by(|a, b| b.cmp(a));
        savings
    }
}
