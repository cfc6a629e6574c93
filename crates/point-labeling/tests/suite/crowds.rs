//! Maps whose models do not fit in memory.

use itertools::Itertools;
use planopt_kernel::search::Bytes;
use point_labeling::{
    Budget, Decimal, Instance, LabelModel, Method, Objective, Options, SolveError, Status, solve,
};

#[test]
fn labels_on_one_spot_need_no_model() {
    let spots = [0, 1000].map(|x| vec![[x, 0, 30, 7].map(Decimal::from); 512]);
    let instance = Instance::new(&spots.concat()).unwrap();
    for model in [LabelModel::FourPosition, LabelModel::FourSlider] {
        let mut options = Options::default();
        options.model = model;
        let outcome =
            solve(&instance, &options, &Budget::default().with_memory_limit(Bytes(1000))).unwrap();
        assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(8.0)));
    }
}

#[test]
fn a_named_method_says_what_does_not_fit() {
    let rows = (0..30).map(|i| [i * 7 % 31, i * 5 % 11, 30, 7].map(Decimal::from)).collect_vec();
    let (instance, mut options) = (Instance::new(&rows).unwrap(), Options::default());
    for (method, objective, bytes, model) in [
        (Method::Annealing, Objective::Most, 1000, "the conflict graph"),
        (Method::ConstraintGraph, Objective::Most, 1000, "the list of labels that can meet"),
        (Method::ConstraintGraph, Objective::Most, 500_000, "the constraint-graph model"),
        (Method::Mncflp, Objective::ConflictFree, 500_000, "the model"),
        (Method::Lagrangean, Objective::ConflictFree, 500_000, "the decomposition"),
    ] {
        (options.method, options.objective) = (method, objective);
        let error = solve(&instance, &options, &Budget::default().with_memory_limit(Bytes(bytes)))
            .unwrap_err();
        assert!(matches!(&error, SolveError::Memory { what, .. } if what == model), "{error}");
    }
}
