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
