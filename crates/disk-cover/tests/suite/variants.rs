//! The planner's variants on the command line: from an infeasible run to a plan, and what is said of it.

use planopt_conformance::{Sandbox, json};

use crate::BINARY;

const SHOPS: &str = "name,x,y,people,rent,built\nA,0,0,10,5,\nB,4,0,20,2.5,\nlost,,,1,1,\nC,8,0,5,4,\n\
    D,30,0,7,,yes\nE,50,0,40,9,\n";

#[test]
fn an_infeasible_run_names_the_flag_that_gives_a_plan() {
    let sandbox = Sandbox::with_everyday_files(BINARY);
    for (command, flag, value, disks) in [
        ("four.csv --channels 1,6,11", "--least-conflicts", 1, 4),
        ("two.csv --channels 1,6,11", "--least-conflicts", 1, 3),
        ("outlier.csv --radius 5", "--partial", 1, 1),
        ("plain_cover.csv --radius 8", "--colors none", 4, 4),
        ("four.csv --budget 1", "--colors none", 4, 4),
    ] {
        let refused = sandbox.run(&format!("solve {command}")).ends_with(3);
        assert!(refused.stdout.contains(&format!("use {flag}")), "{refused}");
        let plan = sandbox.solve(&format!("{command} {flag}")).proves(value).json();
        assert_eq!(plan["chosen"].as_array().unwrap().len(), disks, "{command}");
    }
    let both = sandbox.run("solve four.csv --times 5").ends_with(3);
    assert!(both.stdout.contains("use --partial --least-conflicts"), "{both}");
    sandbox.solve("four.csv --times 5 --partial --least-conflicts").proves(1);
    assert_eq!(sandbox.solve("outlier.csv --radius 5 --partial").json()["uncovered"], json!([2]));
    sandbox.solve("two.csv --colors none").proves(3);
}

#[test]
fn summaries_and_tables() {
    let sandbox = Sandbox::with_everyday_files(BINARY);
    sandbox.write("shops.csv", SHOPS);
    let commands = [
        "shops.csv --radius 4 --budget 1 --weight people",
        "shops.csv --radius 4 --budget 8.9 --cost rent --colors none",
        "shops.csv --radius 4 --cost rent --colors none",
        "shops.csv --radius 4 --budget 0 --colors none",
        "shops.csv --radius 4 --times 2 --partial --colors none",
        "outlier.csv --radius 5 --partial",
        "two.csv --channels 1,6 --least-conflicts",
    ];
    let transcript = commands.map(|command| {
        let run =
            sandbox.run(&format!("solve {command} -o o.json -o o.csv --nearest n.csv --threads 1"));
        let input = command.split(' ').next().unwrap();
        let verdict = sandbox.run(&format!("verify {input} o.json")).ends_with(0).stdout;
        sandbox.run(&format!("render {input} o.json -o o.svg")).ends_with(0);
        let options = &sandbox.json("o.json")["options"];
        format!(
            "{command}\n{run}{options}\n{verdict}{}{}\n",
            sandbox.read("o.csv"),
            sandbox.read("n.csv")
        )
    });
    insta::assert_snapshot!(transcript.concat());
}

#[test]
fn pictures_show_what_is_left_to_wish() {
    let sandbox = Sandbox::with_everyday_files(BINARY);
    for (command, texts) in [
        ("outlier.csv --radius 5 --partial", ["One site covers 2 of 3 points", "not covered"]),
        ("four.csv --least-conflicts", ["4 sites cover all 4 points, with 1 conflict", "conflict"]),
        (
            "plain_cover.csv --radius 10 --colors none --times 3",
            ["4 sites cover all 4 points 3 times", "within reach"],
        ),
    ] {
        sandbox.solve(&format!("{command} --svg-text editable -o o.svg"));
        let picture = sandbox.read("o.svg");
        assert!(texts.iter().all(|text| picture.contains(&format!(">{text}<"))), "{picture}");
    }
}

