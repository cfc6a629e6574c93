//! The level model M1 of Kunigami, de Rezende, de Souza and Yunes, 2014, for Max-Total stackings.
//!
//! Beside `x` for each arc, `y(i, p)` is 1 if disk `i` is on level `p`. There are as many levels as
//! disks, as in the paper's experiments. The rows (4) are written for the maximal faces. Those of
//! (13), one for each arc, rival and level, are too many to write down and are separated.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::mip::{Problem, Row, Tuning, Verdict};
use planopt_kernel::search::{Budget, Incumbent};

use super::arcs::rows::{arc_model, face_cliques, vertex_rows};
use super::contest::Contest;
use super::layering::Layering;
use super::memory;

pub fn solve(
    contest: &Contest,
    budget: &Budget,
    incumbent: &Incumbent<Layering>,
) -> Result<(), SolveError> {
    let (mut problem, n) = (LevelModel { contest }, contest.disk_count());
    // For each level, there are a variable a disk, a row a cell, and a coefficient an arc.
    let coefficients = contest.arcs.len() + contest.cells.iter().map(Vec::len).sum::<usize>();
    let level = (n + contest.cells.len()) * memory::ROW + coefficients * memory::COEFFICIENT;
    budget.require("the level model", n, level)?;
    let mut model = arc_model(contest);
    for _ in 0..n * n {
        let level = model.add_variable(0.0);
        model.branch_first_on(level);
    }
    let y = |disk: usize, level: usize| problem.y(disk, level);
    let on_top = |disks: Vec<usize>| disks.into_iter().map(move |disk| y(disk, n - 1));
    let at_most_one = |variables: Vec<usize>| Row::at_most(Row::sum(variables), 1.0);

    // (2) and (4): a disk has at most one level, which no disk that it overlaps has.
    model.add_rows((0..n).map(|disk| at_most_one((0..n).map(|level| y(disk, level)).collect())));
    let cells = contest.cells.iter().cartesian_product(0..n);
    model.add_rows(
        cells.map(|(cell, level)| at_most_one(cell.iter().map(|&disk| y(disk, level)).collect())),
    );
    for (index, arc) in contest.arcs.iter().enumerate() {
        model.add_rows([
            // (3): a disk with an arc that shows has a level.
            Row::at_least(
                Row::sum((0..n).map(|level| y(arc.disk, level))).chain([(index, -1.0)]),
                0.0,
            ),
            // (15): an arc is hidden if one of its rivals is on the top level.
            at_most_one(on_top(arc.rivals.clone()).chain([index]).collect()),
        ]);
    }
    // (14): so are all the arcs round a face, by a disk that holds the whole face.
    for (face, mut row) in contest.faces.iter().zip(face_cliques(contest)) {
        let is_bounding = |disk: &usize| face.iter().any(|&arc| contest.arcs[arc].disk == *disk);
        let holding =
            contest.arcs[face[0]].rivals.iter().copied().filter(|disk| !is_bounding(disk));
        row.extend(Row::sum(on_top(holding.collect())));
        model.add_rows([row]);
    }
    model.add_rows(vertex_rows(contest));
    contest.search(model, &mut problem, budget, incumbent)
}

struct LevelModel<'a> {
    contest: &'a Contest,
}

impl LevelModel<'_> {
    fn y(&self, disk: usize, level: usize) -> usize {
        self.contest.arcs.len() + disk * self.contest.disk_count() + level
    }
}

impl Problem for LevelModel<'_> {
    type Solution = Layering;

    const HAS_LAZY_ROWS: bool = true;

    fn tuning(&self) -> Tuning {
        Tuning::DEGENERATE
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Layering> {
        let (rows, n) = (self.separate(x), self.contest.disk_count());
        if !rows.is_empty() {
            return Verdict::Violates(rows);
        }
        // A disk without a level goes to the bottom.
        let order =
            (0..n).sorted_by_key(|&disk| (0..n).find(|&level| x[self.y(disk, level)] > 0.5));
        self.contest.verdict(Layering::stacked(&order.collect_vec()))
    }

    /// (13): if an arc shows and a rival is on level p or above, the arc's disk is above p. Each pair
    /// of disks gives its most violated row.
    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        let (contest, n) = (self.contest, self.contest.disk_count());
        let from = |disk: usize, level: usize| {
            (level..n).map(move |level| contest.arcs.len() + disk * n + level)
        };
        let tails = (0..n)
            .map(|disk| {
                (0..=n).map(|level| from(disk, level).map(|y| x[y]).sum::<f64>()).collect_vec()
            })
            .collect_vec();
        let pairs =
            contest.arcs.iter().enumerate().flat_map(|(index, arc)| {
                arc.rivals.iter().map(move |&rival| (arc.disk, rival, index))
            });
        let strongest = pairs
            .sorted_by(|a, b| x[b.2].total_cmp(&x[a.2]))
            .unique_by(|&(disk, rival, _)| (disk, rival));
        let row = |(disk, rival, arc): (usize, usize, usize)| {
            let level = (0..n)
                .map(|level| tails[rival][level] - tails[disk][level + 1])
                .position_max_by(f64::total_cmp)?;
            let above = from(disk, level + 1).map(|y| (y, -1.0));
            Some(Row::at_most(Row::sum(from(rival, level).chain([arc])).chain(above), 1.0))
        };
        strongest.filter_map(row).filter(|row| row.violation(x) > 1e-3).collect()
    }
}
