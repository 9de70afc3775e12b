"""An audit, and the table of legs."""

import pandas
import pytest
from shapely import Point, box

import routecover


def test_an_audit_finds_the_gap_that_solve_does(routes, sites):
    audit = routecover.audit(routes, sites, radius="45km")
    assert (audit.status, audit.least_depth, len(audit.sites)) == ("infeasible", 0, len(sites))
    assert 0.99 < audit.covered_share < 1 and audit.verify().status == "infeasible"
    assert audit.worst["distance"] == pytest.approx(48_040, abs=10)
    [gap] = audit.gaps.to_dict("records")
    assert gap["nearest_distance"] == pytest.approx(audit.worst["distance"])
    [row] = audit.legs[audit.legs.status == "gap"].to_dict("records")
    assert (row["from"], row["to"]) == pytest.approx((gap["from"], gap["to"]))
    assert str(audit).startswith("Not covered") and repr(audit).startswith("<Audit: infeasible")


def test_a_plan_passes_its_audit_with_the_same_table(routes, sites, tmp_path):
    plan = routecover.solve(routes, sites)
    audit = routecover.audit(routes, plan.sites)
    assert (audit.status, audit.covered_share, audit.least_depth) == ("feasible", 1, 1)
    pandas.testing.assert_frame_equal(audit.legs, plan.legs)
    assert list(plan.legs.columns.sort_values()) == sorted(plan.to_dict()["legs"][0])
    assert set(plan.legs.site) == set(plan.ids)
    assert plan.legs.distance.max() < 1000 * plan.sites.radius_km.max() + 1
    plan.save(tmp_path / "plan.legs.csv")
    saved = pandas.read_csv(tmp_path / "plan.legs.csv")
    assert list(saved.to_km) == pytest.approx(list(plan.legs["to"] / 1000), abs=1e-3)
    assert routecover.audit(routes, plan.sites, backup=1).status == "infeasible"
    assert "plan.verify()" in plan._repr_html_()


def test_a_glide_has_its_height_on_arrival(data):
    keywords = {"glide_ratio": 10, "margin": "150m"}
    legs = routecover.audit(data / "flight.geojson", data / "fields.csv", **keywords).legs
    assert legs.arrival_height.min() >= 150


def test_an_area_and_a_matrix():
    audit = routecover.audit(box(0, 0, 2, 2), [Point(0, 0)], cover="areas", radius=2, planar=True)
    assert audit.covered_share == pytest.approx(0.785, abs=0.01)
    assert audit.worst["place"] == [2, 2] and len(audit.holes.nearest_site) == 1
    matrix = routecover.audit([[1, 1, 0], [1, 1, 1]])
    assert (matrix.least_depth, matrix.worst, matrix.sites) == (2, None, [0, 1, 2])
    assert matrix.legs.empty and "site" in matrix.legs


def test_keywords_that_choose_are_refused(routes, sites):
    with pytest.raises(ValueError, match="chooses no sites, so budget="):
        routecover.audit(routes, sites, budget=3)
