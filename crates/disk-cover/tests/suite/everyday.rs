//! Files as users bring them: each gives its right result, or advice that leads to it.

use planopt_conformance::{Sandbox, json};

use crate::BINARY;

fn sandbox() -> Sandbox {
    Sandbox::with_everyday_files(BINARY)
}

/// All hold the same six places in Amsterdam.
#[test]
fn every_format_and_system_gives_the_same_cover() {
    let sandbox = sandbox();
    for file in [
        "gtfs.csv",
        "putm.geojson",
        "p3857.geojson",
        "p_wkt.csv",
        "p_geopandas.csv",
        "onecol.csv",
        "dms.csv",
        "hemi.csv",
        "multipoint_bare.geojson",
        "p.gpkg",
        "p_shp.zip",
        "p.csv.gz",
        "p.geojsonl",
        "p_records.json",
        "p.parquet",
        "p.kml",
        "p.gpx",
        "year.csv",
    ] {
        sandbox.solve(&format!("{file} --radius 3000 -o out.geojson")).proves(4);
        assert_eq!(sandbox.json("out.geojson")["features"].as_array().unwrap().len(), 4, "{file}");
        sandbox.solve(&format!("gtfs.csv --sites {file} --radius 3km")).proves(4);
    }
}

#[test]
fn a_guess_of_columns_is_told() {
    let sandbox = sandbox();
    sandbox
        .solve("gtfs.csv --radius 3000")
        .warns("\"stop_lon\" and \"stop_lat\" are taken for longitude and latitude");
    sandbox
        .solve("onecol.csv --radius 3000")
        .warns("\"coordinates\" is taken for latitude and longitude");
    sandbox.solve("year.csv --radius 3000").warns("the column \"built\" is ignored");
}

#[test]
fn degrees_are_not_taken_for_plane_units_in_silence() {
    let sandbox = sandbox();
    for columns in ["x=stop_lon,y=stop_lat", "x=stop_lat,y=stop_lon", "lon=stop_lon,lat=stop_lat"] {
        sandbox.solve(&format!("gtfs.csv --radius 3000 --columns {columns}")).proves(4);
    }
    sandbox.solve("p3857.geojson --radius 3000 --columns x=longitude,y=latitude").proves(4);
    let advice = sandbox.solve("qgis_xy.csv --radius 3000").advice("--crs");
    assert_eq!(sandbox.solve(&format!("qgis_xy.csv --radius 3000 {advice}")).proves(4).stderr, "");
    assert_eq!(sandbox.solve("qgis_xy.csv --radius 3000 --crs none").proves(1).stderr, "");
    sandbox.solve(&format!("qgis_xy.csv --sites qgis_xy.csv --radius 3000 {advice}")).proves(4);

    let advice =
        sandbox.run("solve latlon_nohead.csv --radius 3000").ends_with(2).advice("--columns");
    sandbox.solve(&format!("latlon_nohead.csv --radius 3000 {advice}")).proves(4);
    sandbox
        .run("solve gtfs.csv --sites latlon_nohead.csv --radius 3000")
        .fails_with(2, "may be degrees");
}

#[test]
fn an_unknown_system_is_not_taken_for_degrees() {
    let sandbox = sandbox();
    let file = sandbox.read("multipoint_bare.geojson");
    let crs = r#"{"crs": {"type": "name", "properties": {"name": "LOCAL:7"}}, "#;
    let run = sandbox
        .write("in.geojson", file.replacen('{', crs, 1))
        .solve("in.geojson --radius 3000 -o out.geojson");
    run.proves(1).warns("is not known, so it is taken for a plane");
    assert_eq!(sandbox.json("out.geojson")["crs"]["properties"]["name"], "LOCAL:7");
    sandbox.solve("in.geojson --radius 3000 --crs EPSG:4326").proves(4);
    sandbox.run("solve gtfs.csv --sites in.geojson --radius 3000").fails_with(2, "--crs");
}

#[test]
fn units_are_honoured() {
    let sandbox = sandbox();
    sandbox.solve("a_km.csv --sites a_m.csv --radius 500").proves(3).warns("km and m");
    sandbox.solve("a_m.csv --sites a_km.csv --radius 500").proves(3);
    sandbox.solve("a_km.csv --radius 4").proves(1);
    sandbox.solve("a_km.csv --radius 3999m").proves(2);
    sandbox.solve("rm.csv --radius 100").proves(4).warns("--radius has no effect");
    sandbox.solve("rm.csv --radius 100 --columns r=none").proves(6);
    for (title, radius) in
        [("radius (km)", "3"), ("Radius [mi]", "1.864"), ("radius_km", "3"), ("r in ft", "9843")]
    {
        sandbox.write(
            "in.csv",
            sandbox.read("rm.csv").replace("radius (m)", title).replace("3000", radius),
        );
        sandbox.solve("in.csv").proves(4);
        sandbox.solve("in.csv --columns r=4").proves(4);
    }
    sandbox.write("in.csv", sandbox.read("rm.csv").replace("(m)", "(cubits)"));
    let advice = sandbox.run("solve in.csv").ends_with(2).advice("--columns");
    sandbox.solve(&format!("in.csv {advice}")).proves(4);
    // New York's state plane counts feet, and 1,000 of them are 304.8 m.
    sandbox.write("in.csv", "x,y\n990000,200000\n991000,200000\n");
    sandbox.solve("in.csv --crs EPSG:2263 --radius 305").proves(1);
    sandbox.solve("in.csv --crs EPSG:2263 --radius 304").proves(2);
}

