//! Positions in one column, as angles, or under other titles, and their coordinate systems.

use planopt_tables::geography::System;

use crate::{reads, refuses, warns};

#[test]
fn well_known_text() {
    let file = "Survey\nname;geom\nA;POINT Z (1.5 2 9)\nB;\"multipoint ((3 4), (5 6))\"\n";
    warns(file, "", "1.5 2 A | 3 4 B | 5 6 B", "are taken for longitude and latitude");
    reads(file, "--crs none", "1.5 2 A | 3 4 B | 5 6 B");
    reads("WKT\nSRID=32631;POINT(600000 5800000)\n", "--separator comma", "600000 5800000");
    reads("id,the_geom\n1,0101000020E6100000000000000000F83F0000000000000040\n", "", "1.5 2");
    refuses("WKT\nPOINT (1 2)\nPOINT (1)\n", "", "line 3");
    reads("x,y,WKT\n1,2,POINT (7 8)\n", "", "1 2");
    reads("x,y,WKT\n1,2,POINT (7 8)\n", "--columns geometry=WKT", "7 8");
    warns("name,WKT\n#1 Depot,POINT (7 8)\n", "", "7 8 #1 Depot", "is read as data");
}

#[test]
fn both_coordinates_in_one_column() {
    for (title, cell, row) in [
        ("location", "(52.37, 4.9)", "4.9 52.37"),
        ("lng_lat", "4.9 52.37", "4.9 52.37"),
        ("where", "-122.4,37.7", "-122.4 37.7"),
        ("coordinates", "[4.9, 52.37]", "4.9 52.37"),
        ("gps", "52,37; 4,9", "4.9 52.37"),
        ("gps", "4°54'W 52°22.2'N", "-4.9 52.37"),
    ] {
        warns(format!("name,{title}\nA,\"{cell}\"\n"), "", &format!("{row} A"), "in this order");
    }
    reads("name,at\nA,\"4.9, 52.37\"\n", "--columns lonlat=at", "4.9 52.37 A");
    refuses("name,at\nA,\"4.9, 52.37\"\nB,soon\n", "", "line 3");
    refuses("name;price\nA;1,5\n", "", "no column is named \"x\"");
}

#[test]
fn hemispheres() {
    warns("lat,lon\n33°54'S,70.5 W\n", "", "-70.5 -33.9", "taken for x");
    refuses("lon,lat\n33°54'S,70.5 W\n", "", "is no longitude; are the two columns swapped?");
    warns("lat,ns,lon,ew\n1.5,S,2,E\n3,N,4,W\n", "", "2 -1.5 | -4 3", "is taken from \"ew\"");
    warns("Lat (°N),Long (°W)\n40,74\n", "", "-74 40", "is taken from its title");
    warns("Lat (°N),Long (°W)\n40,-74\n", "", "-74 40", "taken for x");
}

#[test]
fn other_titles_are_a_guess_that_is_told() {
    let trips = "Trips\npickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n2,1,4,3\n";
    warns(trips, "", "1 2", "choose others, such as \"dropoff_lon\" and \"dropoff_lat\",");
    warns(trips, "--columns lon=dropoff_lon,lat=dropoff_lat", "3 4", "taken for x");
    warns("PC1;PC2;PC3\n1,5;2;3\n", "", "1.5 2", "\"PC1\" and \"PC2\" are taken for x and y");
    refuses("long_name,lat_name\na,b\n", "", "no column is named \"x\"");
}

/// The Dutch grid's origin, a church tower in Amersfoort, is at 5.38720621° E and 52.15517440° N.
#[test]
fn a_shapefiles_system_is_known_by_its_parameters() {
    let text = r#"PROJCS["RD_New",GEOGCS["GCS_Amersfoort",DATUM["D_Amersfoort",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Double_Stereographic"],PARAMETER["False_Easting",155000.0],PARAMETER["False_Northing",463000.0],PARAMETER["Central_Meridian",5.38763888888889],PARAMETER["Scale_Factor",0.9999079],PARAMETER["Latitude_Of_Origin",52.1561605555556],UNIT["Meter",1.0]]"#;
    let moved = System::parse(&text.replace("155000", "0"));
    assert_eq!(System::parse(text), System::parse("EPSG:28992"));
    assert_ne!(moved, System::parse("EPSG:28992"));
    for (system, x) in [(System::parse(text), 155_000.0), (moved, 0.0)] {
        let [longitude, latitude] = system.to_degrees([x, 463_000.0]).unwrap();
        assert!((longitude - 5.387_206_21).hypot(latitude - 52.155_174_40) < 2e-5, "{system}");
    }
}

#[test]
fn what_is_not_known_is_no_degrees() {
    for text in [
        "",
        "EPSG:1",
        "ESRI:4326",
        "LOCAL_CS[\"Floor\"]",
        "EPSG:4978",
        "EPSG:4807",
        "{}",
        &"A[".repeat(9999),
    ] {
        assert!(!System::parse(text).is_known(), "{text}");
    }
    for text in
        ["urn:ogc:def:crs:OGC:1.3:CRS84", "4326", "http://www.opengis.net/def/crs/EPSG/0/4269"]
    {
        assert!(System::parse(text).is_degrees(), "{text}");
    }
}
