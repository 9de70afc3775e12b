"""Keywords that give each site its own value."""

import numpy
import pandas
import pytest
from shapely import LineString, Point

import routecover

ROUTE = LineString([(0, 0), (8, 0)])
PLACES = [Point(2, 1), Point(4, 0), Point(7, 1)]


def test_a_series_is_aligned_by_index(routes, sites):
    expected = routecover.solve(routes, sites, threads=1)
    shuffled = sites.sample(frac=1, random_state=1)
    bare = sites[["id", "geometry"]].assign(radius_unit="mi", cost=1)
    keywords = {"radius": 1000 * shuffled["radius_km"], "cost": shuffled["cost"], "threads": 1}
    plan = routecover.solve(routes, bare, **keywords)
    assert (plan.cost, plan.ids) == (54, expected.ids)
    assert list(plan.sites.columns) == list(bare.columns)
    assert routecover.verify(routes, sites, certificate=plan.certificate).cost == 54
    assert routecover.solve(routes, [bare[:70], bare[70:]], **keywords).cost == 54


@pytest.mark.parametrize("kind", [list, numpy.array, pandas.Series])
def test_an_array_goes_by_position(kind):
    def ids(**keywords):
        return routecover.solve(ROUTE, PLACES, planar=True, **keywords).ids

    assert ids(radius=kind([3, 1, 3])) == ["0", "2"]
    assert ids(radius=kind(["3m", "0.004km", "3m"])) == ["1"]
    assert ids(radius=4, cost=kind([1, 2.5, 1])) == ["0", "2"]
    assert ids(glide_ratio=1, altitude=10, elevation=kind([7, 9, 7])) == ["0", "2"]
    assert ids(glide_ratio=1, altitude=10, elevation=kind([7, 5, 7])) == ["1"]
    assert routecover.solve_matrix([[1, 1]], cost=kind([3, 2])).sites == [1]


def test_one_value_is_for_all():
    for radius in ([3], numpy.array(3), numpy.float64(3)):
        assert routecover.solve(ROUTE, PLACES, planar=True, radius=radius).cost == 2


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"radius": [3, 3]}, "2 values for 3 rows"),
        ({"radius": pandas.Series([3, 3, 3], index=[0, 1, 5])}, "site at index 2"),
        ({"radius": pandas.Series([3, 3, 3], index=[0, 1, 1])}, "repeats a label"),
        ({"radius": pandas.Series([3, None, 3])}, "feature 2"),
        ({"radius": numpy.array([3, numpy.nan, 3])}, "feature 2"),
        ({"radius": {0: 3, 1: 3, 2: 3}}, "a Series, or an array"),
        ({"elevation": [1, 1, 1], "glide_ratio": 1, "height_unit": "ft"}, "its own unit"),
        ({"radius": [3, 3, 3], "radius_column": "r"}, "cannot be used with radius="),
    ],
)
def test_values_that_do_not_fit_the_sites_are_refused(keywords, message):
    with pytest.raises(ValueError, match=message):
        routecover.solve(ROUTE, PLACES, planar=True, **keywords)


def test_a_file_takes_a_column_instead(data, routes, sites):
    with pytest.raises(ValueError, match="radius_column="):
        routecover.solve(routes, data / "airfields.csv", radius=sites["radius_km"])
