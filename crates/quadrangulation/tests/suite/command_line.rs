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
    sandbox.write("in.csv", "x,y,class\n0,0,oak\n2,0,elm\n4,0,oak\n0,2,elm\n2,2,elm\n4,2,elm\n");
    insta::assert_snapshot!(
        "summary",
        sandbox.run("solve in.csv -o out.svg").to_string()
            + &sandbox.run("solve in.csv -o -").to_string()
    );
    insta::assert_snapshot!("picture", sandbox.read("out.svg"));
}

#[test]
fn reasons_for_infeasibility() {
    let inputs = [
        "x,y\n0,0\n1,1\n2,2\n3,3\n",
        "x,y\n0,0\n4,0\n0,4\n1,1\n",
        "x,y,kind\n0,0,a\n4,0,a\n4,4,b\n0,4,b\n1,2,b\n",
    ];
    insta::assert_snapshot!(Sandbox::new(BINARY).transcript(
        "solve in.csv -o -",
        "in.csv",
        &inputs
    ));
}

#[test]
fn errors() {
    let inputs = [
        "x,y\n0,0\n1,1\n0.0,0\n",
        "x,y,color\n0,0,red\n1,0,\n",
        "x,y,color\n0,0,red\n1,0,blue\n1,1,Red\n",
    ];
    insta::assert_snapshot!(Sandbox::new(BINARY).transcript("solve in.csv", "in.csv", &inputs));
}

#[test]
fn tables() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "name,x,y,class\na,0,0,oak\nb,2.5,0,elm\nc,2,2,oak\nd,0,2,oak\n");
    sandbox.run("solve in.csv -o out.csv -o out.geojson").ends_with(0);
    insta::assert_snapshot!(sandbox.read("out.csv") + &sandbox.read("out.geojson"));
}

#[test]
fn generates_sets_that_can_be_tiled() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.run("generate -n 25 --tileable -o in.csv").ends_with(0);
    sandbox.run("solve in.csv").ends_with(0);
    sandbox.run("generate -n 3 --tileable").fails_with(2, "none of 2000 sets of this size");
    sandbox.run("generate -n 251 --tileable").fails_with(2, "at most 250 points");
}
