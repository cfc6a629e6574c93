//! What the command says and draws.

use planopt_conformance::Sandbox;

use crate::BINARY;

#[test]
fn help() {
    insta::assert_snapshot!(Sandbox::new(BINARY).help());
}

const TOUCHING: &str = "kind,x,y,r\npoint,0,0,\ndisk,1,0,1\ndisk,3,0,1\npoint,4,0,\n";

#[test]
fn summary_and_picture() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", TOUCHING).write("out.json", r#"{"format": 1, "problem": "disk-cover", "status": "optimal",
        "objective": 2, "bound": 2, "options": {}, "chosen": [{"disk": 0, "color": 2}, {"disk": 1, "color": 0}]}"#);
    let runs =
        ["solve in.csv", "solve in.csv --colors 1 -o -", "render in.csv out.json -o out.svg"];
    insta::assert_snapshot!(
        "summary",
        runs.map(|arguments| sandbox.run(arguments).to_string()).concat()
    );
    insta::assert_snapshot!("picture", sandbox.read("out.svg"));
}

#[test]
fn errors() {
    let inputs = [
        "x,y\n0,0\n",
        "kind,x,y,r\nclient,0,0,\n",
        "kind,x,y,r\ndisk,0,0,1\n",
        "kind,x,y,r\npoint,0,0,\ndisk,0,0,\n",
        "kind,x,y,r\npoint,0,0,\ndisk,0,0,0\n",
        "x,y,r,built\n0,0,1,soon\n",
        "x,y,r,channel\n0,0,1,6\n",
        "x,y,r,built,channel\n0,0,1,no,1\n",
        "x,y,r,channel\n0,0,1,1\n2,0,1,1\n",
        "x,y,r,built\n0,0,2,yes\n1,0,2,yes\n0,1,2,yes\n1,1,2,yes\n",
        "lon,lat,r\n2.35,48.85,500\n2.36,48.86,500\n48.87,2.37,500\n",
        "lon,lat,r\n2.35,148.85,500\n",
        "name,kind,x,y,r\nschool,point,5,0,\n,disk,0,0,1\n",
        "kind,x,y,r\npoint,5,0,\npoint,0,1,\npoint,6,0,\ndisk,0,0,1\n",
    ];
    insta::assert_snapshot!(Sandbox::new(BINARY).transcript("solve in.csv", "in.csv", &inputs));
}

#[test]
fn takes_sites_from_a_second_file_and_finds_them_again() {
    let (sandbox, elsewhere) = (Sandbox::new(BINARY), Sandbox::new(BINARY));
    sandbox
        .write("in.csv", "x,y\n0,0\n5,0\n")
        .write("sites.csv", "x,y,r\n0.30000000000000000001,0,\n3,0,2\n");
    sandbox.run("solve in.csv --sites sites.csv --radius 0.3").ends_with(3);
    sandbox
        .run(
            "solve in.csv --sites sites.csv --radius 0.30000000000000000001 --colors 1 -o out.json",
        )
        .ends_with(0);
    sandbox.run("verify in.csv out.json").ends_with(0);
    sandbox
        .run("solve in.csv --sites sites.csv")
        .fails_with(2, "sites.csv, line 2: the disk has no radius");
    sandbox.pipe("solve - --sites sites.csv", TOUCHING).fails_with(2, "has disks of its own");

    for name in ["in.csv", "sites.csv", "out.json"] {
        elsewhere.write(name, sandbox.read(name));
    }
    drop(sandbox);
    elsewhere.run("verify in.csv out.json").ends_with(0);
}
