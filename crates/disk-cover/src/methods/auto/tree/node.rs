//! A node of the search: the covers that are left, and their relaxation.

use itertools::Itertools;
use planopt_kernel::search::Random;

use super::half_cuts;
use super::matrix::Matrix;
use super::simplex::{End, Simplex};
use crate::methods::coverage::Coverage;
use crate::methods::dominance::Kept;

/// A relaxation that takes more pivots than this for each row has lost its way.
const MAX_PIVOTS_PER_ROW: usize = 50;

/// A node is reduced again when no more than this share of its columns is left.
const SHRINKAGE: f64 = 0.9;

/// The sets of open columns that serve every *required* row. The other rows follow from those, and are
/// kept only while they help the relaxation.
#[derive(Clone)]
pub struct Node {
    pub simplex: Simplex,
    /// The coverage's site for each column.
    pub sites: Vec<usize>,
    /// For each required row, the need from which it stems.
    pub needs: Vec<Option<usize>>,
    /// No cover of the node has fewer sites.
    pub bound: f64,
}

impl Node {
    pub fn root(coverage: &Coverage) -> Self {
        let matrix = Matrix::new(coverage.over.clone(), coverage.sites.len());
        Self {
            simplex: Simplex::new(matrix),
            sites: (0..coverage.sites.len()).collect(),
            needs: (0..coverage.needs.len()).map(Some).collect(),
            bound: 0.0,
        }
    }

    /// The open columns of a row.
    pub fn members(&self, row: usize) -> impl Iterator<Item = usize> {
        let members = self.simplex.matrix().rows[row].iter().map(|&column| column as usize);
        members.filter(|&column| self.simplex.open()[column])
    }

    pub fn required_rows(&self) -> impl Iterator<Item = usize> {
        self.needs.iter().positions(Option::is_some)
    }

    /// The columns that are the only ones left in a required row.
    pub fn chosen(&self) -> Vec<usize> {
        let only = self.required_rows().filter_map(|row| self.members(row).exactly_one().ok());
        only.sorted_unstable().dedup().collect()
    }

    /// Whether `columns` serve every required row.
    pub fn is_served_by(&self, columns: &[usize]) -> bool {
        let mut is_served = vec![false; self.needs.len()];
        let rows = columns.iter().flat_map(|&column| &self.simplex.matrix().columns[column]);
        rows.for_each(|&row| is_served[row as usize] = true);
        self.required_rows().all(|row| is_served[row])
    }

    fn open_count(&self) -> usize {
        self.simplex.open().iter().filter(|&&is_open| is_open).count()
    }

    /// Adds rows that are not required.
    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = (Vec<u32>, f64)>) {
        self.simplex.add_rows(rows);
        self.needs.resize(self.simplex.matrix().rows.len(), None);
    }

    /// Adds cuts from so many searches, and at most so many. Returns whether there were any.
    pub fn add_cuts(&mut self, [starts, most]: [usize; 2], random: &mut Random) -> bool {
        let cuts = half_cuts::separate(&self.simplex, starts, most, random);
        let has_cuts = !cuts.is_empty();
        self.add_rows(cuts);
        has_cuts
    }

    /// Reduces and relaxes in turn, for as long as each gives the other something to do.
    pub fn tighten(&mut self, limit: f64, spend: &impl Fn(usize) -> bool) {
        let mut before = f64::INFINITY;
        while self.bound <= limit && (self.open_count() as f64) < SHRINKAGE * before && spend(0) {
            self.reduce();
            self.compact();
            before = self.open_count() as f64;
            self.relax(limit, spend);
        }
    }

    /// Drops dominated rows and columns. If the node had a cover of some size, it keeps one, and that one
    /// satisfies the rows that are not required, as all do.
    fn reduce(&mut self) {
        let rows = self.needs.iter().map(Option::is_some).collect();
        let mut kept = Kept { rows, columns: self.simplex.open().to_vec() };
        let Matrix { rows, columns, .. } = self.simplex.matrix();
        kept.reduce([rows, columns], |_, _| true, |_, _| true, || false);
        kept.rows.iter().positions(|&is| !is).for_each(|row| self.needs[row] = None);
        kept.columns.iter().positions(|&is| !is).for_each(|column| self.simplex.close(column));
    }

    pub fn compact(&mut self) {
        let [rows, columns] = self.simplex.compact(|row| self.needs[row].is_some());
        self.needs = rows.into_iter().map(|row| self.needs[row]).collect();
        self.sites = columns.into_iter().map(|column| self.sites[column]).collect();
    }

    /// Solves the relaxation, raises the bound, and closes the columns that no cover of at most `limit`
    /// sites has. `spend` is told the work, and says whether to go on.
    pub fn relax(&mut self, limit: f64, spend: &impl Fn(usize) -> bool) {
        for is_retry in [false, true] {
            let (mut end, mut left) = (End::Unfinished, MAX_PIVOTS_PER_ROW * self.needs.len() + 1);
            let mut goes_on = true;
            while end == End::Unfinished && left > 0 && goes_on {
                let pivots;
                (end, pivots) = self.simplex.run(left.min(200), limit);
                left -= pivots;
                goes_on = spend(pivots * self.simplex.pivot_cost());
            }
            let (bound, reduced_costs) = self.simplex.certificate();
            self.bound = self.bound.max(bound);
            if self.bound > limit {
                return;
            }
            let costly = reduced_costs.iter().positions(|&cost| bound + cost > limit);
            costly.for_each(|column| self.simplex.close(column));
            let has_drifted = end != End::Optimal || bound < self.simplex.objective() - 0.01;
            if !has_drifted || !goes_on && end != End::Beyond {
                return;
            }
            if !is_retry || end == End::Beyond {
                self.simplex.restart();
            }
        }
    }
}
