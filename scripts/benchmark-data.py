"""Writes the benchmarks' networks into a folder, from two public packages, and their list.

The airways are Robin A. Peel's, of October 2013, under the GPL 2 or later, from `bluesky-navdata`.
The airports are from `airportsdata`, under the MIT licence. Their upkeep is invented.
"""

import csv
import io
import random
import subprocess
import sys
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path

PACKAGES = ["bluesky-navdata==1.0.0", "airportsdata==20260905"]

#: West, east, south and north.
REGIONS = {
    "france": (-5, 8, 43, 51),
    "texas": (-106, -93, 26, 36),
    "australia": (113, 154, -39, -11),
    "brazil": (-60, -35, -30, -3),
    "europe": (-10, 30, 36, 60),
    "usa": (-125, -67, 25, 49),
}

#: A name is a region, a reach, and then a grid or words of `VARIANTS`.
TIERS = {
    "small": "france-50km-count france-50km-upkeep france-100km-count texas-100km-upkeep "
    "australia-200km-upkeep",
    "regional": "texas-50km-upkeep texas-100km-count brazil-100km-upkeep europe-50km-count "
    "europe-200km-upkeep",
    "continental": "europe-100km-count usa-100km-count usa-100km-upkeep",
    "grids": "france-60km-grid10km france-60km-grid1km",
    "variants": "france-50km-upkeep-corridor france-50km-upkeep-wind france-50km-upkeep-share "
    "france-50km-upkeep-importance",
}
VARIANTS = {
    "count": "--allow-gaps",
    "upkeep": "--allow-gaps --cost-column upkeep",
    "corridor": "--buffer 2km",
    "wind": "--wind 270/20kt --wind 90/20kt --airspeed 90kt",
    "share": "--share 0.9",
    "importance": "--importance",
}


def member(folder: Path, wheel: str, name: str, encoding: str) -> str:
    with zipfile.ZipFile(next(folder.glob(f"{wheel}-*.whl"))) as archive:
        return archive.read(name).decode(encoding)


def write(path: Path, header: str, rows: Iterable[Sequence[object]], delimiter: str = ",") -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=delimiter, lineterminator="\n").writerows(
            [header.split(), *rows]
        )


def is_inside(region: str, lon: float, lat: float, margin: float = 0) -> bool:
    west, east, south, north = REGIONS[region]
    return west - margin <= lon <= east + margin and south - margin <= lat <= north + margin


def arguments(name: str) -> str:
    region, reach, *words = name.split("-")
    if words[0].startswith("grid"):
        sites = f"--candidates grid:{words.pop(0).removeprefix('grid')}"
    else:
        sites = f"--sites {region}-airports.csv"
    flags = [VARIANTS[word] for word in words]
    return " ".join([f"{region}-airways.csv {sites} --radius {reach}", *flags])


def main(folder: Path) -> None:
    download = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "-d", str(folder)]
    subprocess.run([*download, *PACKAGES], check=True)
    lines = member(folder, "bluesky_navdata", "bluesky/resources/navdata/awy.dat", "latin-1")
    legs: dict[tuple[tuple[float, float], ...], str] = {}
    for words in map(str.split, lines.splitlines()[3:]):
        if len(words) == 10:
            ends = sorted((float(words[at + 1]), float(words[at])) for at in (1, 4))
            legs.setdefault(tuple(ends), words[9])
    table = member(folder, "airportsdata", "airportsdata/airports.csv", "utf-8")
    airports = []
    for row in csv.DictReader(io.StringIO(table)):
        upkeep = (10 if row["iata"] else 20) + int(11 * random.Random(row["icao"]).random())
        airports.append((row["icao"], float(row["lon"]), float(row["lat"]), upkeep))

    for region in REGIONS:
        inside = [ends for ends in legs if all(is_inside(region, *end) for end in ends)]
        rows = [(legs[ends], *ends[0], *ends[1]) for ends in inside]
        write(folder / f"{region}-airways.csv", "route from_lon from_lat to_lon to_lat", rows)
        near = [airport for airport in airports if is_inside(region, *airport[1:3], margin=1)]
        write(folder / f"{region}-airports.csv", "id lon lat upkeep", near)
    cases = [(name, tier, arguments(name)) for tier in TIERS for name in TIERS[tier].split()]
    write(folder / "networks.tsv", "name tier args", cases, delimiter="\t")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
