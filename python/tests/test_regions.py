"""A frame of polygons is a region to split."""

from pathlib import Path

import geopandas as gpd
import pytest
import shapely

import planopt

FRAME = shapely.box(0, 0, 9, 9).difference(shapely.box(3, 3, 6, 6))


@pytest.mark.parametrize(
    ("tool", "value"), [(planopt.convex_partition, 5), (planopt.quadrangulation, 0)]
)
def test_polygons_come_back_as_their_pieces(tool, value):
    rooms = gpd.GeoDataFrame(geometry=[FRAME, shapely.box(9, 0, 12, 9)], crs="EPSG:32631")
    result = tool(rooms)
    assert (result.status, result.objective) == ("optimal", value)
    assert len(result.faces) == len(result.table) == 5
    assert result.faces.crs == rooms.crs
    assert result.faces.union_all().equals(rooms.union_all())
    result.save("mesh.obj")
    assert Path("mesh.obj").read_text().count("f ") == 5


def test_a_crossed_outline_is_refused_with_its_place():
    bow = shapely.Polygon([(20, 0), (24, 4), (24, 0), (20, 4)])
    with pytest.raises(planopt.InputError, match=r"row 1: the outline crosses itself at \(22, 2\)"):
        planopt.convex_partition(gpd.GeoSeries([FRAME, bow], crs="EPSG:32631"))
