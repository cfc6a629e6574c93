//! Splits Max-Total into independent contests.
//!
//! **Containment.** A disk is no rival of the disks that it contains. That can only overstate a
//! stacking's value, and it is exact for one in which every disk lies above those that contain it.
//! [`Decomposition::join`] gets there without loss: it lifts the disks inside `d` that lie below
//! `d` to just above it, in their order. Whatever they newly hide lies in `d`, on a disk below `d`
//! and not inside it, and so was hidden already.
//!
//! **Components.** Let each disk point to those that cover part of its outline. Stacking the
//! strongly connected components so that these edges point down hides nothing across components,
//! so only the rivals in a disk's own component count. This is Proposition 21 of Kunigami, de
//! Rezende, de Souza and Yunes, 2014.

use itertools::Itertools;
use planopt_kernel::geometry::{CircleArrangement, Disk};
use planopt_kernel::graph::strong_components;
use rustc_hash::FxHashMap;

use super::contest::{Arc, Contest, levels};

#[derive(Debug)]
pub struct Decomposition {
    /// From the bottom to the top, each with its disks largest first.
    components: Vec<Vec<usize>>,
    contests: Vec<Contest>,
    uncontested: f64,
    /// For each disk, those of its component that it contains.
    contained: Vec<Vec<usize>>,
}

impl Decomposition {
    /// `step` is the length of a grid step.
    pub fn new(disks: &[Disk], arrangement: &CircleArrangement, step: f64) -> Self {
        let rims = arrangement.rims();
        let covering =
            |disk: usize| rims[disk].crossing().chain(rims[disk].containing().iter().copied());
        let edges =
            (0..disks.len()).flat_map(|disk| covering(disk).map(move |other| (disk, other)));
        let mut components = strong_components(disks.len(), edges);
        let mut place = vec![(0, 0); disks.len()];
        for (component, members) in components.iter_mut().enumerate() {
            members.sort_by_key(|&disk| -disks[disk].radius);
            members.iter().enumerate().for_each(|(local, &disk)| place[disk] = (component, local));
        }
        let rivals = |disk: usize, covering: &[usize]| {
            let counts = |&&other: &&usize| {
                other != disk
                    && place[other].0 == place[disk].0
                    && rims[disk].containing().binary_search(&other).is_err()
            };
            covering
                .iter()
                .filter(counts)
                .map(|&other| place[other].1)
                .sorted_unstable()
                .collect_vec()
        };

        let mut uncontested = 0.0;
        let mut arcs = vec![Vec::new(); components.len()];
        let mut arc_with: Vec<FxHashMap<Vec<usize>, usize>> =
            vec![FxHashMap::default(); disks.len()];
        let mut contained = vec![Vec::new(); disks.len()];
        for (disk, rim) in rims.iter().enumerate() {
            let (component, local) = place[disk];
            let arcs = &mut arcs[component];
            for piece in rim.arcs() {
                let rivals = rivals(disk, &piece.covering);
                if rivals.is_empty() {
                    uncontested += step * piece.length;
                    continue;
                }
                let index = *arc_with[disk].entry(rivals).or_insert_with_key(|rivals| {
                    arcs.push(Arc { disk: local, rivals: rivals.clone(), length: 0.0 });
                    arcs.len() - 1
                });
                arcs[index].length += step * piece.length;
            }
            for &outer in rim.containing().iter().filter(|&&outer| place[outer].0 == component) {
                contained[outer].push(disk);
            }
        }

        // The circles that bound one face cross each other, so they are in one component.
        let mut faces = vec![Vec::new(); components.len()];
        for face in arrangement.faces().iter().filter(|face| face.bounding.len() > 1) {
            let inner_arcs =
                face.bounding.iter().map(|&disk| arc_with[disk][&rivals(disk, &face.disks)]);
            faces[place[face.bounding[0]].0].push(inner_arcs.collect());
        }
        let contests = itertools::izip!(&components, arcs, faces)
            .map(|(members, arcs, faces)| Contest::new(members.len(), arcs, faces))
            .collect();
        Self { components, contests, uncontested, contained }
    }

    /// One contest for each component.
    pub fn contests(&self) -> &[Contest] {
        &self.contests
    }

    /// The length of the arcs without rivals.
    pub fn uncontested(&self) -> f64 {
        self.uncontested
    }

    /// A stacking of all disks that shows at least what the contests' `orders` and the arcs without
    /// rivals do.
    pub fn join(&self, orders: &[Vec<usize>]) -> Vec<usize> {
        let stacked = self.components.iter().zip(orders);
        let mut order = stacked
            .flat_map(|(members, order)| order.iter().map(|&local| members[local]))
            .collect_vec();
        let mut level = levels(&order);
        for (outer, inner) in self.contained.iter().enumerate() {
            let top = level[outer];
            let Some(bottom) =
                inner.iter().map(|&disk| level[disk]).min().filter(|&bottom| bottom < top)
            else {
                continue;
            };
            order[bottom..=top].sort_by_key(|disk| inner.binary_search(disk).is_ok());
            (bottom..=top).for_each(|position| level[order[position]] = position);
        }
        order
    }
}
