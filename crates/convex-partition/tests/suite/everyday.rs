//! Files as users bring them: each gives its right result, or advice that leads to it.

use planopt_conformance::Sandbox;

use crate::BINARY;

fn sandbox() -> Sandbox {
    Sandbox::with_everyday_files(BINARY)
}

#[test]
fn a_formula_without_a_result_is_named() {
    sandbox().run("solve formula.xlsx").fails_with(2, "in cell A7 has no stored result");
}

#[test]
fn a_far_cell_costs_nothing() {
    for file in ["stray.xlsx", "far.xlsx"] {
        let run = sandbox().run(&format!("solve {file} --memory-limit 200MB")).ends_with(0);
        assert!(run.stdout.contains("(5 points)") && run.stderr.is_empty(), "{run}");
    }
}

#[test]
fn faces_keep_the_system() {
    let sandbox = sandbox();
    sandbox.solve("putm.geojson -o out.geojson").proves(3);
    assert_eq!(
        sandbox.json("out.geojson")["crs"]["properties"]["name"],
        "urn:ogc:def:crs:EPSG::32631"
    );
    sandbox.solve("p_records.json").proves(3);
    sandbox.solve("polygons.geojson").proves(2);
}

#[test]
fn a_start_counts_the_rows_that_are_left_out() {
    let sandbox = sandbox();
    sandbox.write("in.csv", "x,y\nNA,NA\n0,0\n4,0\n0,4\n1,1\n");
    let run = sandbox.solve("in.csv -o start.json -o out.csv").proves(3);
    assert!(
        run.json()["edges"].as_array().unwrap().iter().all(|edge| edge[0] != 0 && edge[1] != 0)
    );
    assert!(
        sandbox.read("out.csv").lines().skip(1).all(|line| line
            .split(',')
            .nth(1)
            .unwrap()
            .contains('4'))
    );
    sandbox.solve("in.csv --start start.json").proves(3);
}
