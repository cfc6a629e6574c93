//! Certificates from the command line.

use planopt_conformance::{Certificates, Sandbox};

use crate::BINARY;

const CERTIFICATES: Certificates<'_> =
    Certificates { binary: BINARY, generate: "-n 50 --tileable" };

#[test]
fn rejects_false_proofs() {
    CERTIFICATES.rejects_false_proofs();
}

#[test]
fn refuses_wrong_files_and_flags() {
    CERTIFICATES.refuses_wrong_files_and_flags();
}

#[test]
fn other_colours_are_another_input() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "x,y,color\n0,0,red\n1,0,red\n1,1,blue\n0,1,blue\n").certify("");
    sandbox.write("in.csv", "x,y,color\n0,0,red\n1,0,blue\n1,1,red\n0,1,blue\n");
    sandbox.run("solve in.csv -o out.json").ends_with(0);
    let verify = "verify in.csv out.json --certificate proof.json";
    sandbox.run(verify).fails_with(1, "the colours differ");
}

#[test]
fn points_in_convex_position_need_no_list() {
    let row = |x: i32| format!("{x},{},{}\n", x * x, if x % 3 == 0 { "red" } else { "blue" });
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", format!("x,y,color\n{}", (0..600).map(row).collect::<String>()));
    sandbox.certify("").ends_with(0);
    assert_eq!(sandbox.json("proof.json")["claim"]["at_least"], 300);
}

/// Counting sees only that the whole boundary is even.
#[test]
fn two_odd_polygons_are_refuted_by_their_quadrangles() {
    let pentagon =
        |x: i32| format!("(({x} 0, {} 0, {} 3, {} 5, {x} 3, {x} 0))", x + 4, x + 4, x + 2);
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", format!("wkt\n\"MULTIPOLYGON ({}, {})\"\n", pentagon(0), pentagon(9)));
    sandbox.certify("").ends_with(3);
    assert!(sandbox.read("proof.json").contains("close_unmatched"));
}
