//! The relaxation against SCIP's, and each cut against all covers.

use itertools::Itertools;
use planopt_kernel::mip::{self, Complete, Tuning};
use planopt_kernel::search::{Budget, Incumbent};

use super::half_cuts;
use super::node::Node;
use crate::methods::GOAL;
use crate::methods::coverage::Coverage;
use crate::methods::task::cover_model;
use crate::{Generator, Instance, generate};

fn uniform(points: usize, disks: usize, radius: &str, seed: u64) -> Coverage {
    let radius = radius.parse().unwrap();
    let (points, disks) =
        generate(&Generator { points, disks, radius, covered: true, ..Generator::default() }, seed);
    Coverage::new(&Instance::new(&points, &disks).unwrap(), &Budget::default()).unwrap()
}

/// Every set of columns that serves the required rows.
fn covers(node: &Node) -> Vec<Vec<usize>> {
    let open = node.simplex.open().iter().positions(|&is_open| is_open);
    open.powerset().filter(|columns| node.is_served_by(columns)).collect()
}

#[test]
fn the_simplex_method_reaches_the_optimum_also_after_changes() {
    for seed in 0..5 {
        let coverage = uniform(400, 300, "0.13", seed);
        let (mut node, mut model) = (Node::root(&coverage), cover_model(&coverage));
        for _ in 0..4 {
            node.relax(f64::from(u16::MAX), &|_| true);
            let point = mip::solve_relaxation(
                model.clone(),
                &mut Complete(Tuning::ALL, |x: &[f64]| ((), x.iter().sum())),
                &Budget::default(),
                &Incumbent::new(GOAL),
            );
            let optimum: f64 = point.unwrap().unwrap().iter().sum();
            assert!(
                (optimum - 1e-3..=optimum + 1e-7).contains(&node.bound),
                "{} for {optimum}",
                node.bound
            );
            let chosen = node.chosen();
            let (column, _) = node
                .simplex
                .support()
                .into_iter()
                .find(|entry| entry.1 < 0.9 && !chosen.contains(&entry.0))
                .unwrap();
            node.simplex.close(column);
            model.fix(node.sites[column], false);
            node.compact();
        }
    }
}

#[test]
fn every_cover_satisfies_the_half_cuts() {
    let (mut count, mut random) = (0, Budget::default().random());
    for seed in 0..150 {
        let core = uniform(60, 40, "0.35", seed).core(&Budget::default());
        let mut node = Node::root(&core);
        let all = if core.sites.len() <= 15 { covers(&node) } else { continue };
        for _ in 0..3 {
            node.relax(100.0, &|_| true);
            let cuts = half_cuts::separate(&node.simplex, 100, 100, &mut random);
            for ((members, side), cover) in cuts.iter().cartesian_product(&all) {
                let sum =
                    members.iter().filter(|&&member| cover.contains(&(member as usize))).count();
                assert!(sum as f64 >= *side);
            }
            count += cuts.len();
            node.add_rows(cuts);
        }
    }
    assert!(count > 30, "only {count} cuts were tested");
}
