//! The dual simplex method for `min Σx` over `x ≥ 0` and rows that each ask for at least so much of a sum.
//!
//! Few variables of a cover's relaxation are basic, and as many rows are tight. Their square matrix has
//! a dense inverse, which is kept as it is: a pivot is one pass over it, and a copy for a child of the
//! search costs no more. Rows leave by steepest edge, and columns enter by Harris's test.
//!
//! Nothing is believed on the method's word. For any multipliers `y ≥ 0`, with
//! `d = 1 − Aᵀy`, a 0/1 solution has at least `Σ yᵢ·sideᵢ + Σ min(dⱼ, 0)` ones, and `dⱼ` more if `dⱼ > 0`
//! and `xⱼ = 1`. [`Simplex::certificate`] computes that afresh.

use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use itertools::{Itertools, izip};
use planopt_kernel::mip::SafeSum;

use super::matrix::{Block, LANES, Matrix, add, at, at_mut, clear, dots};

/// By how much a value may miss its bound, and a reduced cost its sign.
const PRIMAL_TOLERANCE: f64 = 1e-7;
const DUAL_TOLERANCE: f64 = 1e-8;

/// Costs are lowered by up to this much, each differently, so that the method does not stall on ties.
const PERTURBATION: f64 = 1e-5;

/// The method stops this far above the limit, so that the certificate is above it too.
const OVERSHOOT: f64 = 1e-4;

/// The reduced cost of a column that cannot enter, because it is basic or closed.
const BARRED: f64 = f64::INFINITY;

/// How a run of pivots ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Optimal,
    /// The objective is past the limit. Only the certificate is of use now.
    Beyond,
    Unfinished,
}

#[derive(Clone, Copy)]
struct Row {
    side: f64,
    dual: f64,
    /// Its column in the inverse, if it is tight.
    position: Option<u32>,
}

/// What a pivot changes in eight rows.
#[derive(Clone, Copy)]
struct Sums {
    /// The sum less the side.
    excess: Block,
    /// The squared length of its row of the full inverse.
    weight: Block,
    /// 0 if it is tight, and else 1.
    watched: Block,
}

const NO_SUMS: Sums =
    Sums { excess: Block([0.0; LANES]), weight: Block([1.0; LANES]), watched: Block([0.0; LANES]) };

#[derive(Clone, Copy)]
struct Basic {
    column: usize,
    value: f64,
    weight: f64,
}

/// A basic variable by its position, or the sum of a row by that row's number.
#[derive(Clone, Copy)]
enum Leaving {
    Basic(usize),
    Row(usize),
}

/// A column by its number, or the sum of a tight row by that row's position.
#[derive(Clone, Copy)]
enum Entering {
    Column(usize),
    Tight(usize),
}

/// A program, and a basis of it that is dual feasible.
#[derive(Clone)]
pub struct Simplex {
    matrix: Arc<Matrix>,
    rows: Vec<Row>,
    is_open: Vec<bool>,
    sums: Vec<Sums>,
    reduced_costs: Vec<Block>,
    basics: Vec<Basic>,
    tight: Vec<usize>,
    /// Each basic variable in terms of the tight rows' sums, `stride` blocks apart. The rest is 0.
    inverse: Vec<Block>,
    stride: usize,
    objective: f64,
}

/// What a pivot computes on its way.
#[derive(Default)]
struct Scratch {
    /// The leaving variable in terms of the tight rows' sums, and of the columns.
    by_tight: Vec<Block>,
    by_column: Vec<Block>,
    /// For each row, how its sum moves with the entering variable, and its product with `by_tight`.
    moves: Vec<[Block; 2]>,
    /// For each column, its position if it is basic.
    positions: Vec<Option<u32>>,
    blocking: Vec<(Entering, f64, f64)>,
    /// What the entering variable takes from the tight rows' sums.
    pushed: Vec<Block>,
    /// As `moves`, for the basic variables.
    rates: Vec<[f64; 2]>,
}

impl Simplex {
    /// The program in which each of `rows` sums to at least one.
    pub fn new(matrix: Matrix) -> Self {
        let row = Row { side: 1.0, dual: 0.0, position: None };
        let mut simplex = Self {
            rows: vec![row; matrix.rows.len()],
            is_open: vec![true; matrix.columns.len()],
            matrix: Arc::new(matrix),
            sums: Vec::new(),
            reduced_costs: Vec::new(),
            basics: Vec::new(),
            tight: Vec::new(),
            inverse: Vec::new(),
            stride: 0,
            objective: 0.0,
        };
        simplex.restart();
        simplex
    }

