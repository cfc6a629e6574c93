//! The sum that turns multipliers into a bound, and the margin for its rounding.
//!
//! For *any* multipliers `y` of the right signs, with reduced costs `r = c − Aᵀy`, a solution `x` in the
//! unit box costs at least
//!
//! ```text
//! L(y) = Σᵢ yᵢ·sideᵢ + Σⱼ min(rⱼ, 0)
//! ```
//!
//! and at least `L(y) + |rⱼ|` if `xⱼ` is at the end that `rⱼ` does not prefer. Each of our solvers for
//! relaxations ends in this sum, so no bound rests on how well a solver has done, only on the sum's rounding.
//!
//! The sum is compensated (Knuth's two-sum), so that of `n` terms it is off by at most
//! `(u + (nu)²)·Σ|term|`, where `u = 2⁻⁵³`. The margins here count in `ε = 2u`, which leaves room for the
//! terms of higher order, for their own rounding, and for adding one reduced cost to the result.

/// A floating-point sum that knows how far the exact one can be from it.
///
/// ```
/// use planopt_kernel::mip::SafeSum;
///
/// let sum: SafeSum = [1e12, 0.1, -1e12].into_iter().collect();
/// assert!((0.09..=0.1).contains(&sum.at_least()) && (0.1..0.11).contains(&sum.at_most()));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct SafeSum {
    sum: f64,
    /// What the additions to `sum` have rounded away.
    lost: f64,
    count: f64,
    magnitude: f64,
    /// The error that the terms bring with them.
    inherited: f64,
}

impl SafeSum {
    /// Adds a term, which may itself have been rounded once, as a product is.
    #[inline]
    pub fn add(&mut self, term: f64) {
        let sum = self.sum + term;
        let taken = sum - self.sum;
        self.lost += (self.sum - (sum - taken)) + (term - taken);
        self.sum = sum;
        self.count += 1.0;
        self.magnitude += term.abs();
    }

    /// Allows for terms that are plain sums of at most `length` products each, such as reduced costs.
    /// `magnitude` is the sum of the absolute values of all those products. Each is rounded at most `length`
    /// times on its way into its term.
    pub fn allow_for(&mut self, length: usize, magnitude: f64) {
        self.inherited += length as f64 * f64::EPSILON * magnitude;
    }

    /// The sum as computed. It proves nothing.
    pub fn estimate(&self) -> f64 {
        self.sum + self.lost
    }

    /// The exact sum is no less. That is −∞ if a term has overflowed or is no number.
    pub fn at_least(&self) -> f64 {
        (self.estimate() - self.margin()).max(f64::NEG_INFINITY)
    }

    /// The exact sum is no greater. That is ∞ if a term has overflowed or is no number.
    pub fn at_most(&self) -> f64 {
        (self.estimate() + self.margin()).min(f64::INFINITY)
    }

    fn margin(&self) -> f64 {
        let share = 3.0 * f64::EPSILON + (self.count * f64::EPSILON).powi(2);
        share * self.magnitude + self.inherited
    }
}

impl Extend<f64> for SafeSum {
    fn extend<I: IntoIterator<Item = f64>>(&mut self, terms: I) {
        terms.into_iter().for_each(|term| self.add(term));
    }
}

impl FromIterator<f64> for SafeSum {
    fn from_iter<I: IntoIterator<Item = f64>>(terms: I) -> Self {
        let mut sum = Self::default();
        sum.extend(terms);
        sum
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::seeded;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(500))]

        /// Whole numbers, whose products and sums are rounded as floats but exact in 128 bits.
        #[test]
        fn holds_the_exact_sum(
            columns in prop::collection::vec(prop::collection::vec((-1i64 << 52..1 << 52, -999..999i64), 1..9), 1..60),
        ) {
            let product = |&(y, a): &(i64, i64)| y as f64 * a as f64;
            let exact: i128 = columns.iter().flatten().map(|&(y, a)| i128::from(y) * i128::from(a)).sum();
            let magnitude: f64 = columns.iter().flatten().map(|term| product(term).abs()).sum();
            let flat: SafeSum = columns.iter().flatten().map(product).collect();
            let mut nested: SafeSum = columns.iter().map(|column| column.iter().map(product).sum()).collect();
            nested.allow_for(8, magnitude);
            for sum in [flat, nested] {
                prop_assert!(sum.at_least().ceil() as i128 <= exact && exact <= sum.at_most().floor() as i128);
                prop_assert!(sum.at_most() - sum.at_least() <= 1e-14 * magnitude);
            }
        }
    }

    #[test]
    fn an_overflow_proves_nothing() {
        for term in [f64::INFINITY, f64::NEG_INFINITY, f64::NAN] {
            let sum = SafeSum::from_iter([1.0, term]);
            assert_eq!([sum.at_least(), sum.at_most()], [f64::NEG_INFINITY, f64::INFINITY]);
        }
    }
}
