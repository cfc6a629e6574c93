//! What the command says and draws.

use planopt_conformance::Sandbox;

use crate::BINARY;

#[test]
fn help() {
    insta::assert_snapshot!(Sandbox::new(BINARY).help());
}

#[test]
fn summary_and_picture() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "x,y\n0,0\n4,0\n2,3\n2,1\n4.0,0\n");
    insta::assert_snapshot!(
        "summary",
        sandbox.run("solve in.csv -o out.svg").to_string()
            + &sandbox.run("solve in.csv -q -o -").to_string()
    );
    insta::assert_snapshot!("picture", sandbox.read("out.svg"));
}

#[test]
fn errors() {
    let inputs = [
        "x,y\n0,0\n1,1\n0,0\n",
        "x,y\n0.1,0.3\n0.2,0.6\n0.3,0.9\n",
        r#"{"points": [{"i": 0, "x": 1"#,
        r#"{"points": [{"i": 0, "x": 1}]}"#,
        r#"{"points": [{"i": 0, "x": null, "y": 2}]}"#,
        r#"{"points": [{"i": 0, "x": 1, "y": 2}, {"i": 0, "x": 3, "y": 2}]}"#,
    ];
    insta::assert_snapshot!(Sandbox::new(BINARY).transcript("solve input", "input", &inputs));
}

#[test]
fn reads_and_writes_the_challenges_json() {
    let sandbox = Sandbox::new(BINARY);
    let points = r#"[{"i": 7, "x": 0.0, "y": 0.0}, {"i": 5, "x": 1099511627776.0, "y": 0.0}, {"i": 6, "x": 0.0, "y": -1.0}]"#;
    sandbox.write(
        "in.json",
        format!(r#"{{"type": "Instance", "name": "tiny", "points": {points}, "meta": {{}}}}"#),
    );
    sandbox.run("solve in.json -o out.json --cgshop challenge.json").ends_with(0);
    assert_eq!(sandbox.json("out.json")["edges"].to_string(), "[[0,1],[0,2],[1,2]]");
    insta::assert_snapshot!(sandbox.read("challenge.json"));
    sandbox
        .run("solve in.json -o out.json --cgshop out.json")
        .fails_with(2, "two different outputs");
}

#[test]
fn writes_faces_and_starts_from_a_solution() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "x,y\n0,0\n2.5,0\n2.5,2\n0,2\n1,0.8\n");
    sandbox.run("solve in.csv -o out.json -o out.csv -o out.geojson").ends_with(0);
    assert_eq!(sandbox.json("out.geojson")["features"].as_array().unwrap().len(), 2);
    sandbox.run("solve in.csv --start out.json --method greedy -o out.json").ends_with(0);
    assert_eq!(sandbox.json("out.json")["objective"], 2);
    let refused =
        sandbox.write("other.csv", "x,y\n0,0\n1,0\n0,1\n").run("solve other.csv --start out.json");
    insta::assert_snapshot!(format!(
        "{}{}{refused}",
        sandbox.read("out.csv"),
        sandbox.read("out.geojson")
    ));
}
