//! The checker accepts the search's proofs, and sees an invalid cut.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_certificate::{Claim, Input, Problem, Rejection, check};

use super::{Layout, Ledger, Proof, RowName, Tiling};
use crate::geometry::{
    Point, SideTable, for_each_empty_convex_polygon, hull_boundary, uniform_points,
};
use crate::mip::{Complete, Row, Tuning, ones};
use crate::search::{Budget, Goal, Incumbent};

/// The fewest convex faces of some points, as a search says whose cuts ask for `degree` faces at each inner point,
/// and what the checker says of its certificate.
fn prove(points: &[Point], degree: f64) -> (f64, Result<Claim, Rejection>) {
    let table = SideTable::new(points).unwrap();
    let mut tiles = Vec::new();
    let _ = for_each_empty_convex_polygon(&table, points.len(), |corners| {
        tiles.push(table.boundary(corners));
        ControlFlow::Continue(())
    });
    let hull = hull_boundary(points).unwrap();
    let tiling = Tiling::new(vec![hull.clone()], tiles);
    let mut model = tiling.model(|_| 1.0);
    let mut names = tiling.row_names();
    for point in (0..points.len()).filter(|point| !hull.contains(point)) {
        let around = tiling.tiles().iter().positions(|tile| tile.contains(&point));
        model.add_rows([Row::at_least(around.map(|tile| (tile, 0.25)), 0.25 * degree)]);
        names.push(RowName::Degree { point, scale: 0.25 });
    }

    let ledger = Ledger::default();
    let incumbent = Incumbent::new(Goal::FEWEST);
    let proof = Some(Proof { ledger: &ledger, names: &names });
    let layout = Layout { points, variants: 1, most_tiles: 2 * points.len() };
    let problem = Complete(Tuning::PRESOLVE, |x: &[f64]| ((), ones(x).len() as f64 - 1.0));
    tiling
        .prove(&model, layout, proof, &problem, &Budget::default().with_threads(1), &incumbent)
        .unwrap();
    assert!(incumbent.is_settled());

    let rows = points.iter().map(|point| [point.x, point.y]).collect_vec();
    let input = Input::new(Problem::ConvexPartition, &rows, None, None);
    let certified = ledger.certify(input.clone(), incumbent.outcome().unwrap());
    (incumbent.bound(), check(&input, &certified.certificate.unwrap()))
}

#[test]
fn an_invalid_cut_gives_a_wrong_optimum_whose_certificate_is_rejected() {
    for seed in 0..4 {
        let points = uniform_points(20, 1_000_000, &mut Budget::default().with_seed(seed).random());
        let points = points.into_iter().map(|[x, y]| Point::new(x.into(), y.into())).collect_vec();
        let (optimum, verdict) = prove(&points, 3.0);
        assert_eq!(verdict, Ok(Claim::AtLeast(optimum as u32)));
        let (wrong, verdict) = prove(&points, 4.0);
        assert!(wrong > optimum && matches!(verdict, Err(Rejection::Step { .. })), "{verdict:?}");
    }
}
