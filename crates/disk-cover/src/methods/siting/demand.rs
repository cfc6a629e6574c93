//! What the new sites have to do: the needs that the built ones leave.

use itertools::Itertools;
use planopt_kernel::search::Budget;
use rand::seq::SliceRandom;

use crate::methods::coverage::Coverage;
use crate::{Instance, Options};

/// The most memory that the search takes for each pair of a site and a point in it, without any model.
const BYTES_PER_PAIR: usize = 32;

pub struct Demand {
    /// Each need takes a site or more. A built site serves only the need that it stay.
    pub coverage: Coverage,
    /// The weight of those needs, and of the points that the built sites cover.
    pub attainable: i64,
}

impl Demand {
    /// `None` if the pairs do not fit in memory, or the budget runs out.
    pub fn new(instance: &Instance, options: &Options, budget: &Budget) -> Option<Self> {
        Self::of(instance, (0..instance.disks.len()).collect(), options, budget)
    }

    /// The same for the largest sample of the sites that fits. It holds the built ones.
    pub fn sampled(instance: &Instance, options: &Options, budget: &Budget) -> Option<Self> {
        let is_new = |disk: &usize| !instance.built.contains_key(disk);
        let mut order = (0..instance.disks.len()).filter(is_new).collect_vec();
        order.shuffle(&mut budget.random());
        let sizes = std::iter::successors(Some(order.len() / 4), |&size| Some(size / 4));
        sizes.take_while(|&size| size > 0).find_map(|size| {
            let ids = instance.built.keys().chain(&order[..size]).copied().collect();
            Self::of(instance, ids, options, budget)
        })
    }

    fn of(
        instance: &Instance,
        ids: Vec<usize>,
        options: &Options,
        budget: &Budget,
    ) -> Option<Self> {
        let mut all = Coverage::listing(instance, ids, BYTES_PER_PAIR, budget)?;
        let Coverage { needs, sites, over, .. } = &mut all;
        let is_optional = options.budget.is_some();
        if is_optional {
            sites.iter_mut().for_each(|site| site.cost = instance.outlay(site.id));
        }
        let mut attainable = 0;
        let mut open = Vec::new();
        for (number, (need, over)) in needs.iter_mut().zip(over).enumerate() {
            if need.point.is_none() {
                open.push(number);
                continue;
            }
            let reach = over.len();
            let times =
                if options.partial { options.times.get().min(reach) } else { options.times.get() };
            // The disks over a point all meet, so each takes a colour of its own.
            let is_hopeless =
                times > reach || !options.ignores_colors && times > options.colors.get();
            if is_optional && (is_hopeless || need.weight == 0) {
                continue;
            }
            if !instance.built.is_empty() {
                over.retain(|&site| !sites[site as usize].is_built);
            }
            need.times = times.saturating_sub(reach - over.len()) as u32;
            attainable += need.weight;
            open.extend((need.times > 0).then_some(number));
        }
        let is_unchanged = instance.built.is_empty() && open.len() == needs.len();
        let coverage = if is_unchanged { all } else { all.restricted(&open, |_| true) };
        debug_assert!(!coverage.within.iter().map(Vec::len).contains(&0));
        Some(Self { coverage, attainable })
    }
}
