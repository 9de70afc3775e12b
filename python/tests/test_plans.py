"""Every question and reach, and what a plan gives."""

import geopandas
import pytest
from shapely import Point, force_3d

import routecover


def test_gaps_come_in_the_routes_crs(routes, sites):
    plan = routecover.solve(routes.to_crs("EPSG:32614"), sites, radius="45km")
    assert (plan.status, plan.cost, len(plan.sites)) == ("infeasible", None, 0)
    assert plan.gaps.crs == "EPSG:32614"
    assert plan.gaps.length.sum() == pytest.approx(plan.uncovered_length, rel=2e-3)
    assert plan.gaps["length"].sum() == pytest.approx(6593, abs=1)
    assert plan.verify().status == "infeasible"
    assert routecover.solve(routes, sites).gaps.empty


def test_the_other_questions(routes, sites):
    backup = routecover.solve(routes, sites, radius="90km", backup=1)
    for label in backup.sites.index:
        assert routecover.solve(routes, backup.sites.drop(label), radius="90km").status == "optimal"
    budget = routecover.solve(routes, sites, budget=20)
    assert budget.cost <= 20 and 0 < budget.covered_share < 1 and not budget.gaps.empty
    assert budget.verify().covered == pytest.approx(budget.covered)
    least = routecover.solve(routes, sites, budget=30, least_radius=True)
    assert routecover.solve(routes, sites, radius=least.radius).cost <= 30
    assert routecover.solve(routes, sites, radius=least.radius_bound).cost > 30
    assert {plan.verify().status for plan in (backup, budget, least)} == {"optimal"}
    curve = routecover.solve_matrix([[1, 0], [1, 0], [0, 1]], curve=True).curve
    assert [point["covered"] for point in curve] == [0, 2, 3]


def test_every_reach(routes, sites):
    winds = ["270/20kt", "90/20kt"]
    windy = routecover.solve(routes, sites, radius="90km", wind=winds, airspeed="90kt")
    assert windy.cost > routecover.solve(routes, sites, radius="90km").cost
    assert list(windy.reaches["wind"]) == winds * len(windy.ids)

    high = routes.set_geometry(force_3d(routes.geometry.values, 2100))
    fields = sites.drop(columns="radius_km").assign(elevation_m=100)
    glide = routecover.solve(high, fields, glide_ratio=30)
    assert glide.cost == routecover.solve(routes, sites, radius="60km").cost

    flat = sites.to_crs("EPSG:32614")
    areas = flat.set_geometry(flat.buffer(70_000)).drop(columns="radius_km")
    polygon = routecover.solve(routes, areas, reach="polygon")
    assert polygon.sites.union_all().contains(routes.to_crs(flat.crs).union_all())
    assert {plan.verify().status for plan in (windy, glide, polygon)} == {"optimal"}


def test_points_with_weights():
    places = [Point(0, 0), Point(1, 0), Point(9, 0)]
    homes = geopandas.GeoDataFrame({"people": [1, 1, 5]}, geometry=places)
    keywords = {"cover": "points", "radius": 2, "planar": True, "budget": 1}
    assert routecover.solve(homes, places, **keywords).covered == 2
    plan = routecover.solve(homes, places, weight_column="people", **keywords)
    assert (plan.covered, list(plan.gaps.geometry)) == (5, places[:2])


def test_a_certificate_is_rejected_for_another_input(routes, sites, tmp_path):
    plan = routecover.solve(routes, sites)
    plan.save_certificate(tmp_path / "proof.json")
    assert routecover.verify(routes, sites, certificate=tmp_path / "proof.json").cost == 54
    with pytest.raises(routecover.Rejected, match="cover"):
        routecover.verify(routes, sites, certificate=plan.certificate, radius="49km")
    with pytest.raises(ValueError, match="truncated"):
        routecover.verify(routes, sites, certificate=plan.certificate[:100])
    gapped = routecover.solve(routes, sites, radius="45km", allow_gaps=True)
    with pytest.raises(routecover.Rejected, match="allow_gaps=True"):
        routecover.verify(routes, sites, certificate=gapped.certificate, radius="45km")


def test_a_plan_is_shown_and_saved(routes, sites, tmp_path):
    path = tmp_path / "routes.geojson"
    routes.to_file(path)
    plan = routecover.solve(path, sites)
    assert str(plan).startswith("Optimal: 16 of 152 sites")
    assert plan._repr_html_().startswith("<iframe") and "&lt;svg" in plan._repr_html_()
    assert routecover.solve_matrix([[1]])._repr_html_().startswith("<pre>Optimal")
    plan.save(tmp_path / "plan.csv")
    assert routecover.solve(routes, tmp_path / "plan.csv").cost == 54
    with pytest.raises(ValueError, match="input"):
        plan.save(path)


def test_a_plan_without_sites_leaves_rally_points_alone(routes, sites, tmp_path):
    path = tmp_path / "rally.plan"
    path.write_text("earlier", encoding="utf-8")
    plan = routecover.solve(routes, sites, radius="10m")
    with pytest.warns(routecover.Hint, match="not written"):
        plan.save(path)
    assert (plan.status, path.read_text(encoding="utf-8")) == ("infeasible", "earlier")


def test_explain(routes, sites):
    assert routecover.explain(routes, sites).case == routecover.solve(routes, sites).case
    assert routecover.explain([[1, 1, 0], [0, 1, 1]]).tests["bipartite"]["verdict"] == "yes"
    assert "figure-2" in routecover.examples()
    figure = routecover.explain(example="figure-2")
    assert figure.case == "general" and "<svg" in figure.svg and "cut" in str(figure)
