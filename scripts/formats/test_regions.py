"""Polygons give the same pieces in every format, Shapely accepts them, and meshio opens them."""

import geopandas
import meshio
import pytest
import shapely
from test_round_trip import solve
from writers import ALL, IN_DEGREES, WITH_SYSTEM

FRAME = shapely.box(4, 50, 7, 53).difference(shapely.box(5, 51, 6, 52))
HOOK = shapely.Polygon([(8, 50), (11, 50), (11, 51), (9, 51), (9, 53), (8, 53)])
ISLAND = shapely.box(5.25, 51.25, 5.75, 51.75)
TABLE = geopandas.GeoDataFrame(
    {"name": ["frame", "others"]},
    geometry=[shapely.MultiPolygon([FRAME]), shapely.MultiPolygon([HOOK, ISLAND])],
    crs="EPSG:4326",
)
# GPX has no polygons.
FORMATS = [name for name in [*WITH_SYSTEM, *IN_DEGREES, "wkt.csv"] if name != "a.gpx"]


def assert_tile(pieces, whole):
    assert all(piece.is_valid and piece.equals(piece.convex_hull) for piece in pieces)
    assert all(shapely.is_ccw(piece.exterior) for piece in pieces)
    assert shapely.union_all(pieces).equals(whole)
    assert sum(piece.area for piece in pieces) == pytest.approx(whole.area)


def pieces_of(path):
    mesh = meshio.read(path)
    assert not mesh.points[:, 2].any()
    cells = [cell for block in mesh.cells for cell in block.data]
    return [shapely.Polygon(mesh.points[cell, :2]) for cell in cells]


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(("tool", "value"), [("convex-partition", 7), ("quadrangulation", 0)])
def test_every_format_gives_the_same_pieces(tmp_path, name, tool, value):
    ALL[name](TABLE, tmp_path / name)
    outputs = ["-o", tmp_path / "out.obj", "-o", tmp_path / "out.geojson"]
    assert solve(tool, tmp_path / name, *outputs)["objective"] == value
    faces = list(geopandas.read_file(tmp_path / "out.geojson").geometry)
    for pieces in (faces, pieces_of(tmp_path / "out.obj")):
        assert len(pieces) == 7
        assert_tile(pieces, TABLE.union_all())


def test_meshio_opens_faces_of_mixed_sizes(tmp_path):
    spiked = shapely.Polygon([(0, 0), (4, -1), (8, 0), (9, 4), (8, 8), (4, 9), (0, 8), (-9, 20)])
    geopandas.GeoSeries([spiked], crs="EPSG:32631").to_file(tmp_path / "in.gpkg")
    result = solve("convex-partition", tmp_path / "in.gpkg", "-o", tmp_path / "out.obj")
    pieces = pieces_of(tmp_path / "out.obj")
    assert len(pieces) == result["objective"] == 2
    assert_tile(pieces, spiked)
