//! Certificates from the command line.

use planopt_conformance::{Certificates, Sandbox};

use crate::BINARY;

const CERTIFICATES: Certificates<'_> = Certificates { binary: BINARY, generate: "-n 60" };

#[test]
fn rejects_false_proofs() {
    CERTIFICATES.rejects_false_proofs();
}

#[test]
fn refuses_wrong_files_and_flags() {
    CERTIFICATES.refuses_wrong_files_and_flags();
}

/// Points on a parabola, which are in convex position, and some more.
fn parabola(count: i64, further: &str) -> String {
    let rows: String = (0..count).map(|x| format!("{},{}\n", 10 * x, 10 * x * x)).collect();
    format!("x,y\n{rows}{further}")
}

#[test]
fn counting_needs_no_polygons() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", parabola(60, "250,8500\n")).certify("").ends_with(0);
    assert_eq!(sandbox.json("proof.json")["steps"], planopt_conformance::json!([]));
}

#[test]
fn says_so_where_the_checker_could_not_follow() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("few.csv", parabola(60, "301,17001\n202,9003\n403,21007\n304,12011\n"));
    sandbox.run("generate -n 3100 -o many.csv").ends_with(0);
    let causes = [
        ("few.csv", "more empty convex polygons"),
        ("many.csv --time-limit 1", "at most 3000 points"),
    ];
    for (input, cause) in causes {
        let run = sandbox.run(&format!("solve {input} -q -o out.json --certificate proof.json"));
        run.ends_with(0).warns("no certificate is written").warns(cause);
        assert!(
            sandbox.json("out.json")["bound"].is_number() && !sandbox.path("proof.json").exists()
        );
    }
}
