//! Coordinate descent on the augmented Lagrangean, as in the kernel's tiling search, but corner by corner.
//!
//! The sixteen rows at a point are two vectors, and a corner's entries in them are two bytes. A row's price is
//! `w = y + ρ·weight·(b − Ax + slack)`.

use std::sync::{Arc, LazyLock};

use wide::f32x8;

use super::model::{Model, Multipliers, Polygon, edge_row};
use super::rays::PointId;
use super::rows::{DEGREE, Marks, PointRows};

/// The share of the way to the prices that the multipliers go after a sweep. The whole way can diverge.
const ASCENT: f32 = 0.75;

/// A row at a point has many more entries than an edge row, and would shorten the steps at full weight.
const POINT_WEIGHT: f32 = 0.25;

/// The cost of a polygon that is held at 0.
const BANNED: f32 = 1e9;

/// The entries for each byte of [`Marks`]: for the fixed rows, and for the cuts.
static ENTRIES: LazyLock<[[f32x8; 256]; 2]> = LazyLock::new(|| {
    let bits = |byte: usize| std::array::from_fn::<f32, 8, _>(|bit| (byte >> bit & 1) as f32);
    let fixed = |byte: usize| {
        let mut entries = bits(byte);
        entries[DEGREE] = 1.0 + entries[DEGREE] / 2.0;
        entries.into()
    };
    [std::array::from_fn(fixed), std::array::from_fn(|byte| bits(byte).into())]
});

/// A corner and the edge that leaves it.
#[derive(Clone, Copy)]
struct Entry {
    edge: u32,
    sign: f32,
    point: PointId,
    marks: Marks,
}

#[derive(Clone, Copy)]
struct Column {
    length: u32,
    cost: f32,
    /// How far it moves for each unit of its reduced cost, at a penalty of 1.
    step: f32,
    x: f32,
}

/// Some polygons and the rows that they touch, packed for the cache.
pub struct Packed {
    columns: Vec<Column>,
    entries: Vec<Entry>,
    /// The model's number for each edge row here.
    edges: Vec<u32>,
    sides: Multipliers,
}

/// The state of the descent, in the numbering of a [`Packed`].
#[derive(Clone)]
pub struct Descent<'a> {
    packed: &'a Packed,
    penalty: f32,
    columns: Vec<Column>,
    multipliers: Multipliers,
    pub prices: Multipliers,
    /// What the slacks add to the prices.
    slacks: Vec<[f32x8; 2]>,
}

impl Packed {
    /// The polygons, each with its value.
    pub fn new<'a>(
        model: &Model,
        rows: &[Arc<PointRows>],
        polygons: impl Iterator<Item = (&'a Polygon, f32)>,
    ) -> Self {
        let mut edges = Vec::new();
        let mut numbers = vec![0; rows.len() * rows.len() / 2];
        let mut number = |tail, head| {
            let (row, sign) = edge_row(tail, head);
            if numbers[row] == 0 {
                edges.push(row as u32);
                numbers[row] = edges.len() as u32;
            }
            (numbers[row] - 1, sign)
        };
        let mut edge_sides: Vec<_> =
            model.boundary.iter().map(|&(tail, head)| number(tail, head).1).collect();
        let [fixed, cuts] = &*ENTRIES;
        let mut entries = Vec::new();
        let column = |(polygon, x): (&Polygon, f32)| {
            let mut squares = f32x8::ZERO;
            for corner in &*polygon.corners {
                let marks = rows[corner.point as usize].marks(corner.sector, corner.is_straight);
                let (edge, sign) = number(corner.point, corner.next);
                entries.push(Entry { edge, sign, point: corner.point, marks });
                squares += fixed[marks.fixed as usize] * fixed[marks.fixed as usize];
                squares += cuts[marks.cuts as usize];
            }
            let length = polygon.corners.len() as f32;
            let step = 1.0 / (length + POINT_WEIGHT * squares.reduce_add());
            Column { length: length as u32, cost: length / 2.0, step, x }
        };
        let columns = polygons.map(column).collect();
        edge_sides.resize(edges.len(), 0.0);
        let points = rows.iter().enumerate();
        let points = points.map(|(point, rows)| model.right_sides(point, rows).map(f32x8::from));
        let sides = Multipliers { points: points.collect(), edges: edge_sides };
        Self { columns, entries, edges, sides }
    }

    /// Starts from `multipliers`, in the model's numbering.
    pub fn start(&self, multipliers: &Multipliers, penalty: f32) -> Descent<'_> {
        let edges = self.edges.iter().map(|&row| multipliers.edges[row as usize]).collect();
        let multipliers = Multipliers { points: multipliers.points.clone(), edges };
        let mut prices = multipliers.clone();
        prices.add(&self.sides, penalty * POINT_WEIGHT, penalty);
        for (column, entries) in self.columns.iter().zip(self.entries_of_each()) {
            if column.x != 0.0 {
                charge(entries, &ENTRIES, &mut prices, penalty * column.x);
            }
        }
        let slacks = vec![[f32x8::ZERO; 2]; prices.points.len()];
        let columns = self.columns.clone();
        let mut descent = Descent { packed: self, penalty, columns, multipliers, prices, slacks };
        descent.move_slacks();
        descent
    }

    /// Writes numbers for the rows here into those for the model's.
    pub fn unpack(&self, own: &Multipliers, all: &mut Multipliers) {
        all.points.clone_from(&own.points);
        self.edges.iter().zip(&own.edges).for_each(|(&row, &y)| all.edges[row as usize] = y);
    }

    pub fn reduced_costs(&self, prices: &Multipliers) -> impl Iterator<Item = f32> {
        let columns = self.columns.iter().zip(self.entries_of_each());
        columns.map(|(column, entries)| column.cost - worth(entries, &ENTRIES, prices))
    }

    fn entries_of_each(&self) -> impl Iterator<Item = &[Entry]> {
        let mut rest = &self.entries[..];
        self.columns.iter().map(move |column| {
            let own;
            (own, rest) = rest.split_at(column.length as usize);
            own
        })
    }
}

