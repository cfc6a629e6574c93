//! The known values of `instances/reference.tsv`.

use std::fs;

use crate::{Sandbox, instance};

/// Asserts that `tool` proves each of its rows, in agreement with the row's value, and that
/// `verify` accepts the answers, with their certificates if the tool has them.
pub fn reference_rows_hold(tool: &str, binary: &str) {
    let table = fs::read_to_string(instance("reference.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split('\t').collect()).collect();
    let rows: Vec<_> = rows.iter().filter(|row| row[0] == tool).collect();
    assert!(!rows.is_empty(), "no rows for {tool}");
    for row in rows {
        let [_, file, options, _, value] = row[..] else { panic!("malformed row {row:?}") };
        let sandbox = Sandbox::new(binary);
        let run = sandbox
            .copy(file, "in.csv")
            .run(&format!("solve in.csv {options} --time-limit 300 -o out.json"));
        let answer = sandbox.json("out.json");
        if sandbox.has_certificates() {
            sandbox.certify(&format!("{options} --time-limit 300")).ends_with(run.status);
            assert_eq!(sandbox.json("out.json")["bound"], answer["bound"], "{row:?}");
        }
        let Ok(value) = value.parse::<f64>() else {
            assert_eq!((run.status, &answer["status"]), (3, &"infeasible".into()), "{row:?}");
            assert!(answer["reason"].is_string(), "{row:?}");
            sandbox.run("verify in.csv out.json").ends_with(3);
            continue;
        };
        assert_eq!((run.status, &answer["status"]), (0, &"optimal".into()), "{row:?}");
        for field in ["objective", "bound"] {
            assert!(
                (answer[field].as_f64().unwrap() - value).abs() <= 1e-5 * value,
                "{row:?}: {run}"
            );
        }
        sandbox.run("verify in.csv out.json").ends_with(0);
    }
}
