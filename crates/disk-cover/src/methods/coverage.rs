//! Which sites cover which points, and the reductions on that.

use itertools::Itertools;
use planopt_kernel::geometry::RectangleIndex;
use planopt_kernel::graph::connected_components;
use planopt_kernel::search::Budget;
use rustc_hash::FxHashMap;

use super::dominance::{Kept, transposed};
use super::kd_tree::{KdTree, order_by_place};
use super::site::Site;
use crate::Instance;

/// The most memory that the search takes for each pair of a site and a point in it, without any model.
const BYTES_PER_PAIR: usize = 40;

/// With more pairs of sites near each other than this, it does not pay to look for components.
const MAX_NEAR: usize = 5_000_000;

/// Something that one of several sites must serve: a point, a cut, or that a built site stay.
#[derive(Clone, Copy, Debug)]
pub struct Need {
    /// The point's number in the instance.
    pub point: Option<usize>,
    /// Where it is, in the frame of [`Site::rough`].
    pub place: [f64; 2],
    /// How many sites it takes. Only the [siting](super::siting) searches know of more than one.
    pub times: u32,
    /// What is lost under a budget if it is not served.
    pub weight: i64,
}

impl Need {
    /// One that is no point, at a site.
    fn at(site: &Site) -> Self {
        Self { point: None, place: [site.rough[0], site.rough[1]], times: 1, weight: 0 }
    }
}

/// Some of an instance's needs and sites, with numbers of their own. Each site serves a need.
#[derive(Clone)]
pub struct Coverage {
    pub needs: Vec<Need>,
    pub sites: Vec<Site>,
    /// For each need, the sites that serve it, in ascending order.
    pub over: Vec<Vec<u32>>,
    /// For each site, the needs that it serves, in ascending order.
    pub within: Vec<Vec<u32>>,
}

impl Coverage {
    /// All disks, and all points that lie in one, unless the pairs do not fit in memory or the budget runs out.
    pub fn new(instance: &Instance, budget: &Budget) -> Option<Self> {
        Self::of(instance, (0..instance.disks.len()).collect(), budget)
    }

    /// The same with only the given disks and the built ones. Of identical disks only one is kept unless
    /// they are built, since a second covers nothing new.
    pub fn of(instance: &Instance, ids: Vec<usize>, budget: &Budget) -> Option<Self> {
        let Instance { disks, built, .. } = instance;
        let distinct = built.keys().copied().chain(ids).unique_by(|&id| disks[id]);
        let ids = distinct.chain(built.keys().copied()).unique().collect();
        Self::listing(instance, ids, BYTES_PER_PAIR, budget)
    }

    /// The same with just the given disks, for a search that takes so much memory for each pair.
    pub fn listing(
        instance: &Instance,
        mut ids: Vec<usize>,
        bytes_per_pair: usize,
        budget: &Budget,
    ) -> Option<Self> {
        let Instance { points, disks, weights, .. } = instance;
        order_by_place(&mut ids, &|id| disks[id].center, false);
        let mut point_ids = (0..points.len()).collect_vec();
        order_by_place(&mut point_ids, &|id| points[id], false);

        let need = |&id: &usize| Need {
            point: Some(id),
            place: points[id].offset_from(points[0]),
            times: 1,
            weight: weights.units[id],
        };
        let mut needs = point_ids.iter().map(need).collect_vec();
        let tree = KdTree::new(point_ids.iter().map(|&id| points[id]).collect());
        let (mut sites, mut within, mut pairs) = (Vec::new(), Vec::new(), 0);
        for batch in ids.chunks(ids.len().div_ceil(64).max(64)) {
            let inside = |position: usize| tree.within(disks[batch[position]]);
            let threads = if batch.len() > 64 { budget.threads() } else { 1 };
            let lists = budget.clone().with_threads(threads).map(batch.len(), inside)?;
            for (&id, mut list) in batch.iter().zip(lists) {
                let site = Site::new(instance, id);
                if site.is_built {
                    list.push(needs.len() as u32);
                    needs.push(Need::at(&site));
                }
                if !list.is_empty() {
                    pairs += list.len();
                    list.shrink_to_fit();
                    sites.push(site);
                    within.push(list);
                }
            }
            if !budget.fits(pairs, bytes_per_pair) {
                return None;
            }
        }
        let all = Self { over: transposed(&within, needs.len()), needs, sites, within };
        let reached = all.over.iter().positions(|sites| !sites.is_empty()).collect_vec();
        Some(if reached.len() < all.needs.len() { all.restricted(&reached, |_| true) } else { all })
    }

