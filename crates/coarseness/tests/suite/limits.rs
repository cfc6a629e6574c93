//! What a search has when its time is up.

use std::time::Duration;

use coarseness::{Budget, Generator, Instance, Method, Options, generate, solve};

#[test]
fn auto_is_no_worse_than_two_islands_without_any_time() {
    let mut generator = Generator::default();
    generator.points = 180;
    let (rows, colors) = generate(&generator, 1);
    let instance = Instance::new(&rows, &colors).unwrap();
    let value = |method: Method, budget: Budget| {
        let mut options = Options::default();
        options.method = method;
        solve(&instance, &options, &budget).unwrap().objective.unwrap()
    };
    let spent = Budget::default().with_time_limit(Duration::ZERO);
    assert!(value(Method::Auto, spent) >= value(Method::TwoIslands, Budget::default()));
}
