//! The checker accepts a right solution, and rejects each kind of wrong one.

use point_labeling::LabelModel::{
    EightPosition, FourPosition, FourSlider, OnePosition, OneSlider, TwoPosition, TwoSlider,
};
use point_labeling::Objective::{ConflictFree, Most};
use point_labeling::{
    Decimal, Feature, Instance, Label, LabelModel, Objective, Options, Rules, Solution, Violation,
    verify,
};

fn check(
    instance: &Instance,
    objective: Objective,
    model: LabelModel,
    labels: &[Option<Label>],
) -> Result<f64, Violation> {
    let (mut options, mut solution) = (Options::default(), Solution::default());
    (options.objective, options.model, solution.labels) = (objective, model, labels.to_vec());
    verify(instance, &options, &solution)
}

fn at(x: &str, y: &str) -> Option<Label> {
    Some(Label::Box { x: x.parse().unwrap(), y: y.parse().unwrap() })
}

#[test]
fn judges_boxes() {
    let map =
        Instance::new(&[[0, 0, 3, 1], [3, 0, 3, 1]].map(|row| row.map(Decimal::from))).unwrap();
    let (touching, overlapping) = ([at("0", "0"), at("3", "0")], [at("0", "0"), at("0", "0")]);
    assert_eq!(check(&map, Most, FourPosition, &touching), Ok(2.0));
    assert_eq!(check(&map, ConflictFree, FourPosition, &overlapping), Ok(0.0));
    assert_eq!(check(&map, Most, EightPosition, &[at("-1.5", "-1"), None]), Ok(1.0));

    assert_eq!(check(&map, Most, FourPosition, &overlapping), Err(Violation::Overlap(0, 1)));
    assert_eq!(
        check(&map, Most, FourPosition, &[None]),
        Err(Violation::Count { found: 1, expected: 2 })
    );
    assert_eq!(
        check(&map, ConflictFree, FourPosition, &[at("0", "0"), None]),
        Err(Violation::Unlabelled(1))
    );
    for (model, label) in [
        (OnePosition, at("-3", "0")),
        (TwoPosition, at("0", "-1")),
        (FourPosition, at("-1.5", "0")),
        (EightPosition, at("-1.5", "-0.5")),
        (EightPosition, at("1e-30", "0")),
        (EightPosition, at("1e50", "0")),
        (OneSlider, at("-1", "-1")),
        (TwoSlider, at("0", "-0.5")),
        (FourSlider, at("-1", "-0.5")),
        (FourSlider, at("0.1", "0")),
        (EightPosition, Some(Label::Position(0))),
    ] {
        assert_eq!(check(&map, Most, model, &[label, None]), Err(Violation::Misplaced(0)));
    }
}

#[test]
fn judges_positions_in_a_graph() {
    let graph = Instance::from_conflicts(2, vec![vec![2], vec![], vec![0], vec![]]).unwrap();
    let check = |positions: [usize; 2]| {
        check(&graph, Most, FourPosition, &positions.map(|p| Some(Label::Position(p))))
    };
    assert_eq!(
        [check([0, 1]), check([0, 0]), check([0, 2])],
        [Ok(2.0), Err(Violation::Overlap(0, 1)), Err(Violation::Misplaced(1))]
    );
}

#[test]
fn judges_rules() {
    let mut features = [[0, 0, 3, 1], [9, 0, 3, 1]].map(|row| Feature::new(row.map(Decimal::from)));
    (features[0].is_required, features[1].weight) = (true, 5.into());
    let mut rules = Rules::default();
    (rules.padding, rules.preference_cost) = (4.into(), "0.25".parse().unwrap());
    (rules.frame, rules.obstacles) =
        (Some([-2, -1, 20, 1].map(Decimal::from)), vec![[10, -1, 11, 0].map(Decimal::from)]);
    let map = Instance::with_rules(features.to_vec(), rules).unwrap();
    let check =
        |objective, labels: [Option<Label>; 2]| check(&map, objective, FourPosition, &labels);
    assert_eq!(check(Most, [at("0", "-1"), at("9", "0")]), Ok(5.5));
    assert_eq!(check(Most, [None, at("9", "0")]), Err(Violation::Unlabelled(0)));
    assert_eq!(check(Most, [at("-3", "0"), None]), Err(Violation::OutsideFrame(0)));
    assert_eq!(check(Most, [at("0", "0"), at("9", "-1")]), Err(Violation::Obstructed(1)));
    assert_eq!(check(ConflictFree, [at("0", "0"), at("6", "0")]), Err(Violation::Overlap(0, 1)));
    assert_eq!(check(Objective::Size, [at("0", "0"), at("9", "0")]), Err(Violation::Scale));
}
