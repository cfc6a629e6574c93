//! The natural model (4.1) of Sapucaia's thesis: quadrangles partition the wedges, and an edge that they use
//! must join unlike colours. Its variables are the points' colours, the edges, and the quadrangles.

use planopt_kernel::SolveError;
use planopt_kernel::geometry::{WedgeRows, edges_of};
use planopt_kernel::mip::{self, Complete, Row, Tuning, ones};
use planopt_kernel::search::{Budget, Incumbent};

use super::quadrangles::Quadrangles;
use super::set_partition::{color_variables, wedges_that_fit};
use crate::Solution;

pub fn solve(
    quadrangles: &Quadrangles<'_>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let wedges = wedges_that_fit(quadrangles, quadrangles.all.iter(), budget)?;
    let (mut model, edges) = (color_variables(quadrangles.instance), quadrangles.table.edges());
    let sides = WedgeRows(&wedges).sides(&quadrangles.boundary);
    let mut partition: Vec<_> = sides.map(|(_, side)| Row::exactly([], side)).collect();
    let mut links = Vec::new();
    for &[a, b] in &edges {
        let edge = model.add_variable(0.0);
        model.add_rows([
            Row::at_most(Row::sum([edge, a, b]), 2.0),
            Row::at_least(Row::sum([a, b]).chain([(edge, -1.0)]), 0.0),
        ]);
        let is_outer = edges_of(&quadrangles.boundary).any(|side| side == [a, b]);
        links.push(Row::exactly([(edge, if is_outer { -1.0 } else { -2.0 })], 0.0));
    }
    for corners in &quadrangles.all {
        let variable = model.add_variable(0.0);
        for side in edges_of(corners) {
            links[edges.partition_point(|&edge| edge < side)].extend([(variable, 1.0)]);
        }
        for term in WedgeRows(&wedges).terms(corners) {
            partition[term.row].extend([(variable, term.coefficient)]);
        }
    }
    model.add_rows(links);
    model.add_rows(partition);
    incumbent.enter_phase("natural model");
    let first = quadrangles.instance.points.len() + edges.len();
    let mut problem =
        Complete(Tuning::DEGENERATE, |x: &[f64]| quadrangles.solution(ones(&x[first..])));
    mip::solve(model, &mut problem, budget, incumbent)
}
