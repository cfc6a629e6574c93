//! Piles, their cuts and their bounds, against contests and every drawing of small maps.

use planopt_conformance::seeded;
use proptest::prelude::*;
use rand::Rng;

use super::bound::Prices;
use super::cut::{Cut, best_hit};
use super::cycles::Cycles;
use super::*;
use crate::methods::arcs::tests::all_drawings;
use crate::methods::contest::Contest;
use crate::methods::decomposition::Containment;
use crate::{Decimal, Generator, Instance, Options, Status, generate, solve, verify};

/// The lattices give tangent and nested disks, and several circles through a point. Among unequal disks, a side can
/// hold all that a small one covers.
fn small_maps() -> impl Strategy<Value = (Instance, Options)> {
    let rows = |side: i64, radii| prop::collection::vec([0..side, 0..side, radii], 3..=6);
    let maps = prop_oneof![rows(5, 1..6), rows(14, 4..8), rows(20, 2..14)];
    (maps, any::<bool>()).prop_map(|(rows, is_physical)| {
        let rows = rows.iter().map(|row| row.map(Decimal::from)).collect_vec();
        let drawing = if is_physical { Drawing::Physical } else { Drawing::Stacking };
        (Instance::new(&rows).unwrap(), Options { drawing, ..Options::default() })
    })
}

fn alone() -> Budget {
    Budget::default().with_threads(1)
}

fn with_contests<'a>(map: &'a Map<'a>) -> Decomposition<'a> {
    Decomposition::new(map, Containment::Settled, &alone()).unwrap().unwrap()
}

