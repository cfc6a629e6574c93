//! Small cases of the planner's variants, and their optima by trying every set of disks. The library's own tests
//! use this file too.

use itertools::Itertools;
use proptest::prelude::*;

use super::oracle::{Case, cases, covers};
use crate::{Decimal, Instance, Options};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aim {
    Cheapest,
    /// In units of cost.
    Budget(i64),
    LeastConflicts,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub case: Case,
    pub aim: Aim,
    pub is_plain: bool,
    pub partial: bool,
    pub times: usize,
    /// In units of `10^exponent`.
    pub weights: Vec<i64>,
    pub costs: Option<Vec<i64>>,
    pub exponent: i32,
}

/// Amounts are small with many ties and zeros, or so large that only their last digits differ.
pub fn variants(most: usize, aims: impl Strategy<Value = Aim>) -> impl Strategy<Value = Variant> {
    let amounts = |count: usize| prop::collection::vec(0..6i64, count);
    let base = || prop_oneof![3 => Just(0), 1 => Just(3_000_000_000i64)];
    let switches = [prop::bool::weighted(0.35), prop::bool::weighted(0.6)];
    let times = prop_oneof![4 => Just(1), 2 => Just(2usize), 1 => Just(3)];
    let scales = (base(), base(), prop_oneof![Just(0), Just(-2)]);
    let parts = (
        cases(9, most),
        aims,
        switches,
        times,
        amounts(6 * most),
        prop::option::of(amounts(most)),
        scales,
    );
    parts.prop_map(|(case, aim, [is_plain, partial], times, weights, costs, scales)| {
        let (weight_base, cost_base, exponent) = scales;
        let raised = |amounts: Vec<i64>, count: usize, base: i64| {
            amounts.into_iter().take(count).map(|amount| base + amount).collect_vec()
        };
        Variant {
            aim: match aim {
                Aim::Budget(count) if costs.is_some() => Aim::Budget(count * (cost_base + 2)),
                aim => aim,
            },
            is_plain: is_plain && aim != Aim::LeastConflicts,
            partial,
            times,
            weights: raised(weights, case.points.len(), weight_base),
            costs: costs.map(|costs| raised(costs, case.disks.len(), cost_base)),
            exponent,
            case,
        }
    })
}

pub fn budgets() -> impl Strategy<Value = Aim> {
    (0..6i64).prop_map(Aim::Budget)
}

impl Variant {
    pub fn instance(&self) -> Instance {
        let decimals = |all: &[i64]| all.iter().map(|&units| self.decimal(units)).collect_vec();
        let mut instance = self.case.instance();
        instance.set_weights(&decimals(&self.weights)).unwrap();
        self.costs.iter().for_each(|costs| instance.set_costs(&decimals(costs)).unwrap());
        instance
    }

    pub fn options(&self) -> Options {
        let mut options = self.case.options();
        options.ignores_colors = self.is_plain;
        options.partial = self.partial;
        options.times = self.times.try_into().unwrap();
        options.least_conflicts = self.aim == Aim::LeastConflicts;
        if let Aim::Budget(funds) = self.aim {
            options.budget =
                Some(if self.costs.is_some() { self.decimal(funds) } else { funds.into() });
        }
        options
    }

    fn decimal(&self, units: i64) -> Decimal {
        Decimal::new(units.into(), self.exponent)
    }

    fn is_built(&self, disk: usize) -> bool {
        self.case.built.iter().any(|built| built.0 == disk)
    }

    /// The number of the disks, or the units that the new ones cost.
    pub fn cost(&self, chosen: &[usize]) -> i64 {
        let new = chosen.iter().filter(|&&disk| !self.is_built(disk));
        match (&self.costs, self.aim) {
            (Some(costs), _) => new.map(|&disk| costs[disk]).sum(),
            (None, Aim::Budget(_)) => new.count() as i64,
            (None, _) => chosen.len() as i64,
        }
    }

    /// The fewest conflicts of any colouring.
    fn conflicts(&self, chosen: &[usize], given: &mut Vec<usize>, below: usize) -> usize {
        let Some(&disk) = chosen.get(given.len()) else { return 0 };
        let fixed = self.case.built.iter().find(|built| built.0 == disk).and_then(|built| built.1);
        let [x, y, r] = self.case.disks[disk];
        let meets = |[u, v, s]: [i64; 3]| covers(&[u, v, r + s], &[x, y]);
        let mut least = below;
        for color in (0..self.case.colors)
            .filter(|&color| fixed.is_none_or(|fixed| color == usize::from(fixed)))
        {
            let earlier = given.iter().zip(chosen);
            let own = earlier
                .filter(|&(&other, &at)| other == color && meets(self.case.disks[at]))
                .count();
            if own < least {
                given.push(color);
                least = own + self.conflicts(chosen, given, least - own);
                given.pop();
            }
        }
        least
    }

    /// The objective, and the cost that breaks its ties if any does. `None` if there is no solution.
    pub fn optimum(&self) -> Option<(f64, Option<i64>)> {
        let Case { points, disks, .. } = &self.case;
        let over = |point| {
            disks.iter().positions(|disk| covers(disk, point)).fold(0u32, |all, at| all | 1 << at)
        };
        let over = points.iter().map(over).collect_vec();
        let mut best: Option<(i64, i64)> = None;
        for set in 0..1u32 << disks.len() {
            let chosen = (0..disks.len()).filter(|disk| set >> disk & 1 == 1).collect_vec();
            let is_served = |&over: &u32| {
                let found = (over & set).count_ones() as usize;
                found >= self.times || self.partial && over & set == over
            };
            let cost = self.cost(&chosen);
            let rank = match self.aim {
                _ if self.case.built.iter().any(|built| !chosen.contains(&built.0)) => continue,
                Aim::Budget(funds) if cost <= funds => {
                    let earned = over
                        .iter()
                        .zip(&self.weights)
                        .filter(|entry| *entry.0 != 0 && is_served(entry.0));
                    (-earned.map(|entry| entry.1).sum::<i64>(), 0)
                }
                Aim::Cheapest if over.iter().all(is_served) => (cost, 0),
                Aim::LeastConflicts if over.iter().all(is_served) => {
                    let below = best.map_or(usize::MAX, |best| best.0 as usize + 1);
                    (self.conflicts(&chosen, &mut Vec::new(), below) as i64, cost)
                }
                _ => continue,
            };
            let may_meet = self.is_plain || self.aim == Aim::LeastConflicts;
            if best.is_none_or(|best| rank < best) && (may_meet || self.case.can_color(&chosen)) {
                best = Some(rank);
            }
        }
        best.map(|(value, cost)| match self.aim {
            Aim::Budget(_) => (self.decimal(-value).to_f64(), None),
            Aim::Cheapest if self.costs.is_some() => (self.decimal(value).to_f64(), None),
            Aim::Cheapest => (value as f64, None),
            Aim::LeastConflicts => (value as f64, Some(cost)),
        })
    }
}
