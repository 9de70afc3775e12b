"""Zones to avoid, as frames, geometries and files."""

import geopandas
import pytest
from shapely import LineString, Point, box

import routecover

UTM = "EPSG:32632"


def frame(shapes, **columns):
    """Shapes in metres from a point in Germany."""
    moved = geopandas.GeoSeries(shapes, crs=UTM).translate(500_000, 5_500_000)
    return geopandas.GeoDataFrame(columns, geometry=moved)


def solve(**keywords):
    """The first site is free, the second cheap, and the third dear."""
    sites = frame([Point(500, 200), Point(500, 400), Point(500, -400)], cost=[0, 1, 3])
    sites.index = [10, 20, 30]
    route = frame([LineString([(0, 0), (1000, 0)])])
    return routecover.solve(route, sites, radius=700, **keywords)


@pytest.fixture
def zones():
    return frame([box(480, 180, 520, 220)], name=["mast"], floor_m=[50])


@pytest.mark.parametrize("planar", [False, True])
def test_the_chosen_rows_are_those_of_the_sites(zones, planar):
    plan = solve(avoid=zones, planar=planar)
    assert (plan.cost, plan.sites.index.tolist()) == (3, [30])
    assert plan.verify().status == "optimal"


def test_zones_take_every_form_that_sites_take(zones, tmp_path):
    path = tmp_path / "zones.gpkg"
    zones.to_file(path)
    far = frame([box(0, 900, 10, 910)])
    for avoid in [path, str(path), zones.to_crs(4326), zones.geometry, [far, path]]:
        assert solve(avoid=avoid).cost == 3
    assert solve(avoid=zones.geometry[0], avoid_crs=UTM).cost == 3


def test_a_filter_leaves_zones_out(zones):
    assert solve(avoid=zones, avoid_where="floor_m < 100").cost == 3
    with pytest.warns(routecover.Hint, match="leaves none"):
        assert solve(avoid=zones, avoid_where=["floor_m < 10"]).cost == 0


def test_refusals_name_the_keywords(zones):
    with pytest.raises(ValueError, match="give avoid= too"):
        solve(avoid_where="name = mast")
    with pytest.raises(ValueError, match="avoid= does not combine with buffer="):
        solve(avoid=zones, buffer=10)
    with pytest.raises(ValueError, match="a matrix, to which avoid= does not apply"):
        routecover.solve_matrix([[1]], avoid=zones)


def test_a_file_of_zones_is_not_overwritten(zones, tmp_path):
    path = tmp_path / "zones.geojson"
    zones.to_file(path)
    with pytest.raises(ValueError, match="would overwrite"):
        solve(avoid=path).save(path)
