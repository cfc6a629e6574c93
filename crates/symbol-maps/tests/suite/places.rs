//! From a table of places to a finished map.

use planopt_conformance::{Sandbox, Value, json};

use crate::BINARY;

const TOWNS: &str = "name,zip,lon,lat,change\n\
    =Alpha,01067,10,50,400\nBeta,20095,10.05,50,-100\nNil,1,11,50,0\nBlank,2,11,51,NA\nGamma,3,12,51,25\n";

fn features(sandbox: &Sandbox, field: &str) -> Vec<Value> {
    let file = sandbox.json("out.geojson");
    file["features"]
        .as_array()
        .unwrap()
        .iter()
        .map(|feature| feature["properties"][field].clone())
        .collect()
}

#[test]
fn sizes_by_area_and_keeps_the_users_columns() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", TOWNS).write(
        "land.json",
        r#"{"type": "Polygon", "coordinates": [[[9, 49], [11, 49], [11, 52], [9, 49]]]}"#,
    );
    let run = sandbox.run("solve in.csv --value change --size 10 --outline land.json -o out.json -o out.csv -o out.geojson -o out.svg -o out.png");
    insta::assert_snapshot!("summary", run.to_string() + &sandbox.read("out.csv"));
    insta::assert_snapshot!("picture", sandbox.read("out.svg"));
    assert!(std::fs::read(sandbox.path("out.png")).unwrap().starts_with(b"\x89PNG"));

    // Two degrees of longitude are the longer side.
    let radii =
        features(&sandbox, "symbol_radius").iter().filter_map(Value::as_f64).collect::<Vec<_>>();
    for (radius, share) in radii.into_iter().zip([1.0, 0.5, 0.25]) {
        assert!((radius / (0.1 * 6378.137 * 2f64.to_radians()) - share).abs() < 1e-6);
    }
    assert_eq!(features(&sandbox, "zip")[..2], [json!("01067"), json!("20095")]);
    assert_eq!(features(&sandbox, "lat")[0], json!(50));
    assert_eq!(
        sandbox.json("out.json")["options"],
        json!({"objective": "total", "drawing": "stacking", "value": "change", "size": 10.0, "projection": "mercator"})
    );
    sandbox.run("render in.csv out.json --outline land.json -o again.svg").ends_with(0);
    assert_eq!(sandbox.read("again.svg"), sandbox.read("out.svg"));
}

#[test]
fn reads_geojson_and_files_without_a_header_alike() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "lon,lat,population\n179.5,-17,900\n-179.9,-17.2,400\n178,-18,100\n");
    let expected = sandbox.run("solve in.csv --projection equal-area -o - -o out.geojson").json();
    let from_geojson =
        sandbox.run("solve out.geojson --projection equal-area -o - -o again.geojson").json();
    let headerless = "-17; 179.5; 900;\n-17.2; -179.9; 400;\n-18; 178; 100;\n";
    let from_columns =
        sandbox.pipe("solve - --columns lat,lon,value --projection equal-area -o -", headerless);
    assert_eq!(
        [&from_geojson["visible"], &from_columns.json()["visible"]],
        [&expected["visible"]; 2]
    );
    sandbox
        .write("plain.txt", headerless)
        .pipe("verify plain.txt -", &from_columns.stdout)
        .ends_with(0);
    // The map is 2.1 degrees wide, not 359, so its largest symbol is some 18 km in radius.
    assert!((15.0..20.0).contains(&features(&sandbox, "symbol_radius")[0].as_f64().unwrap()));
    assert!(sandbox.read("again.geojson").contains("draw_order_2"));
}

#[test]
fn draws_interleaved_disks_by_cutting_them() {
    let sandbox = Sandbox::new(BINARY);
    sandbox
        .copy("symbol-maps/ring.csv", "in.csv")
        .run("solve in.csv --objective min --drawing physical -o out.svg -o out.geojson")
        .ends_with(0);
    let tucks: usize = features(&sandbox, "tucked_under")
        .iter()
        .map(|uppers| uppers.as_array().unwrap().len())
        .sum();
    assert!(tucks > 0);
    assert_eq!(sandbox.read("out.svg").matches("<clipPath").count(), tucks);
}