/// On the ellipsoid, the second place is 111,412 m north of the first, and the fourth 110,575 m of the third.
#[test]
fn a_continent_is_decided_by_true_distances() {
    let sandbox = sandbox();
    sandbox.write("in.csv", "lon,lat\n-150,59.5\n-150,60.5\n-60,0\n-60,1\n");
    for (radius, disks) in [(110_570, 4), (110_580, 3), (111_405, 3), (111_420, 2)] {
        sandbox.solve(&format!("in.csv --radius {radius}")).proves(disks);
    }
    sandbox.run("solve in.csv --colors 1 --radius 55280").ends_with(0);
    let run = sandbox.run("solve in.csv --colors 1 --radius 55295 -o -").ends_with(3);
    assert_eq!(run.json()["reason_points"], json!([2, 3]));
}

#[test]
fn a_place_that_looks_like_a_slip_gets_a_warning() {
    let sandbox = sandbox();
    for (row, warning) in [("52.4,4.9", "swapped"), ("0,0", "missing position"), ("-74,40.7", "")] {
        let run = sandbox
            .write("in.csv", format!("lon,lat\n4.9,52.3\n5,52.4\n5.1,52\n{row}\n"))
            .solve("in.csv --radius 9");
        assert_eq!(run.warns(warning).stderr.is_empty(), warning.is_empty());
    }
}

#[test]
fn no_row_is_dropped_in_silence() {
    let sandbox = sandbox();
    let run = sandbox.solve("hash3.csv --radius 3000");
    run.warns("\"#1 Depot\" is read as data").warns("\"# 2 Depot\" starts a comment");
    let run = sandbox.solve("blank.csv --radius 3000 -o out.csv").proves(2).warns("left out 1 row");
    assert_eq!(run.json()["chosen"][1]["disk"], 2);
    assert!(sandbox.read("out.csv").contains("C,4.95,52.35,2,"));
}

#[test]
fn a_column_for_another_purpose_can_be_ignored() {
    let sandbox = sandbox();
    sandbox.write("in.csv", "x,y,built\n0,0,no\n1,0,1998\n");
    let advice = sandbox.run("solve in.csv --radius 2").ends_with(2).advice("--columns");
    sandbox.solve(&format!("in.csv --radius 2 {advice}")).proves(1);
}

#[test]
fn the_users_columns_come_back_as_they_were() {
    let sandbox = sandbox();
    sandbox.solve("codes.csv --radius 3 -o out.geojson");
    let features = &sandbox.json("out.geojson")["features"];
    assert_eq!([0, 1].map(|at| &features[at]["properties"]["code"]), ["12E3", "1.10"]);
    assert_eq!(features[0]["properties"]["lon"], 4.9);

    sandbox.write(
        "in.csv",
        "x,y,version,price,p,step\n0,0,1.10,1.50,1e-05,1.1\n9,0,1.20,2.25,0.5,1.10\n",
    );
    sandbox.solve("in.csv --radius 3 -o out.geojson");
    let first = &sandbox.json("out.geojson")["features"][0]["properties"];
    assert_eq!(
        json!(["version", "price", "p", "step"].map(|name| &first[name])),
        json!(["1.10", 1.5, 1e-5, "1.1"])
    );

    sandbox.solve("nested.geojson --radius 3 -o out.csv");
    let table = sandbox.read("out.csv");
    assert!(table.contains(",id,disk,") && table.contains(",node/100,0,"), "{table}");

    for file in ["p.gpkg", "p.parquet", "p.geojsonl"] {
        sandbox.solve(&format!("{file} --radius 3 -o out.geojson"));
        let first = &sandbox.json("out.geojson")["features"][0]["properties"];
        let cells = ["zip", "dbm", "gain", "big", "ok"].map(|name| &first[name]);
        assert_eq!(
            json!(cells),
            json!(["01234", -71, -1.5, 9_007_199_254_740_993_u64, true]),
            "{file}"
        );
    }
}
