//! The natural model (4.1) of Sapucaia's thesis: quadrangles partition the wedges, and an edge that they use
//! must join unlike colours. Its variables are the points' colours, the edges, and the quadrangles.

use planopt_kernel::SolveError;
use planopt_kernel::geometry::edges_of;
use planopt_kernel::mip::{self, Complete, Row, Tuning, ones};
use planopt_kernel::search::{Budget, Incumbent};

use super::quadrangles::Quadrangles;
use super::set_partition::{bounded_wedges, color_variables, wedges_that_fit};
use crate::Solution;

pub fn solve(
    quadrangles: &Quadrangles<'_>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let wedges = wedges_that_fit(quadrangles, quadrangles.all.iter(), budget)?;
    let (mut model, edges) = (color_variables(quadrangles.instance), quadrangles.table.edges());
    let (mut links, mut partition) = (Vec::new(), vec![Row::exactly([], 1.0); wedges.count()]);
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
        let term = [(model.add_variable(0.0), 1.0)];
        edges_of(corners)
            .for_each(|side| links[edges.partition_point(|&edge| edge < side)].extend(term));
        wedges.within(corners).for_each(|wedge| partition[wedge].extend(term));
    }
    model.add_rows(links);
    model.add_rows(bounded_wedges(quadrangles, &wedges).map(|(_, wedge)| partition[wedge].clone()));
    incumbent.enter_phase("natural model");
    let first = quadrangles.instance.points.len() + edges.len();
    let mut problem = Complete(Tuning::ALL, |x: &[f64]| quadrangles.solution(ones(&x[first..])));
    mip::branch_and_cut(&model, &mut problem, budget, incumbent)
}
