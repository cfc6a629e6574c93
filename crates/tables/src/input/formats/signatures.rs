//! Formats that are often given in place of a table, and are not read.

const EXPORT: &str = "export it as GeoPackage, GeoJSON or CSV";
const SAVE: &str = "save the table as Parquet or CSV";
const UNPACK: &str = "unpack it first";
const NO_TABLE: &str = "give the table behind it";

/// Where a format's mark stands, the mark, the format, and what to do.
const SIGNATURES: [(usize, &[u8], &str, &str); 27] = [
    (0, b"%PDF-", "a PDF document", NO_TABLE),
    (0, b"\x89PNG", "a PNG picture", NO_TABLE),
    (0, b"\xff\xd8\xff", "a JPEG picture", NO_TABLE),
    (0, b"II*\0", "a TIFF or GeoTIFF raster", NO_TABLE),
    (0, b"MM\0*", "a TIFF or GeoTIFF raster", NO_TABLE),
    (0, b"II+\0", "a TIFF or GeoTIFF raster", NO_TABLE),
    (0, b"fgb\x03fgb", "FlatGeobuf", EXPORT),
    (0, b"PMTiles\x03", "a PMTiles archive", EXPORT),
    (4, b"\x0a\x09OSMHeader", "an OpenStreetMap PBF file", EXPORT),
    (0, b"!table\n", "a MapInfo table", EXPORT),
    (0, b"  0\nSECTION", "a DXF drawing", EXPORT),
    (0, b"  0\r\nSECTION", "a DXF drawing", EXPORT),
    (0, b"ARROW1\0", "an Arrow or Feather file", SAVE),
    (0, b"\x89HDF", "an HDF5 file, such as netCDF 4 or AnnData", SAVE),
    (0, b"CDF\x01", "a netCDF file", SAVE),
    (0, b"CDF\x02", "a netCDF file", SAVE),
    (0, b"\x93NUMPY", "a NumPy array", SAVE),
    (0, b"\x80\x04\x95", "a Python pickle", SAVE),
    (0, b"\x80\x05\x95", "a Python pickle", SAVE),
    (0, b"X\n\0\0\0", "an R object", SAVE),
    (0, b"RDX3\nX\n", "an R workspace", SAVE),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK),
    (0, b"\xfd7zXZ\0", "compressed with xz", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "compressed with Zstandard", UNPACK),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", UNPACK),
    (0, b"Rar!\x1a\x07", "a RAR archive", UNPACK),
    (257, b"ustar\0", "a tar archive", UNPACK),
];

/// Why the file is refused, if it is in one of these formats.
pub fn refusal(bytes: &[u8]) -> Option<String> {
    let has = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let found = SIGNATURES.iter().find(|(at, mark, ..)| has(*at, mark));
    let others = [
        (has(257, b"ustar  \0"), "a tar archive", UNPACK),
        (has(0, b"PK\x03\x04"), "an archive within an archive", UNPACK),
        (has(0, b"\x1f\x8b"), "an archive within an archive", UNPACK),
        (has(0, b"\xff\xfe\0\0"), "UTF-32 text", "save it as UTF-8"),
    ];
    let other = others.into_iter().find(|other| other.0).map(|other| (other.1, other.2));
    let (format, remedy) = found.map(|found| (found.2, found.3)).or(other)?;
    Some(format!("the file is {format}, which is not read; {remedy}"))
}

/// Why an XML document with this root is refused.
pub fn xml_refusal(root: &str) -> String {
    let (format, remedy) = match &*root.to_ascii_lowercase() {
        "html" => ("a web page", "download the file itself"),
        "svg" => ("an SVG picture", NO_TABLE),
        "osm" => ("OpenStreetMap XML", EXPORT),
        "featurecollection" => ("GML", EXPORT),
        "qgis" => ("a QGIS project", "give the file of one of its layers"),
        _ => ("XML other than KML and GPX", EXPORT),
    };
    format!("the file is {format}, which is not read; {remedy}")
}
