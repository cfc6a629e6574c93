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
