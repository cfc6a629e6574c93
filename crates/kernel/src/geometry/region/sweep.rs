//! Checks that sides which do not cross enclose a region, and triangulates it.
//!
//! Each side says which polygon lies on its left, and unless it is there in both directions, that none lies on its
//! right. The sides are a region's boundary if all that face one gap agree on it.
//!
//! Behind the sweep line, a gap is triangulated up to two convex chains, which run from its two borders to its
//! latest point. A new point is joined to all of them that it sees.

use itertools::Itertools;

use super::super::{Orientation, Point, compare_directions, orientation};
use super::Fault;
use super::splitting::Side;

/// An edge out of a point, with the polygons on its two hands.
#[derive(Clone, Copy)]
pub struct Border {
    to: usize,
    left: Option<usize>,
    right: Option<usize>,
    side: Side,
}

/// What lies between two neighbouring borders on the sweep line.
#[derive(Default)]
struct Gap {
    polygon: Option<usize>,
    lower: Vec<usize>,
    upper: Vec<usize>,
}

/// The borders out of each point, counter-clockwise. They agree on what lies between them.
pub fn borders(points: &[Point], sides: &[Side]) -> Result<Vec<Vec<Border>>, Fault> {
    let mut stars = vec![Vec::new(); points.len()];
    for &side in sides {
        let [a, b] = side.ends;
        stars[a].push(Border { to: b, left: Some(side.polygon), right: None, side });
        stars[b].push(Border { to: a, left: None, right: Some(side.polygon), side });
    }
    for (point, star) in stars.iter_mut().enumerate() {
        let tangle = |a: &Border, b: &Border| Fault::Tangle {
            point,
            polygons: [a.side.polygon, b.side.polygon],
        };
        star.sort_by(|a, b| compare_directions(points[point], points[a.to], points[b.to]));
        let mut joined: Vec<Border> = Vec::with_capacity(star.len());
        for border in star.iter() {
            match joined.last_mut().filter(|last| last.to == border.to) {
                None => joined.push(*border),
                Some(last)
                    if last.left.and(border.left).or(last.right.and(border.right)).is_some() =>
                {
                    return Err(tangle(last, border));
                }
                Some(last) => {
                    last.left = last.left.or(border.left);
                    last.right = last.right.or(border.right);
                }
            }
        }
        if let Some((a, b)) =
            joined.iter().circular_tuple_windows().find(|(a, b)| a.left != b.right)
        {
            return Err(tangle(a, b));
        }
        *star = joined;
    }
    Ok(stars)
}

/// `order` has all points, from the least.
pub fn triangulate(
    points: &[Point],
    order: &[usize],
    borders: &[Vec<Border>],
) -> Result<Vec<[usize; 3]>, Fault> {
    let mut triangles = Vec::new();
    // From the bottom up: the ends of the borders on the line, and the numbers of the gaps, which are one more.
    let mut met: Vec<[usize; 2]> = Vec::new();
    let mut between = vec![0];
    let mut gaps = vec![Gap::default()];
    for &point in order {
        let low = met.partition_point(|&[from, to]| {
            orientation(points[from], points[to], points[point]) == Orientation::Left
        });
        let high = low + met[low..].iter().take_while(|ends| ends[1] == point).count();
        for &gap in &between[low..=high] {
            gaps[gap].advance(points, point, &mut triangles);
        }
        let below = gaps[between[low]].polygon;
        let fresh = borders[point].iter().filter(|border| points[border.to] > points[point]);
        let fresh = fresh.collect_vec();
        // The borders at the point agree with each other, so one speaks for all.
        match fresh.first() {
            Some(first) if first.right != below => return Err(Fault::Misplaced(first.side)),
            None if borders[point].is_empty() && below.is_none() => {
                return Err(Fault::Outside(point));
            }
            _ => {}
        }
        let first = gaps.len();
        let polygons = std::iter::once(below).chain(fresh.iter().map(|border| border.left));
        gaps.extend(polygons.map(|polygon| Gap {
            polygon,
            lower: vec![point],
            upper: vec![point],
        }));
        let last = gaps.len() - 1;
        gaps[first].lower = std::mem::take(&mut gaps[between[low]].lower);
        gaps[last].upper = std::mem::take(&mut gaps[between[high]].upper);
        for closed in between.splice(low..=high, first..=last) {
            gaps[closed] = Gap::default();
        }
        met.splice(low..high, fresh.iter().map(|border| [point, border.to]));
    }
    Ok(triangles)
}

impl Gap {
    fn advance(&mut self, points: &[Point], point: usize, triangles: &mut Vec<[usize; 3]>) {
        if self.polygon.is_none() {
            return;
        }
        for (chain, outside) in
            [(&mut self.lower, Orientation::Right), (&mut self.upper, Orientation::Left)]
        {
            while let [.., a, b] = chain[..]
                && orientation(points[a], points[b], points[point]) == outside
            {
                triangles.push(if outside == Orientation::Left {
                    [a, b, point]
                } else {
                    [b, a, point]
                });
                chain.pop();
            }
            chain.push(point);
        }
    }
}
