"""Every format and system gives the same answer, and GDAL finds the user's table in the output."""

import itertools
import json
import os
import subprocess
from pathlib import Path

import geopandas
import pandas
import pyproj
import pytest
import shapely
from writers import ALL, IN_DEGREES, WITH_SYSTEM, WITHOUT_SYSTEM

# Degrees on two datums, UTM, Web Mercator, two grids, and one in feet that has no code.
SYSTEMS = [
    "EPSG:4326",
    "EPSG:4258",
    "EPSG:32631",
    "EPSG:3857",
    "EPSG:28992",
    "EPSG:3035",
    "+proj=lcc +lat_0=52 +lon_0=5 +lat_1=51 +lat_2=53 +datum=WGS84 +units=us-ft",
]
CASES = [
    *itertools.product(WITH_SYSTEM | WITHOUT_SYSTEM, SYSTEMS),
    *itertools.product(IN_DEGREES, SYSTEMS[:1]),
]
# GDAL's GeoJSON has no place for a system without a code.
CASES = [(name, crs) for name, crs in CASES if "geojson" not in name or crs.startswith("EPSG")]

TABLE = geopandas.GeoDataFrame(
    {
        "name": ["Aß", "Βήτα", "C & <c>", "D, d", "=E", "F"],
        "zip": ["01234", "00501", "10001", "02134", "00001", "99999"],
        "level": [-71, -60, -55, -80, -66, -90],
        "gain": [-1.5, 2.0, 3.25, -0.5, None, 0.125],
        "ok": [True, False, True, False, True, False],
        "class": list("uuvvuv"),
    },
    geometry=geopandas.points_from_xy(
        [4.9, 4.91, 4.95, 5.0, 4.93, 4.97], [52.37, 52.38, 52.35, 52.4, 52.41, 52.37]
    ),
    crs="EPSG:4326",
)


def solve(tool, *arguments):
    command = [Path(os.environ["PLANOPT_BIN"]) / tool, "solve", *arguments, "-o", "-"]
    run = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert run.returncode == 0, run.stderr
    result = json.loads(run.stdout)
    assert result["status"] == "optimal"
    return result


def written(folder, name, crs, table=TABLE):
    """The table in that system, and the arguments that read it."""
    table = table.to_crs(crs)
    ALL[name](table, folder / name)
    needs_flag = name in WITHOUT_SYSTEM and crs != "EPSG:4326"
    return table, [folder / name, *(["--crs", crs] if needs_flag else [])]


@pytest.mark.parametrize(("name", "crs"), CASES)
def test_the_answer_is_the_same_and_the_table_comes_back(tmp_path, name, crs):
    table, source = written(tmp_path, name, crs)
    assert solve("disk-cover", *source, "--radius", "3000")["objective"] == 4
    assert solve("convex-partition", *source)["objective"] == 3

    solve("disk-cover", *source, "--radius", "10", "-o", tmp_path / "out.geojson")
    back = geopandas.read_file(tmp_path / "out.geojson")
    assert back.to_crs(4326).geometry.geom_equals_exact(TABLE.geometry, 1e-7).all()
    assert back.geometry.geom_equals_exact(table.geometry, 1e-6).all()
    assert back.crs.to_epsg() == table.crs.to_epsg()
    # Truth values are kept where the format has them, and GDAL writes them so.
    has_truths = name.endswith(("gpkg", "json", "geojsonl", "parquet", "shp"))
    for column in ["name", "zip", "level", "gain", "class"] + ["ok"] * has_truths:
        expected = table[column]
        if name.startswith("a.km") and column == "level":
            # GDAL declares a 64-bit integer as text in KML.
            expected = expected.astype(str)
        pandas.testing.assert_series_equal(back[column], expected, check_dtype=False)
        assert back[column].dtype.kind == expected.dtype.kind, column


@pytest.mark.parametrize("crs", SYSTEMS)
@pytest.mark.parametrize("name", ["a.shp", "a.gpkg", "a.parquet"])
def test_the_sites_may_be_in_another_system(tmp_path, name, crs):
    _, sites = written(tmp_path, name, crs)
    _, points = written(tmp_path, "a.csv", "EPSG:4326")
    assert solve("disk-cover", *points, "--sites", *sites, "--radius", "2")["objective"] == 6


