#!/usr/bin/env python3
"""Rebuilds src/render/map/base/natural-earth.bin from Natural Earth's 1:10m shapefiles.

Debian ships them, with the lakes already cut out of the land:

    apt-get download libmagics++-data && dpkg -x libmagics++-data_*.deb magics
    pip install pyshp shapely
    scripts/build-basemap.py magics/usr/share/magics/10m

The file is made of LEB128 numbers. It holds four lists, each after its length: the rings of the
land, the borders, the provinces' lines, and the towns, the most important first. A ring or a line
is a list of points. A town is a point, then the length and the UTF-8 bytes of its name. A point is
its step east and north from the point before it in the file, zigzag coded, in 1/200 of a degree.
"""

import math
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import shapefile
import shapely
from shapely.geometry import shape

OUTPUT = Path(__file__).parent.parent / "src/render/map/base/natural-earth.bin"
UNITS_A_DEGREE = 200
# How far a simplified line may stray, in degrees. The polar coasts are long, and few fly there.
TOLERANCE, POLAR_TOLERANCE, POLAR_LATITUDE = 0.016, 0.06, 62
# Islands and lakes of fewer square kilometres are left out.
LEAST_ISLAND, LEAST_POLAR_ISLAND, LEAST_LAKE = 12, 150, 300
# Countries so large that a map within one would show no border.
DIVIDED = {"USA", "CAN", "AUS", "BRA", "CHN", "IND"}
LAST_TOWN_RANK = 6

Point = tuple[int, int]
Line = list[Point]


class Packer:
    def __init__(self) -> None:
        self.data, self.last = bytearray(), (0, 0)

    def number(self, value: int) -> None:
        while value >= 0x80:
            self.data.append(value & 0x7F | 0x80)
            value >>= 7
        self.data.append(value)

    def point(self, point: Point) -> None:
        for now, before in zip(point, self.last, strict=True):
            self.number(2 * (now - before) if now >= before else 2 * (before - now) - 1)
        self.last = point

    def lines(self, lines: list[Line]) -> None:
        self.number(len(lines))
        for line in lines:
            self.number(len(line))
            for point in line:
                self.point(point)


def snapped(point: Sequence[float]) -> Point:
    return round(point[0] * UNITS_A_DEGREE), round(point[1] * UNITS_A_DEGREE)


def is_polar(point: Sequence[float]) -> bool:
    return abs(point[1]) > POLAR_LATITUDE


def simplified(line: shapely.LineString) -> Line:
    """Each stretch on one side of the polar latitude gets that side's tolerance."""
    points, start = list(line.coords), 0
    kept: Line = []
    for end in range(1, len(points)):
        if end == len(points) - 1 or is_polar(points[end]) != is_polar(points[start]):
            tolerance = POLAR_TOLERANCE if is_polar(points[start]) else TOLERANCE
            stretch = shapely.LineString(points[start : end + 1]).simplify(tolerance)
            kept += map(snapped, stretch.coords)
            start = end
    return [point for point, before in zip(kept, [None, *kept], strict=False) if point != before]


def square_kilometres(ring: shapely.LinearRing) -> float:
    return shapely.Polygon(ring).area * 111.2**2 * math.cos(math.radians(ring.centroid.y))


def features(folder: Path, name: str) -> list[tuple[Any, Any]]:
    reader = shapefile.Reader(
        folder / f"ne_10m_{name}.shp", encoding="cp1252", encodingErrors="replace"
    )
    # By the index, as the records of these files do not all follow one another.
    items = map(reader.shapeRecord, range(len(reader)))
    return [(item.record, shape(item.shape)) for item in items if item and item.shape.points]


def land(folder: Path) -> list[Line]:
    whole = shapely.union_all([shapely.make_valid(area) for _, area in features(folder, "land")])
    rings = []
    for polygon in (part for part in shapely.get_parts(whole) if part.geom_type == "Polygon"):
        least = LEAST_POLAR_ISLAND if is_polar(polygon.centroid.coords[0]) else LEAST_ISLAND
        if square_kilometres(polygon.exterior) >= least:
            lakes = [hole for hole in polygon.interiors if square_kilometres(hole) >= LEAST_LAKE]
            rings += [simplified(ring)[:-1] for ring in [polygon.exterior, *lakes]]
    return [ring for ring in rings if len(ring) >= 3]


def lines(folder: Path, name: str, wanted: Callable[[Any], bool]) -> list[Line]:
    parts = shapely.get_parts([line for record, line in features(folder, name) if wanted(record)])
    joined = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(parts)))
    return [line for line in map(simplified, joined) if len(line) >= 2]


def main(folder: Path) -> None:
    packer = Packer()
    packer.lines(land(folder))
    packer.lines(
        lines(folder, "admin_0_boundary_lines_land", lambda r: "limit" not in r["featurecla"])
    )
    packer.lines(lines(folder, "admin_1_states_provinces_lines", lambda r: r["adm0_a3"] in DIVIDED))
    towns = features(folder, "populated_places_simple")
    towns = [town for town in towns if town[0]["scalerank"] <= LAST_TOWN_RANK]
    towns.sort(key=lambda town: (town[0]["scalerank"], -town[0]["pop_max"]))
    packer.number(len(towns))
    for record, place in towns:
        name = record["name"] if not {"?", "\ufffd"} & set(record["name"]) else record["nameascii"]
        name = " ".join(name.split()).encode()
        packer.point(snapped(place.coords[0]))
        packer.number(len(name))
        packer.data += name
    OUTPUT.write_bytes(packer.data)
    print(f"wrote {len(packer.data)} bytes, with {len(towns)} towns")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
