//! Places on the Earth, built sites, and the table of the chosen ones.

use planopt_conformance::Sandbox;

use crate::BINARY;

/// On the ellipsoid, the steps from the mast are 558.0 m to the east and 557.1 m to the north.
#[test]
fn a_radius_is_in_metres_on_the_ellipsoid() {
    let sandbox = Sandbox::new(BINARY);
    sandbox
        .write("in.csv", "lon,lat\n-179.995,60\n179.995,60.005\n")
        .write("mast.csv", "lat,lon\n60,179.995\n");
    for (radius, bare) in
        [("556.9", "[0,1]"), ("557.2", "[0]"), ("557.9", "[0]"), ("558.1", "null")]
    {
        let run = sandbox.run(&format!("solve in.csv --sites mast.csv --radius {radius} -o -"));
        assert_eq!(run.json()["reason_points"].to_string(), bare, "{run}");
    }
    sandbox.write("mast.csv", "x,y\n0,0\n");
    sandbox.run("solve in.csv --sites mast.csv --radius 9").fails_with(2, "not given as in in.csv");
}

#[test]
fn built_sites_stay_and_the_chosen_ones_are_written() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "name,lon,lat\nLibrary,4.9,52.37\nGym,4.902,52.37\nPool,4.9021,52.3701\n").write(
        "sites.csv",
        "roof,lon,lat,r,built,channel\nA,4.9,52.3701,,,6\nB,4.9021,52.37,5,no,\nC,4.9015,52.37,90,,\n\
         D,4.903,52.37,20,yes,1\n",
    );
    let run = sandbox
        .run("solve in.csv --sites sites.csv --radius 50 --channels 1,6,11 -o o.csv -o o.geojson -o o.json")
        .ends_with(0);
    insta::assert_snapshot!(
        [run.to_string(), sandbox.read("o.csv"), sandbox.read("o.geojson")].concat()
    );
    sandbox.run("verify in.csv o.json").ends_with(0);
    sandbox.run("render in.csv o.json -o o.svg").ends_with(0);
    assert!(
        ["channel 11", "already built"].iter().all(|text| sandbox.read("o.svg").contains(text))
    );
}

#[test]
fn without_sites_the_points_are_the_candidates() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "type,x,y\nshop,0,0\nschool,1,0\nshop,2,0\n");
    sandbox.run("solve in.csv --radius 1 --colors 1 -o out.csv").ends_with(0);
    assert_eq!(sandbox.read("out.csv"), "type,x,y,disk,channel,points_covered\nschool,1,0,1,0,3\n");
}
