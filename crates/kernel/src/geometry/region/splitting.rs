//! Splits sides at the points on them, or finds two that cross, by the sweep of Shamos and Hoey.
//!
//! The line meets the points in their order, so it leans a little and no side is parallel to it. Two sides are
//! neighbours on it before they first cross.

use super::super::{Orientation, Point, Segment, compare_directions, orientation};

/// A side of a ring, with its polygon on the left.
#[derive(Clone, Copy)]
pub struct Side {
    pub ends: [usize; 2],
    pub polygon: usize,
    pub is_hole: bool,
}

/// What is still to be swept of a side.
#[derive(Clone, Copy)]
struct Rest {
    from: usize,
    to: usize,
    side: Side,
}

/// `order` has all points, from the least.
pub fn split(points: &[Point], order: &[usize], sides: &[Side]) -> Result<Vec<Side>, [Side; 2]> {
    let mut starting = vec![Vec::new(); points.len()];
    for &side in sides {
        let [a, b] = side.ends;
        let (from, to) = if points[a] < points[b] { (a, b) } else { (b, a) };
        starting[from].push(Rest { from, to, side });
    }
    let segment = |rest: &Rest| Segment(points[rest.from], points[rest.to]);
    let mut pieces = Vec::with_capacity(sides.len());
    // From the bottom up.
    let mut met: Vec<Rest> = Vec::new();
    for &point in order {
        let turn = |rest: &Rest| orientation(points[rest.from], points[rest.to], points[point]);
        let low = met.partition_point(|rest| turn(rest) == Orientation::Left);
        let through = met[low..].iter().take_while(|rest| turn(rest) == Orientation::Collinear);
        let high = low + through.count();
        let mut fresh = std::mem::take(&mut starting[point]);
        for &rest in &met[low..high] {
            let is_forward = rest.side.ends[1] == rest.to;
            let ends = if is_forward { [rest.from, point] } else { [point, rest.from] };
            pieces.push(Side { ends, ..rest.side });
            if rest.to != point {
                fresh.push(Rest { from: point, ..rest });
            }
        }
        fresh.sort_by(|a, b| compare_directions(points[point], points[a.to], points[b.to]));
        let above = low + fresh.len();
        met.splice(low..high, fresh);
        for upper in [low, above].into_iter().filter(|upper| (1..met.len()).contains(upper)) {
            if segment(&met[upper - 1]).crosses(segment(&met[upper])) {
                return Err([met[upper - 1].side, met[upper].side]);
            }
        }
    }
    Ok(pieces)
}
