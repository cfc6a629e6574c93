//! Boxes that cover polygons and lines, for a method that knows only boxes.
//!
//! The window is cut into thin strips. Within a strip, a polygon lies over its sides, and between its
//! crossings with the strip's middle. So the cover is too large by at most the height of a strip.

use itertools::Itertools;

use super::shape::{bounds, crossings, sides};
use super::{Line, Outline};

/// `[left, bottom, right, top]`.
type Extent = [f64; 4];

impl Outline {
    /// Boxes that hold all that lies in the `window`, and reach at most `step` above or below it. An
    /// upright rectangle is its own box.
    pub fn cover(&self, window: Extent, step: f64) -> Vec<Extent> {
        let polygons = self.polygons().iter().map(|rings| (&rings[..], true));
        let lines = self.lines().iter().map(|line| (std::slice::from_ref(line), false));
        polygons
            .chain(lines)
            .flat_map(|(lines, is_closed)| cover(lines, is_closed, window, step))
            .collect()
    }
}

fn cover(lines: &[Line], is_closed: bool, window: Extent, step: f64) -> Vec<Extent> {
    let [[left, bottom], [right, top]] = bounds(lines.iter().flatten().copied());
    let [bottom, top] = [bottom.max(window[1]), top.min(window[3])];
    if bottom > top || left > window[2] || right < window[0] {
        return Vec::new();
    } else if bottom == top {
        return vec![[left, bottom, right, top]];
    }
    let count = ((top - bottom) / step).ceil() as usize;
    let height = |strip: usize| {
        if strip == count { top } else { bottom + (top - bottom) * strip as f64 / count as f64 }
    };
    let strip_of =
        |y: f64| (((y - bottom) / (top - bottom) * count as f64) as usize).min(count - 1);
    let mut strips = vec![Vec::new(); count];
    for line in lines {
        let side_count = if is_closed { line.len() } else { line.len().saturating_sub(1) };
        for (a, b) in sides(line).take(side_count) {
            let (low, high) = (a[1].min(b[1]), a[1].max(b[1]));
            let x_at = |y: f64| a[0] + (b[0] - a[0]) * (y.clamp(low, high) - a[1]) / (b[1] - a[1]);
            for strip in (strip_of(low)..=strip_of(high)).filter(|_| high >= bottom && low <= top) {
                let [from, to] = if low == high {
                    [a[0], b[0]]
                } else {
                    [strip, strip + 1].map(|at| x_at(height(at)))
                };
                strips[strip].push((from.min(to), from.max(to)));
            }
        }
    }
    let mut boxes: Vec<Extent> = Vec::new();
    // The boxes that end where the strip begins.
    let mut growing: Vec<usize> = Vec::new();
    for (strip, mut spans) in strips.into_iter().enumerate() {
        let (low, high) = (height(strip), height(strip + 1));
        if is_closed {
            spans.extend(crossings(lines, f64::midpoint(low, high)).into_iter().tuples::<(_, _)>());
        }
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        let joined = spans
            .into_iter()
            .coalesce(|a, b| if b.0 <= a.1 { Ok((a.0, a.1.max(b.1))) } else { Err((a, b)) });
        let below = std::mem::take(&mut growing);
        for (from, to) in joined.filter(|span| span.0 <= window[2] && span.1 >= window[0]) {
            let same = below.iter().copied().find(|&at| boxes[at][0] == from && boxes[at][2] == to);
            growing.push(same.unwrap_or(boxes.len()));
            match same {
                Some(at) => boxes[at][3] = high,
                None => boxes.push([from, low, to, high]),
            }
        }
    }
    boxes
}

#[cfg(test)]
mod tests {
    use super::*;

    const WINDOW: Extent = [-99.0, -99.0, 99.0, 99.0];

    #[test]
    fn an_upright_rectangle_is_its_own_box() {
        let ring = vec![[1.0, 2.0], [5.0, 2.0], [5.0, 9.0], [1.0, 9.0], [1.0, 2.0]];
        assert_eq!(cover(&[ring], true, WINDOW, 0.3), [[1.0, 2.0, 5.0, 9.0]]);
    }

    #[test]
    fn holds_the_polygon_and_little_else() {
        let diamond = |size: f64| vec![[size, 0.0], [0.0, size], [-size, 0.0], [0.0, -size]];
        let boxes = cover(&[diamond(10.0), diamond(4.0)], true, WINDOW, 0.25);
        for (x, y) in (-120..=120).cartesian_product(-120..=120) {
            let [x, y] = [x, y].map(|tenths| f64::from(tenths) / 10.0 + 0.003);
            let is_covered =
                boxes.iter().any(|b| (b[0]..=b[2]).contains(&x) && (b[1]..=b[3]).contains(&y));
            let distance = x.abs() + y.abs();
            assert!(is_covered || !(4.0..=10.0).contains(&distance), "{x} {y}");
            assert!(!is_covered || (3.74..=10.26).contains(&distance), "{x} {y}");
        }
    }
}
