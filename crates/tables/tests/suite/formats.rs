//! Archives, JSON that is no GeoJSON, XML, and the formats that are only named.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::{reads, refuses, warns};

const CSV: &str = "x,y,name\n1,2,A\n3.5,4,B\n";
const ROWS: &str = "1 2 A | 3.5 4 B";

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    packer.write_all(bytes.as_ref()).unwrap();
    packer.finish().unwrap()
}

fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let mut packer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        packer.start_file(*name, SimpleFileOptions::default()).unwrap();
        packer.write_all(content.as_bytes()).unwrap();
    }
    packer.finish().unwrap().into_inner()
}

#[test]
fn an_archive_gives_its_table() {
    reads(gzip(CSV), "", ROWS);
    reads([gzip(&CSV[..12]), gzip(&CSV[12..])].concat(), "", ROWS);
    refuses(&gzip(CSV)[..25], "", "the archive is damaged");
    reads(
        zip(&[("README.txt", "Hello"), ("data/a.csv", CSV), ("__MACOSX/._a.csv", "\0")]),
        "",
        ROWS,
    );
    let two = zip(&[("stops.txt", CSV), ("shapes.txt", "x,y\n9,9\n")]);
    refuses(&two, "", "the layers \"stops\", \"shapes\"; choose one with --layer");
    reads(&two, "--layer stops", ROWS);
    refuses(&two, "--layer trips", "there is no layer \"trips\"");
    refuses(
        zip(&[("map.png", "")]),
        "",
        "no table is found in the archive, which holds \"map.png\"",
    );
}

#[test]
fn an_archive_that_unpacks_past_the_limit_is_refused() {
    // Each member's trailer tells only of its own megabyte.
    refuses(gzip(vec![b' '; 1 << 20]).repeat(1000), "", "unpacks to more than 1 GB");
    for name in ["a.csv", "[Content_Types].xml"] {
        let mut archive = zip(&[(name, CSV)]);
        let directory = archive.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
        archive[directory + 24..][..4].copy_from_slice(&2_000_000_000u32.to_le_bytes());
        refuses(archive, "", "unpacks to more than 1 GB");
    }
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (bytes, name) in [
        (&b"fgb\x03fgb\0"[..], "FlatGeobuf"),
        (b"ARROW1\0\0", "Feather"),
        (b"\xfd7zXZ\0\0", "xz"),
        (b"<!DOCTYPE html>\n<html><body>", "a web page"),
        (b"<?xml version=\"1.0\"?><ogr:FeatureCollection/>", "GML"),
        (b"{\"type\": \"Topology\"}", "TopoJSON"),
        (b"{\"geometryType\": \"esriGeometryPoint\", \"features\": []}", "Esri JSON"),
    ] {
        refuses(bytes, "", name);
    }
    reads("PAR1,x,y\n7,1,2\n", "", "1 2");
    reads("<id>,x,y\n7,1,2\n", "", "1 2");
}

#[test]
fn json_tables_in_every_orientation() {
    let [a, b] = [r#"{"x": 1, "y": 2, "name": "A"}"#, r#"{"name": "B", "x": 3.5, "y": "4"}"#];
    for file in [
        format!("[{a}, {b}]"),
        format!("{a}\n{b}\n"),
        format!(r#"{{"count": 2, "results": [{a}, {b}]}}"#),
        r#"{"x": {"0": 1, "1": 3.5}, "y": {"0": 2, "1": 4}, "name": {"0": "A", "1": "B"}}"#.into(),
        r#"{"x": [1, 3.5], "y": [2, 4], "name": ["A", "B"]}"#.into(),
        r#"{"0": {"x": 1, "y": 2, "name": "A"}, "1": {"x": 3.5, "y": 4, "name": "B"}}"#.into(),
        r#"{"columns": ["x", "y", "name"], "index": [0, 1], "data": [[1, 2, "A"], [3.5, 4, "B"]]}"#
            .into(),
    ] {
        reads(file, "", ROWS);
    }
    warns(r#"[{"at": {"lat": 2, "lng": 1}}]"#, "", "1 2", "\"at.lng\" and \"at.lat\" are taken");
    reads(r#"[{"x": 1, "y": 2, "v": NaN, "w": -Infinity, "name": "\"NaN\\"}]"#, "", r#"1 2 "NaN\"#);
    refuses(format!("[{a}, 7]"), "", "record 2");
}

#[test]
fn sequences_bare_geometries_and_multipoints() {
    let feature = |name, geometry| {
        format!(
            r#"{{"type": "Feature", "properties": {{"name": "{name}"}}, "geometry": {geometry}}}"#
        )
    };
    let one = feature("A", r#"{"type": "Point", "coordinates": [1, 2]}"#);
    let two = feature("B", r#"{"type": "MultiPoint", "coordinates": [[3.5, 4], [5, 6]]}"#);
    for file in
        [format!("{one}\n{two}\n"), format!("\x1e{one}\n\x1e{two}\n"), format!("[{one},{two}]")]
    {
        reads(file, "", "1 2 A | 3.5 4 B | 5 6 B");
    }
    reads(
        r#"{"type": "GeometryCollection", "geometries": [{"type": "Point", "coordinates": [1, 2]}]}"#,
        "",
        "1 2",
    );
}

#[test]
fn kml_and_kmz() {
    let kml = "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?><kml xmlns=\"k\"><Document><name>Trip</name>\
        <Folder><name>North</name><Placemark><name>A &amp; &#223;</name><Point><coordinates> 1, 2,30 </coordinates></Point></Placemark></Folder>\
        <Folder><name>South</name><Placemark><name><![CDATA[<B>]]></name><MultiGeometry><Point><coordinates>3.5,4</coordinates></Point></MultiGeometry></Placemark></Folder>\
        </Document></kml>";
    reads(kml, "", "1 2 A & ß | 3.5 4 <B>");
    reads(zip(&[("doc.kml", kml), ("files/icon.png", "")]), "--layer south", "3.5 4 <B>");
    reads(
        kml.replace("&#223;", "é").chars().map(|letter| letter as u8).collect::<Vec<_>>(),
        "--layer North",
        "1 2 A & é",
    );
    refuses(&kml[..kml.len() - 10], "", "not valid XML");
    refuses(
        kml.replace("3.5,4", "3.5"),
        "",
        "feature 2: \"3.5\" is not a longitude and a latitude",
    );
    refuses(format!("<kml>{}", "<a>".repeat(100_000)), "", "nests too deeply");
}

#[test]
fn gpx_gives_its_waypoints_or_else_its_track() {
    let track = r#"<trk><trkseg><trkpt lat="6" lon="5"/><trkpt lat="8" lon="7"><ele>3</ele></trkpt></trkseg></trk>"#;
    let both = format!(r#"<gpx><wpt lat="2" lon="1"><name>A</name></wpt>{track}</gpx>"#);
    warns(&both, "", "1 2 A", "use --layer track_points");
    reads(&both, "--layer track_points", "5 6 | 7 8");
    reads(format!("<gpx>{track}</gpx>"), "", "5 6 | 7 8");
}