#[test]
fn errors() {
    let inputs = [
        "48.860; 2.340; 2107700;\n43.310; 5.370; 826300;\n",
        "lon,lat,a,b\n1,2,3,4\n",
        "lon,lat,value\n35.7,139.8,1\n",
        "lon,lat,value\n500000,50,1\n",
        "lon,lat,value\n0,-89,1\n",
        "lon,lat,value\n0,,1\n",
        "lon,lat,value\n0,0,0\n",
        "lon,lat,value\n0,0,many\n",
        r#"{"type": "Feature", "properties": {"value": "x"}, "geometry": {"type": "Point", "coordinates": [1, 2, 3]}}"#,
        r#"{"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": [[1, 2], [3, 4]]}}"#,
        r#"{"type": "Topology"}"#,
    ];
    let sandbox = Sandbox::new(BINARY);
    let faults = sandbox.transcript("solve input", "input", &inputs);
    sandbox.write("input", "x,y,r\n0,0,1\n");
    let flags = [
        "--size 5",
        "--value height",
        "--outline input",
        "--method m1 --drawing physical",
        "--method am --objective min",
    ];
    insta::assert_snapshot!(
        faults
            + "\n"
            + &flags
                .map(|flags| format!("{flags}\n{}", sandbox.run(&format!("solve input {flags}"))))
                .join("\n")
    );
}

#[test]
fn the_users_text_stays_text() {
    let sandbox = Sandbox::new(BINARY);
    let names = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "<b>&\x1b[2J\x07\u{202e}"];
    let rows = names.iter().zip(0..).map(|(name, x)| format!("{x};0;{},5;{name};-1,5\n", 9 - x));
    sandbox.write("in\x1b.csv", format!("x;y;r;name;=note\n{}", rows.collect::<String>()));
    let run = sandbox
        .run("solve in\x1b.csv --objective min -o out.csv -o out.svg -o out.png")
        .ends_with(0);
    let is_clean = |text: &str| !text.contains(|c: char| c.is_control() && c != '\n');
    assert!(run.stdout.contains(r"in\u{1b}.csv") && is_clean(&run.stdout), "{run}");
    assert!(is_clean(&sandbox.run("solve in\x1b.csv --value name").ends_with(2).stderr));

    let table = sandbox.read("out.csv");
    let starts = [
        "x,y,r,name,'=note,",
        "0,0,9.5,'=1+1,\"-1,5\",",
        "1,0,8.5,'+SUM(A1),",
        "2,0,7.5,'-2+3,",
        "3,0,6.5,'@cmd,",
    ];
    assert!(table.lines().zip(starts).all(|(line, start)| line.starts_with(start)), "{table}");

    sandbox.write("in.csv", format!("x,y,r,name\n0,0,1,{}\n", names[4]));
    sandbox.run("solve in.csv -o out.svg -o out.png").ends_with(0);
    let picture = sandbox.read("out.svg");
    assert!(picture.contains("&lt;b&gt;&amp; [2J") && is_clean(&picture), "{picture}");
}

#[test]
fn coordinates_keep_their_exact_meaning() {
    // The disks touch, or overlap by the last digit. Only then are they a pair to order.
    let sandbox = Sandbox::new(BINARY);
    for (first, touching, overlapping, radius) in [
        ("5712345.1", "5712345.3", "5712345.299999999999", "0.1"),
        ("1e-9", "3e-9", "2.9999999999999999e-9", "1e-9"),
        ("0.10000000000000004", "0.30000000000000004", "0.30000000000000003", "0.1"),
    ] {
        for (second, pairs) in [(touching, 0), (overlapping, 1)] {
            let file = format!("x,y,r\n{first},500000,{radius}\n{second},500000,{radius}\n");
            let solution = sandbox.pipe("solve - --drawing physical -o -", &file).json();
            assert_eq!(solution["above"].as_array().unwrap().len(), pairs, "{second}");
        }
    }
}

#[test]
fn a_single_row_is_a_map() {
    let run = Sandbox::new(BINARY).pipe("solve - -o -", "x,y,r\n7,7,0.5");
    assert!((run.json()["objective"].as_f64().unwrap() - std::f64::consts::PI).abs() < 1e-12);
}
