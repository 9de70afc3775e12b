"""Shares, importance, keeping old sites, and terrain."""

from pathlib import Path

import geopandas
import pytest
from shapely import LineString, Point

import routecover

DATA = Path(__file__).parents[2] / "examples" / "data"


def frame(shapes, **columns):
    """Shapes in metres from a point in Germany."""
    moved = geopandas.GeoSeries(shapes, crs="EPSG:32632").translate(500_000, 5_500_000)
    return geopandas.GeoDataFrame(columns, geometry=moved)


ROUTE = frame([LineString([(0, 0), (2000, 0)])])
SITES = frame(
    [Point(500, 100), Point(500, -100), Point(1500, 0), Point(1000, 0)],
    id=["north", "south", "east", "middle"],
    cost=[1, 1, 2, 5],
    radius_m=[600, 600, 600, 1100],
)


def test_each_site_has_its_role_and_its_costs():
    plan = routecover.solve(ROUTE, SITES, importance=True)
    assert [tuple(site.values()) for site in plan.importance] == [
        ("north", "some", 3, 3),
        ("south", "some", 3, 3),
        ("east", "every", 5, 3),
        ("middle", "none", 3, 5),
    ]


@pytest.mark.parametrize("side", [0, 1])
def test_old_sites_are_a_frame_a_plan_or_a_file(side, tmp_path):
    name = SITES["id"][side]
    old = routecover.solve(ROUTE, SITES, require=[name])
    old.save(tmp_path / "old.csv")
    for keep in [old, old.sites, tmp_path / "old.csv"]:
        plan = routecover.solve(ROUTE, SITES, keep=keep)
        assert (plan.kept, plan.added, plan.dropped) == ([name, "east"], [], [])
        verdict = routecover.verify(ROUTE, SITES, keep=keep, certificate=plan.certificate)
        assert verdict.status == "optimal"


def test_a_share_is_proved():
    plan = routecover.solve(ROUTE, SITES, share=0.5)
    assert (plan.cost, plan.verify().status) == (1, "optimal")
    assert plan.covered_share == pytest.approx(0.546, abs=1e-3)


def test_a_gap_over_terrain_has_its_causes_and_its_climb():
    glide = {"glide_ratio": 18, "margin": "50m", "terrain": DATA / "mountains.asc"}
    files = (DATA / "survey.plan", DATA / "strips.csv")
    closed = ["Sage Creek", "Dry Lake", "Mill Site"]
    plan = routecover.solve(*files, exclude=closed, allow_gaps=True, **glide)
    assert plan.verify().status == "optimal"
    highest = plan.gaps.loc[plan.gaps["climb"].idxmax()]
    assert "terrain" in highest["causes"]
    assert highest["climb"] == pytest.approx(132.7, abs=0.1)
