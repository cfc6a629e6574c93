//! Cuts that are themselves needs, so that the search without colours can learn from an obstacle and still
//! drop dominated sites and fall into pieces.
//!
//! Take sites of a minimal cover that cannot be coloured, and for each a need that it alone serves. Grow each
//! site to a *group* of that need's sites, such that wherever two of the sites met, all of one group meet, and
//! are not, all of the other. One site from each group then cannot be coloured either. So a coloured cover
//! serves one of the needs from outside its group: it has a site of the *detour*, which is all those sites.

use itertools::Itertools;

use crate::methods::coverage::Coverage;
use crate::methods::site::conflicts;
use crate::methods::task::Task;

/// A cover gives at most this many detours.
const MAX_DETOURS: usize = 20;

/// Of the needs that a site alone serves, this many are tried.
const MAX_NEEDS: usize = 8;

/// Detours, of which the minimal cover `chosen` has no site. There are none if it can be coloured, or the
/// budget runs out.
pub fn detours(task: Task<'_>, coverage: &Coverage, chosen: &[usize]) -> Vec<Vec<u32>> {
    let mut depth = vec![0; coverage.needs.len()];
    chosen
        .iter()
        .flat_map(|&site| &coverage.within[site])
        .for_each(|&need| depth[need as usize] += 1);
    let own_needs = |&site: &usize| {
        let needs = coverage.within[site].iter().filter(|&&need| depth[need as usize] == 1);
        let needs = needs.map(|&need| &coverage.over[need as usize][..]);
        needs.k_smallest_by_key(MAX_NEEDS, |sites| sites.len()).collect_vec()
    };
    let (mut left, mut detours) = (chosen.to_vec(), Vec::new());
    while detours.len() < MAX_DETOURS
        && let Some(Err(members)) = task.color(&coverage.select(&left))
    {
        let obstacle = members.into_iter().map(|at| left[at]).collect_vec();
        detours.push(shortest_detour(
            coverage,
            &obstacle,
            &obstacle.iter().map(own_needs).collect_vec(),
        ));
        left.retain(|site| !obstacle.contains(site));
    }
    detours
}

/// Tries the `options` of one site after the other for its need. Each site has some.
fn shortest_detour(coverage: &Coverage, obstacle: &[usize], options: &[Vec<&[u32]>]) -> Vec<u32> {
    let mut needs = options.iter().map(|options| options[0]).collect_vec();
    let mut best = detour(coverage, obstacle, &needs);
    for (at, options) in options.iter().enumerate() {
        for &option in &options[1..] {
            let before = std::mem::replace(&mut needs[at], option);
            match detour(coverage, obstacle, &needs) {
                shorter if shorter.len() < best.len() => best = shorter,
                _ => needs[at] = before,
            }
        }
    }
    best
}

/// `needs` has the sites of a need for each site of `obstacle`.
fn detour(coverage: &Coverage, obstacle: &[usize], needs: &[&[u32]]) -> Vec<u32> {
    let (sites, graph) = (&coverage.sites, conflicts(&coverage.select(obstacle)));
    let mut groups = obstacle.iter().map(|&site| vec![site]).collect_vec();
    let others = needs
        .iter()
        .enumerate()
        .flat_map(|(group, all)| all.iter().map(move |&s| (group, s as usize)));
    // The nearest go first, since they cost the other groups least.
    let distance = |&(group, site): &(usize, usize)| {
        let [x, y] = sites[site].disk.center.offset_from(sites[obstacle[group]].disk.center);
        (x * x + y * y).to_bits()
    };
    let mut detour = Vec::new();
    for (group, site) in
        others.filter(|&(group, site)| site != obstacle[group]).sorted_by_key(distance)
    {
        let mut around = graph[group].iter().flat_map(|&other| &groups[other]);
        // No other site would have to keep a fixed colour.
        if sites[obstacle[group]].fixed_color.is_none()
            && around.all(|&other| other != site && sites[site].meets(&sites[other]))
        {
            groups[group].push(site);
        } else {
            detour.push(site as u32);
        }
    }
    detour.into_iter().sorted_unstable().dedup().collect()
}