@pytest.mark.parametrize("name", ["a.shp", "a.gpkg", "a.parquet", "a.geojson", "a.kml", "wkt.csv"])
def test_a_polygon_is_a_point_well_inside_its_largest_part(tmp_path, name):
    frame = shapely.box(0.5, 0.5, 4.5, 4.5).difference(shapely.box(1.5, 1.5, 3.5, 3.5))
    hook = shapely.Polygon([(6, 0), (9, 0), (9, 1), (7, 1), (7, 4), (6, 4)])
    parts = [shapely.MultiPolygon([shapely.box(-2, 0, -1, 1), frame]), hook]
    areas = geopandas.GeoDataFrame({"value": [1.5, 2.5]}, geometry=parts, crs=4326)
    _, source = written(tmp_path, name, "EPSG:4326", areas)
    solve("symbol-maps", *source, "-o", tmp_path / "out.csv", "-o", tmp_path / "out.geojson")
    places = pandas.read_csv(tmp_path / "out.csv")
    for part, x, y in zip([frame, hook], places["longitude"], places["latitude"], strict=True):
        assert part.buffer(-0.49).contains(shapely.Point(x, y))
    assert geopandas.read_file(tmp_path / "out.geojson").geometry.geom_equals(areas.geometry).all()


def test_a_layer_is_chosen_by_its_flag(tmp_path):
    path = tmp_path / "city.gpkg"
    TABLE.to_file(path, layer="clients")
    TABLE[:1].to_crs(28992).to_file(path, layer="masts")
    with pytest.raises(AssertionError, match='"clients", "masts"; choose one with --layer'):
        solve("disk-cover", path, "--radius", "3000")
    flags = ["--sites", path, "--layer", "clients", "--layer", "masts", "--radius", "9km"]
    assert solve("disk-cover", path, *flags)["objective"] == 1


def test_a_shapefile_without_its_system_is_no_degrees(tmp_path):
    _, source = written(tmp_path, "a.shp", "EPSG:4326")
    (tmp_path / "a.prj").unlink()
    output = tmp_path / "out.geojson"
    assert solve("disk-cover", *source, "--radius", "3000", "-o", output)["objective"] == 1
    assert not geopandas.read_file(output).crs.is_geographic
    assert solve("disk-cover", *source, "--radius", "3000", "--crs", "4326")["objective"] == 4


@pytest.mark.parametrize(("encoding", "text"), [("cp1250", "Łódź"), ("cp932", "東京")])
def test_a_shapefile_names_its_code_page(tmp_path, encoding, text):
    TABLE.assign(name=text).to_file(tmp_path / "a.shp", encoding=encoding)
    solve("disk-cover", tmp_path / "a.shp", "--radius", "10", "-o", tmp_path / "out.csv")
    assert set(pandas.read_csv(tmp_path / "out.csv")["name"]) == {text}


@pytest.mark.parametrize("metres", [500, 50_000, 400_000])
def test_coverage_on_a_continent_is_that_of_true_distances(tmp_path, metres):
    """Around each site, two clients are just within its radius and two just outside."""
    geodesic = pyproj.Geod(ellps="WGS84")
    sites = [(-149.9, 61.2), (-157.9, 21.3), (-80.2, 25.8), (144.8, 13.5), (-68.0, 47.0)]
    steps = [(10, 0.9999), (200, 0.9999), (100, 1.0001), (290, 1.0001)]
    clients = [geodesic.fwd(*site, to, metres * far)[:2] for site in sites for to, far in steps]
    for name, places in [("sites.csv", sites), ("clients.csv", clients)]:
        pandas.DataFrame(places, columns=["lon", "lat"]).to_csv(tmp_path / name, index=False)
    flags = ["--sites", tmp_path / "sites.csv", "--radius", str(metres), "-o", tmp_path / "a.json"]
    with pytest.raises(AssertionError):
        solve("disk-cover", tmp_path / "clients.csv", *flags)
    bare = json.loads((tmp_path / "a.json").read_text())["reason_points"]
    assert bare == [client for client in range(len(clients)) if client % 4 >= 2]
