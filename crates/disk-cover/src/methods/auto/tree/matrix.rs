//! The coefficients of a program, and the arithmetic on them, laid out for vector instructions.
//!
//! Neighbours in the plane have close numbers, so the members of a row or a column crowd into few blocks
//! of eight, and one instruction serves a block. No sum depends on the width of the processor's vectors.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use crate::methods::dominance::transposed;

pub const LANES: usize = 8;

/// Eight numbers that share a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Block(pub [f64; LANES]);

impl Block {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f64x8<S> {
        f64x8::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, amounts: f64x8<S>) {
        (self.load(amounts.simd) + amounts).store_array(&mut self.0);
    }
}

/// The number at `index` of a vector.
#[inline(always)]
pub fn at(vector: &[Block], index: usize) -> f64 {
    vector[index / LANES].0[index % LANES]
}

#[inline(always)]
pub fn at_mut(vector: &mut [Block], index: usize) -> &mut f64 {
    &mut vector[index / LANES].0[index % LANES]
}

/// Makes `vector` hold `length` zeros.
pub fn clear(vector: &mut Vec<Block>, length: usize) {
    vector.clear();
    vector.resize(length.div_ceil(LANES), Block::default());
}

/// Adds `factor` times `other`.
#[inline(always)]
pub fn add<S: Simd>(simd: S, vector: &mut [Block], factor: f64, other: &[Block]) {
    for (index, block) in vector[..other.len()].iter_mut().enumerate() {
        block.add(other[index].load(simd) * factor);
    }
}

/// The products of `vector` with each of `others`, which are equally long.
#[inline(always)]
pub fn dots<S: Simd, const N: usize>(simd: S, vector: &[Block], others: [&[Block]; N]) -> [f64; N] {
    let (mut sums, mut totals) = ([f64x8::splat(simd, 0.0); N], [0.0; N]);
    for (index, block) in vector[..others[0].len()].iter().enumerate() {
        for which in 0..N {
            sums[which] += block.load(simd) * others[which][index].load(simd);
        }
    }
    for which in 0..N {
        let (low, high) = sums[which].split();
        let (low, high) = (low + high).split();
        let pair = low + high;
        totals[which] = pair[0] + pair[1];
    }
    totals
}

/// For each byte, its bits as numbers.
static BITS: [Block; 256] = {
    let (mut table, mut index) = ([Block([0.0; LANES]); 256], 0);
    while index < 256 * LANES {
        table[index / LANES].0[index % LANES] = ((index / LANES) >> (index % LANES) & 1) as f64;
        index += 1;
    }
    table
};

/// Lists of members in patches: the number of a block, times 256, plus a bit for each member in it.
#[derive(Clone)]
pub struct Patches {
    starts: Vec<usize>,
    patches: Vec<u32>,
}

impl Patches {
    fn new(lists: &[Vec<u32>]) -> Self {
        let mut all = Self { starts: vec![0], patches: Vec::new() };
        lists.iter().for_each(|list| all.push(list));
        all
    }

    fn push(&mut self, list: &[u32]) {
        let start = self.patches.len();
        self.patches.resize(start + list.len() + 1, 0);
        let (patches, mut last, mut patch) = (&mut self.patches[start..], 0, 0);
        // A member that comes again opens another patch of the same block.
        for &member in list {
            let (block, bit) = (member / 8 * 256, 1 << (member % 8));
            let opens = (patch & !255 != block) | (patch & bit != 0);
            last += usize::from(opens & (patch != 0));
            patch = if opens { block } else { patch } | bit;
            patches[last] = patch;
        }
        self.patches.truncate(start + last + usize::from(patch != 0));
        self.starts.push(self.patches.len());
    }

    #[inline(always)]
    pub fn of(&self, list: usize) -> &[u32] {
        &self.patches[self.starts[list]..self.starts[list + 1]]
    }

    /// Adds `amount` to `vector` at each member of a list.
    #[inline(always)]
    pub fn spread<S: Simd>(&self, simd: S, list: usize, amount: f64, vector: &mut [Block]) {
        for &patch in self.of(list) {
            vector[patch as usize / 256].add(BITS[patch as usize % 256].load(simd) * amount);
        }
    }

    /// The same for two vectors whose blocks alternate.
    #[inline(always)]
    pub fn spread_two<S: Simd>(
        &self,
        simd: S,
        list: usize,
        amounts: [f64; 2],
        vectors: &mut [[Block; 2]],
    ) {
        for &patch in self.of(list) {
            let [first, second] = &mut vectors[patch as usize / 256];
            first.add(BITS[patch as usize % 256].load(simd) * amounts[0]);
            second.add(BITS[patch as usize % 256].load(simd) * amounts[1]);
        }
    }
}

/// The coefficients by rows and by columns. A list ascends, and names a variable as often as its
/// coefficient says.
#[derive(Clone)]
pub struct Matrix {
    pub rows: Vec<Vec<u32>>,
    pub columns: Vec<Vec<u32>>,
    pub row_patches: Patches,
    pub column_patches: Patches,
}

impl Matrix {
    pub fn new(rows: Vec<Vec<u32>>, columns: usize) -> Self {
        let columns = transposed(&rows, columns);
        let (row_patches, column_patches) = (Patches::new(&rows), Patches::new(&columns));
        Self { rows, columns, row_patches, column_patches }
    }

    pub fn extend(&mut self, rows: Vec<Vec<u32>>) {
        for members in rows {
            members.iter().for_each(|&j| self.columns[j as usize].push(self.rows.len() as u32));
            self.row_patches.push(&members);
            self.rows.push(members);
        }
        self.column_patches = Patches::new(&self.columns);
    }
}
