//! The table of every class against the rest.

use planopt_conformance::Sandbox;

use crate::BINARY;

/// Firs lie apart, and oaks and elms are mixed. One row has no class.
const TREES: &str = "x,y,class\n0,0,oak\n9,9,\n1,1,elm\n0,3,oak\n2,0,elm\n3,2,oak\n1,4,elm\n-1,2,elm\n\
                     8,0,fir\n9,1,fir\n8,2,fir\n";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", TREES);
    sandbox
}

#[test]
fn summary_tables_and_picture() {
    let sandbox = sandbox();
    let outputs = "-o out.json -o out.csv -o out.svg -o out.html --scores scores.csv";
    let run = sandbox
        .run(&format!("solve in.csv --each-class --balanced --shuffles 19 --threads 1 {outputs}"));
    let verdict = sandbox.run("verify in.csv out.json");
    insta::assert_snapshot!(format!(
        "{run}{verdict}{}{}",
        sandbox.read("scores.csv"),
        sandbox.read("out.csv")
    ));
    sandbox.run("render in.csv out.json -o again.svg").ends_with(0);
    assert_eq!(sandbox.read("again.svg"), sandbox.read("out.svg"));
    assert!(["oak", "elm", "fir"].iter().all(|name| sandbox.read("out.svg").contains(name)));
}

#[test]
fn each_row_is_the_run_for_its_class() {
    let sandbox = sandbox();
    for flags in ["", "--balanced", "--balanced --shuffles 7"] {
        let table = sandbox.solve(&format!("in.csv --each-class {flags}")).json();
        let rows = table["classes"].as_array().unwrap();
        assert_eq!(rows.len(), 3);
        for row in rows {
            let alone = sandbox
                .solve(&format!("in.csv --class {} {flags}", row["class"].as_str().unwrap()))
                .json();
            assert_eq!(row["score"].as_f64(), alone["objective"].as_f64());
            assert_eq!(row["shuffles"], alone["shuffles"]);
            assert!(table["objective"].as_f64() <= row["score"].as_f64());
        }
    }
}

#[test]
fn counts_that_settle_classes_get_one_warning() {
    sandbox().solve("in.csv --each-class").warns("for 2 of the 3 classes").warns("use --balanced");
}

#[test]
fn numbers_are_sorted_and_names_stay_text() {
    let sandbox = Sandbox::new(BINARY);
    let names = |table: &str| {
        sandbox.write("in.csv", table);
        let run = sandbox
            .run("solve in.csv --each-class --balanced --scores out.csv -o out.svg")
            .ends_with(0);
        assert!(!run.stdout.contains('\u{1b}') && !sandbox.read("out.svg").contains("<b>"));
        let name = |line: &str| line.split(",1,optimal").next().unwrap().to_owned();
        sandbox.read("out.csv").lines().skip(1).map(name).collect::<Vec<_>>()
    };
    assert_eq!(names("x,y,class\n0,0,10\n5,1,-1\n2,7,9\n"), ["-1", "9", "10"]);
    assert_eq!(
        names("x,y,class\n0,0,=1+1\n5,1,\"a, \"\"b\"\"\"\n2,7,<b>\u{1b}[2J\n"),
        ["'=1+1", "\"a, \"\"b\"\"\"", "<b>\u{1b}[2J"]
    );
}

#[test]
fn a_column_of_names_is_refused() {
    let rows: String = (0..101).map(|row| format!("{row},{},c{row}\n", row * row)).collect();
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", format!("x,y,class\n{rows}"));
    sandbox.run("solve in.csv --each-class").fails_with(2, "at most 100 classes");
}

#[test]
fn the_checker_goes_through_every_class() {
    let sandbox = sandbox();
    let file = sandbox.solve("in.csv --each-class --balanced").json();
    let missing = file["classes"][2]["islands"][1][0].clone();
    for (field, claim, message) in [
        (
            "/classes/2/score",
            0.9.into(),
            "\"fir\", the table of classes is wrong: the score is not that",
        ),
        ("/classes/2/bound", 0.9.into(), "better than the bound"),
        ("/classes/2/class", "yew".into(), "does not have the classes of the input"),
        ("/classes/2/points", 4.into(), "with their sizes"),
        ("/classes/2/islands/1/1", missing, "\"fir\", point 8 is named twice"),
        ("/islands", file["classes"][2]["islands"].clone(), "those of the lowest score"),
    ] {
        let mut forged = file.clone();
        *forged.pointer_mut(field).unwrap() = claim;
        sandbox.pipe("verify in.csv -", &forged.to_string()).fails_with(1, message);
    }
}
