"""Backgrounds, `plot` and `explore`."""

import math
import sys

import folium
import geopandas
import matplotlib
import pytest
from matplotlib import pyplot
from shapely import LineString, Point, box

import routecover

matplotlib.use("Agg")

UTM = "EPSG:32632"


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def frame(shapes, crs=UTM, **columns):
    """Shapes in metres from a point in Germany."""
    moved = geopandas.GeoSeries(shapes, crs=crs).translate(500_000, 5_500_000)
    return geopandas.GeoDataFrame(columns, geometry=moved)


def solve(crs=UTM, name="west", **keywords):
    """One site covers half of the route, and the other nothing."""
    route = frame([LineString([(0, 0), (2000, 0)])], crs, name=["Main line"])
    sites = frame([Point(500, 0), Point(500, 9000)], crs, id=[name, "far"])
    return routecover.solve(route, sites, radius=600, allow_gaps=True, **keywords)


def captions(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def overlays(m):
    layers = (child for child in m._children.values() if isinstance(child, folium.GeoJson))
    return {layer.layer_name: layer.data["features"] for layer in layers}


def test_a_background_is_a_path_or_a_frame_in_its_own_crs(tmp_path):
    streets = frame([LineString([(0, -300), (2000, 300)])]).to_crs(3857)
    streets.to_file(tmp_path / "streets.gpkg")
    maps = []
    for background in [streets, tmp_path / "streets.gpkg"]:
        plan = solve(background=background)
        assert plan.certificate == solve().certificate
        plan.save(tmp_path / "map.svg")
        text = (tmp_path / "map.svg").read_text(encoding="utf-8")
        maps.append(text.split('data-layer="background-0"')[1].split("</g>")[0])
    assert maps[0] == maps[1]
    assert ">streets</text>" in text
    with pytest.raises(ValueError, match="would overwrite"):
        plan.save_certificate(tmp_path / "streets.gpkg")
    with pytest.raises(ValueError, match="a matrix, to which background= does not apply"):
        routecover.solve_matrix([[1]], background=streets)


def test_a_plot_has_every_layer_and_frames_the_plan():
    zone, park = frame([box(0, 700, 300, 50_000)]), frame([box(-9e4, -9e4, 9e4, 9e4)])
    ax = solve(avoid=zone, background=[park, park.centroid]).plot()
    assert captions(ax) == [
        "Chosen site",
        "Candidate site",
        "Gap",
        "Route",
        "Reach of a chosen site",
        "Zone to avoid",
        "Background 2",
        "Background 1",
    ]
    assert len(ax.collections) == 8
    assert ax.get_aspect() == 1
    assert ax.get_xlim() == pytest.approx((499_900, 502_000), abs=200)
    assert ax.get_ylim() == pytest.approx((5_499_400, 5_500_600), abs=200)


def test_a_plot_joins_what_the_axes_have(routes, sites):
    _, ax = pyplot.subplots()
    ax.plot([-110, -109], [30, 31], label="Mine")
    assert routecover.solve(routes, sites).plot(ax=ax) is ax
    assert captions(ax)[-1] == "Mine"
    assert ax.get_xlim()[0] < -110
    assert ax.get_aspect() == pytest.approx(1 / math.cos(math.radians(31)), rel=0.01)
    assert routecover.solve(routes, sites).plot(legend=False).get_legend() is None


def test_areas_holes_and_points_are_drawn():
    park, corner = frame([box(0, 0, 1000, 1000)]), frame([Point(0, 0)])
    plan = routecover.solve(park, corner, cover="areas", radius=600)
    assert {"Area to cover", "Hole"} <= set(captions(plan.plot())) & set(overlays(plan.explore()))
    plan = routecover.solve(corner, corner, cover="points", radius=600)
    assert "Point to cover" in set(captions(plan.plot())) & set(overlays(plan.explore()))


@pytest.mark.parametrize("planar", [False, True])
def test_a_tiled_map_is_in_degrees(planar):
    m = solve(planar=planar).explore()
    [site] = overlays(m)["Chosen site"]
    assert site["geometry"]["coordinates"] == pytest.approx([9.007, 49.652], abs=1e-3)
    unit = "" if planar else " m"
    assert site["properties"]["tip"] == f"Chosen site: west<br>cost 1<br>radius 600{unit}"
    assert overlays(m)["Gap"][0]["properties"]["tip"].startswith("Gap: Main line<br>length 900")
    assert "tile.openstreetmap.org" in m.get_root().render()


def test_explore_takes_a_map_or_tiles():
    m = folium.Map()
    assert solve().explore(m=m) is m
    assert "Route" in overlays(m)
    page = solve().explore(tiles="https://tiles.test/{z}/{x}/{y}", attr="Ours").get_root().render()
    assert "tiles.test" in page
    assert "openstreetmap" not in page


def test_plain_coordinates_get_no_tiles():
    plan = solve(crs=None, planar=True)
    page = plan.explore().get_root().render()
    assert "L.CRS.Simple" in page
    assert "tileLayer" not in page
    assert plan.plot().get_aspect() == 1


def test_names_stay_text():
    page = solve(name="<b>{{ 6 * 7 }}").explore().get_root().render()
    assert "#123; 6 * 7 " in page
    assert r"\u003cb\u003e" not in page


def test_a_crowd_of_candidates_is_left_off_a_tiled_map():
    plan = solve(candidates=5001)
    with pytest.warns(routecover.Hint, match="too many for a tiled map"):
        assert "Candidate site" not in overlays(plan.explore())
    assert "Candidate site" in captions(plan.plot())


@pytest.mark.parametrize(("method", "package"), [("plot", "matplotlib"), ("explore", "folium")])
def test_what_is_missing_is_named(method, package, monkeypatch):
    with pytest.raises(ValueError, match="a plain matrix has no coordinates"):
        getattr(routecover.solve_matrix([[1]]), method)()
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(ImportError, match=f"pip install {package}"):
        getattr(solve(), method)()
