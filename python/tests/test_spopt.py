"""On points, the answers are spopt's."""

import geopandas
import numpy
import pulp
import pytest
from spopt.locate import LSCP, MCLP, PCenter

import routecover


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(3))
def test_cover_budget_and_least_radius(seed):
    random = numpy.random.default_rng(seed)
    homes, stations, people = random.random((60, 2)), random.random((25, 2)), random.random(60)
    distances, solver = numpy.linalg.norm(homes[:, None] - stations, axis=2), pulp.HiGHS(msg=False)
    places = geopandas.points_from_xy(*homes.T)
    demand = geopandas.GeoDataFrame({"people": people}, geometry=places)
    sites = geopandas.GeoSeries(geopandas.points_from_xy(*stations.T))

    def ours(**keywords):
        return routecover.solve(demand, sites, cover="points", planar=True, **keywords)

    def theirs(model):
        return pulp.value(model.solve(solver, results=False).problem.objective)

    assert ours(radius=0.4).cost == pytest.approx(theirs(LSCP.from_cost_matrix(distances, 0.4)))
    covered = ours(radius=0.2, budget=4, weight_column="people").covered
    assert covered == pytest.approx(theirs(MCLP.from_cost_matrix(distances, people, 0.2, 4)))
    radius = ours(budget=3, least_radius=True).radius
    assert radius == pytest.approx(theirs(PCenter.from_cost_matrix(distances, 3)), rel=1e-4)