    /// How many pairs of a site and a need that it serves there are.
    pub fn pairs(&self) -> usize {
        self.over.iter().map(Vec::len).sum()
    }

    /// The instance's numbers of the points among `needs`, in ascending order.
    pub fn points(&self, needs: impl IntoIterator<Item = usize>) -> Vec<usize> {
        needs.into_iter().filter_map(|need| self.needs[need].point).sorted_unstable().collect()
    }

    /// Drops each need that all the sites of another serve, which takes as many. That keeps every minimal cover.
    pub fn without_dominated_needs(&self, budget: &Budget) -> Self {
        self.reduced(self.may_imply(), |_, _| false, budget)
    }

    /// Also drops each site that another [can replace](Self::may_replace). That keeps the cost of the least
    /// cover, but not of the least coloured one: the other may have more conflicts.
    pub fn core(&self, budget: &Budget) -> Self {
        self.reduced(self.may_imply(), self.may_replace(), budget)
    }

    /// Drops those sites alone, which also keeps the most weight that a budget can serve.
    pub fn without_dominated_sites(&self, budget: &Budget) -> Self {
        self.reduced(|_, _| false, self.may_replace(), budget)
    }

    /// Whether serving a need serves another that has all its sites.
    fn may_imply(&self) -> impl Fn(usize, usize) -> bool {
        |need, other| self.needs[need].times >= self.needs[other].times
    }

    /// Whether a site can give way to another that serves all its needs. The other must cost no more. And it
    /// may be chosen already, so none of those needs may take a second site.
    fn may_replace(&self) -> impl Fn(usize, usize) -> bool {
        let mut is_single = vec![true; self.sites.len()];
        let multiple = self.over.iter().zip(&self.needs).filter(|entry| entry.1.times > 1);
        multiple.flat_map(|entry| entry.0).for_each(|&site| is_single[site as usize] = false);
        move |site, other| is_single[site] && self.sites[other].cost <= self.sites[site].cost
    }

    /// Without the dominated needs and sites, as far as the two tests allow. The sites keep their order.
    pub fn reduced(
        &self,
        may_imply: impl Fn(usize, usize) -> bool,
        may_replace: impl Fn(usize, usize) -> bool,
        budget: &Budget,
    ) -> Self {
        let mut kept =
            Kept { rows: vec![true; self.needs.len()], columns: vec![true; self.sites.len()] };
        kept.reduce([&self.over, &self.within], may_imply, may_replace, || budget.is_spent());
        self.restricted(&kept.rows.iter().positions(|&is| is).collect_vec(), |s| kept.columns[s])
    }

    /// The parts that share no site. Their covers are independent, but not their colours.
    pub fn cover_parts(&self) -> Vec<Self> {
        self.parts(connected_components(self.sites.len(), self.sharing()))
    }

    /// The parts whose sites meet no site of another part, unless finding them takes too long.
    pub fn components(self) -> Vec<Self> {
        let mut groups = connected_components(self.sites.len(), self.sharing());
        if groups.len() > 1 && !self.is_colorless() {
            let sites = &self.sites;
            let index = &RectangleIndex::new(sites.iter().map(|site| site.disk.bounds()));
            let near = |a: usize| index.near(sites[a].disk.bounds()).map(move |b| (a, b));
            let mut near = (0..sites.len()).flat_map(near);
            let meeting = near.by_ref().take(MAX_NEAR).filter(|&(a, b)| sites[a].meets(&sites[b]));
            groups = connected_components(sites.len(), meeting);
            groups.truncate(if near.next().is_some() { 1 } else { usize::MAX });
        }
        if groups.len() == 1 { vec![self] } else { self.parts(groups) }
    }

    /// Whether no site meets another.
    pub fn is_colorless(&self) -> bool {
        self.sites.iter().all(|site| site.is_colorless)
    }

    /// The same as a plain cover.
    pub fn without_colors(mut self) -> Self {
        for site in &mut self.sites {
            (site.is_colorless, site.fixed_color) = (true, None);
        }
        self
    }

    fn sharing(&self) -> impl Iterator<Item = (usize, usize)> {
        self.over.iter().flat_map(|sites| sites.iter().map(|&site| site as usize).tuple_windows())
    }

    fn parts(&self, groups: Vec<Vec<usize>>) -> Vec<Self> {
        groups.iter().map(|sites| self.restricted(&self.served_by(sites), |_| true)).collect()
    }

