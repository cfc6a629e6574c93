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
    // In the one-position model, only the outer two of these fit together.
    sandbox
        .write("in.csv", "x,y,width,height,name\n0,0,4,1,Łódź\n2,0.5,4,1,Kraków\n4,0,4,1,Gdańsk\n");
    let runs = [
        "solve in.csv --model 1p -o out.svg",
        "solve in.csv --model 1p --objective conflict-free -o -",
    ];
    insta::assert_snapshot!(
        "summary",
        runs.map(|arguments| sandbox.run(arguments).to_string()).concat()
    );
    insta::assert_snapshot!("picture", sandbox.read("out.svg"));
}

#[test]
fn errors() {
    let sandbox = Sandbox::new(BINARY);
    let tables = sandbox.transcript(
        "solve in.csv",
        "in.csv",
        &["x,y\n0,0\n", "x,y,width,height\n0,0,3,0\n"],
    );
    let graphs = ["two 1", "2\n1\n1\n2\n", "2\n1\n1\n3\n0\n", "2\n1\n1\n2\n0\n", "1\n1\n0\n0\n"];
    insta::assert_snapshot!(tables + "\n" + &sandbox.transcript("solve in.dat", "in.dat", &graphs));
}

#[test]
fn solves_a_conflict_graph() {
    // Of two points with two positions each, only the second positions get along.
    let graph = "2\r\n2\r\n3\r\n2 3 4\r\n2\r\n1 3\r\n3\r\n1 2 4\r\n2\r\n1 3\r\n";
    let sandbox = Sandbox::new(BINARY);
    sandbox.pipe("solve - --objective conflict-free -o out.json", graph).ends_with(0);
    assert_eq!(
        sandbox.json("out.json")["labels"].to_string(),
        r#"[{"position":1},{"position":1}]"#
    );
    sandbox.write("in.dat", graph).run("render in.dat out.json -o out.svg").ends_with(0);
    insta::assert_snapshot!(sandbox.read("out.svg"));
}

#[test]
fn positions_keep_every_digit() {
    let sandbox = Sandbox::new(BINARY);
    // The boxes touch exactly, which floating point would take for an overlap.
    sandbox.write(
        "in.csv",
        "x,y,width,height\n0.1,5712345.000000000000001,0.2,1\n0.3,5712345,0.2,1\n",
    );
    sandbox.run("solve in.csv --model 1p -o out.json").ends_with(0);
    assert!(
        sandbox
            .read("out.json")
            .contains(r#"[{"x":0.1,"y":5712345.000000000000001},{"x":0.3,"y":5712345}]"#)
    );
    sandbox.run("verify in.csv out.json").ends_with(0);
}
