//! Local search that cuts a partition into windows of neighbouring faces, and solves each anew within its
//! outline, on all threads. A result that is as good as the old one is taken, so the search keeps moving.

use std::collections::HashMap;

use itertools::Itertools;
use parking_lot::Mutex;
use planopt_kernel::geometry::{Point, SideTable};
use planopt_kernel::search::{Budget, Incumbent, Random};
use rand::Rng;
use rand::seq::SliceRandom;

use super::annealing::anneal;
use super::sides::Sides;
use crate::methods::partition::Face;
use crate::methods::polygon_model::solve_listed;

/// A window with more points is not solved exactly.
const MAX_EXACT_POINTS: usize = 50;

/// How the windows of one round are solved.
#[derive(Clone, Copy)]
pub enum Treatment {
    Anneal {
        cycles: usize,
        sweeps: usize,
    },
    /// By the polygon model, for at most so many windows.
    Exact {
        windows: usize,
    },
}

/// One round, with windows of up to `size` faces.
pub fn improve(
    points: &[Point],
    faces: &mut Vec<Face>,
    size: usize,
    treatment: Treatment,
    random: &mut Random,
    budget: &Budget,
) {
    let windows = cut(points.len(), std::mem::take(faces), size, random)
        .into_iter()
        .map(Mutex::new)
        .collect_vec();
    let seed: u64 = random.random();
    // What was done before the budget ran out is kept.
    budget.map(windows.len(), |index| {
        let mut window = windows[index].lock();
        let sites = window.iter().flatten().copied().sorted_unstable().dedup().collect_vec();
        let local = window
            .iter()
            .map(|face| {
                face.iter().map(|site| sites.partition_point(|other| other < site)).collect()
            })
            .collect_vec();
        let (points, budget) = (
            sites.iter().map(|&site| points[site]).collect_vec(),
            budget.clone().with_threads(1).with_seed(seed.wrapping_add(index as u64)),
        );
        let better = match treatment {
            Treatment::Anneal { cycles, sweeps } => {
                Some(anneal(&points, local, cycles, sweeps, &mut budget.random(), &budget))
            }
            Treatment::Exact { windows } => {
                (index < windows).then(|| solve_exactly(&points, local, &budget)).flatten()
            }
        };
        if let Some(faces) = better {
            *window = faces
                .into_iter()
                .map(|face| face.into_iter().map(|point| sites[point]).collect())
                .collect();
        }
    });
    faces.extend(windows.into_iter().flat_map(Mutex::into_inner));
}

/// Grows windows breadth first from random faces, until each face is in one.
fn cut(
    point_count: usize,
    mut faces: Vec<Face>,
    size: usize,
    random: &mut Random,
) -> Vec<Vec<Face>> {
    let sides = Sides::new(point_count, &faces);
    let mut neighbours = vec![Vec::new(); faces.len()];
    for side in &sides.all {
        neighbours[side.face as usize].extend(sides.face_left_of(side.to, side.from));
    }
    let (mut seeds, mut is_taken) = ((0..faces.len()).collect_vec(), vec![false; faces.len()]);
    seeds.shuffle(random);
    let window = |seed: usize| {
        let (mut members, mut next) =
            (Vec::from_iter((!std::mem::replace(&mut is_taken[seed], true)).then_some(seed)), 0);
        while next < members.len() && members.len() < size {
            members.extend(
                neighbours[members[next]]
                    .iter()
                    .filter(|&&other| !std::mem::replace(&mut is_taken[other], true)),
            );
            next += 1;
        }
        members.into_iter().map(|face| std::mem::take(&mut faces[face])).collect_vec()
    };

    seeds.into_iter().map(window).filter(|window| !window.is_empty()).collect()
}

/// The best faces for a small window whose outline is one simple cycle.
fn solve_exactly(points: &[Point], faces: Vec<Face>, budget: &Budget) -> Option<Vec<Face>> {
    let table = (points.len() <= MAX_EXACT_POINTS).then(|| SideTable::new(points))??;
    let sides: Vec<(usize, usize)> =
        faces.iter().flat_map(|face| face.iter().copied().circular_tuple_windows()).collect();
    let outline = sides.iter().copied().filter(|&(a, b)| !sides.contains(&(b, a))).collect_vec();
    let next: HashMap<usize, usize> = outline.iter().copied().collect();
    let boundary = std::iter::successors(Some(outline[0].0), |point| next.get(point).copied())
        .take(outline.len())
        .collect_vec();
    if !boundary.iter().all_unique() {
        return None;
    }
    let (best, count) = (Incumbent::new(crate::methods::GOAL), faces.len());
    best.offer(faces, count as f64);
    solve_listed(&table, &boundary, budget, &best).ok()?;
    Some(best.best()?.0)
}

#[cfg(test)]
mod tests {
    use planopt_conformance::{distinct_points, seeded};
    use planopt_kernel::geometry::triangulate;
    use proptest::prelude::*;

    use super::*;
    use crate::methods::partition::solution_of_faces;
    use crate::{Decimal, Instance, Options, verify};

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn windows_keep_a_partition_and_thin_a_triangulation(points in distinct_points(12..=16), is_exact: bool) {
            let Ok(instance) = Instance::new(&points.iter().map(|point| point.map(Decimal::from)).collect_vec()) else { return Ok(()) };
            let (budget, points) = (Budget::default(), instance.sites.shapes());
            let mut faces = triangulate(points).into_iter().map(Vec::from).collect_vec();
            let (triangles, mut random) = (faces.len(), budget.random());
            let treatment = if is_exact { Treatment::Exact { windows: 9 } } else { Treatment::Anneal { cycles: 2, sweeps: 50 } };
            for size in [3, 5, 8] {
                improve(points, &mut faces, size, treatment, &mut random, &budget);
                prop_assert_eq!(verify(&instance, &Options::default(), &solution_of_faces(&instance, &faces).0), Ok(faces.len() as f64));
            }
            prop_assert!(faces.len() < triangles);
        }
    }
}