    /// The needs that any of `sites` serves, in ascending order.
    pub fn served_by(&self, sites: &[usize]) -> Vec<usize> {
        union(sites.iter().map(|&site| &self.within[site][..]))
    }

    /// The sites that serve any of `needs`, in ascending order, which is theirs in [`Self::restricted`].
    pub fn served_from(&self, needs: impl Iterator<Item = usize> + Clone) -> Vec<usize> {
        union(needs.map(|need| &self.over[need][..]))
    }

    /// `needs` in the order of their first coordinate, or of their second.
    pub fn sorted_along(&self, needs: impl Iterator<Item = usize>, axis: usize) -> Vec<usize> {
        let along = |need: &usize| self.needs[*need].place[axis];
        needs.sorted_by(|a, b| along(a).total_cmp(&along(b))).collect()
    }

    /// The median of the needs' widest sites, which are the likely ones to be chosen, and at least one.
    pub fn usual_radius(&self) -> f64 {
        let radius = |&site: &u32| self.sites[site as usize].rough[2];
        let widest = self.over.iter().map(|sites| sites.iter().map(radius).fold(1.0, f64::max));
        widest.sorted_by(f64::total_cmp).nth(self.needs.len() / 2).unwrap_or(1.0)
    }

    /// A number of needs of which no two share a site, so that each takes its own.
    pub fn packing_bound(&self) -> usize {
        let mut is_taken = vec![false; self.sites.len()];
        let mut take = |sites: &&Vec<u32>| {
            let is_apart = sites.iter().all(|&site| !is_taken[site as usize]);
            sites.iter().for_each(|&site| is_taken[site as usize] |= is_apart);
            is_apart
        };
        self.over.iter().sorted_by_key(|sites| sites.len()).filter(&mut take).count()
    }

    /// The given needs, and those of their sites that `keeps` accepts.
    pub fn restricted(&self, needs: &[usize], keeps: impl Fn(usize) -> bool) -> Self {
        let mut sites = self.served_from(needs.iter().copied());
        sites.retain(|&site| keeps(site));
        let first = sites.first().copied().unwrap_or(0);
        let mut local = vec![None; sites.last().map_or(0, |last| last + 1 - first)];
        sites.iter().zip(0..).for_each(|(&site, number)| local[site - first] = Some(number));
        let renumbered = |&site: &u32| *local.get((site as usize).checked_sub(first)?)?;
        let over = |&need: &usize| self.over[need].iter().filter_map(renumbered).collect();
        let over = needs.iter().map(over).collect_vec();
        Self {
            needs: needs.iter().map(|&need| self.needs[need]).collect(),
            sites: sites.iter().map(|&site| self.sites[site]).collect(),
            within: transposed(&over, sites.len()),
            over,
        }
    }

    /// Adds a site that must stay as it is, and serves no other need.
    pub fn pin(&mut self, site: Site, color: Option<usize>) {
        self.sites.push(Site { is_built: true, fixed_color: color, ..site });
        self.within.push(Vec::new());
        self.demand(vec![self.sites.len() as u32 - 1]);
    }

    /// Adds the need for one of `sites`, which ascend and are not empty.
    pub fn demand(&mut self, sites: Vec<u32>) {
        sites.iter().for_each(|&site| self.within[site as usize].push(self.needs.len() as u32));
        self.needs.push(Need::at(&self.sites[sites[0] as usize]));
        self.over.push(sites);
    }

    /// The number here for each site's number in the instance.
    pub fn numbers(&self) -> FxHashMap<usize, usize> {
        self.sites.iter().map(|site| site.id).zip(0..).collect()
    }

    /// The sites with these numbers.
    pub fn select(&self, numbers: &[usize]) -> Vec<Site> {
        numbers.iter().map(|&number| self.sites[number]).collect()
    }
}

/// The members of any of the ascending lists, in ascending order.
fn union<'a>(lists: impl Iterator<Item = &'a [u32]> + Clone) -> Vec<usize> {
    let ends = lists.clone().flat_map(|list| list.first().into_iter().chain(list.last()));
    let Some((&least, &most)) = ends.minmax().into_option() else { return Vec::new() };
    let mut is_member = vec![false; (most - least) as usize + 1];
    lists.flatten().for_each(|&member| is_member[(member - least) as usize] = true);
    is_member.into_iter().positions(|is| is).map(|offset| least as usize + offset).collect()
}