/// On the ellipsoid, the steps from the mast are 558.0 m to the east and 557.1 m to the north.
#[test]
fn the_nearest_site_is_the_nearest_on_the_ellipsoid() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "lon,lat\n179.995,60\n").write(
        "masts.csv",
        "name,lon,lat,built\neast,-179.995,60,yes\nnorth,179.995,60.005,yes\nhere,179.995,60,no\n",
    );
    sandbox.solve("in.csv --sites masts.csv --radius 600 --nearest n.geojson").proves(2);
    let point = &sandbox.json("n.geojson")["features"][0]["properties"];
    assert_eq!([&point["nearest_name"], &point["covered_by"]], [&json!("north"), &json!(2)]);
    assert!((point["distance"].as_f64().unwrap() - 557.06).abs() < 0.01, "{point}");
}

#[test]
fn faults_are_named() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "x,y,r,gap,debt,word\n0,0,1,1,1,1\n5,0,1,,-2,many\n");
    for (flags, message) in [
        ("--weight gap", "--budget"),
        ("--budget 1 --weight people", "no column is named \"people\""),
        ("--budget 1 --weight gap", "line 3, column 4 (\"gap\"): the weight is missing"),
        ("--cost debt", "line 3, column 5 (\"debt\"): the cost must not be negative"),
        ("--cost word", "\"many\""),
        ("--budget 1.5", "without --cost the budget counts disks"),
        ("--budget -1", "must not be negative"),
        ("--times 0", "--times"),
        ("--colors 0", "from 1 up, or `none`"),
        ("--colors none --least-conflicts", "there are no conflicts"),
        ("--budget 1 --least-conflicts", "each set the objective"),
        ("--budget 1 --method lazy", "does not take --budget"),
        ("--colors none --method greedy", "does not take --colors none"),
        ("--nearest n.png", "must end in .csv or .geojson"),
        ("--nearest in.csv", "it is an input"),
    ] {
        sandbox.run(&format!("solve in.csv {flags}")).fails_with(2, message);
    }
}

#[test]
fn long_weights_are_rounded_with_a_warning() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "x,y,r,w\n0,0,1,0.30000000000000004\n5,0,1,0.1\n");
    let run = sandbox.run("solve in.csv --budget 1 --weight w -o -").ends_with(0);
    run.warns("the weights are rounded").proves(0.3);
}

#[test]
fn a_partial_cover_may_be_empty() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "kind,x,y,r\npoint,0,0,\ndisk,9,9,1\n");
    for flags in ["--partial", "--partial --times 2", "--partial --least-conflicts", "--budget 3"] {
        sandbox.solve(&format!("in.csv {flags} -o o.svg --nearest n.csv")).proves(0);
        assert_eq!(sandbox.read("n.csv").lines().nth(1), Some("point,0,0,,,,0"));
    }
}

#[test]
fn a_budget_is_held_against_the_costs_as_they_are_given() {
    let sandbox = Sandbox::new(BINARY);
    let with_costs = |[a, b, c]: [&str; 3]| {
        sandbox.write("in.csv", format!("x,y,c\n0,0,{a}\n5,0,{b}\n10,0,{c}\n"))
    };
    with_costs(["1400", "1400", "999999999999"])
        .solve("in.csv --radius 1 --cost c --budget 2000")
        .proves(1);
    with_costs(["140", "140", "999999999999"])
        .solve("in.csv --radius 1 --cost c --budget 200")
        .proves(1);
    let thirds = with_costs(["66.66666666666666"; 3]);
    thirds.run("solve in.csv --radius 1 --cost c --budget 200").fails_with(2, "round them");
    let cents = with_costs(["1234567.89", "100.45", "0"]).run("solve in.csv --radius 1 --cost c");
    assert!(cents.stdout.contains("a cost of 1234668.34"), "{cents}");
}

#[test]
fn a_budget_says_where_times_cannot_work() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "x,y\n0,0\n0.1,0\n0.2,0\n0.3,0\n");
    let flags = "in.csv --radius 1 --budget 4 --times 4";
    sandbox.solve(flags).warns("use --colors none").proves(0);
    sandbox.solve(&format!("{flags} --colors none")).proves(4);
    sandbox.run(&format!("solve {flags} --partial")).fails_with(2, "leave out --partial");
}
