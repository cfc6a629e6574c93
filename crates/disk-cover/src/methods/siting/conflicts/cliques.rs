//! A bound on the conflicts from sites that are in every cover and all meet. Counting such pairs is what SAT is
//! worst at.

use itertools::Itertools;
use planopt_kernel::graph::pairs;

use crate::methods::site::conflicts;
use crate::methods::task::Task;

/// The conflicts among `size` sites that all meet are fewest when the colours are spread evenly.
fn least_among(size: usize, colors: usize) -> usize {
    let (each, larger) = (size / colors, size % colors);
    colors * each * each.saturating_sub(1) / 2 + larger * each
}

/// No cover has fewer conflicts. The `forced` sites are in every one.
pub fn bound(task: Task<'_>, forced: &[usize]) -> usize {
    let sites = task.coverage.select(forced);
    let mut neighbours = conflicts(&sites);
    let is_fixed = |&(a, b): &(usize, usize)| {
        sites[a].fixed_color.is_some() && sites[a].fixed_color == sites[b].fixed_color
    };
    let fixed = pairs(&neighbours).filter(is_fixed).count();
    // Cliques that share no pair have different conflicts, so those add up.
    let mut sum = 0;
    for seed in (0..sites.len()).sorted_by_key(|&site| std::cmp::Reverse(neighbours[site].len())) {
        while neighbours[seed].len() >= task.colors && !task.budget.is_spent() {
            let distance = |&other: &usize| sites[seed].squared_distance(&sites[other]).to_bits();
            let mut clique = vec![seed];
            for other in neighbours[seed].iter().copied().sorted_by_key(distance) {
                if clique.iter().all(|member| neighbours[other].binary_search(member).is_ok()) {
                    clique.push(other);
                }
            }
            if clique.len() <= task.colors {
                break;
            }
            sum += least_among(clique.len(), task.colors);
            clique.sort_unstable();
            for &member in &clique {
                neighbours[member].retain(|other| clique.binary_search(other).is_err());
            }
        }
    }
    // The sites over one need all meet too.
    let deepest = task.coverage.needs.iter().map(|need| need.times as usize).max().unwrap_or(0);
    sum.max(fixed).max(least_among(deepest, task.colors))
}
