//! A part of a map without its geometry: an arc shows if its disk lies above all of the arc's rivals.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Model, Problem, Verdict};
use planopt_kernel::search::{Budget, Incumbent};

use super::layering::Layering;
use crate::{Drawing, Objective, Options};

/// All the outline of one disk that has the same rivals.
#[derive(Clone, Debug)]
pub struct Arc {
    pub disk: usize,
    /// In ascending order. There is at least one.
    pub rivals: Vec<usize>,
    pub length: f64,
}

impl Arc {
    pub fn shows(&self, drawing: &Layering) -> bool {
        self.rivals.iter().all(|&rival| drawing.is_above(self.disk, rival))
    }
}

/// The disks are numbered largest first.
#[derive(Debug)]
pub struct Contest {
    pub objective: Objective,
    pub drawing: Drawing,
    pub arcs: Vec<Arc>,
    /// For Max-Min, what each disk shows in any case.
    pub base: Vec<f64>,
    /// For each disk, those that it overlaps.
    pub neighbours: Vec<Vec<usize>>,
    /// For each face, the arcs that bound it from the inside. Each lies in the disks of all the
    /// others, so only the one on the face's topmost disk can show.
    pub faces: Vec<Vec<usize>>,
    /// For each maximal face, the disks over it, in ascending order.
    pub cells: Vec<Vec<usize>>,
    own: Vec<Vec<usize>>,
    threatened: Vec<Vec<usize>>,
}

impl Contest {
    /// A contest without arcs.
    pub fn new(disk_count: usize, options: &Options) -> Self {
        let lists = vec![Vec::new(); disk_count];
        Self {
            objective: options.objective,
            drawing: options.drawing,
            arcs: Vec::new(),
            base: vec![0.0; disk_count],
            neighbours: lists.clone(),
            faces: Vec::new(),
            cells: Vec::new(),
            own: lists.clone(),
            threatened: lists,
        }
    }

    /// Adds an arc, and returns its number. The arcs of one disk must be added in a row.
    pub fn add_arc(&mut self, arc: Arc) -> usize {
        let number = self.arcs.len();
        self.own[arc.disk].push(number);
        arc.rivals.iter().for_each(|&rival| self.threatened[rival].push(number));
        self.arcs.push(arc);
        number
    }

    pub fn disk_count(&self) -> usize {
        self.own.len()
    }

    /// The arcs of `disk`.
    pub fn arcs_of(&self, disk: usize) -> &[usize] {
        &self.own[disk]
    }

    /// The arcs that have `disk` as a rival.
    pub fn arcs_under(&self, disk: usize) -> &[usize] {
        &self.threatened[disk]
    }

    /// Whether drawings other than stackings count. If all disks share a face, there are none.
    pub fn can_interleave(&self) -> bool {
        self.drawing == Drawing::Physical
            && self.disk_count() > 2
            && self.cells.iter().all(|cell| cell.len() < self.disk_count())
    }

    /// Each three of the chosen disks that have a common point, in ascending order.
    pub fn triples(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<[usize; 3]> {
        let n = self.disk_count();
        let cells = self
            .cells
            .iter()
            .map(|cell| cell.iter().copied().filter(|&disk| is_chosen(disk)).collect_vec())
            .collect_vec();
        let mut tails = vec![Vec::new(); n];
        cells.iter().for_each(|cell| {
            cell.iter().enumerate().for_each(|(i, &disk)| tails[disk].push(&cell[i + 1..]))
        });
        let mut triples = Vec::new();
        let mut thirds = FixedBitSet::with_capacity(n);
        for (a, tails) in tails.iter().enumerate() {
            for &b in self.neighbours[a].iter().filter(|&&b| a < b) {
                thirds.clear();
                thirds.extend(
                    tails
                        .iter()
                        .filter_map(|tail| Some(&tail[tail.binary_search(&b).ok()? + 1..]))
                        .flatten()
                        .copied(),
                );
                triples.extend(thirds.ones().map(|c| [a, b, c]));
            }
        }
        triples
    }

    pub fn value(&self, drawing: &Layering) -> f64 {
        self.value_if(|arc| arc.shows(drawing))
    }

    pub fn offer(&self, drawing: Layering, incumbent: &Incumbent<Layering>) {
        let value = self.value(&drawing);
        incumbent.offer(drawing, value);
    }

    pub fn verdict(&self, drawing: Layering) -> Verdict<Layering> {
        let value = self.value(&drawing);
        Verdict::Solution(drawing, value)
    }

    /// Solves one of the papers' models. That of Max-Min has a continuous variable, which only SCIP takes.
    pub fn search(
        &self,
        model: Model,
        problem: &mut impl Problem<Solution = Layering>,
        budget: &Budget,
        incumbent: &Incumbent<Layering>,
    ) -> Result<(), SolveError> {
        match self.objective {
            Objective::Total => mip::solve(model, problem, budget, incumbent),
            Objective::Min => mip::branch_and_cut(&model, problem, budget, incumbent),
        }
    }

    /// For Max-Total, gives each arc to one face, and counts only the longest arc of each face.
    pub fn simple_bound(&self) -> f64 {
        if self.objective == Objective::Min {
            return self.value_if(|_| true);
        }
        let mut lengths = self.arcs.iter().map(|arc| arc.length).collect_vec();
        let longest = |face: &Vec<usize>| {
            face.iter().map(|&arc| std::mem::take(&mut lengths[arc])).fold(0.0, f64::max)
        };
        self.faces.iter().map(longest).sum::<f64>() + lengths.iter().sum::<f64>()
    }

    /// An order that keeps much of the arcs' `weights`: the disk with the least to lose goes to the
    /// bottom, again and again. If the arcs of positive weight can all show in a stacking, they do.
    pub fn order_for(&self, weights: &[f64]) -> Vec<usize> {
        self.build_order(weights, |losses| losses.iter().position_min_by(|a, b| a.total_cmp(b)))
    }

    /// Stacks the disks from the bottom. `choose` is given the weight that each disk which is left
    /// would lose there, and picks one unless there is none.
    pub fn build_order(
        &self,
        weights: &[f64],
        mut choose: impl FnMut(&[f64]) -> Option<usize>,
    ) -> Vec<usize> {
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
        while let Some(position) = choose(&losses) {
            let bottom = remaining.remove(position);
            losses.remove(position);
            order.push(bottom);
            self.threatened[bottom].iter().for_each(|&arc| rivals_left[arc] -= 1);
            for disk in self.threatened[bottom].iter().map(|&arc| self.arcs[arc].disk).dedup() {
                if let Ok(position) = remaining.binary_search(&disk) {
                    losses[position] = loss(disk, &rivals_left);
                }
            }
        }
        order
    }

    fn value_if(&self, shows: impl Fn(&Arc) -> bool) -> f64 {
        let shown = |disk: usize| {
            self.own[disk]
                .iter()
                .map(|&arc| &self.arcs[arc])
                .filter(|arc| shows(arc))
                .map(|arc| arc.length)
                .sum::<f64>()
        };
        self.objective.combine((0..self.disk_count()).map(|disk| self.base[disk] + shown(disk)))
    }
}
