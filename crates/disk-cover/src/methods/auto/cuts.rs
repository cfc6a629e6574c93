//! Rows that forbid sets of disks which cannot be coloured, after Section 6.3 of Sapucaia's thesis.
//!
//! - **Clique:** of disks that all meet each other, at most as many as there are colours.
//! - **Odd wheel,** for three colours: the neighbours of a chosen hub have two colours to share, so
//!   they hold no odd cycle. Hubs that meet the whole cycle and each other share one row,
//!   `Σ cycle + Σ hubs ≤ |cycle|`: with one hub chosen a disk of the cycle is missing; with two, the
//!   cycle's chosen disks have one colour left and are independent, so at least two are missing; with
//!   three, none is chosen, and the cycle has at least three.
//! - **No-good:** not all of a set that cannot be coloured.

use itertools::Itertools;
use planopt_kernel::geometry::Disk;
use planopt_kernel::graph::light_odd_walks;
use planopt_kernel::mip::Row;

use super::coloring::conflicts;

const LEAST_VIOLATION: f64 = 0.05;

/// Clique and wheel rows that the point `x` violates.
pub fn separate(disks: &[Disk], colors: usize, x: &[f64]) -> Vec<Row> {
    let by_value = (0..disks.len()).sorted_by(|&a, &b| x[b].total_cmp(&x[a])).collect_vec();
    let support = &by_value[..by_value.partition_point(|&disk| x[disk] > 0.01)];
    let neighbours = conflicts(&support.iter().map(|&disk| disks[disk]).collect_vec());
    let total = |members: &[usize]| members.iter().map(|&disk| x[disk]).sum::<f64>();
    // Adds each candidate that meets all of `fixed` and all that were added before it.
    let extended =
        |mut clique: Vec<usize>, fixed: &[usize], candidates: &mut dyn Iterator<Item = usize>| {
            for disk in candidates {
                if clique
                    .iter()
                    .chain(fixed)
                    .all(|&member| member != disk && disks[member].meets(disks[disk]))
                {
                    clique.push(disk);
                }
            }
            clique
        };

    let mut sets = Vec::new();
    for (&center, around) in support.iter().zip(&neighbours) {
        let near = || around.iter().map(|&position| support[position]);
        let cliques = near().take(6).map(|second| extended(vec![center, second], &[], &mut near()));
        sets.extend(
            cliques
                .filter(|clique| total(clique) > colors as f64 + LEAST_VIOLATION)
                .map(|clique| (clique, Vec::new())),
        );
        if colors == 3 && x[center] > 0.1 {
            let wheels = light_odd_cycle(disks, &near().collect_vec(), x)
                .map(|cycle| (extended(vec![center], &cycle, &mut near()), cycle));
            sets.extend(wheels.filter(|(hubs, cycle)| {
                total(hubs) + total(cycle) > cycle.len() as f64 + LEAST_VIOLATION
            }));
        }
    }
    let sorted = |members: Vec<usize>| members.into_iter().sorted_unstable().collect_vec();
    let row = |(clique, cycle): (Vec<usize>, Vec<usize>)| {
        let limit = if cycle.is_empty() { colors } else { cycle.len() };
        let clique = extended(clique, &cycle, &mut by_value.iter().copied());
        Row::at_most(Row::sum(clique.into_iter().chain(cycle)), limit as f64)
    };
    sets.into_iter()
        .map(|(clique, cycle)| (sorted(clique), sorted(cycle)))
        .unique()
        .map(row)
        .collect()
}

/// An odd cycle among `members` that lacks as little as possible of being wholly chosen.
fn light_odd_cycle(disks: &[Disk], members: &[usize], x: &[f64]) -> Option<Vec<usize>> {
    let members = members.iter().copied().filter(|&disk| x[disk] > 0.2).collect_vec();
    let pairs = (0..members.len()).cartesian_product(0..members.len());
    let meeting = pairs.filter(|&(a, b)| a != b && disks[members[a]].meets(disks[members[b]]));
    let edges = meeting.map(|(a, b)| (a, b, 1.0 - x[members[a]])).collect_vec();
    let walks = light_odd_walks(members.len(), &edges, 1.0).into_iter();
    let cycles = walks.map(|walk| walk.into_iter().map(|member| members[member]).collect_vec());
    let lack = |cycle: &Vec<usize>| cycle.iter().map(|&disk| 1.001 - x[disk]).sum::<f64>();
    cycles.filter(|cycle| cycle.iter().all_unique()).min_by(|a, b| lack(a).total_cmp(&lack(b)))
}

#[cfg(test)]
mod tests {
    use planopt_conformance::seeded;
    use planopt_kernel::search::Budget;
    use proptest::prelude::*;

    use super::super::coloring::color;
    use super::*;

    /// Tries every colour for the first disk of `members` that has none yet.
    fn is_colorable(
        disks: &[Disk],
        members: &[usize],
        colors: usize,
        given: &mut Vec<usize>,
    ) -> bool {
        let Some(&disk) = members.get(given.len()) else { return true };
        (0..colors).any(|color| {
            let fits = given
                .iter()
                .zip(members)
                .all(|(&c, &other)| c != color || !disks[disk].meets(disks[other]));
            given.push(color);
            let succeeds = fits && is_colorable(disks, members, colors, given);
            given.pop();
            succeeds
        })
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn no_cut_excludes_a_set_that_can_be_coloured(
            rows in prop::collection::vec(([0..12i128, 0..12, 2..5], 0.6..1.0), 9),
            colors in prop_oneof![1..5usize, Just(3)],
        ) {
            let (disks, x): (Vec<Disk>, Vec<f64>) = rows.into_iter().map(|(row, x)| (Disk::from(row), x)).unzip();
            let mut cuts = separate(&disks, colors, &x);
            let all = (0..disks.len()).collect_vec();
            let coloring = color(&conflicts(&disks), colors, &Budget::default()).unwrap();
            prop_assert_eq!(coloring.is_ok(), is_colorable(&disks, &all, colors, &mut Vec::new()));
            cuts.extend(coloring.err().map(Row::not_all));
            for members in all.iter().copied().powerset().filter(|members| is_colorable(&disks, members, colors, &mut Vec::new())) {
                let point = all.iter().map(|disk| f64::from(members.contains(disk))).collect_vec();
                prop_assert!(cuts.iter().all(|cut| cut.violation(&point) <= 0.0));
            }
        }
    }

    #[test]
    fn finds_a_five_wheel_and_lifts_its_hub() {
        let rim = [[0, 15], [14, 5], [9, -12], [-9, -12], [-14, 5]];
        let disks = rim
            .into_iter()
            .chain([[0, 0], [0, 1]])
            .map(|[x, y]| Disk::from([x, y, 10]))
            .collect_vec();
        let cuts = separate(&disks, 3, &[1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.0]);
        assert_eq!(cuts, [Row::at_most(Row::sum([5, 6, 0, 1, 2, 3, 4]), 5.0)]);
    }
}