/// The clique of every set of disks, and the cycles at a point where much shows. The point also picks the sides' tails.
fn many_cuts(pile: &Pile, drawing: Drawing, shown: &[f32]) -> Vec<Cut> {
    let disks = 0..pile.rings.len();
    let cliques = disks.clone().powerset().map(|disks| Cut::clique(pile, &disks, shown));
    let cycles = Cycles::new(pile, shown);
    let cycles =
        disks.filter(|_| drawing == Drawing::Stacking).flat_map(|disk| cycles.through(disk));
    cliques.chain(cycles).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_cut_or_multipliers_exclude_a_drawing((instance, options) in small_maps(), seed: u64) {
        let map = Map::new(&instance, &options, &alone()).unwrap();
        let decomposition = with_contests(&map);
        let mut random = alone().with_seed(seed).random();
        for (part, contest) in decomposition.contests.iter().enumerate().filter(|part| !part.1.arcs.is_empty()) {
            let pile = Pile::new(&map, &decomposition, part);
            let tallies = Tallies::new(&pile);
            let shown = (0..pile.arc_count).map(|_| random.random_range(0.5..1.0)).collect_vec();
            let mut prices = Prices::new(&tallies);
            let mut rows = Vec::new();
            for cut in many_cuts(&pile, options.drawing, &shown) {
                let multiplier = tallies.unit * random.random_range(-3.0..2.0f64).max(0.0);
                prices.charge(&tallies.terms(&cut), cut.limit as u32, multiplier);
                rows.push((tallies.terms(&cut), cut.limit as f64, multiplier));
            }
            let bound = prices.bound();
            for drawing in all_drawings(contest) {
                let drawing = &drawing;
                let values = tallies.of(|disk| {
                    pile.rings[disk].depths(move |rival| drawing.is_above(rival, disk)).map(|depth| depth == 0)
                });
                let mut lagrangean = contest.value(drawing);
                for (terms, limit, multiplier) in &rows {
                    let slack = limit - terms.iter().map(|term| term.at(&values)).sum::<f64>();
                    prop_assert!(slack >= 0.0);
                    lagrangean += multiplier * slack;
                }
                prop_assert!(lagrangean <= bound * (1.0 + 1e-12), "{lagrangean} > {bound}");
            }
        }
    }

    #[test]
    fn a_side_is_hit_once_at_most_and_only_under_its_disk((instance, options) in small_maps(), seed: u64) {
        let map = Map::new(&instance, &options, &alone()).unwrap();
        let decomposition = with_contests(&map);
        for (part, contest) in decomposition.contests.iter().enumerate() {
            let pile = Pile::new(&map, &decomposition, part);
            let mut level = (0..pile.rings.len()).collect_vec();
            rand::seq::SliceRandom::shuffle(&mut level[..], &mut alone().with_seed(seed).random());
            let value = contest.value(&Layering::Levels(level.clone()));
            prop_assert!((pile.value(&level) - value).abs() <= 1e-12 * value);
            let shown = (0..level.len()).flat_map(|disk| pile.shows(disk, &level)).map(f32::from).collect_vec();
            for (disk, ring) in pile.rings.iter().enumerate() {
                for cover in &ring.covers {
                    let shows = cover.own.ranges(ring.size()).into_iter().flatten().any(|arc| shown[ring.offset + arc] > 0.0);
                    prop_assert_eq!(best_hit(ring, cover.own, &shown).1, f32::from(shows));
                    prop_assert!(!shows || level[disk] > level[cover.rival as usize]);
                }
            }
        }
    }

    #[test]
    fn the_search_encloses_the_best_drawing((instance, options) in small_maps()) {
        let map = Map::new(&instance, &options, &alone()).unwrap();
        let decomposition = with_contests(&map);
        let parts = search(&map, &decomposition, &alone(), &Incumbent::new(GOAL));
        for (contest, part) in decomposition.contests.iter().zip_eq(parts) {
            let best = all_drawings(contest).iter().map(|drawing| contest.value(drawing)).fold(0.0, f64::max);
            prop_assert!(part.value() <= best * (1.0 + 1e-12) && best <= part.bound() * (1.0 + 1e-12));
        }
    }

    #[test]
    fn a_contest_is_the_same_without_the_others((instance, options) in small_maps(), wanted: u8) {
        let map = Map::new(&instance, &options, &alone()).unwrap();
        let is_wanted = |part: usize| wanted >> part & 1 == 1;
        let some = Decomposition::split(&map, Containment::Settled).with_contests(is_wanted, &alone());
        let outline = |contest: &Contest| format!("{:?}", (&contest.arcs, &contest.neighbours, contest.triples(|_| true)));
        for (part, (own, full)) in some.unwrap().unwrap().contests.iter().zip(&with_contests(&map).contests).enumerate() {
            let is_right = if is_wanted(part) { outline(own) == outline(full) } else { own.arcs.is_empty() };
            prop_assert!(is_right);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(6) })]

    /// These maps are not dense, so `solve` has its optimum from the arc model alone.
    #[test]
    fn the_search_comes_close_to_the_arc_model(seed: u64, is_physical: bool, threads in 1..=2usize) {
        let generator = Generator { disks: 40, clusters: 1, overlaps: Some(18), area_ratio: 8 };
        let instance = Instance::new(&generate(&generator, seed)).unwrap();
        let drawing = if is_physical { Drawing::Physical } else { Drawing::Stacking };
        let options = Options { drawing, ..Options::default() };
        let proved = solve(&instance, &options, &alone()).unwrap();
        prop_assert_eq!(proved.status, Status::Optimal);
        let best = proved.objective.unwrap();

        let map = Map::new(&instance, &options, &alone()).unwrap();
        let decomposition = Decomposition::split(&map, Containment::Settled);
        prop_assert!(!suits(&map, &decomposition, &alone()));
        let incumbent = Incumbent::new(GOAL);
        search(&map, &decomposition, &alone().with_threads(threads), &incumbent);
        let value = verify(&instance, &options, &incumbent.best().unwrap().0).unwrap();
        prop_assert!((0.98..1.0 + 1e-6).contains(&(value / best)), "{value} of {best}");
        prop_assert!((1.0 - 1e-9..1.03).contains(&(incumbent.bound() / best)), "{} of {best}", incumbent.bound());
    }
}

#[test]
fn only_disks_close_together_on_a_line_are_a_short_row() {
    for (bend, radius, is_row) in [(0, 2000, true), (1, 2000, false), (0, 60, false)] {
        let disk = |i: i64| [30 * i, 40 * i + bend * i * i, radius + i % 3].map(Decimal::from);
        let instance = Instance::new(&(0..20).map(disk).collect_vec()).unwrap();
        let options = Options::default();
        let map = Map::new(&instance, &options, &alone()).unwrap();
        let decomposition = Decomposition::split(&map, Containment::Settled);
        assert_eq!(Pile::new(&map, &decomposition, 0).is_short_row(), is_row);
    }
}