    /// Goes back to the empty basis, which sheds all rounding errors.
    pub fn restart(&mut self) {
        self.sums.clear();
        for number in 0..self.rows.len() {
            (self.rows[number].dual, self.rows[number].position) = (0.0, None);
            self.set_sums(number, -self.rows[number].side, 1.0);
        }
        let noise = |column: usize| f64::from((column as u32).wrapping_mul(0x9e37_79b9) >> 16);
        let cost = |(column, &is_open)| match is_open {
            true => 1.0 - PERTURBATION * noise(column) / 65536.0,
            false => BARRED,
        };
        self.reduced_costs = blocks(self.is_open.iter().enumerate().map(cost));
        (self.basics, self.tight, self.inverse) = Default::default();
        (self.stride, self.objective) = (0, 0.0);
    }

    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// For each column, whether it may be more than 0.
    pub fn open(&self) -> &[bool] {
        &self.is_open
    }

    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// The columns that are more than 0, with their values.
    pub fn support(&self) -> Vec<(usize, f64)> {
        let used = self.basics.iter().filter(|b| b.value > 1e-6 && self.is_open[b.column]);
        used.map(|basic| (basic.column, basic.value)).collect()
    }

    pub fn side(&self, row: usize) -> f64 {
        self.rows[row].side
    }

    pub fn slack(&self, row: usize) -> f64 {
        self.sums[row / LANES].watched.0[row % LANES] * self.sums[row / LANES].excess.0[row % LANES]
    }

    pub fn dual(&self, row: usize) -> f64 {
        self.rows[row].dual
    }

    /// About how many steps of arithmetic a pivot takes.
    pub fn pivot_cost(&self) -> usize {
        let patches: usize =
            self.tight.iter().map(|&row| self.matrix.row_patches.of(row).len()).sum();
        self.basics.len().pow(2) / 5 + 4 * patches + self.rows.len() + self.is_open.len()
    }

    /// Holds a column at 0.
    pub fn close(&mut self, column: usize) {
        (self.is_open[column], *at_mut(&mut self.reduced_costs, column)) = (false, BARRED);
    }

    /// Raises the side of a row that is not tight.
    pub fn raise(&mut self, row: usize, side: f64) {
        debug_assert!(self.rows[row].position.is_none());
        self.sums[row / LANES].excess.0[row % LANES] -= side - self.rows[row].side;
        self.rows[row].side = side;
    }

