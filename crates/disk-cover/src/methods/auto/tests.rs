//! The parts of the route, each without the others that would hide its faults.

use itertools::Itertools;
use planopt_conformance::seeded;
use planopt_kernel::search::{Budget, Incumbent};
use proptest::prelude::*;

use super::companion::Companion;
use super::detours::detours;
use super::proof;
use super::windows::Windows;
use crate::methods::GOAL;
use crate::methods::coverage::Coverage;
use crate::methods::local_search::LocalSearch;
use crate::methods::oracle::{Case, cases};
use crate::methods::reasons::plain_to_see;
use crate::methods::task::Task;
use crate::{Generator, Instance, Options, Solution, generate, verify};

fn agrees(case: &Case, threads: usize, prove: impl Fn(Task<'_>)) -> Result<(), TestCaseError> {
    let (instance, budget) = (case.instance(), Budget::default().with_threads(threads));
    if plain_to_see(&instance, &case.options(), &budget).is_none() {
        let (coverage, incumbent) =
            (Coverage::new(&instance, &budget).unwrap(), Incumbent::new(GOAL));
        prove(Task::new(&coverage, case.colors, &budget, &incumbent));
        let solution = incumbent.outcome().unwrap().solution.map(Solution::of);
        let value = solution.map(|solution| verify(&instance, &case.options(), &solution).unwrap());
        prop_assert_eq!((incumbent.is_settled(), value), (true, case.fewest_disks()));
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_proof_alone_finds_the_optimum(case in cases(13, 36), threads in 1..3usize) {
        agrees(&case, threads, |task| {
            let core = task.coverage.core(task.budget);
            proof::prove(task, &core, &Companion::absent(task)).unwrap();
        })?;
    }

    #[test]
    fn every_coloured_cover_takes_each_detour(case in cases(9, 11)) {
        let (instance, budget, incumbent) = (case.instance(), Budget::default(), Incumbent::new(GOAL));
        let coverage = Coverage::new(&instance, &budget).unwrap();
        let task = Task::new(&coverage, case.colors, &budget, &incumbent);
        let is_cover = |sites: &[usize]| coverage.served_by(sites).len() == coverage.needs.len();
        let can_color = |sites: &Vec<usize>| case.can_color(&sites.iter().map(|&site| coverage.sites[site].id).collect_vec());
        let covers = (0..coverage.sites.len()).powerset().filter(|sites| is_cover(sites));
        let (colored, others): (Vec<_>, Vec<_>) = covers.partition(can_color);
        let is_minimal = |sites: &&Vec<usize>| !sites.iter().copied().combinations(sites.len() - 1).any(|fewer| is_cover(&fewer));
        for minimal in others.iter().filter(is_minimal).take(10) {
            let detours = detours(task, &coverage, minimal);
            prop_assert!(!detours.is_empty());
            for detour in detours {
                let takes = |cover: &Vec<usize>| cover.iter().any(|&site| detour.contains(&(site as u32)));
                prop_assert!(!takes(minimal) && colored.iter().all(takes));
            }
        }
    }
}

/// These are large enough to be cut and to branch. Local search finds their optima, which a tree that lost
/// covers would miss.
#[test]
fn the_proof_alone_does_as_well_as_with_local_search() {
    for seed in 0..4 {
        let generator = Generator {
            points: 500,
            disks: 250 + 100 * seed as usize,
            covered: true,
            ..Generator::default()
        };
        let (points, disks) = generate(&generator, seed);
        let (instance, budget) = (Instance::new(&points, &disks).unwrap(), Budget::default());
        let (coverage, incumbent) =
            (Coverage::new(&instance, &budget).unwrap(), Incumbent::new(GOAL));
        let task = Task::new(&coverage, 3, &budget, &incumbent);
        proof::prove(task, &coverage.core(&budget), &Companion::absent(task)).unwrap();
        let helped = crate::solve(&instance, &Options::default(), &budget).unwrap();
        assert_eq!(incumbent.outcome().unwrap().bound, helped.objective);
    }
}

/// A ring of `2n + 1` points, with a disk over each two neighbours, is one piece that no reduction touches.
#[test]
fn a_piece_too_large_for_a_tree_is_solved_too() {
    let count = 1601;
    let place = |step: f64| {
        let (sin, cos) = (std::f64::consts::TAU * step / f64::from(count)).sin_cos();
        [cos, sin].map(|share| (share * 100.0 * f64::from(count) / std::f64::consts::TAU) as i64)
    };
    let disk =
        |step: i32| [place(f64::from(step) + 0.5).as_slice(), &[60]].concat().try_into().unwrap();
    let points = (0..count).map(|step| place(step.into())).collect();
    let case = Case { points, disks: (0..count).map(disk).collect(), built: vec![], colors: 3 };
    let (budget, incumbent) = (Budget::default(), Incumbent::new(GOAL));
    let coverage = Coverage::new(&case.instance(), &budget).unwrap();
    let task = Task::new(&coverage, 3, &budget, &incumbent);
    assert!(!super::tree::Tree::fits(&coverage, &budget));
    proof::prove(task, &coverage, &Companion::absent(task)).unwrap();
    assert_eq!((incumbent.value(), incumbent.bound()), (801.0, 801.0));
}

#[test]
fn windows_on_two_threads_keep_a_cover_valid_and_shrink_it() {
    let generator = Generator {
        points: 4000,
        disks: 12_000,
        radius: "0.02".parse().unwrap(),
        covered: true,
        ..Generator::default()
    };
    let (points, disks) = generate(&generator, 0);
    let mut instance = Instance::new(&points, &disks).unwrap();
    (0..6).for_each(|disk| instance.build(disk, (disk < 3).then_some(disk as u16)).unwrap());
    let (budget, incumbent) = (Budget::default().with_threads(2), Incumbent::new(GOAL));
    let coverage = Coverage::new(&instance, &budget).unwrap();
    let task = Task::new(&coverage, 3, &budget, &incumbent);
    let mut search = LocalSearch::new(&coverage, Some(3), budget.random());
    assert!(search.find_within(usize::MAX, 1 << 28, &budget) && task.offer(search.cover()));
    let (first, windows) = (incumbent.value(), Windows::new(task));
    budget.map(60, |_| windows.take_turn());
    let (chosen, value) = incumbent.best().unwrap();
    assert_eq!(verify(&instance, &Options::default(), &Solution::of(chosen)), Ok(value));
    assert!(value < first);
}
