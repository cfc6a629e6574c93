//! The rows "each wedge lies in one polygon", written so that they are sparse.
//!
//! A corner holds a run of its point's wedges, which can be O(n) long. So most rows are replaced by their
//! difference from the row before, where a corner counts only at the two ends of its run. Adding the differences
//! up gives the rows back, so a model keeps its solutions and its relaxation.

use itertools::Itertools;

use super::Wedges;

/// At most so many rows of each point stay as they are. More of them make the columns longer, and a first-order
/// method converge in fewer steps.
const KEPT: usize = 6;

/// One row for each wedge, with the wedge's number.
#[derive(Clone, Copy)]
pub struct WedgeRows<'a>(pub &'a Wedges);

/// A coefficient of a polygon, and the corner that it comes from.
#[derive(Clone, Copy, Debug)]
pub struct WedgeTerm {
    /// The corner's point.
    pub point: usize,
    /// One of that point's rows.
    pub row: usize,
    /// 1 or −1.
    pub coefficient: f64,
}

impl WedgeRows<'_> {
    /// From one row of `point` that stays as it is to the next. Its first row stays.
    fn period(self, point: usize) -> usize {
        self.0.around(point).len().div_ceil(KEPT).max(1)
    }

    fn is_kept(self, point: usize, wedge: usize) -> bool {
        (wedge - self.0.around(point).start).is_multiple_of(self.period(point))
    }

    /// The coefficients of a polygon, given as for [`Wedges::within`]. No row occurs twice.
    pub fn terms(self, polygon: &[usize]) -> impl Iterator<Item = WedgeTerm> {
        polygon.iter().circular_tuple_windows().flat_map(move |(&before, &point, &next)| {
            let from = self.0.left_of(point, next);
            let to = self.0.left_of(point, before);
            let is_later_in_run = move |&wedge: &usize| match from <= to {
                true => from < wedge && wedge < to,
                false => from < wedge || wedge < to,
            };
            let kept = self.0.around(point).step_by(self.period(point)).filter(is_later_in_run);
            let term = move |row, coefficient| WedgeTerm { point, row, coefficient };
            let end = (!self.is_kept(point, to)).then(|| term(to, -1.0));
            kept.chain([from]).map(move |row| term(row, 1.0)).chain(end)
        })
    }

    /// Each row's point and right side, if the polygons tile the hull with this `boundary`.
    pub fn sides(self, boundary: &[usize]) -> impl Iterator<Item = (usize, f64)> {
        let mut is_bounded = vec![true; self.0.count()];
        self.0.unbounded(boundary).into_iter().for_each(|wedge| is_bounded[wedge] = false);
        self.all().map(move |(point, wedge)| {
            let before = !self.is_kept(point, wedge) && is_bounded[wedge - 1];
            (point, f64::from(is_bounded[wedge]) - f64::from(before))
        })
    }

    /// What each wedge is worth to a polygon, given `multipliers` that begin with those of these rows.
    pub fn prices(self, multipliers: &[f64]) -> Vec<f64> {
        let mut prices = multipliers[..self.0.count()].to_vec();
        for (_, wedge) in self.all().filter(|&(point, wedge)| !self.is_kept(point, wedge)) {
            prices[wedge - 1] -= multipliers[wedge];
        }
        prices
    }

    /// Each wedge, after its point.
    fn all(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.0.point_count())
            .flat_map(move |point| self.0.around(point).map(move |wedge| (point, wedge)))
    }
}
