//! The rank among shuffled labels, and what is said of it.

use planopt_conformance::{Run, Sandbox};

use crate::BINARY;

fn generated(flags: &str) -> Sandbox {
    let sandbox = Sandbox::new(BINARY);
    sandbox.run(&format!("generate {flags} -o in.csv")).ends_with(0);
    sandbox
}

fn scores(run: &Run) -> Vec<f64> {
    let file = run.json();
    file["shuffles"]["scores"]
        .as_array()
        .unwrap()
        .iter()
        .map(|score| score.as_f64().unwrap())
        .collect()
}

#[test]
fn few_points_are_all_proved() {
    let sandbox = generated("-n 21 --patches 3 --seed 2");
    insta::assert_snapshot!(
        sandbox.run("solve in.csv --balanced --shuffles 19 -o out.svg -o out.json")
    );
    sandbox.run("render in.csv out.json -o again.svg").ends_with(0);
    assert_eq!(sandbox.read("again.svg"), sandbox.read("out.svg"));
    assert!(sandbox.read("out.svg").contains("of 19 shuffles"));
    let alone = sandbox.solve("in.csv --balanced").json();
    assert_eq!(sandbox.json("out.json")["objective"], alone["objective"]);
}

#[test]
fn the_shuffles_depend_on_the_seed_alone() {
    let sandbox = generated("-n 15");
    let run = |flags: &str| scores(&sandbox.run(&format!("solve in.csv --balanced -o - {flags}")));
    let first = run("--shuffles 30 --threads 1");
    assert_eq!(run("--shuffles 40 --threads 3")[..30], first);
    let other = run("--shuffles 30 --seed 1");
    assert!(other != first && other[..29] != first[1..]);
}

#[test]
fn bounds_settle_the_rank_of_many_points() {
    let sandbox = generated("-n 400 --blobs 2");
    insta::assert_snapshot!(sandbox.run("solve in.csv --balanced --shuffles 9 --time-limit none"));
}

#[test]
fn proofs_settle_a_rank_that_the_bounds_leave_open() {
    let file = generated("-n 66 --seed 1").solve("in.csv --balanced --shuffles 3").json();
    let shuffles = &file["shuffles"];
    assert_eq!((&file["status"], &shuffles["scores"]), (&"optimal".into(), &shuffles["bounds"]));
    assert!(shuffles["p_range"].as_array().unwrap().iter().all(|p| *p == shuffles["p_value"]));
}

#[test]
fn a_rank_that_the_bounds_leave_open_is_said_to_be_open() {
    let sandbox = generated("-n 300");
    let run = sandbox.run("solve in.csv --shuffles 4 --time-limit 2 -o out.json").ends_with(0);
    assert!(run.stdout.contains("optimal scores would give p = 0.2 to 1"), "{run}");
    assert!(run.stdout.contains("0 of their scores to be optimal"), "{run}");
    sandbox.run("verify in.csv out.json").ends_with(0);
}

#[test]
fn shuffles_that_time_cuts_off_are_not_counted() {
    let sandbox = generated("-n 600");
    let run = sandbox.run("solve in.csv --shuffles 10000 --time-limit 1 -o out.json").ends_with(0);
    assert!(run.stdout.contains("done in time"), "{run}");
    let shuffles = &sandbox.json("out.json")["shuffles"];
    let count = shuffles["scores"].as_array().unwrap().len();
    assert!(count < 10000 && shuffles["p_value"].as_f64().unwrap() >= 1.0 / (count + 1) as f64);
    sandbox.run("verify in.csv out.json").ends_with(0);
}

#[test]
fn the_checker_rejects_figures_that_do_not_add_up() {
    let sandbox = generated("-n 12");
    let file = sandbox.solve("in.csv --shuffles 5").json();
    for (field, claim, message) in [
        ("/shuffles/p_value", 0.001, "do not follow"),
        ("/shuffles/p_range/1", 0.001, "do not follow"),
        ("/shuffles/scores/0", 99.0, "better than its bound"),
        ("/shuffles/bound", 0.0, "better than its bound"),
        ("/shuffles/score", 99.0, "a better score than the islands have"),
    ] {
        let mut forged = file.clone();
        *forged.pointer_mut(field).unwrap() = claim.into();
        sandbox.pipe("verify in.csv -", &forged.to_string()).fails_with(1, message);
    }
    let mut forged = file.clone();
    forged["shuffles"]["bounds"].as_array_mut().unwrap().pop();
    sandbox.pipe("verify in.csv -", &forged.to_string()).fails_with(1, "one bound each");
    forged["options"]["shuffles"] = 4.into();
    sandbox.pipe("verify in.csv -", &forged.to_string()).fails_with(1, "more than were asked for");
}
