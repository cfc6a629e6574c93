//! What every method works on, and where its results go.

use planopt_kernel::search::{Budget, Incumbent};

use super::board::Board;
use crate::instance::Layout;
use crate::{Instance, Objective, Options, Solution};

pub struct Task<'a> {
    pub instance: &'a Instance,
    pub objective: Objective,
    pub ground: Ground<'a>,
    pub budget: &'a Budget,
    pub incumbent: &'a Incumbent<Solution>,
}

/// What the labels are placed on.
pub enum Ground<'a> {
    Board(Board<'a>),
    /// A conflict graph as it was given.
    Lists {
        positions: usize,
        neighbours: &'a [Vec<usize>],
    },
}

impl<'a> Task<'a> {
    pub fn new(
        instance: &'a Instance,
        options: &Options,
        budget: &'a Budget,
        incumbent: &'a Incumbent<Solution>,
    ) -> Self {
        let ground = match &instance.layout {
            Layout::Boxes(boxes) => Ground::Board(Board::new(instance, boxes, options)),
            Layout::Graph { positions, neighbours } => {
                Ground::Lists { positions: *positions, neighbours }
            }
        };
        Self { instance, objective: options.objective, ground, budget, incumbent }
    }

    pub fn board(&self) -> Option<&Board<'a>> {
        match &self.ground {
            Ground::Board(board) => Some(board),
            Ground::Lists { .. } => None,
        }
    }

    pub fn slides(&self) -> bool {
        self.board().is_some_and(|board| board.items.iter().any(|item| item.model.slides()))
    }

    /// Offers a solution with its value in units, if it has one.
    pub fn offer(&self, (solution, value): (Solution, Option<i64>)) {
        if let Some(units) = value {
            self.incumbent.offer(solution, self.instance.value(units));
        }
    }

    /// Records that no solution is worth more than so many units.
    pub fn tighten(&self, units: i64) {
        self.incumbent.tighten(self.instance.value(units));
    }
}
