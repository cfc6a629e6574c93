//! Writes the search into a [`Ledger`], in the terms of a certificate. Both number the points in order.
//!
//! A polygon costs ½ a point in [`pricing`](super::pricing), and 1 in a certificate. At each of its points but the
//! least and the greatest, it holds one of the two wedges that are upright there. So −½ on the rows of those wedges
//! gives the checker the same reduced costs, and Euler's formula as their right sides.

use std::sync::Arc;

use itertools::Itertools;
use planopt_kernel::certificate::{self, MAX_CORNERS, Step, UNIT};
use planopt_kernel::mip::{CaseId, Ledger};
use planopt_kernel::search::Budget;

use super::model::{Model, Multipliers, edge_row};
use super::pricing::rounded;
use super::rays::PointId;
use super::rows::{DEGREE, PointRows};

pub struct Scribe<'a> {
    model: &'a Model,
    ledger: &'a Ledger,
    budget: &'a Budget,
    /// For each point and wedge, the point by which a certificate names it.
    targets: Vec<Vec<PointId>>,
}

impl<'a> Scribe<'a> {
    /// There is none if the checker could not list the polygons.
    pub fn new(model: &'a Model, ledger: &'a Ledger, budget: &'a Budget) -> Option<Self> {
        if corner_count(model) > MAX_CORNERS as f64 {
            ledger.give_up("the points have more empty convex polygons than the checker can list");
            return None;
        }
        let targets = model.rays.ids().map(|point| model.rays.targets(point)).collect();
        Some(Self { model, ledger, budget, targets })
    }

    fn target(&self, point: PointId, wedge: u16) -> PointId {
        self.targets[usize::from(point)][usize::from(wedge)]
    }

    /// The cases in which two wedges are together, and apart.
    pub fn split(&self, case: CaseId, point: PointId, wedges: [u16; 2]) -> [CaseId; 2] {
        let towards = wedges.map(|wedge| self.target(point, wedge));
        self.ledger.split(case, Step::SplitWedges(point, towards))
    }

    /// Notes the `bound` of some multipliers, rounded as for that bound.
    pub fn price(&self, case: CaseId, rows: &[Arc<PointRows>], given: &Multipliers, bound: f64) {
        let rays = &self.model.rays;
        let mut all = certificate::Multipliers::default();
        for (less, greater) in rays.ids().tuple_combinations() {
            let y = rounded(given.edges[edge_row(less, greater).0]);
            all.edges.extend((y != 0).then_some((less, greater, y)));
        }
        for (point, rows, [fixed, cuts]) in itertools::izip!(rays.ids(), rows, &given.points) {
            let fixed = fixed.to_array().map(rounded);
            let wedges = rows.wedges.iter().zip(fixed).filter(|entry| entry.1 != 0);
            all.wedges.extend(wedges.map(|(&wedge, y)| (point, self.target(point, wedge), y)));

            // One follows the last ray to a greater point, and one the last of all. The least and the greatest
            // point have just one, which is outside.
            let last = self.targets[usize::from(point)].last();
            let upright = rays.greater(point).last().into_iter().chain(last);
            all.wedges.extend(upright.map(|&other| (point, other, -UNIT / 2)));

            all.degrees.extend((fixed[DEGREE] > 0).then_some((point, fixed[DEGREE] / 2)));
            let cuts = rows.cuts().iter().zip(cuts.to_array().map(rounded));
            for (wedges, y) in cuts.filter(|entry| entry.1 > 0) {
                let towards = wedges.iter().map(|&wedge| self.target(point, wedge));
                all.parities.push((point, towards.collect(), y));
            }
        }
        self.ledger.price(case, all, bound, false, self.budget);
    }
}

/// Some paths from an apex: how many they are, and their edges together.
#[derive(Clone, Copy, Default)]
struct Paths {
    count: f64,
    edges: f64,
}

/// The points on all empty convex polygons together, by the recurrence of the pricing.
pub fn corner_count(model: &Model) -> f64 {
    let rays = &model.rays;
    let edges_on = |tail: PointId, head: PointId| {
        let back = |&point: &PointId| Some(rays.before(tail, point)).filter(|&own| own != tail);
        std::iter::successors(Some(head), back).count() as f64
    };
    let mut corners = 0.0;
    for (apex, fan) in rays.ids().zip(&model.fans) {
        // For each arrival, the paths that end in it or in an earlier one at its corner.
        let mut sums = vec![Paths::default(); fan.arrivals.len()];
        for (place, &corner) in rays.greater(apex).iter().enumerate() {
            let arriving = fan.arriving_at(place);
            let mut sum = Paths { count: 1.0, edges: edges_on(apex, corner) };
            let closing = sum.edges;
            sums[arriving.start] = sum;
            for index in arriving.skip(1) {
                let arrival = fan.arrivals[index];
                let Paths { count, edges } = sums[arrival.before().end - 1];
                let edges = edges + count * edges_on(arrival.tail, corner);
                corners += edges + count * closing;
                sum = Paths { count: sum.count + count, edges: sum.edges + edges };
                sums[index] = sum;
            }
        }
    }
    corners
}
