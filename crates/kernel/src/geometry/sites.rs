//! Merging of repeated shapes.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// The distinct shapes of a sequence, in order of first appearance, and the rows that give each.
#[derive(Clone, Debug)]
pub struct Sites<T> {
    shapes: Vec<T>,
    rows: Vec<Vec<usize>>,
    site_of_row: Vec<Option<usize>>,
}

impl<T: Copy + Eq + Hash> Sites<T> {
    /// Groups equal shapes.
    pub fn new(rows: impl IntoIterator<Item = T>) -> Self {
        Self::with_gaps(rows.into_iter().map(Some))
    }

    /// Groups equal shapes, where some rows have none.
    pub fn with_gaps(rows: impl IntoIterator<Item = Option<T>>) -> Self {
        let mut sites = Self { shapes: Vec::new(), rows: Vec::new(), site_of_row: Vec::new() };
        let mut seen = FxHashMap::default();
        for (row, shape) in rows.into_iter().enumerate() {
            let site = shape.map(|shape| {
                *seen.entry(shape).or_insert_with(|| {
                    sites.shapes.push(shape);
                    sites.rows.push(Vec::new());
                    sites.shapes.len() - 1
                })
            });
            site.into_iter().for_each(|site| sites.rows[site].push(row));
            sites.site_of_row.push(site);
        }
        sites
    }

    /// The distinct shapes. A site is a position in this slice.
    pub fn shapes(&self) -> &[T] {
        &self.shapes
    }

    /// The rows that give a site's shape, in ascending order. There is at least one.
    pub fn rows(&self, site: usize) -> &[usize] {
        &self.rows[site]
    }

    /// The site that a row gives, if there is such a row and it is no gap.
    pub fn get(&self, row: usize) -> Option<usize> {
        *self.site_of_row.get(row)?
    }

    /// The site that a row gives.
    ///
    /// # Panics
    /// If it gives none.
    pub fn site_of(&self, row: usize) -> usize {
        self.get(row).expect("the row has a shape")
    }

    /// How many rows there are, repeats and gaps included.
    pub fn row_count(&self) -> usize {
        self.site_of_row.len()
    }

    /// The rows that repeat an earlier one, in ascending order.
    pub fn repeats(&self) -> impl Iterator<Item = usize> {
        (0..self.row_count())
            .filter(|&row| self.get(row).is_some_and(|site| self.rows(site)[0] != row))
    }
}
