"""Frames, geometries, paths and matrices, and what is refused."""

import subprocess
import sys
import tempfile

import numpy
import pandas
import pytest
import scipy.sparse
from geopandas.testing import assert_geodataframe_equal
from shapely import LineString, Point

import routecover

TRIANGLE = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]


def test_frames_give_what_their_files_give(data, routes, sites, monkeypatch):
    monkeypatch.setenv("TMPDIR", "/no/such/folder")
    monkeypatch.setattr(tempfile, "tempdir", "/no/such/folder")
    plan = routecover.solve(routes, sites, threads=1)
    files = routecover.solve(data / "corridors.geojson", str(data / "airfields.csv"), threads=1)
    assert (plan.status, plan.cost, plan.lower_bound) == ("optimal", 54, 54)
    assert (plan.ids, plan.case) == (files.ids, files.case)
    assert_geodataframe_equal(plan.sites, sites[sites["id"].isin(plan.ids)])
    assert list(files.sites.index) == plan.ids
    assert list(files.sites["city"]) == list(plan.sites["city"])
    assert plan.verify().status == "optimal"


@pytest.mark.parametrize(
    "crs",
    ["EPSG:32614", "EPSG:2277", "EPSG:3857", "ESRI:54030", "+proj=moll", "+proj=laea +lat_0=31"],
)
def test_any_crs_gives_the_same_cost_and_is_kept(routes, sites, crs):
    moved = sites.to_crs(crs)
    plan = routecover.solve(routes.to_crs("EPSG:5070"), moved)
    assert plan.cost == 54
    assert_geodataframe_equal(plan.sites, moved.loc[plan.sites.index])
    assert plan.reaches.crs == "EPSG:5070"


def test_rows_that_are_skipped_or_share_a_label_do_not_shift_the_choice(routes, sites):
    sites = sites.set_axis([7] * len(sites))
    sites.iloc[0, sites.columns.get_loc("geometry")] = None
    sites.iloc[1, sites.columns.get_loc("geometry")] = Point()
    sites["opened"] = pandas.NaT
    sites["lights"] = pandas.array([None, 1] * (len(sites) // 2), dtype="Int64")
    plan = routecover.solve(routes, sites, where="city != Austin", allow_gaps=True)
    assert list(plan.sites["id"]) == plan.ids


def test_without_an_id_column_the_index_names_the_sites(routes, sites):
    plan = routecover.solve(routes.geometry, sites.geometry, radius="60km", require=[1000, 997])
    assert {1000, 997} <= set(plan.sites.index)
    assert plan.ids == [str(label) for label in plan.sites.index]


def test_several_inputs_of_sites_and_candidates(routes, sites):
    plan = routecover.solve(routes, [sites[:70].to_crs("EPSG:3857"), sites[70:]])
    assert (plan.cost, len(plan.sites), plan.sites.crs) == (54, 16, "EPSG:3857")
    plan = routecover.solve(routes, candidates="20km", radius=50_000)
    assert len(plan.sites) == plan.cost > 0


def test_bare_geometries_must_say_where_they_are():
    route, sites = LineString([(0, 0), (8, 0)]), [Point(2, 1), Point(4, 9), Point(7, 1)]
    assert routecover.solve(route, sites, radius=3, planar=True).ids == ["0", "2"]
    assert routecover.solve([route], sites, radius="350km", crs=4326).ids == ["0", "2"]
    with pytest.raises(ValueError, match="states no CRS"):
        routecover.solve(route, sites, radius=3)


@pytest.mark.parametrize(
    "kind", [list, numpy.array, scipy.sparse.csc_matrix, scipy.sparse.coo_array]
)
def test_matrices(kind):
    plan = routecover.solve_matrix(kind(TRIANGLE), numpy.array([1, 2, 4]))
    assert (plan.cost, plan.sites, plan.verify().status) == (3, [0, 1], "optimal")
    assert routecover.solve_matrix(kind(TRIANGLE), [1, 2, 4], exclude=0).sites == [1, 2]
    assert routecover.verify(kind(TRIANGLE), [1, 2, 4], certificate=plan.certificate).cost == 3
    with pytest.raises(ValueError, match="only 0 and 1"):
        routecover.solve_matrix(kind([[1, 2.5]]))
    with pytest.raises(ValueError, match="2 costs for 3 columns"):
        routecover.solve_matrix(kind(TRIANGLE), [1, 1])


def test_a_stored_zero_is_no_one():
    matrix = scipy.sparse.csr_array(([0, 1], [0, 1], [0, 2]))
    assert routecover.solve_matrix(matrix, [1, 5]).cost == 5


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"radius": "-3km"}, 'radius="-3km": '),
        ({"cost_column": "--rent"}, 'no column "--rent"'),
        ({"least_radius": True}, "least_radius=True needs budget= too"),
        ({"backup": 1, "budget": 3}, "backup= cannot be used with budget="),
        ({"wind": "270/20kt"}, 'wind= needs airspeed=, as in airspeed="60kt"'),
        ({"budget": [1, 2]}, "budget= takes one value"),
        ({"engine": "fast"}, "one of auto, search, highs"),
        ({"gap": -1}, "between 0 and 1"),
    ],
)
def test_bad_input_is_refused_in_keywords(data, keywords, message):
    with pytest.raises(ValueError, match=message):
        routecover.solve(data / "corridors.geojson", data / "airfields.csv", **keywords)


