//! Exact signs of the few expressions that the predicates need.
//!
//! Each is tried in machine integers, then in floating point with an error bound, and only then
//! in GMP's integers.

use std::cmp::Ordering;

use rug::Integer;

use super::Coordinate;

/// Bounds the relative error of a few conversions, products and sums, with a wide margin.
const ROUNDING: f64 = 1e-14;

/// The sign of `a·b − c·d`.
#[inline]
pub fn of_determinant(a: Coordinate, b: Coordinate, c: Coordinate, d: Coordinate) -> Ordering {
    match (i64::try_from(a), i64::try_from(b), i64::try_from(c), i64::try_from(d)) {
        (Ok(a), Ok(b), Ok(c), Ok(d)) => {
            (i128::from(a) * i128::from(b)).cmp(&(i128::from(c) * i128::from(d)))
        }
        _ => of_wide_determinant(a, b, c, d),
    }
}

fn of_wide_determinant(a: Coordinate, b: Coordinate, c: Coordinate, d: Coordinate) -> Ordering {
    let (left, right) = (a as f64 * b as f64, c as f64 * d as f64);
    filtered(left - right, left.abs() + right.abs())
        .unwrap_or_else(|| (Integer::from(a) * b).cmp(&(Integer::from(c) * d)))
}

/// The sign of `x² + y² − r²`.
#[inline]
pub fn of_power(x: Coordinate, y: Coordinate, r: Coordinate) -> Ordering {
    if let Some([xx, yy, rr]) = small_squares([x, y, r]) {
        return (xx + yy).cmp(&rr);
    }
    let [xx, yy, rr] = [x, y, r].map(|value| (value as f64).powi(2));
    filtered(xx + yy - rr, xx + yy + rr).unwrap_or_else(|| wide_power([x, y, 0, r]).cmp0())
}

/// `x² + y² + z² − r²`, computed exactly and then rounded.
pub fn rounded_power(x: Coordinate, y: Coordinate, z: Coordinate, r: Coordinate) -> f64 {
    match small_squares([x, y, z, r]) {
        Some([xx, yy, zz, rr]) => (xx + yy + zz - rr) as f64,
        None => wide_power([x, y, z, r]).to_f64(),
    }
}

/// `x² + y² + z² − r²`.
pub fn wide_power(values: [Coordinate; 4]) -> Integer {
    let [xx, yy, zz, rr] = values.map(|value| Integer::from(value).square());
    xx + yy + zz - rr
}

/// The squares, if four of them can be added without overflow.
#[inline]
fn small_squares<const N: usize>(values: [Coordinate; N]) -> Option<[i128; N]> {
    let small = values.iter().all(|value| value.unsigned_abs() < 1 << 62);
    small.then(|| values.map(|value| i128::from(value as i64) * i128::from(value as i64)))
}

fn filtered(estimate: f64, magnitude: f64) -> Option<Ordering> {
    (estimate.abs() > ROUNDING * magnitude).then(|| estimate.total_cmp(&0.0))
}

/// The sign of `a + b·√p`, for `p ≥ 0`.
pub fn with_root(a: &Integer, b: &Integer, p: &Integer) -> Ordering {
    let root = if *p == 0 { Ordering::Equal } else { b.cmp0() };
    of_sum(a.cmp0(), root, || a.clone().square().cmp(&(b.clone().square() * p)))
}

/// The sign of `a + b·√p + c·√q`, for `p, q ≥ 0`.
pub fn with_two_roots(a: &Integer, b: &Integer, p: &Integer, c: &Integer, q: &Integer) -> Ordering {
    let last = if *q == 0 { Ordering::Equal } else { c.cmp0() };
    of_sum(with_root(a, b, p), last, || {
        // (a + b√p)² − c²q = (a² + b²p − c²q) + 2ab√p
        let rational = a.clone().square() + b.clone().square() * p - c.clone().square() * q;
        with_root(&rational, &(a.clone() * b * 2), p)
    })
}

/// The sign of `s + t` from their signs and, where those differ, from how `s²` compares to `t²`.
fn of_sum(s: Ordering, t: Ordering, squares: impl FnOnce() -> Ordering) -> Ordering {
    match (s, t) {
        (Ordering::Greater, Ordering::Less) => squares(),
        (Ordering::Less, Ordering::Greater) => squares().reverse(),
        _ => s.then(t),
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn sums_of_roots_have_the_sign_of_their_value() {
        let radicands = [0, 1, 2, 4, 8, 18];
        let mut zeros = 0;
        for (a, b, p, c, q) in iproduct!(-4..=4, -3..=3, radicands, -3..=3, radicands) {
            let value = f64::from(a)
                + f64::from(b) * f64::from(p).sqrt()
                + f64::from(c) * f64::from(q).sqrt();
            // Numbers this small are zero or far from it.
            let expected = if value.abs() < 1e-9 { Ordering::Equal } else { value.total_cmp(&0.0) };
            zeros += usize::from(expected.is_eq());
            let [a, b, p, c, q] = [a, b, p, c, q].map(Integer::from);
            assert_eq!(with_two_roots(&a, &b, &p, &c, &q), expected, "{a} + {b}√{p} + {c}√{q}");
        }
        assert!(zeros > 100);
    }

    #[test]
    fn separates_roots_that_floating_point_cannot() {
        let n = Integer::from(10u128.pow(30));
        let (one, minus_one) = (Integer::from(1), Integer::from(-1));
        let square = n.clone().square();
        // √(n² + 1) + √(n² − 1) falls short of 2n by about 1/(4n³).
        let sign =
            with_two_roots(&(n * -2), &one, &(square.clone() + 1), &one, &(square.clone() - 1));
        assert_eq!(sign, Ordering::Less);
        assert_eq!(
            with_two_roots(&Integer::ZERO, &one, &square, &minus_one, &square),
            Ordering::Equal
        );
    }
}
