//! `cargo xtask bench` on a stand-in for a tool, whose methods end in every way that a real one can.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const TOOL: &str = r#"#!/bin/sh
action=$1 input=$2 solution=$3
while [ $# -gt 0 ]; do
    case $1 in -o) out=$2 ;; --method) method=$2 ;; --sites) cat "$2" "$input" > "$(dirname "$0")/given" ;; esac
    shift
done
answer() { echo "{\"status\":\"$1\",\"objective\":$2,\"bound\":$3}" > "$out"; }
case $action in
    generate) echo x,y > "$out"; exit ;;
    verify) if grep -q 99 "$solution"; then echo "rejected: no" >&2; exit 1; fi; exit ;;
esac
echo "$method" >> "$(dirname "$0")/calls"
case $method in
    auto) answer optimal 5 5 ;;
    bulky) { printf '{"status":"optimal","objective":5,"bound":5,"edges":['; yes '[1,2],' | head -n 9000000; echo '[]]}'; } > "$out" ;;
    rough) answer feasible 6 3 ;;
    liar) answer optimal 6 6 ;;
    invalid) answer feasible 99 1 ;;
    picky) echo "error: too large" >&2; exit 2 ;;
    fragile) kill -SEGV $$ ;;
    stuck) exec sleep 600 ;;
esac
"#;

