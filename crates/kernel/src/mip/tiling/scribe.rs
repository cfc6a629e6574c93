//! Writes the search over listed tiles into a [`Ledger`], in the terms of a certificate.
//!
//! The checker has the rows on tiles alone. For the other variables, flips and the colourings of outlines, it takes
//! the cheapest choice outright, which gives at least the bound that their own rows and multipliers give.

use itertools::Itertools;
use planopt_certificate::{Multipliers, PointId, Step, UNIT};

use super::ledger::{CaseId, Ledger};
use super::matrix::Matrix;
use super::splits::{Corners, Kind, Split};
use super::{Layout, Tiling};

/// Multipliers are rounded to this before they give a bound, so that even an eighth of one is whole in a certificate.
const GRAIN: f32 = 8.0 / UNIT as f32;

/// No multiplier counts as larger.
const MAX_MULTIPLIER: f32 = 65536.0;

/// What a row of a tiling's model is to a certificate. A `scale` is a power of two, from ¼ to 1.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum RowName {
    /// As many tiles run from one vertex to the other as run back, the outside included.
    Edge([usize; 2]),
    /// The tiles that hold a wedge, and give its point this colour, tell whether the point has it.
    Color {
        /// The point with the colour.
        vertex: usize,
        /// The wedge is just left of the direction to this point.
        towards: usize,
        /// The entry of those tiles.
        scale: f64,
    },
    /// Enough tiles meet at a point, where a straight one counts as 1½.
    Degree {
        /// The point.
        point: usize,
        /// The entry of a tile that turns there.
        scale: f64,
    },
    /// No tile has an entry in it.
    Other,
}

/// Where a search keeps its proof.
#[derive(Clone, Copy)]
pub struct Proof<'a> {
    /// The ledger, whose root has at most the model's tiles.
    pub ledger: &'a Ledger,
    /// One for each row of the model.
    pub names: &'a [RowName],
}

pub struct Scribe<'a> {
    proof: Proof<'a>,
    variants: usize,
    /// Each point's number in the certificate.
    ids: Vec<PointId>,
}

impl<'a> Scribe<'a> {
    pub fn new(proof: Proof<'a>, Layout { points, variants, .. }: Layout<'_>) -> Self {
        let mut ids = vec![0; points.len()];
        let order = (0..points.len()).sorted_unstable_by_key(|&point| points[point]);
        order.zip(0..).for_each(|(point, id)| ids[point] = id);
        Self { proof, variants, ids }
    }

    fn vertex(&self, vertex: usize) -> PointId {
        (self.variants * usize::from(self.ids[vertex / self.variants]) + vertex % self.variants)
            as PointId
    }

    /// The case of each outline. Two of them are the two colourings of one.
    pub fn roots(&self, tiling: &Tiling) -> Vec<CaseId> {
        let root = CaseId::default();
        let [one, other] = &tiling.outsides[..] else { return vec![root; tiling.outsides.len()] };
        let cases = self.proof.ledger.split(root, Step::SplitColor(self.ids[one[0] / 2]));
        vec![cases[one[0] % 2], cases[other[0] % 2]]
    }

    /// The cases of the sides `false` and `true` of a split.
    pub fn split(&self, case: CaseId, split: Split, corners: &Corners) -> [CaseId; 2] {
        let point = self.ids[split.point];
        match split.kind {
            Kind::Sector(wedges) => {
                let towards = wedges.map(|wedge| self.ids[corners.towards(split.point, wedge)]);
                self.proof.ledger.split(case, Step::SplitWedges(point, towards))
            }
            Kind::Variant(variant) => {
                let cases = self.proof.ledger.split(case, Step::SplitColor(point));
                [variant, 1 - variant].map(|color| cases[usize::from(color)])
            }
        }
    }

    pub fn round(multipliers: &mut [f32]) {
        for y in multipliers {
            *y = (y.clamp(-MAX_MULTIPLIER, MAX_MULTIPLIER) / GRAIN).round() * GRAIN;
        }
    }

    /// The [rounded](Self::round) multipliers of the rows that matter to the `alive` columns.
    pub fn translate(&self, matrix: &Matrix, alive: &[u32], multipliers: &[f32]) -> Multipliers {
        let mut matters = matrix.sides.iter().map(|&side| side != 0.0).collect_vec();
        let entries = alive.iter().flat_map(|&column| matrix.column(column));
        entries.for_each(|&(row, _)| matters[row as usize] = true);

        let mut all = Multipliers::default();
        for (row, &y) in
            multipliers.iter().enumerate().filter(|&(row, &y)| matters[row] && y != 0.0)
        {
            let units = |scale: f64| (f64::from(y) * scale * UNIT as f64) as i64;
            match self.proof.names[matrix.model_rows[row]] {
                RowName::Edge([a, b]) => {
                    all.edges.push((self.vertex(a), self.vertex(b), units(1.0)))
                }
                RowName::Color { vertex, towards, scale } => {
                    all.colors.push((self.vertex(vertex), self.ids[towards], units(scale)));
                }
                RowName::Degree { point, scale } if y > 0.0 => {
                    all.degrees.push((self.ids[point], units(scale / 2.0)));
                }
                RowName::Degree { .. } | RowName::Other => {}
            }
        }
        all
    }

    pub fn ledger(&self) -> &Ledger {
        self.proof.ledger
    }
}
