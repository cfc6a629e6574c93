//! The arrangement of circles: its arcs, its faces, and the disks over each.
//!
//! Each circle keeps only the points where it enters and leaves other disks, in exact order, so a
//! circle that meets k others costs O(k log k) time and O(k) space. The disks over an arc are
//! listed on demand.

mod crossing;
mod rim;

use rustc_hash::FxHashMap;

pub use rim::{Arc, Rim};

use super::{Disk, RectangleIndex};
use crate::search::Budget;

/// The subdivision of the plane by distinct circles. Circles that only touch do not split each
/// other.
pub struct CircleArrangement {
    rims: Vec<Rim>,
}

/// The part of the plane that lies in exactly the same disks. Where that part falls into several
/// cells they count as one face, since no problem here can tell them apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Face {
    /// The disks over the face, in ascending order. There is at least one.
    pub disks: Vec<usize>,
    /// Those of them whose circle bounds the face, in ascending order.
    pub bounding: Vec<usize>,
}

impl CircleArrangement {
    /// The arrangement of distinct `disks`, or `None` if the budget runs out first.
    pub fn new(disks: &[Disk], budget: &Budget) -> Option<Self> {
        let index = RectangleIndex::new(disks.iter().map(|disk| disk.bounds()));
        let rims =
            budget.map(disks.len(), |i| Rim::new(disks, i, index.near(disks[i].bounds())))?;
        Some(Self { rims })
    }

    /// The circle of each disk.
    pub fn rims(&self) -> &[Rim] {
        &self.rims
    }

    /// The faces that lie in some disk, ordered by their disks.
    ///
    /// Every cell has an arc on its boundary, so it suffices to look on both sides of each arc.
    pub fn faces(&self) -> Vec<Face> {
        let mut bounding: FxHashMap<Vec<usize>, Vec<usize>> = FxHashMap::default();
        for (disk, rim) in self.rims.iter().enumerate() {
            for Arc { covering: outside, .. } in rim.arcs() {
                let mut inside = outside.clone();
                inside.insert(inside.partition_point(|&other| other < disk), disk);
                let circles = bounding.entry(inside).or_default();
                if circles.last() != Some(&disk) {
                    circles.push(disk);
                }
                if !outside.is_empty() {
                    bounding.entry(outside).or_default();
                }
            }
        }
        let mut faces: Vec<Face> =
            bounding.into_iter().map(|(disks, bounding)| Face { disks, bounding }).collect();
        faces.sort_unstable_by(|a, b| a.disks.cmp(&b.disks));
        faces
    }
}
