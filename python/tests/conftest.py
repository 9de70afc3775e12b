from pathlib import Path

import geopandas
import pandas
import pytest


@pytest.fixture(scope="session")
def data():
    return Path(__file__).resolve().parents[2] / "examples" / "data"


@pytest.fixture
def routes(data):
    return geopandas.read_file(data / "corridors.geojson")


@pytest.fixture
def sites(data):
    table = pandas.read_csv(data / "airfields.csv")
    table.index = 1000 - 3 * table.index
    places = geopandas.points_from_xy(table.pop("lon"), table.pop("lat"))
    return geopandas.GeoDataFrame(table, geometry=places, crs="EPSG:4326")
