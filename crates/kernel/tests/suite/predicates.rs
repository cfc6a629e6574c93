//! The predicates against plain rational arithmetic on the decimals as written.

use planopt_conformance::seeded;
use planopt_kernel::exact::{Decimal, Grid};
use planopt_kernel::geometry::{
    Disk, Orientation, Overlap, Point, Rectangle, RectangleIndex, Segment, compare_directions,
    orientation,
};
use proptest::prelude::*;
use rug::ops::Pow;
use rug::{Complete, Rational};

/// Rows on a small lattice, where ties abound, stretched to any size and then nudged by at most one
/// in the last digit. That makes ties and near-ties on the integer, the filtered and the GMP path.
fn rows<const N: usize>() -> impl Strategy<Value = [[Decimal; 3]; N]> {
    let cell = || prop::array::uniform3((0..6i128, prop_oneof![4 => Just(0i128), 1 => -1..=1i128]));
    let stretch = (0..35u32).prop_flat_map(|digits| 2..=2 + 10i128.pow(digits));
    (prop::array::uniform::<_, N>(cell()), stretch, -20..5).prop_map(|(rows, stretch, exponent)| {
        rows.map(|[x, y, r]| {
            [x, y, (r.0 + 1, r.1)]
                .map(|(steps, nudge)| Decimal::new(steps * stretch + nudge, exponent))
        })
    })
}

/// The rows as the kernel sees them, and as fractions. Both are read from text.
fn both<const N: usize>(rows: [[Decimal; 3]; N]) -> ([Disk; N], [[Rational; 3]; N]) {
    let texts = rows.map(|row| row.map(|number| number.to_string()));
    let parsed = texts.clone().map(|row| row.map(|text| text.parse().unwrap()));
    let snapped = Grid::snap(&parsed, ["x", "y", "r"]).unwrap().1;
    let fraction = |text: String| {
        let places = text.split_once('.').map_or(0, |(_, fraction)| fraction.len() as u32);
        text.replace('.', "").parse::<Rational>().unwrap() / Rational::from(10).pow(places)
    };
    (std::array::from_fn(|i| snapped[i].into()), texts.map(|row| row.map(fraction)))
}

fn minus(a: &[Rational; 3], b: &[Rational; 3]) -> [Rational; 2] {
    [0, 1].map(|axis| (&a[axis] - &b[axis]).complete())
}

fn cross(u: &[Rational; 2], v: &[Rational; 2]) -> Rational {
    (&u[0] * &v[1]).complete() - (&u[1] * &v[0]).complete()
}

fn dot(u: &[Rational; 2], v: &[Rational; 2]) -> Rational {
    (&u[0] * &v[0]).complete() + (&u[1] * &v[1]).complete()
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn orientation_is_the_sign_of_the_area(rows in rows::<3>()) {
        let ([a, b, c], [p, q, r]) = both(rows);
        let expected = match cross(&minus(&q, &p), &minus(&r, &p)).cmp0() {
            std::cmp::Ordering::Greater => Orientation::Left,
            std::cmp::Ordering::Equal => Orientation::Collinear,
            std::cmp::Ordering::Less => Orientation::Right,
        };
        prop_assert_eq!(orientation(a.center, b.center, c.center), expected);
    }

    #[test]
    fn segments_meet_where_their_equations_say(rows in rows::<4>()) {
        let (disks, [p, q, r, s]) = both(rows);
        let [a, b, c, d] = disks.map(|disk| disk.center);
        let lies_on = |x, from, to| cross(&minus(from, x), &minus(to, x)) == 0 && dot(&minus(from, x), &minus(to, x)) <= 0;
        let (u, v, w) = (minus(&q, &p), minus(&s, &r), minus(&r, &p));
        let is_inside = |numerator: Rational| {
            let share = numerator / cross(&u, &v);
            share > 0 && share < 1
        };
        let crosses = cross(&u, &v) != 0 && is_inside(cross(&w, &v)) && is_inside(cross(&w, &u));
        let touches = lies_on(&r, &p, &q) || lies_on(&s, &p, &q) || lies_on(&p, &r, &s) || lies_on(&q, &r, &s);
        prop_assert_eq!(Segment(a, b).contains(c), lies_on(&r, &p, &q));
        prop_assert_eq!(Segment(a, b).crosses(Segment(c, d)), crosses);
        prop_assert_eq!(Segment(a, b).meets(Segment(c, d)), crosses || touches);
    }

    #[test]
    fn the_point_between_two_disks_is_where_their_radii_put_it(rows in rows::<3>()) {
        let ([a, b, own], [p, q, r]) = both(rows);
        let share = p[2].clone() / (p[2].clone() + &q[2]);
        let between = [0, 1, 2].map(|i| (q[i].clone() - &p[i]) * &share + &p[i]);
        let offset = minus(&between, &r);
        prop_assert_eq!(own.contains_between(a, b), dot(&offset, &offset) <= r[2].clone().square());
        prop_assert_eq!(a.contains_between(a, b), a.meets(b));
    }

    #[test]
    fn disks_lie_as_their_distance_says(rows in rows::<2>()) {
        let ([a, b], [p, q]) = both(rows);
        let distance = dot(&minus(&p, &q), &minus(&p, &q));
        let (sum, difference) = ((&p[2] + &q[2]).complete().square(), (&p[2] - &q[2]).complete().square());
        let expected = match () {
            () if p == q => Overlap::Identical,
            () if distance >= sum => Overlap::Apart,
            () if distance > difference => Overlap::Crossing,
            () if p[2] < q[2] => Overlap::Inside,
            () => Overlap::Around,
        };
        prop_assert_eq!(a.overlap(b), expected);
        prop_assert_eq!(a.meets(b), distance <= sum);
        prop_assert_eq!(a.contains(b.center), distance <= p[2].clone().square());
        prop_assert!(!a.meets(b) || RectangleIndex::new([a.bounds()]).near(b.bounds()).count() == 1);
    }
}

#[test]
fn directions_run_counter_clockwise_from_straight_down() {
    let around = [[1, -1], [1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1]];
    for (i, a) in around.into_iter().enumerate() {
        for (j, [x, y]) in around.into_iter().enumerate() {
            assert_eq!(
                compare_directions(Point::default(), a.into(), Point::new(3 * x, 3 * y)),
                i.cmp(&j)
            );
        }
    }
}

#[test]
fn rectangles_that_touch_do_not_overlap() {
    let at = |x, y| Rectangle { min: Point::new(x, y), max: Point::new(x + 2, y + 2) };
    assert_eq!(
        [at(1, 1), at(2, 0), at(0, -2), at(2, 2)].map(|other| at(0, 0).overlaps(other)),
        [true, false, false, false]
    );
}