def test_the_command_speaks_in_flags(data):
    command = [sys.executable, "-m", "routecover", "solve", "corridors.geojson", "--least-radius"]
    said = subprocess.run(command, capture_output=True, text=True, cwd=data)
    assert (said.returncode, said.stderr) == (2, "error: --least-radius needs --budget too\n")


def test_notes_and_results_speak_in_keywords_and_quote_the_user_unchanged(routes, sites):
    plan = routecover.solve(routes, sites, cost=2, where="city != --cost")
    assert "every site costs 2, as cost= says" in plan.notes
    assert 'where="city != --cost" removed 0' in str(plan)


@pytest.mark.parametrize("cost", [-1, float("inf"), float("nan")])
def test_a_bad_cell_is_named(routes, sites, cost):
    sites["cost"] = [cost] + [1.0] * (len(sites) - 1)
    with pytest.raises(ValueError, match=r"sites, feature 1.*00R"):
        routecover.solve(routes, sites)


def test_wrong_types_and_keywords(routes, sites):
    with pytest.raises(TypeError, match="raduis"):
        routecover.solve(routes, sites, raduis="1km")
    with pytest.raises(TypeError, match="GeoDataFrame"):
        routecover.solve(routes, pandas.DataFrame(sites))


def test_hints_are_warnings_at_the_callers_line(routes, sites):
    with pytest.warns(routecover.Hint, match="names no unit") as caught:
        routecover.solve(routes, sites.assign(elevation=10), glide_ratio=30, altitude=3000)
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.parametrize(
    ("keywords", "hint"),
    [
        ({"backup": 0}, "backup=0 has no effect"),
        ({"encoding": "windows-1250"}, "encoding= has no effect"),
        ({"budget": 1, "allow_gaps": True}, "allow_gaps=True has no effect"),
        ({"upper_bound": 1}, "upper_bound= was ignored"),
    ],
)
def test_a_keyword_without_effect_gets_a_hint(keywords, hint):
    with pytest.warns(routecover.Hint, match=hint) as caught:
        routecover.solve_matrix(TRIANGLE, **keywords)
    assert [warning.filename for warning in caught] == [__file__]


def test_other_calls_hint_at_keywords_without_effect(tmp_path):
    with pytest.warns(routecover.Hint, match="rally_altitude= has no effect"):
        routecover.solve_matrix(TRIANGLE).save(tmp_path / "plan.txt", rally_altitude=80)
    with pytest.warns(routecover.Hint, match="curve=True has no effect"):
        routecover.explain(TRIANGLE, curve=True)
