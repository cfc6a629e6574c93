//! The table that gives each point its nearest chosen site.
//!
//! On the Earth the sites are met in the order of their straight distance through it. No way over the surface is
//! shorter than that, so the search ends at the first site whose straight distance is beyond the best way.

use std::path::PathBuf;

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::Point;
use planopt_tables::geography::Places;
use planopt_tables::{Records, polygons};
use proj4rs_geodesic::Geodesic;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::Solution;
use crate::input::{Input, Ruler};
use crate::instance::depth_among;

/// The WGS 84 ellipsoid's greater radius in metres, and its flattening.
const RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;

/// A distance on a plane keeps this many digits.
const DIGITS: i32 = 9;

/// Reads the name of the table's file.
pub fn path(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    let is_csv = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
    let is_known = text == "-" || is_csv || is_geojson(&path);
    is_known.then_some(path).ok_or("the name must end in .csv or .geojson")
}

pub fn is_geojson(path: &std::path::Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("geojson"))
}

/// The file's content. The `solution` has the search's numbers.
pub fn content(input: &Input, solution: &Solution, as_geojson: bool) -> Option<String> {
    let records = records(input, solution)?;
    if as_geojson {
        let system = input.table.location().ok()?.1;
        return Some(polygons::to_geojson(&records.to_features().ok()?, &[], system.as_ref()));
    }
    String::from_utf8(records.to_csv().ok()?).ok()
}

fn records<'a>(input: &'a Input, solution: &Solution) -> Option<Records<'a>> {
    let Input { instance, table, points, disks, .. } = input;
    let chosen = solution.chosen.iter().map(|choice| choice.disk).collect_vec();
    let nearest = nearest(input, &chosen);
    let point_in = |row: usize| points.rows.binary_search(&row).ok();
    let found = |row: usize| nearest[point_in(row)?];
    let shapes = chosen.iter().map(|&disk| instance.disks[disk]).collect_vec();
    let depth = depth_among(&shapes);

    let mut records = Records::new(table, Places::columns(table).ok()?.0);
    if points.rows.len() < table.rows().len() {
        records.retain(|row| point_in(row).is_some());
    }
    records.add("nearest_disk", |row| Some(disks.numbering.index(found(row)?.0)));
    if chosen.iter().any(|&disk| input.site_name(disk).is_some()) {
        records.add("nearest_name", |row| input.site_name(found(row)?.0));
    }
    records.add("distance", |row| Some(found(row)?.1));
    records.add("covered_by", |row| Some(depth(instance.points[point_in(row)?], usize::MAX)));
    Some(records)
}

/// For each point, the nearest of the `chosen` disks' sites and how far that is. A tie goes to the first.
fn nearest(input: &Input, chosen: &[usize]) -> Vec<Option<(usize, f64)>> {
    let instance = &input.instance;
    match &input.ruler {
        Ruler::Earth { points, sites } => {
            let geodesic = Geodesic::wgs84();
            let index = index(chosen.iter().map(|&disk| (in_space(sites[disk]), disk)));
            let find = |&[longitude, latitude]: &[f64; 2]| {
                let way = |disk: usize| {
                    geodesic.inverse(latitude, longitude, sites[disk][1], sites[disk][0]).0
                };
                let (disk, metres) =
                    first(&index, in_space([longitude, latitude]), |disk, _| way(disk))?;
                Some((disk, (1000.0 * metres).round() / 1000.0))
            };
            points.iter().map(find).collect()
        }
        Ruler::Plane { unit } => {
            let place = |point: Point| {
                let [x, y] = point.offset_from(instance.points[0]);
                [x, y, 0.0]
            };
            let index =
                index(chosen.iter().map(|&disk| (place(instance.disks[disk].center), disk)));
            let find = |&point: &Point| {
                let (disk, steps) = first(&index, place(point), |_, straight| straight)?;
                let length = steps * instance.grid.step() * unit;
                Some((disk, Decimal::rounded(length, length, DIGITS).to_f64()))
            };
            instance.points.iter().map(find).collect()
        }
    }
}

type Index = RTree<GeomWithData<[f64; 3], usize>>;

fn index(sites: impl Iterator<Item = ([f64; 3], usize)>) -> Index {
    RTree::bulk_load(sites.map(|(place, disk)| GeomWithData::new(place, disk)).collect())
}

/// The disk with the shortest `way` from `place`, which is given the straight distance and is no shorter.
fn first(index: &Index, place: [f64; 3], way: impl Fn(usize, f64) -> f64) -> Option<(usize, f64)> {
    let mut best: Option<(f64, usize)> = None;
    for (site, square) in index.nearest_neighbor_iter_with_distance_2(place) {
        let straight = square.sqrt();
        if best.is_some_and(|best| straight > best.0 + 1e-6) {
            break;
        }
        let own = (way(site.data, straight), site.data);
        best = best.filter(|&best| best < own).or(Some(own));
    }
    best.map(|(length, disk)| (disk, length))
}

/// A place on the ellipsoid, in metres from its centre.
fn in_space([longitude, latitude]: [f64; 2]) -> [f64; 3] {
    let eccentricity = FLATTENING * (2.0 - FLATTENING);
    let (sin, cos) = latitude.to_radians().sin_cos();
    let (east, out) = longitude.to_radians().sin_cos();
    let normal = RADIUS / (1.0 - eccentricity * sin * sin).sqrt();
    [normal * cos * out, normal * cos * east, normal * (1.0 - eccentricity) * sin]
}
