"""Covering sample points along the routes is not covering the routes.

Run it with a folder for the two maps: `python sampled_or_exact.py maps`.
"""

import sys
from pathlib import Path

import geopandas
import pandas

import routecover

DATA = Path(__file__).resolve().parents[2] / "examples" / "data"
RADIUS = "60km"
SPACING = 25_000  # metres


def main(folder: Path) -> None:
    routes = geopandas.read_file(DATA / "corridors.geojson")
    table = pandas.read_csv(DATA / "airfields.csv")
    places = geopandas.points_from_xy(table["lon"], table["lat"])
    sites = geopandas.GeoDataFrame(table, geometry=places, crs="EPSG:4326")

    # The usual way: put a point at least every 25 km, and cover the points.
    lines = routes.to_crs(routes.estimate_utm_crs()).segmentize(SPACING)
    samples = lines.extract_unique_points().explode(ignore_index=True)
    sampled = routecover.solve(samples, sites, radius=RADIUS, cover="points")

    # What those sites leave of the routes themselves.
    actual = routecover.solve(routes, sampled.sites, radius=RADIUS, allow_gaps=True)
    print(
        f"Covering {len(samples)} points costs {sampled.cost:g}, and leaves "
        f"{len(actual.gaps)} gaps of {actual.uncovered_length / 1000:.1f} km in all."
    )

    plan = routecover.solve(routes, sites, radius=RADIUS)
    print(f"Covering every point costs {plan.cost:g}, and leaves {len(plan.gaps)} gaps.")
    print(plan.verify())

    folder.mkdir(parents=True, exist_ok=True)
    actual.save(folder / "sampled.svg")
    plan.save(folder / "exact.svg")
    maps = '<img src="sampled.svg" width="49%"> <img src="exact.svg" width="49%">'
    page = f"<!doctype html><title>Sampled or exact</title><h1>Sampled, and exact</h1>{maps}"
    (folder / "index.html").write_text(page, encoding="utf-8")
    print(f"Open {folder / 'index.html'} to see the two side by side.")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "maps"))
