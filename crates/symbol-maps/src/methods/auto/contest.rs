//! Max-Total without its geometry: order some disks so that the most length shows, where an arc
//! shows if its disk lies above all of the arc's rivals.

use itertools::Itertools;

/// All the outline of one disk that has the same rivals.
#[derive(Clone, Debug)]
pub struct Arc {
    pub disk: usize,
    /// In ascending order. There is at least one.
    pub rivals: Vec<usize>,
    pub length: f64,
}

#[derive(Debug)]
pub struct Contest {
    arcs: Vec<Arc>,
    faces: Vec<Vec<usize>>,
    own: Vec<Vec<usize>>,
    threatened: Vec<Vec<usize>>,
}

impl Contest {
    /// `faces` are sets of arcs of which at most one can show.
    pub fn new(disk_count: usize, arcs: Vec<Arc>, faces: Vec<Vec<usize>>) -> Self {
        let (mut own, mut threatened) =
            (vec![Vec::new(); disk_count], vec![Vec::new(); disk_count]);
        for (index, arc) in arcs.iter().enumerate() {
            own[arc.disk].push(index);
            arc.rivals.iter().for_each(|&rival| threatened[rival].push(index));
        }
        Self { arcs, faces, own, threatened }
    }

    pub fn disk_count(&self) -> usize {
        self.own.len()
    }

    pub fn arcs(&self) -> &[Arc] {
        &self.arcs
    }

    /// For each face, the arcs that bound it from the inside. Each lies in the disks of all the
    /// others, so only the one on the face's topmost disk can show.
    pub fn faces(&self) -> &[Vec<usize>] {
        &self.faces
    }

    /// The arcs of `disk`.
    pub fn arcs_of(&self, disk: usize) -> &[usize] {
        &self.own[disk]
    }

    /// The arcs that have `disk` as a rival.
    pub fn arcs_under(&self, disk: usize) -> &[usize] {
        &self.threatened[disk]
    }

    /// The length that shows if the disks lie in `order`, from the bottom.
    pub fn value(&self, order: &[usize]) -> f64 {
        let level = levels(order);
        self.arcs.iter().filter(|arc| arc.shows(&level)).map(|arc| arc.length).sum()
    }

    /// A bound that gives each arc to one face, and counts only the longest arc of each face.
    pub fn face_bound(&self) -> f64 {
        let mut lengths = self.arcs.iter().map(|arc| arc.length).collect_vec();
        let longest = |face: &Vec<usize>| {
            face.iter().map(|&arc| std::mem::take(&mut lengths[arc])).fold(0.0, f64::max)
        };
        self.faces.iter().map(longest).sum::<f64>() + lengths.iter().sum::<f64>()
    }

    /// An order that keeps much of the arcs' `weights`: the disk with the least to lose goes to the
    /// bottom, again and again. If the arcs of positive weight can all show, they do.
    pub fn order_for(&self, weights: &[f64]) -> Vec<usize> {
        let mut rivals_left = self.arcs.iter().map(|arc| arc.rivals.len()).collect_vec();
        let loss = |disk: usize, rivals_left: &[usize]| -> f64 {
            self.own[disk]
                .iter()
                .filter(|&&arc| rivals_left[arc] > 0)
                .map(|&arc| weights[arc])
                .sum()
        };
        let mut remaining = (0..self.disk_count()).collect_vec();
        let mut losses = remaining.iter().map(|&disk| loss(disk, &rivals_left)).collect_vec();
        let mut order = Vec::with_capacity(remaining.len());
        while let Some(position) =
            remaining.iter().position_min_by(|&&a, &&b| losses[a].total_cmp(&losses[b]))
        {
            let bottom = remaining.remove(position);
            order.push(bottom);
            self.threatened[bottom].iter().for_each(|&arc| rivals_left[arc] -= 1);
            for disk in self.threatened[bottom].iter().map(|&arc| self.arcs[arc].disk).dedup() {
                losses[disk] = loss(disk, &rivals_left);
            }
        }
        order
    }
}

impl Arc {
    pub fn shows(&self, level: &[usize]) -> bool {
        self.rivals.iter().all(|&rival| level[rival] < level[self.disk])
    }
}

/// Each disk's position in `order`.
pub fn levels(order: &[usize]) -> Vec<usize> {
    let mut level = vec![0; order.len()];
    for (position, &disk) in order.iter().enumerate() {
        level[disk] = position;
    }
    level
}
