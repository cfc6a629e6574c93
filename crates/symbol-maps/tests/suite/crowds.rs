//! Maps whose models do not fit in memory.

use std::f64::consts::TAU;
use std::time::Duration;

use itertools::Itertools;
use planopt_kernel::search::Bytes;
use symbol_maps::{
    Budget, Decimal, Drawing, Instance, Method, Objective, Options, SolveError, Status, solve,
    verify,
};

/// Disks that all overlap.
fn crowd(count: i64) -> Instance {
    let disk = |i: i64| {
        [i * 37 % 101, i * 59 % 103, 500 + i % 7].map(|length| 1000 * length + 1).map(Decimal::from)
    };
    Instance::new(&(0..count).map(disk).collect_vec()).unwrap()
}

fn within(bytes: usize) -> Budget {
    Budget::default().with_threads(1).with_memory_limit(Bytes(bytes))
}

#[test]
fn largest_first_is_measured_alike_with_and_without_the_arrangement() {
    let (instance, mut options) = (crowd(400), Options::default());
    options.method = Method::LargestFirst;
    let [lean, full] =
        [1000, usize::MAX].map(|bytes| solve(&instance, &options, &within(bytes)).unwrap());
    assert!((lean.objective.unwrap() / full.objective.unwrap() - 1.0).abs() < 1e-12);
    assert!(verify(&instance, &options, &lean.solution.unwrap()).is_ok());
}

#[test]
fn auto_shows_some_of_every_disk_without_the_arrangement() {
    let (instance, mut options) = (crowd(1200), Options::default());
    options.objective = Objective::Min;
    let outcome = solve(&instance, &options, &within(1000)).unwrap();
    assert_eq!(outcome.status, Status::Feasible);
    assert!(outcome.given_up.unwrap().starts_with("the arrangement needs"));
    assert!(verify(&instance, &options, &outcome.solution.unwrap()).unwrap() > 0.0);
}

#[test]
fn a_named_method_says_what_does_not_fit() {
    let (instance, mut options) = (crowd(20), Options::default());
    for (method, bytes, model) in [
        (Method::Greedy, 1000, "the arrangement"),
        (Method::Grasp, 100_000, "the list of arcs"),
        (Method::M1, 1_000_000, "the level model"),
        (Method::M2, 1_000_000, "the orientation model"),
        (Method::AmLifted, 1_000_000, "the arc model"),
    ] {
        options.method = method;
        let error = solve(&instance, &options, &within(bytes)).unwrap_err();
        assert!(matches!(&error, SolveError::Memory { what, .. } if what == model), "{error}");
    }
    (options.method, options.drawing) = (Method::Auto, Drawing::Physical);
    let error = solve(&instance, &options, &within(1000)).unwrap_err();
    assert!(error.to_string().ends_with("use --drawing stacking"), "{error}");
}

/// Equal disks in a row, which all cross. One shows whole, and each other is best off under its neighbour alone.
#[test]
fn auto_bounds_a_dense_row_without_the_arc_model_and_proves_it_with_it() {
    let shown = TAU + 79.0 * (TAU - 2.0 * (1.0 / 200.0f64).acos());
    for (exponent, bytes, gap) in [(-40, 10_000_000, 1e-3), (30, usize::MAX, 1e-6)] {
        let disk = |i: i128| [i * 37 % 80, 0, 100].map(|length| Decimal::new(length, exponent));
        let instance = Instance::new(&(0..80).map(disk).collect_vec()).unwrap();
        let options = Options::default();
        let outcome = solve(&instance, &options, &within(bytes)).unwrap();
        let value = verify(&instance, &options, &outcome.solution.unwrap()).unwrap();
        assert!((value / (shown * 10f64.powi(exponent + 2)) - 1.0).abs() < 1e-6, "{value}");
        assert!(outcome.bound.unwrap() < value * (1.0 + gap), "{:?}", outcome.bound);
    }
}

/// Sorting their crossings exactly takes seconds.
#[test]
fn circles_through_one_point_have_a_drawing_when_the_time_is_already_up() {
    const RADIUS: i64 = 5 * 5 * 13 * 17 * 29;
    let on_circle = |x: i64| {
        let y = (RADIUS * RADIUS - x * x).isqrt();
        (x * x + y * y == RADIUS * RADIUS).then_some([[x, y], [-x, -y]])
    };
    let centers = (-RADIUS..RADIUS).filter_map(on_circle).flatten();
    let disks = centers.map(|[x, y]| [x, y, RADIUS].map(Decimal::from)).collect_vec();
    let budget = Budget::default().with_time_limit(Duration::ZERO);
    for (count, objective) in
        [60, 260].into_iter().cartesian_product([Objective::Total, Objective::Min])
    {
        let instance = Instance::new(&disks[..count]).unwrap();
        let mut options = Options::default();
        options.objective = objective;
        let outcome = solve(&instance, &options, &budget).unwrap();
        let value = verify(&instance, &options, &outcome.solution.unwrap()).unwrap();
        assert!(value > 0.0 && (outcome.objective.unwrap() / value - 1.0).abs() < 1e-9);
    }
}