/// Takes job 7, on the cluster that it is told.
const SBATCH: &str = r#"#!/bin/sh
home=$(dirname "$0")
for option; do
    case $option in --clusters=*) cluster=${option#*=} ;; esac
done
pwd > "$home/pending"
echo "$cluster" > "$home/cluster"
echo "7${cluster:+;$cluster}"
"#;

/// Job 7 is in a hidden partition, and its task runs once it has been seen in the queue.
const SQUEUE: &str = r#"#!/bin/sh
home=$(dirname "$0")
for option; do
    case $option in --all) all=yes ;; --clusters=*) cluster=${option#*=} ;; esac
done
[ -z "$cluster" ] || echo "CLUSTER: $cluster"
if [ -e "$home/pending" ] && [ "$all$SQUEUE_PARTITION" = yes ] && [ "$cluster" = "$(cat "$home/cluster")" ]; then
    cd "$(cat "$home/pending")" && SLURM_ARRAY_TASK_ID=0 sh task.sh && rm "$home/pending" && echo 7
fi
"#;

struct Bench(TempDir);

impl Bench {
    fn new(methods: &str, more: &str) -> Self {
        let bench = Self(tempfile::tempdir().unwrap());
        let suite = format!(
            "title = 'Mock'\ntool = 'convex-partition'\nmethods = [{methods}]\nseconds = [1, 1, 1]\n\
             source = 'A paper'\nhardware = 'An abacus'\n\
             [[group]]\nname = 'small'\ngenerate = '-n 5'\ncount = [1, 3, 3]\npublished = {{ time = '9 s' }}\n{more}"
        );
        bench.write("mock.toml", &suite);
        bench.write("data.tsv", "folder\twhere\nrare\tAsk its authors.\n");
        for (name, script) in [("convex-partition", TOOL), ("sbatch", SBATCH), ("squeue", SQUEUE)] {
            bench.write(name, script);
            fs::set_permissions(bench.0.path().join(name), fs::Permissions::from_mode(0o755))
                .unwrap();
        }
        bench
    }

    fn write(&self, path: &str, text: &str) {
        fs::write(self.0.path().join(path), text).unwrap();
    }

    fn read(&self, path: impl AsRef<Path>) -> String {
        fs::read_to_string(self.0.path().join(path)).unwrap()
    }

    /// Whether it succeeded, and what it said on standard error.
    fn run(&self, flags: &str) -> (bool, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
        command
            .current_dir(self.0.path())
            .env("PATH", format!("{}:{}", self.0.path().display(), std::env::var("PATH").unwrap()))
            .env("SQUEUE_PARTITION", "another")
            .args("bench --suites . --bin . --scratch . --out out".split(' '));
        let output = command.args(flags.split_whitespace()).output().unwrap();
        (output.status.success(), String::from_utf8(output.stderr).unwrap())
    }

    fn statuses(&self) -> Vec<String> {
        let status = |line: &str| {
            serde_json::from_str::<Value>(line).unwrap()["status"].as_str().unwrap().to_owned()
        };
        self.read("out/records/mock.jsonl").lines().map(status).collect()
    }
}

#[test]
fn records_each_ending_as_what_it_is() {
    let bench = Bench::new("'auto', 'rough', 'picky', 'fragile', 'stuck'", "");
    assert!(bench.run("--quick").0);
    assert_eq!(bench.statuses(), ["optimal", "feasible", "refused", "crash", "timeout"]);
    let page = bench.read("out/tables/mock.md");
    assert!(
        ["| 50% | 20% |", "1 crash", "1 timeout", "other hardware:** An abacus", "| small | 9 s |"]
            .iter()
            .all(|part| page.contains(part)),
        "{page}"
    );
}

#[test]
fn a_large_answer_does_not_raise_the_memory_of_later_runs() {
    let bench = Bench::new("'bulky', 'auto'", "");
    bench.write("mock.toml", &bench.read("mock.toml").replace("[1, 1, 1]", "[60, 60, 60]"));
    assert!(bench.run("--quick").0);
    assert_eq!(bench.statuses(), ["optimal", "optimal"]);
    for line in bench.read("out/records/mock.jsonl").lines() {
        let record: Value = serde_json::from_str(line).unwrap();
        assert!(record["megabytes"].as_f64().unwrap() < 50.0, "{record}");
    }
}

#[test]
fn a_group_takes_some_rows_of_a_file_and_the_sites_beside_it() {
    let group = "[[group]]\nname = 'state'\ndata = ['rare/all.csv']\nrows = 'state=IA'\nsites = 'masts.csv'\ncount = [1, 1, 1]";
    let bench = Bench::new("'auto'", group);
    fs::create_dir(bench.0.path().join("rare")).unwrap();
    bench.write("rare/all.csv", "city,state\nIA,OH\nAmes,IA\n");
    bench.write("rare/masts.csv", "masts\n");
    assert!(bench.run("--quick --data .").0);
    assert_eq!(bench.read("given"), "masts\ncity,state\nAmes,IA\n");
}

#[test]
fn under_a_budget_more_is_better() {
    let bench = Bench::new("'auto', 'rough'", "flags = '--budget 3'");
    let (is_sound, errors) = bench.run("--quick");
    assert!(!is_sound && errors.contains("but rough has 6"), "{errors}");
}

#[test]
fn resumes_and_repeats_only_when_asked() {
    let bench = Bench::new("'auto'", "");
    for (flags, calls) in [("--quick", 1), ("", 3), ("", 3), ("--again", 6)] {
        assert!(bench.run(flags).0);
        assert_eq!(bench.read("calls").lines().count(), calls, "{flags}");
    }
    assert_eq!(bench.statuses().len(), 3);
}

#[test]
fn a_whole_name_chooses_one_suite_and_a_start_several() {
    let bench = Bench::new("'auto'", "");
    bench.write("mock-large.toml", &bench.read("mock.toml"));
    for (name, calls) in [("mock", 1), ("moc", 2)] {
        assert!(bench.run(&format!("--quick {name}")).0);
        assert_eq!(bench.read("calls").lines().count(), calls, "{name}");
    }
}

#[test]
fn fails_on_answers_that_are_wrong() {
    for (methods, fault) in [("'auto', 'liar'", "but auto has 5"), ("'invalid'", "rejected: no")] {
        let (succeeded, errors) = Bench::new(methods, "").run("--quick");
        assert!(
            !succeeded && errors.contains("WRONG ANSWERS") && errors.contains(fault),
            "{errors}"
        );
    }
}

#[test]
fn skips_absent_data_and_says_where_to_get_it() {
    let bench = Bench::new(
        "'auto'",
        "[[group]]\nname = 'real'\ndata = ['rare/*.csv']\ncount = [1, 1, 1]\n",
    );
    let (succeeded, errors) = bench.run("--quick --data .");
    assert!(succeeded && errors.contains("Ask its authors."), "{errors}");
    fs::create_dir(bench.0.path().join("rare")).unwrap();
    bench.write("rare/one.csv", "x,y\n");
    assert!(bench.run("--quick --data .").0 && bench.run("--quick").0);
    assert_eq!(bench.statuses().len(), 2);
}

#[test]
fn the_check_notices_a_table_that_does_not_match_its_records() {
    let bench = Bench::new("'auto'", "");
    assert!(bench.run("").0 && bench.run("--check").0);
    bench.write(
        "out/records/mock.jsonl",
        &bench.read("out/records/mock.jsonl").replacen("optimal", "feasible", 1),
    );
    let (succeeded, errors) = bench.run("--check");
    assert!(!succeeded && errors.contains("tables/mock.md"), "{errors}");
    assert!(bench.run("--report").0 && bench.run("--check").0);
}

#[test]
fn opens_records_of_format_1_and_refuses_later_ones() {
    let bench = Bench::new("'auto', 'peer:highs'", "");
    let record = |method: &str, seconds: f64| {
        format!(
            r#"{{"format":1,"suite":"mock","group":"small","instance":"a.csv","tool":"convex-partition","method":"{method}","flags":"","threads":2,"limit":60.0,"seed":0,"commit":"abc","status":"optimal","objective":5.0,"bound":5.0,"seconds":{seconds},"megabytes":9.0,"machine":"An abacus"}}"#
        ) + "\n"
    };
    fs::create_dir_all(bench.0.path().join("out/records")).unwrap();
    bench.write("out/records/mock.jsonl", &(record("auto", 0.5) + &record("peer:highs", 6.0)));
    assert!(bench.run("--report").0);
    assert!(bench.read("out/README.md").contains("| 1 | 1 | 1 |  | 0 | 1 |  | 0 |  |  |"));
    assert!(bench.read("out/tables/mock.md").contains("| 1 of 1 | 6.0 s |"));
    bench.write(
        "out/records/mock.jsonl",
        &record("auto", 0.5).replace("\"format\":1", "\"format\":2"),
    );
    assert!(bench.run("--report").1.contains("format 2"));
}

#[test]
fn ratios_leave_out_the_start_of_a_peer_and_tell_hard_instances_apart() {
    let bench = Bench::new("'auto', 'peer:highs'", "");
    let record = |instance: usize, method: &str, seconds: f64, bound: u32| {
        let mut record = serde_json::json!({
            "format": 1, "suite": "mock", "group": "small", "instance": instance.to_string(),
            "tool": "convex-partition", "method": method, "flags": "", "threads": 2, "limit": 60,
            "seed": 0, "commit": "abc", "status": if bound == 10 { "optimal" } else { "feasible" },
            "objective": 10, "bound": bound, "seconds": seconds, "megabytes": 1, "machine": "m",
        });
        if method != "auto" {
            record["start_up"] = 1.into();
        }
        format!("{record}\n")
    };
    let hard = (0..10).map(|i| record(i, "auto", 0.5, 10) + &record(i, "peer:highs", 9.0, 10));
    let easy = (10..20).map(|i| record(i, "auto", 1.0, 10) + &record(i, "peer:highs", 1.25, 10));
    let open = record(20, "auto", 60.0, 9) + &record(20, "peer:highs", 61.0, 7);
    fs::create_dir_all(bench.0.path().join("out/records")).unwrap();
    bench.write("out/records/mock.jsonl", &hard.chain(easy).chain([open]).collect::<String>());
    assert!(bench.run("--report").0);
    let overview = bench.read("out/README.md");
    assert!(
        overview.contains("| 21 | 20 | 20 | 2.0 | 10 | 10 | 16 | 1 | 10% | 30% |"),
        "{overview}"
    );
    assert!(overview.contains("their ratios is 16."), "{overview}");
}

#[test]
fn waits_for_jobs_in_hidden_partitions_and_on_other_clusters() {
    for flags in ["--quick --slurm", "--quick --slurm --sbatch=--clusters=far"] {
        let bench = Bench::new("'auto'", "");
        let (succeeded, errors) = bench.run(flags);
        assert!(succeeded, "{flags}: {errors}");
        assert_eq!(bench.statuses(), ["optimal"]);
    }
}

#[test]
fn says_whether_auto_matches_its_baseline_in_time() {
    let bench = Bench::new("'auto', 'rough'", "");
    bench.write("mock.toml", &format!("baseline = 'rough'\n{}", bench.read("mock.toml")));
    let record = |method: &str, objective: u32, seconds: f64| {
        format!(
            r#"{{"format":1,"suite":"mock","group":"small","instance":"a.csv","tool":"convex-partition","method":"{method}","flags":"","threads":2,"limit":2.0,"seed":0,"commit":"abc","status":"feasible","objective":{objective},"bound":1.0,"seconds":{seconds},"megabytes":9.0,"machine":"An abacus"}}"#
        ) + "\n"
    };
    fs::create_dir_all(bench.0.path().join("out/records")).unwrap();
    for (ours, theirs, row) in [
        (
            record("auto", 6, 2.29),
            record("rough", 6, 0.1),
            "| 6 | 6 | yes | 2.29 s | 2.30 s | yes |",
        ),
        (record("auto", 7, 2.31), record("rough", 6, 0.1), "| 7 | 6 | NO | 2.31 s | 2.30 s | NO |"),
        (record("auto", 7, 2.0), record("rough", 6, 2.1), "| 7 | 6 | nothing to match |"),
    ] {
        bench.write("out/records/mock.jsonl", &(ours + &theirs));
        assert!(bench.run("--report").0);
        let page = bench.read("out/tables/mock.md");
        assert!(page.contains(row), "{page}");
    }
}
