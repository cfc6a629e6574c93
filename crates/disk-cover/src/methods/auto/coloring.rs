//! Colours a few disks, or finds some of them that cannot be coloured.
//!
//! A disk with fewer neighbours than colours can be coloured last, whatever they take. What is left
//! when all such disks are set aside goes to SAT.

use itertools::Itertools;
use planopt_kernel::geometry::{Disk, RectangleIndex};
use planopt_kernel::sat::{Answer, Literal, Solver};
use planopt_kernel::search::Budget;

/// The effort spent on dropping one disk from a set that cannot be coloured.
const SHRINK_CONFLICTS: u32 = 1000;

/// For each disk, the others that it meets.
pub fn conflicts(disks: &[Disk]) -> Vec<Vec<usize>> {
    let index = RectangleIndex::new(disks.iter().map(|disk| disk.bounds()));
    let meeting = |(a, disk): (usize, &Disk)| {
        index
            .near(disk.bounds())
            .filter(|&b| a != b && disk.meets(disks[b]))
            .sorted_unstable()
            .collect()
    };
    disks.iter().enumerate().map(meeting).collect()
}

/// A colour for each disk, or as the error a small set that has none. `None` if the budget runs out.
pub fn color(
    conflicts: &[Vec<usize>],
    colors: usize,
    budget: &Budget,
) -> Option<Result<Vec<usize>, Vec<usize>>> {
    let mut degrees = conflicts.iter().map(Vec::len).collect_vec();
    let mut easy = degrees.iter().positions(|&degree| degree < colors).collect_vec();
    let mut next = 0;
    while let Some(&disk) = easy.get(next) {
        next += 1;
        for &other in &conflicts[disk] {
            degrees[other] -= 1;
            easy.extend((degrees[other] + 1 == colors).then_some(other));
        }
    }
    let hard = degrees.iter().positions(|&degree| degree >= colors).collect_vec();

    let mut assigned = vec![None; conflicts.len()];
    if !hard.is_empty() {
        let mut encoding = Encoding::new(conflicts, &hard, colors, budget);
        let needs_color = hard.iter().map(|&disk| encoding.any_of(&[disk])).collect_vec();
        match encoding.solver.solve(&needs_color, None) {
            Answer::Unknown => return None,
            Answer::Satisfiable => {
                hard.iter().for_each(|&disk| assigned[disk] = encoding.color_of(disk))
            }
            Answer::Core(core) => {
                let core = encoding.solver.shrink(core, SHRINK_CONFLICTS);
                return Some(Err(needs_color
                    .iter()
                    .positions(|goal| core.contains(goal))
                    .map(|i| hard[i])
                    .collect()));
            }
        }
    }
    for &disk in easy.iter().rev() {
        assigned[disk] = (0..colors)
            .find(|&color| conflicts[disk].iter().all(|&other| assigned[other] != Some(color)));
    }
    Some(Ok(assigned.into_iter().flatten().collect()))
}

/// One variable for each disk and colour, and clauses that keep two disks that meet from sharing one.
pub struct Encoding {
    pub solver: Solver,
    has_color: Vec<Vec<Literal>>,
}

impl Encoding {
    /// Encodes only the given `disks`.
    pub fn new(conflicts: &[Vec<usize>], disks: &[usize], colors: usize, budget: &Budget) -> Self {
        let mut solver = Solver::new(budget);
        let mut has_color: Vec<Vec<Literal>> = vec![Vec::new(); conflicts.len()];
        for &disk in disks {
            has_color[disk] = (0..colors).map(|_| solver.new_variable()).collect();
            for &other in &conflicts[disk] {
                has_color[disk]
                    .iter()
                    .zip(&has_color[other])
                    .for_each(|(&a, &b)| solver.add_clause([!a, !b]));
            }
        }
        Self { solver, has_color }
    }

    /// A literal that gives one of `disks` a colour.
    pub fn any_of(&mut self, disks: &[usize]) -> Literal {
        let goal = self.solver.new_variable();
        self.solver.add_clause(
            disks.iter().flat_map(|&disk| self.has_color[disk].iter().copied()).chain([!goal]),
        );
        goal
    }

    /// The colour of a disk in the solver's assignment, if it has one.
    pub fn color_of(&self, disk: usize) -> Option<usize> {
        self.has_color[disk].iter().position(|&literal| self.solver.holds(literal))
    }
}
