//! GeoJSON points.

use planopt_tables::geography::{PlaceFlags, Places};

use crate::{reads, refuses, source, warns};

fn collection(geometries: &[&str]) -> String {
    let feature = |(index, geometry)| {
        format!(
            r#"{{"type": "Feature", "geometry": {geometry}, "properties": {{"name": "P{index}"}}}}"#
        )
    };
    let features: Vec<_> = geometries.iter().enumerate().map(feature).collect();
    format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(","))
}

fn point(coordinates: &str) -> String {
    format!(r#"{{"type": "Point", "coordinates": {coordinates}}}"#)
}

#[test]
fn heights_strings_and_a_byte_order_mark() {
    let multiple = r#"{"type": "MultiPoint", "coordinates": [[5, 6]]}"#;
    let file = collection(&[&point("[1.125, 2, 300]"), &point(r#"["3.5", " 4 "]"#), multiple]);
    reads(format!("\u{feff}{file}"), "", "1.125 2 P0 | 3.5 4 P1 | 5 6 P2");
}

#[test]
fn coordinates_keep_every_digit() {
    reads(
        collection(&[&point("[0.10000000000000001, 9007199254740993]")]),
        "",
        "0.10000000000000001 9007199254740993 P0",
    );
}

#[test]
fn a_feature_without_a_geometry_keeps_its_row() {
    let file = source(collection(&["null", &point("[1, 2]"), &point("[]")]), "").unwrap();
    let mut flags = PlaceFlags::default();
    let places = Places::read(&flags.table(&file).unwrap(), &mut flags, |_| true).unwrap();
    assert_eq!(
        places.positions.iter().map(Option::is_some).collect::<Vec<_>>(),
        [false, true, false]
    );
}

#[test]
fn where_every_row_needs_a_position_it_is_left_out() {
    warns(
        collection(&["null", &point("[1, 2]")]),
        "",
        "1 2 P1",
        "left out 1 row with no position, from feature 1 on",
    );
    refuses(collection(&["null"]), "", "no feature has a geometry");
}

#[test]
fn faults_name_their_feature() {
    let good = point("[1, 2]");
    refuses(collection(&[&good, &point("[1]")]), "", "in, feature 2: the geometry is a Point, but");
    refuses(
        collection(&[&good, &point("[1, true]")]),
        "",
        "feature 2, column \"latitude\": \"true\" is not",
    );
    refuses(
        collection(&[&point("[nan, 2]")]),
        "",
        "in, line 1, column 111: this is not valid JSON",
    );
    refuses(collection(&[]), "", "there are no features");
    let nested = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    refuses(collection(&[&point(&nested)]), "", "feature 1: recursion limit exceeded");
}
