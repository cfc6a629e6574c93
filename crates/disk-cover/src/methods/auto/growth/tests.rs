//! A pass by itself, without the local search that would mend its faults.

use planopt_kernel::search::{Budget, Incumbent};

use super::*;
use crate::methods::GOAL;
use crate::methods::coverage::Coverage;
use crate::methods::task::assemble;
use crate::{Generator, Instance, Options, generate, verify};

fn instance(radius: &str, disks: usize) -> Instance {
    let radius = radius.parse().unwrap();
    let generator =
        Generator { points: 5000, disks, radius, covered: true, ..Generator::default() };
    let (points, disks) = generate(&generator, 0);
    Instance::new(&points, &disks).unwrap()
}

#[test]
fn both_halves_and_the_built_sites_make_one_coloured_cover() {
    let mut instance = instance("0.03", 12_000);
    (0..6).for_each(|disk| instance.build(disk, (disk < 3).then_some(disk as u16)).unwrap());
    let budget = Budget::default().with_threads(2);
    let incumbent = Incumbent::new(GOAL);
    let coverage = Coverage::new(&instance, &budget).unwrap();
    let ground = Ground::new(Task::new(&coverage, 3, &budget, &incumbent)).unwrap();
    let chosen = ground.cover(PASSES[0]).unwrap();
    let cover = chosen.iter().map(|&(site, color)| coverage.sites[site].colored(color));
    let (solution, value) = assemble(&[cover.collect()]);
    assert_eq!(verify(&instance, &Options::default(), &solution), Ok(value));
    assert!(incumbent.bound() <= value && value < 1.2 * incumbent.bound(), "{value}");
}

#[test]
fn a_pass_that_runs_out_of_colours_ends_and_offers_nothing() {
    let budget = Budget::default();
    let incumbent = Incumbent::new(GOAL);
    let all = Coverage::new(&instance("0.03", 3000), &budget).unwrap();
    let coverage = all.restricted(&(0..600).collect_vec(), |_| true);
    let ground = Ground::new(Task::new(&coverage, 1, &budget, &incumbent)).unwrap();
    assert!(!ground.offer(PASSES[0]) && incumbent.best().is_none());
}
