//! Points that floating point can hardly tell apart.

use planopt_conformance::Sandbox;

use crate::BINARY;

#[test]
fn tight_pairs_far_apart_are_solved_in_silence() {
    let table = "x,y\n100000000000002,2\n100000000000000,100000000000001\n100000000000002,3\n\
        3,100000000000000\n3,0\n";
    let run = Sandbox::new(BINARY).write("in.csv", table).run("solve in.csv -q").ends_with(0);
    assert_eq!(run.stderr, "");
}
