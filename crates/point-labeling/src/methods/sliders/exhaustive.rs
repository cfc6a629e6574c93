//! The bounds for sliders against trying every place.

use itertools::Itertools;
use planopt_conformance::seeded;
use planopt_kernel::exact::gcd;
use planopt_kernel::geometry::Rectangle;
use planopt_kernel::search::{Budget, Goal, Incumbent};
use proptest::prelude::*;

use super::discrete::Discrete;
use super::lattice::Lattice;
use super::relaxation::OnLattice;
use super::{Sliders, prices};
use crate::LabelModel;
use crate::instance::Worth;
use crate::methods::graph::ConflictGraph;
use crate::methods::part::{Part, Relaxation};
use crate::methods::samples;
use crate::methods::tracks::Item;

const MODELS: &[LabelModel] =
    &[LabelModel::OneSlider, LabelModel::TwoSlider, LabelModel::FourSlider];

/// The places that are left to a label, and what it gains in each.
struct Open<C> {
    places: Vec<(C, i64)>,
    is_required: bool,
}

/// The greatest value above `known`, or else that. A branch ends only if its labels' best places cannot beat it.
fn best<C: Copy>(labels: &[Open<C>], known: f64, overlap: &impl Fn(C, C) -> bool) -> f64 {
    let most = |label: &Open<C>| {
        let without = if label.is_required { f64::NEG_INFINITY } else { 0.0 };
        label.places.iter().map(|place| place.1 as f64).fold(without, f64::max)
    };
    if labels.iter().map(most).sum::<f64>() <= known {
        return known;
    }
    let Some((first, rest)) = labels.split_first() else { return 0.0 };
    let mut known = known;
    for &(place, gain) in &first.places {
        let beside = |label: &Open<C>| Open {
            places: label.places.iter().copied().filter(|own| !overlap(own.0, place)).collect(),
            is_required: label.is_required,
        };
        let rest = rest.iter().map(beside).collect_vec();
        known = gain as f64 + best(&rest, known - gain as f64, overlap);
    }
    if first.is_required { known } else { best(rest, known, overlap) }
}

/// Pushed left and down, labels stop at sums of sizes and ends of tracks, so multiples of their divisor suffice.
fn optimum(sliders: &Sliders) -> f64 {
    let ends = |item: &Item| {
        item.tracks
            .iter()
            .flat_map(|track| [track.least, track.most])
            .chain([item.size])
            .collect_vec()
    };
    let step = sliders.items.iter().flat_map(ends).flatten().fold(0, gcd) as usize;
    let open = |(item, worth): (&Item, &Worth)| {
        let places = item.tracks.iter().flat_map(|track| {
            let [across, up] =
                [0, 1].map(|axis| (track.least[axis]..=track.most[axis]).step_by(step));
            across.cartesian_product(up).map(|(x, y)| ([x, y], worth.weight - track.cost))
        });
        let places = places.unique().map(|(corner, gain)| (item.at(corner), gain)).collect();
        Open { places, is_required: worth.is_required }
    };
    let labels = sliders.items.iter().zip(&sliders.worth).map(open).collect_vec();
    best(&labels, f64::NEG_INFINITY, &Rectangle::overlaps)
}

fn optimum_of_graph(graph: &ConflictGraph) -> f64 {
    let open = |point: usize| Open {
        places: graph.candidates(point).map(|own| (own, graph.gain(own))).collect(),
        is_required: graph.worth()[point].is_required,
    };
    let labels = (0..graph.point_count()).map(open).collect_vec();
    best(&labels, f64::NEG_INFINITY, &|a, b| graph.conflict(a, b))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_lattice_cuts_off_the_optimum(
        seed: u64,
        size in [1..5i64, 1..4],
        model in prop::sample::select(MODELS),
        variant in samples::variants(),
    ) {
        let sliders = samples::sliders(&samples::map(seed, 6, size, variant), model);
        let budget = Budget::default().with_threads(1);
        let optimum = optimum(&sliders);
        prop_assert!(prices::bound(&sliders, 100, &budget) >= optimum);
        for span in [[96, 24], [6, 24], [96, 2], [4, 3], [2, 2]] {
            let lattice = Lattice::new(&sliders.items, span).unwrap();
            let Some(discrete) = Discrete::new(&sliders, lattice, usize::MAX, &budget) else {
                prop_assert!(!lattice.is_exact);
                continue;
            };
            let bound = optimum_of_graph(&discrete.graph);
            prop_assert!(bound == optimum || bound > optimum && !lattice.is_exact);
        }

        // The whole route, without cores, from the exact lattice to a proof.
        let incumbent = Incumbent::new(Goal::MOST);
        let relaxation = OnLattice::default();
        for round in 0..8 {
            relaxation.bound(&sliders, 1 << round, &budget, &incumbent);
        }
        prop_assert!(incumbent.bound() >= optimum && incumbent.value() <= optimum);
        prop_assert!(incumbent.is_settled() || !incumbent.value().is_finite());
    }
}