    /// Adds rows, each with its members in ascending order and its side.
    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = (Vec<u32>, f64)>) {
        let (positions, mut by_tight) = (self.positions(), Vec::new());
        let mut lists = Vec::new();
        for (members, side) in rows {
            let [length] = dispatch!(Level::new(), simd => {
                self.express(simd, &members, &positions, &mut by_tight);
                dots(simd, &by_tight, [&by_tight])
            });
            let basics = members.iter().filter_map(|&column| positions[column as usize]);
            let sum: f64 = basics.map(|position| self.basics[position as usize].value).sum();
            self.rows.push(Row { side, dual: 0.0, position: None });
            self.set_sums(self.rows.len() - 1, sum - side, 1.0 + length);
            lists.push(members);
        }
        if !lists.is_empty() {
            Arc::make_mut(&mut self.matrix).extend(lists);
        }
    }

    #[inline(always)]
    fn set_sums(&mut self, row: usize, excess: f64, weight: f64) {
        if row / LANES == self.sums.len() {
            self.sums.push(NO_SUMS);
        }
        let (sums, lane) = (&mut self.sums[row / LANES], row % LANES);
        (sums.excess.0[lane], sums.weight.0[lane]) = (excess, weight);
        sums.watched.0[lane] = f64::from(self.rows[row].position.is_none());
    }

    /// Drops the closed columns that are not basic, and the rows that are neither wanted nor tight.
    /// Returns the former numbers of the rows and of the columns that are left.
    pub fn compact(&mut self, is_wanted: impl Fn(usize) -> bool) -> [Vec<usize>; 2] {
        let positions = self.positions();
        let stays = |&column: &usize| self.is_open[column] || positions[column].is_some();
        let columns = (0..self.is_open.len()).filter(stays).collect_vec();
        let stays = |&row: &usize| is_wanted(row) || self.rows[row].position.is_some();
        let rows = (0..self.rows.len()).filter(stays).collect_vec();

        let mut numbers = vec![u32::MAX; self.is_open.len()];
        columns.iter().zip(0..).for_each(|(&column, number)| numbers[column] = number);
        let renumbered = |&row: &usize| {
            let (mut members, mut length) = (self.matrix.rows[row].clone(), 0);
            for at in 0..members.len() {
                members[length] = numbers[members[at] as usize];
                length += usize::from(members[length] != u32::MAX);
            }
            members.truncate(length);
            members
        };
        let lists = rows.iter().map(renumbered).collect_vec();
        self.matrix = Arc::new(Matrix::new(lists, columns.len()));
        self.rows = rows.iter().map(|&row| self.rows[row]).collect();
        let sums = std::mem::take(&mut self.sums);
        for (number, &row) in rows.iter().enumerate() {
            let (sums, lane) = (&sums[row / LANES], row % LANES);
            self.set_sums(number, sums.excess.0[lane], sums.weight.0[lane]);
            self.rows[number]
                .position
                .into_iter()
                .for_each(|position| self.tight[position as usize] = number);
        }
        self.basics.iter_mut().for_each(|basic| basic.column = numbers[basic.column] as usize);
        self.is_open = columns.iter().map(|&column| self.is_open[column]).collect();
        self.reduced_costs = blocks(columns.iter().map(|&column| at(&self.reduced_costs, column)));
        if self.stride > self.basics.len() / LANES + 3 {
            self.restride();
        }
        [rows, columns]
    }

    /// A bound on the ones of a 0/1 solution, and each column's reduced cost under it.
    pub fn certificate(&self) -> (f64, Vec<f64>) {
        let mut bound = SafeSum::default();
        // The sum of the absolute values of all terms of all reduced costs.
        let mut magnitude = self.is_open.len() as f64;
        let mut reduced_costs = vec![1.0; self.is_open.len()];
        for (row, members) in self.rows.iter().zip(&self.matrix.rows) {
            if row.dual > 0.0 {
                bound.add(row.dual * row.side);
                magnitude += row.dual * members.len() as f64;
                members.iter().for_each(|&column| reduced_costs[column as usize] -= row.dual);
            }
        }
        let open = reduced_costs.iter().zip(&self.is_open).filter(|pair| *pair.1);
        bound.extend(open.map(|pair| *pair.0).filter(|&cost| cost < 0.0));
        bound.allow_for(1 + self.matrix.columns.iter().map(Vec::len).max().unwrap_or(0), magnitude);
        (bound.at_least(), reduced_costs)
    }

    /// Pivots at most `most` times, or until the objective passes `limit`. Returns how often it did.
    pub fn run(&mut self, most: usize, limit: f64) -> (End, usize) {
        dispatch!(Level::new(), simd => self.run_with(simd, most, limit))
    }

    /// This is compiled for each width of vectors, and all that it calls is inlined for that.
    #[inline(always)]
    fn run_with<S: Simd>(&mut self, simd: S, most: usize, limit: f64) -> (End, usize) {
        let mut scratch = Scratch { positions: self.positions(), ..Scratch::default() };
        for count in 0..most {
            let Some((leaving, shift)) = self.leaving(simd) else { return (End::Optimal, count) };
            if !self.pivot(simd, leaving, shift, limit, &mut scratch) {
                return (End::Beyond, count + 1);
            }
        }
        (End::Unfinished, most)
    }

    /// For each column, its position if it is basic.
    fn positions(&self) -> Vec<Option<u32>> {
        let mut positions = vec![None; self.is_open.len()];
        self.basics.iter().zip(0..).for_each(|(basic, at)| positions[basic.column] = Some(at));
        positions
    }

    #[inline(always)]
    fn inverse_row(&self, position: usize) -> &[Block] {
        &self.inverse[position * self.stride..][..self.tight.len().div_ceil(LANES)]
    }

    /// The sum of the basic ones of `members`, in terms of the tight rows' sums.
    #[inline(always)]
    fn express<S: Simd>(
        &self,
        simd: S,
        members: &[u32],
        positions: &[Option<u32>],
        by_tight: &mut Vec<Block>,
    ) {
        clear(by_tight, self.tight.len());
        for &column in members {
            if let Some(position) = positions[column as usize] {
                add(simd, by_tight, 1.0, self.inverse_row(position as usize));
            }
        }
    }

    /// The variable that misses its bound most for its weight, and how far it has to move.
    #[inline(always)]
    fn leaving<S: Simd>(&self, simd: S) -> Option<(Leaving, f64)> {
        let (mut best, mut steepest) = (None, 0.0);
        for (position, basic) in self.basics.iter().enumerate() {
            let miss = if self.is_open[basic.column] { -basic.value } else { basic.value.abs() };
            if miss * miss.abs() > steepest * basic.weight && miss > PRIMAL_TOLERANCE {
                steepest = miss * miss / basic.weight;
                best = Some((Leaving::Basic(position), -basic.value));
            }
        }
        for (block, Sums { excess, weight, watched }) in self.sums.iter().enumerate() {
            let misses = -watched.load(simd) * excess.load(simd);
            let is_steeper = (misses * misses).simd_gt(weight.load(simd) * steepest);
            if (is_steeper & misses.simd_gt(PRIMAL_TOLERANCE)).any_true() {
                for (lane, miss) in misses.to_array().into_iter().enumerate() {
                    if miss * miss > steepest * weight.0[lane] && miss > PRIMAL_TOLERANCE {
                        steepest = miss * miss / weight.0[lane];
                        best = Some((Leaving::Row(block * LANES + lane), -excess.0[lane]));
                    }
                }
            }
        }
        best
    }

    /// Among the variables whose reduced cost reaches 0 first as the leaving one moves in `direction`,
    /// the one with the largest pivot, and the length of that step. `None` if none does within `reach`.
    #[inline(always)]
    fn entering<S: Simd>(
        &self,
        simd: S,
        direction: f64,
        mut reach: f64,
        scratch: &mut Scratch,
    ) -> Option<(Entering, f64)> {
        let Scratch { by_tight, by_column, blocking, .. } = scratch;
        blocking.clear();
        let mut consider = |reach: &mut f64, variable: Entering, cost: f64, rate: f64| {
            if cost < *reach * rate && rate > 1e-9 {
                let cost = cost.max(0.0);
                *reach = reach.min((cost + DUAL_TOLERANCE) / rate);
                blocking.push((variable, cost / rate, rate));
            }
        };
        for (position, &row) in self.tight.iter().enumerate() {
            let rate = direction * at(by_tight, position);
            consider(&mut reach, Entering::Tight(position), self.rows[row].dual, rate);
        }
        for (block, (costs, rates)) in self.reduced_costs.iter().zip(&*by_column).enumerate() {
            if costs.load(simd).simd_lt(rates.load(simd) * (reach * direction)).any_true() {
                for lane in 0..LANES {
                    let column = Entering::Column(block * LANES + lane);
                    consider(&mut reach, column, costs.0[lane], direction * rates.0[lane]);
                }
            }
        }
        let first = blocking.iter().filter(|entry| entry.1 <= reach);
        first.max_by(|a, b| a.2.total_cmp(&b.2)).map(|&(variable, length, _)| (variable, length))
    }

    /// Moves `leaving` by `shift` to its bound. Returns false if the objective passes `limit` on the way.
    #[inline(always)]
    fn pivot<S: Simd>(
        &mut self,
        simd: S,
        leaving: Leaving,
        shift: f64,
        limit: f64,
        scratch: &mut Scratch,
    ) -> bool {
        let Scratch { by_tight, by_column, positions, .. } = scratch;
        clear(by_column, self.is_open.len());
        match leaving {
            Leaving::Basic(position) => self.inverse_row(position).clone_into(by_tight),
            Leaving::Row(row) => {
                self.express(simd, &self.matrix.rows[row], positions, by_tight);
                self.matrix.row_patches.spread(simd, row, 1.0, by_column);
            }
        }
        for (position, &row) in self.tight.iter().enumerate() {
            if at(by_tight, position).abs() > 1e-12 {
                self.matrix.row_patches.spread(simd, row, -at(by_tight, position), by_column);
            }
        }

        let reach = ((limit + OVERSHOOT - self.objective) / shift.abs()).max(0.0);
        let entering = self.entering(simd, shift.signum(), reach, scratch);
        let step = shift.signum() * entering.map_or(reach, |entering| entering.1);
        self.objective += step * shift;
        add(simd, &mut self.reduced_costs, -step, &scratch.by_column);
        for (position, &row) in self.tight.iter().enumerate() {
            self.rows[row].dual -= step * at(&scratch.by_tight, position);
        }
        match leaving {
            Leaving::Row(row) => self.rows[row].dual = step,
            Leaving::Basic(position) => {
                let column = self.basics[position].column;
                let cost = if self.is_open[column] { step } else { BARRED };
                *at_mut(&mut self.reduced_costs, column) = cost;
            }
        }
        let Some((entering, _)) = entering else { return false };
        self.exchange(simd, leaving, entering, shift, scratch);
        true
    }

    /// Updates the values, the weights and the inverse.
    #[inline(always)]
    fn exchange<S: Simd>(
        &mut self,
        simd: S,
        leaving: Leaving,
        entering: Entering,
        shift: f64,
        scratch: &mut Scratch,
    ) {
        let Scratch { by_tight, by_column, moves, positions, pushed, rates, .. } = scratch;
        let size = self.tight.len();
        if size == self.stride * LANES {
            self.restride();
        }
        moves.clear();
        moves.resize(self.sums.len(), Default::default());
        clear(pushed, size);
        // `place` is the column of the inverse that the sum of a leaving row takes.
        let (pivot, place) = match entering {
            Entering::Tight(position) => {
                *at_mut(pushed, position) = 1.0;
                (at(by_tight, position), position)
            }
            Entering::Column(column) => {
                self.matrix.column_patches.spread_two(simd, column, [1.0, 0.0], moves);
                let rows = self.matrix.columns[column].iter();
                let positions = rows.filter_map(|&row| self.rows[row as usize].position);
                positions.for_each(|position| *at_mut(pushed, position as usize) -= 1.0);
                (at(by_column, column), size)
            }
        };
        let reciprocal = 1.0 / pivot;
        let length =
            dots(simd, by_tight, [by_tight])[0] + f64::from(matches!(leaving, Leaving::Row(_)));
        rates.clear();
        for (basic, line) in izip!(&mut self.basics, self.inverse.chunks_exact_mut(self.stride)) {
            let [rate, product] = dots(simd, line, [pushed, by_tight]);
            let share = rate * reciprocal;
            if rate.abs() > 1e-12 {
                add(simd, line, -share, by_tight);
                basic.value += share * shift;
                basic.weight = (basic.weight + share * (share * length - 2.0 * product)).max(1e-4);
            }
            *at_mut(line, place) = share;
            rates.push([rate, product]);
        }
        for (basic, &amounts) in self.basics.iter().zip(&*rates) {
            if amounts[0].abs() + amounts[1].abs() > 1e-12 {
                self.matrix.column_patches.spread_two(simd, basic.column, amounts, moves);
            }
        }
        for (sums, [rates, products]) in self.sums.iter_mut().zip(&*moves) {
            let shares = rates.load(simd) * reciprocal;
            sums.excess.add(shares * shift);
            let weights =
                sums.weight.load(simd) + shares * (shares * length - products.load(simd) * 2.0);
            weights.max(f64x8::splat(simd, 1.0)).store_array(&mut sums.weight.0);
        }

        let (value, weight) = (shift * reciprocal, length * reciprocal * reciprocal);
        match entering {
            Entering::Tight(position) => {
                let row = self.tight[position];
                (self.rows[row].position, self.rows[row].dual) = (None, 0.0);
                self.set_sums(row, value, weight);
            }
            Entering::Column(column) => {
                self.inverse.resize((size + 1) * self.stride, Block::default());
                let line = &mut self.inverse[size * self.stride..];
                add(simd, line, -reciprocal, by_tight);
                *at_mut(line, size) = reciprocal;
                self.basics.push(Basic { column, value, weight });
                self.tight.push(0);
                *at_mut(&mut self.reduced_costs, column) = BARRED;
                positions[column] = Some(size as u32);
            }
        }
        match leaving {
            Leaving::Row(row) => {
                (self.tight[place], self.rows[row].position) = (row, Some(place as u32));
                self.set_sums(row, 0.0, 1.0);
            }
            Leaving::Basic(position) => self.remove(position, place, positions),
        }
    }

    /// Takes a row and a column out of the inverse, and moves the last ones into their places.
    fn remove(&mut self, position: usize, place: usize, positions: &mut [Option<u32>]) {
        let last = self.basics.len() - 1;
        positions[self.basics[last].column] = Some(position as u32);
        positions[self.basics.swap_remove(position).column] = None;
        self.inverse.copy_within(last * self.stride.., position * self.stride);
        self.inverse.truncate(last * self.stride);
        for line in self.inverse.chunks_exact_mut(self.stride) {
            *at_mut(line, place) = at(line, last);
            *at_mut(line, last) = 0.0;
        }
        self.tight.swap_remove(place);
        if let Some(&moved) = self.tight.get(place) {
            self.rows[moved].position = Some(place as u32);
        }
    }

    fn restride(&mut self) {
        let (size, stride) = (self.tight.len(), self.tight.len() / LANES + 2);
        let mut inverse = vec![Block::default(); size * stride];
        for (position, line) in inverse.chunks_exact_mut(stride).enumerate() {
            line[..size.div_ceil(LANES)].copy_from_slice(self.inverse_row(position));
        }
        (self.inverse, self.stride) = (inverse, stride);
    }
}

/// Reduced costs in blocks.
fn blocks(costs: impl ExactSizeIterator<Item = f64>) -> Vec<Block> {
    let mut blocks = vec![Block([BARRED; LANES]); costs.len().div_ceil(LANES)];
    costs.enumerate().for_each(|(column, cost)| *at_mut(&mut blocks, column) = cost);
    blocks
}
