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
    sandbox.write("in.csv", "x,y,colour\n0,0,1\n1,0,1\n0,2,1\n4,0,0\n5,1,0\n4,2,0\n");
    insta::assert_snapshot!(
        "summary",
        sandbox.run("solve in.csv -o out.svg").to_string()
            + &sandbox.run("solve in.csv -o -").to_string()
    );
    insta::assert_snapshot!("picture", sandbox.read("out.svg"));
}

#[test]
fn balanced_summary_table_and_picture() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "x,y,class\n0,0,a\n1,1,a\n0,2,b\n4,0,b\n5,1,b\n4,2,b\n0,1,a\n-1,1,b\n");
    let run = sandbox.run("solve in.csv --balanced --threads 1 -o out.json -o out.csv -o out.svg");
    let verdict = sandbox.run("verify in.csv out.json");
    insta::assert_snapshot!(format!("{run}{verdict}{}", sandbox.read("out.csv")));
    sandbox.run("render in.csv out.json -o again.svg").ends_with(0);
    assert_eq!(sandbox.read("again.svg"), sandbox.read("out.svg"));
    assert!(sandbox.read("out.svg").contains("richer in a"));
}

#[test]
fn flags_that_do_not_go_together() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "x,y,class\n0,0,a\n1,3,a\n5,1,b\n");
    sandbox.write("one.csv", "x,y,class\n0,0,a\n1,3,a\n");
    sandbox.solve("in.csv --balanced --method two-islands").proves(1);
    for (arguments, message) in [
        ("in.csv --balanced --method base", "does not take --balanced; use --method auto"),
        ("in.csv --shuffles 9 --method two-islands", "use --method auto"),
        ("in.csv --each-class --method base", "use --method auto"),
        ("in.csv --shuffles 0", "--shuffles"),
        ("in.csv --shuffles 10001", "at most 10000"),
        ("in.csv --each-class --class a", "cannot be used with"),
        ("in.csv --scores out.csv", "--each-class"),
        ("in.csv --each-class --scores in.csv", "it is an input"),
        ("one.csv --balanced", "--balanced needs two"),
        ("one.csv --balanced --each-class", "--balanced needs two"),
    ] {
        sandbox.run(&format!("solve {arguments}")).fails_with(2, message);
    }
}

#[test]
fn errors() {
    let inputs = ["x,y\n0,0\n", "x,y,color\n0,0,setosa\n1,0,virginica\n2,0,versicolor\n"];
    insta::assert_snapshot!(Sandbox::new(BINARY).transcript("solve in.csv", "in.csv", &inputs));
}

#[test]
fn one_class_against_the_rest() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "x,y,class\n0,0,oak\n1,1,elm\n0,2,ash\n4,0,fir\n5,1,fir\n4,2,fir\n");
    let run = sandbox.run("solve in.csv --class fir -o out.json -o out.csv -o out.geojson");
    sandbox.run("verify in.csv out.json").ends_with(0);
    let unknown = sandbox.run("solve in.csv --class yew");
    insta::assert_snapshot!(format!(
        "{run}{}{}{unknown}",
        sandbox.read("out.csv"),
        sandbox.read("out.geojson")
    ));
}
