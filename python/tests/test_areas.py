"""Areas and buffers, and their holes."""

import geopandas
import pytest
from shapely import LineString, Point, Polygon, box

import routecover

UTM = "EPSG:32632"


def frame(shapes, **columns):
    """Shapes in metres from a point in Germany."""
    moved = geopandas.GeoSeries(shapes, crs=UTM).translate(500_000, 5_500_000)
    return geopandas.GeoDataFrame(columns, geometry=moved)


@pytest.fixture
def corners():
    return frame([Point(x, y) for x in (0, 1000) for y in (0, 1000)])


@pytest.mark.parametrize("planar", [False, True])
def test_holes_are_polygons_in_the_areas_crs(corners, planar):
    park = frame([box(0, 0, 1000, 1000)])
    plan = routecover.solve(park, corners, cover="areas", radius="600m", planar=planar)
    left = park.geometry[0].difference(corners.buffer(600, 256).union_all())
    assert (plan.status, plan.holes.crs, len(plan.holes)) == ("infeasible", UTM, 1)
    assert plan.uncovered_area == pytest.approx(left.area, rel=0.01)
    assert plan.holes["area"].sum() == plan.uncovered_area
    assert plan.holes.geometry[0].symmetric_difference(left).area < 0.01 * left.area


def test_a_lake_need_not_be_covered(corners):
    park = frame([box(0, 0, 1000, 1000).difference(box(300, 300, 700, 700))])
    plan = routecover.solve(park, corners, cover="areas", radius="600m")
    assert (plan.cost, plan.uncovered_area, plan.holes["area"].sum()) == (4, 0, 0)
    assert plan.verify().status == "optimal"


def test_buffers(corners):
    route = frame([LineString([(0, 0), (1000, 0)])], side_km=[0.4])
    assert routecover.solve(route, corners, radius=600, buffer=300).cost == 2
    wide = routecover.solve(route, corners, radius=600, buffer_column="side_km")
    assert (
        wide.uncovered_area
        == routecover.solve(route, corners, radius=600, buffer="400m").uncovered_area
        > 0
    )


def test_refusals_name_the_keywords(corners):
    bow = frame([Polygon([(0, 0), (9, 9), (9, 0), (0, 9)])], name=["bow"])
    with pytest.raises(ValueError, match=r'area "bow".*crosses itself'):
        routecover.solve(bow, corners, cover="areas", radius=600)
    with pytest.raises(ValueError, match='cover="areas"'):
        routecover.solve(bow, corners, radius=600)
    with pytest.raises(ValueError, match="curve=True does not combine"):
        routecover.solve(corners, corners, cover="points", radius=600, buffer=9, curve=True)
