//! The set-partition model (4.2) of Sapucaia's thesis.
//!
//! Each wedge of a red point lies in exactly one quadrangle that colours the point red, and in none that
//! colours it blue; likewise for a blue point. The variables are the points' colours, and then the coloured
//! quadrangles. The rows of each colour have the sparse form of [`WedgeRows`].

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Color, WedgeRows, Wedges};
use planopt_kernel::mip::{self, Model, Problem, Row, Tuning, Verdict};
use planopt_kernel::search::{Budget, Incumbent};

use super::quadrangles::{Quadrangles, colorings};
use crate::{Instance, Solution};

/// The memory that a quadrangle's coefficient takes, with both colourings and SCIP's copies.
const BYTES_EACH: usize = 400;

pub fn solve(
    quadrangles: &Quadrangles<'_>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    incumbent.enter_phase("set partition");
    SetPartition::whole(quadrangles).solve(budget, incumbent)
}

/// A model whose variable `i` says that point `i` ends red, and whose objective counts the flips.
pub fn color_variables(instance: &Instance) -> Model {
    let mut model = Model::default();
    for point in 0..instance.points.len() {
        let given = instance.color(point);
        let [red, blue] = [Color::Red, Color::Blue].map(|color| f64::from(given == Some(color)));
        model.add_variable(blue - red);
        model.add_constant(red);
    }
    model
}

/// The wedges, if a model with a row for each and these `columns` fits in memory.
pub fn wedges_that_fit<'a>(
    quadrangles: &Quadrangles<'_>,
    columns: impl Iterator<Item = &'a Vec<usize>>,
    budget: &Budget,
) -> Result<Wedges, SolveError> {
    let wedges = Wedges::new(&quadrangles.instance.points);
    let entries = columns.map(|corners| WedgeRows(&wedges).terms(corners).count()).sum();
    budget.require("the model", entries, BYTES_EACH)?;
    Ok(wedges)
}

/// The model over some coloured quadrangles, where `2i` and `2i + 1` are the colourings of quadrangle `i`.
pub struct SetPartition<'a> {
    pub quadrangles: &'a Quadrangles<'a>,
    pub columns: Vec<usize>,
}

impl<'a> SetPartition<'a> {
    pub fn whole(quadrangles: &'a Quadrangles<'a>) -> Self {
        Self { quadrangles, columns: (0..2 * quadrangles.all.len()).collect() }
    }

    pub fn solve(
        mut self,
        budget: &Budget,
        incumbent: &Incumbent<Solution>,
    ) -> Result<(), SolveError> {
        mip::solve(self.model(budget)?, &mut self, budget, incumbent)
    }

    /// The value of each column in a nearly optimal point of the relaxation, whose bound goes to `incumbent`.
    pub fn relax(
        self,
        budget: &Budget,
        incumbent: &Incumbent<Solution>,
    ) -> Result<Option<Vec<f64>>, SolveError> {
        let x = mip::first_order_point(self.model(budget)?, budget, incumbent);
        Ok(x.map(|mut x| x.split_off(self.quadrangles.instance.points.len())))
    }

    fn model(&self, budget: &Budget) -> Result<Model, SolveError> {
        let (instance, all) = (self.quadrangles.instance, &self.quadrangles.all);
        let numbers = self.columns.iter().map(|column| column / 2).dedup();
        let wedges = wedges_that_fit(self.quadrangles, numbers.map(|number| &all[number]), budget)?;
        let mut model = color_variables(instance);
        let mut holders = vec![[Vec::new(), Vec::new()]; wedges.count()];
        for &column in &self.columns {
            let (variable, corners) = (model.add_variable(0.0), &all[column / 2]);
            let vertices = colorings(corners).nth(column % 2).expect("there are two colourings");
            for term in WedgeRows(&wedges).terms(corners) {
                let vertex = vertices.iter().find(|&vertex| vertex / 2 == term.point);
                let color = vertex.expect("a term has its corner") % 2;
                holders[term.row][color].push((variable, term.coefficient));
            }
        }
        let sides = WedgeRows(&wedges).sides(&self.quadrangles.boundary);
        for ((point, side), [mut red, mut blue]) in sides.zip(holders) {
            if side != 0.0 {
                red.push((point, -side));
                blue.push((point, side));
            }
            // In a restricted model, most differences have no terms.
            let rows = [(red, 0.0), (blue, side)].into_iter().filter(|row| !row.0.is_empty());
            model.add_rows(rows.map(|(terms, side)| Row::exactly(terms, side)));
        }
        Ok(model)
    }
}

impl Problem for SetPartition<'_> {
    type Solution = Solution;

    const HAS_LAZY_ROWS: bool = false;

    fn tuning(&self) -> Tuning {
        Tuning::DEGENERATE
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Solution> {
        let values = self.columns.iter().zip(&x[self.quadrangles.instance.points.len()..]);
        let taken = values.filter(|(_, x)| **x > 0.5).map(|(column, _)| column / 2);
        let (solution, value) = self.quadrangles.solution(taken);
        Verdict::Solution(solution, value)
    }
}