impl Multipliers {
    /// Adds multiples of the numbers for the points and for the edges of `other`.
    fn add(&mut self, other: &Self, for_points: f32, for_edges: f32) {
        let points = self.points.as_flattened_mut().iter_mut().zip(other.points.as_flattened());
        points.for_each(|(own, &other)| *own += other * for_points);
        self.edges.iter_mut().zip(&other.edges).for_each(|(own, other)| *own += other * for_edges);
    }
}

impl Descent<'_> {
    pub fn multipliers(&self) -> &Multipliers {
        &self.multipliers
    }

    pub fn values(&self) -> impl Iterator<Item = f32> {
        self.columns.iter().map(|column| column.x)
    }

    /// Holds a column at 0 from the next sweep on.
    pub fn ban(&mut self, column: usize) {
        self.columns[column].cost = BANNED;
    }

    /// Moves each column once.
    pub fn sweep(&mut self) {
        let tables = &*ENTRIES;
        let inverse = 1.0 / self.penalty;
        for (column, entries) in self.columns.iter_mut().zip(self.packed.entries_of_each()) {
            let reduced_cost = column.cost - worth(entries, tables, &self.prices);
            if column.x != 0.0 || reduced_cost < 0.0 {
                let next = (column.x - column.step * inverse * reduced_cost).max(0.0);
                charge(entries, tables, &mut self.prices, self.penalty * (next - column.x));
                column.x = next;
            }
        }
        self.move_slacks();
    }

    /// Gives each inequality the least slack that keeps its price at 0 or more.
    fn move_slacks(&mut self) {
        let fixed = std::array::from_fn(|row| f32::from(row == DEGREE));
        let has_slack = [f32x8::from(fixed), f32x8::ONE];
        for (prices, slacks) in self.prices.points.iter_mut().zip(&mut self.slacks) {
            for (price, slack, has_slack) in itertools::izip!(prices, slacks, has_slack) {
                let bare = *price - *slack;
                *slack = (-bare).fast_max(f32x8::ZERO) * has_slack;
                *price = bare + *slack;
            }
        }
    }

    /// Sweeps so many times, each time moving the multipliers towards the prices. Returns the mean prices.
    pub fn run(&mut self, sweeps: usize) -> Multipliers {
        let points = vec![[f32x8::ZERO; 2]; self.prices.points.len()];
        let mut mean = Multipliers { points, edges: vec![0.0; self.prices.edges.len()] };
        for _ in 0..sweeps {
            self.sweep();
            mean.add(&self.prices, 1.0 / sweeps as f32, 1.0 / sweeps as f32);
            let points = self.multipliers.points.as_flattened_mut().iter_mut();
            for (y, w) in points.zip(self.prices.points.as_flattened_mut()) {
                let change = (*w - *y) * ASCENT;
                (*y, *w) = (*y + change, *w + change);
            }
            for (y, w) in self.multipliers.edges.iter_mut().zip(&mut self.prices.edges) {
                let change = (*w - *y) * ASCENT;
                (*y, *w) = (*y + change, *w + change);
            }
        }
        mean
    }

    /// The augmented Lagrangean, less a constant.
    pub fn value(&self) -> f64 {
        let cost = self.columns.iter().map(|column| f64::from(column.cost * column.x));
        let points =
            self.prices.points.as_flattened().iter().zip(self.multipliers.points.as_flattened());
        let points = points.map(|(&w, &y)| ((w - y) * (w + y)).reduce_add() / POINT_WEIGHT);
        let edges = self.prices.edges.iter().zip(&self.multipliers.edges);
        let rows = points.chain(edges.map(|(w, y)| (w - y) * (w + y)));
        cost.sum::<f64>() + rows.map(f64::from).sum::<f64>() / f64::from(2.0 * self.penalty)
    }
}

/// A column's product with the prices.
#[inline(always)]
fn worth(entries: &[Entry], [fixed, cuts]: &[[f32x8; 256]; 2], prices: &Multipliers) -> f32 {
    let mut points = f32x8::ZERO;
    let mut edges = 0.0;
    for entry in entries {
        let [at_fixed, at_cuts] = prices.points[entry.point as usize];
        points += fixed[entry.marks.fixed as usize] * at_fixed
            + cuts[entry.marks.cuts as usize] * at_cuts;
        edges += entry.sign * prices.edges[entry.edge as usize];
    }
    edges + points.reduce_add()
}

/// Lowers the prices of a column's rows, for a rise of its value times the penalty.
#[inline(always)]
fn charge(
    entries: &[Entry],
    [fixed, cuts]: &[[f32x8; 256]; 2],
    prices: &mut Multipliers,
    rise: f32,
) {
    let weighted = f32x8::splat(POINT_WEIGHT * rise);
    for entry in entries {
        let [at_fixed, at_cuts] = &mut prices.points[entry.point as usize];
        *at_fixed -= fixed[entry.marks.fixed as usize] * weighted;
        *at_cuts -= cuts[entry.marks.cuts as usize] * weighted;
        prices.edges[entry.edge as usize] -= entry.sign * rise;
    }
}
