#!/usr/bin/env python3
"""Write the tables of datums, shifts and systems in src/io/crs/registry from PROJ's database.

    scripts/crs-tables.py [FOLDER]        needs pyproj

FOLDER holds the proj.db to use in place of pyproj's own. It should be the version that proj-core's
registry was made from, so that each datum there is known here.
"""

import re
import sqlite3
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import copysign, cos, degrees, radians, sin, sqrt
from pathlib import Path

import pyproj
from pyproj import CRS
from pyproj.crs import Ellipsoid, PrimeMeridian  # type: ignore[attr-defined]
from pyproj.exceptions import CRSError

WGS84 = "EPSG:6326"
OUTPUT = Path(__file__).parent.parent / "src/io/crs/registry"
# EPSG's codes of the methods for which proj-core's registry has every current system.
IN_PROJ_CORE = {
    1024, 1027, 1041, 1043, 1051, 1052, 1078, 1102, 1125, 9801, 9802, 9804, 9805, 9806, 9807, 9809,
    9810, 9812, 9813, 9815, 9818, 9820, 9822, 9829, 9830, 9831, 9832,
}  # fmt: skip
# PROJ's string leaves out the rotation of this method, the Belgian Lambert.
MISSTATED = {9803}
# The methods of shifts that seven parameters only approximate.
RESTATED = "Badekas|full matrix|Time-"
SPHERICAL_EQUIDISTANT_CYLINDRICAL = 1029


@dataclass
class Datum:
    names: list[str]
    a: float
    rf: float
    meridian: float


@dataclass
class Shift:
    """Translations in metres, rotations of the position vector in radians, and a scale less one."""

    codes: tuple[str, ...]
    target: str
    values: list[float]
    accuracy: float
    area: tuple[float, float, float, float]
    superseded: bool = False
    # Whether its values were worked out here, beyond a change of units or signs.
    derived: bool = False

    def size(self) -> float:
        west, south, east, north = self.area
        return (east - west) * (sin(radians(north)) - sin(radians(south)))

    def then(self, other: "Shift") -> "Shift | None":
        """Both in turn, where both apply. The values are so small that they add up."""
        west, south, east, north = self.area
        south, north = max(south, other.area[1]), min(north, other.area[3])
        ranges = [
            (max(west, other.area[0] + turn), min(east, other.area[2] + turn))
            for turn in (0, -360, 360)
        ]
        if other.area[2] - other.area[0] < 360:
            west, east = max(ranges, key=lambda ends: ends[1] - ends[0])
        if west >= east or south >= north:
            return None
        values = [a + b for a, b in zip(self.values, other.values, strict=True)]
        return Shift(
            self.codes + other.codes,
            other.target,
            values,
            self.accuracy + other.accuracy,
            (west, south, east, north),
            self.superseded or other.superseded,
            derived=True,
        )

    def source(self) -> str:
        """EPSG's terms forbid attributing to it what was changed in ways that they do not list."""
        codes = " and ".join(self.codes)
        return f"routecover's own approximation of {codes}" if self.derived else codes


def read_datums(db: sqlite3.Connection) -> dict[str, Datum]:
    datums = {}
    for row in db.execute(
        "SELECT * FROM geodetic_datum WHERE auth_name IN ('EPSG', 'ESRI') "
        "ORDER BY deprecated, auth_name, code"
    ):
        ellipsoid = Ellipsoid.from_authority(row["ellipsoid_auth_name"], row["ellipsoid_code"])
        meridian = PrimeMeridian.from_authority(
            row["prime_meridian_auth_name"], row["prime_meridian_code"]
        )
        if 6.3e6 < ellipsoid.semi_major_metre < 6.45e6:
            datums[key(row)] = Datum(
                [row["name"]],
                ellipsoid.semi_major_metre,
                ellipsoid.inverse_flattening,
                degrees(meridian.longitude * float(meridian.unit_conversion_factor)),
            )
    for row in db.execute(
        "SELECT * FROM alias_name WHERE table_name = 'geodetic_datum' ORDER BY alt_name"
    ):
        if key(row) in datums:
            datums[key(row)].names.append(row["alt_name"])
    return datums


def key(row: sqlite3.Row, prefix: str = "") -> str:
    return f"{row[prefix + 'auth_name']}:{row[prefix + 'code']}"


def geocentric(datum: Datum, longitude: float, latitude: float) -> list[float]:
    f, lam, phi = 1 / datum.rf if datum.rf else 0, radians(longitude), radians(latitude)
    e2 = f * (2 - f)
    n = datum.a / sqrt(1 - e2 * sin(phi) ** 2)
    return [n * cos(phi) * cos(lam), n * cos(phi) * sin(lam), n * (1 - e2) * sin(phi)]


def moved(values: list[float], x: float, y: float, z: float) -> list[float]:
    tx, ty, tz, rx, ry, rz, scale = values
    turned = [x - rz * y + ry * z, rz * x + y - rx * z, -ry * x + rx * y + z]
    return [t + (1 + scale) * c for t, c in zip((tx, ty, tz), turned, strict=True)]


def pinned(values: list[float], point: list[float], image: list[float]) -> list[float]:
    """The values with the translation that takes `point` to `image`."""
    coordinates = zip(values[:3], image, moved(values, *point), strict=True)
    return [t + wanted - got for t, wanted, got in coordinates] + values[3:]


def angle(value: float, unit: int, units: dict[int, float]) -> float:
    """In degrees. EPSG's unit 9110 packs minutes and seconds into the decimals."""
    if unit != 9110:
        return degrees(value * units[unit])
    whole, digits = f"{abs(value):.10f}".split(".")
    return copysign(int(whole) + int(digits[:2]) / 60 + int(digits[2:]) / 3600e6, value)


def helmert(row: sqlite3.Row, units: dict[int, float], centre: list[float]) -> list[float]:
    def scaled(names: list[str], unit: str) -> list[float]:
        return [(row[name] or 0) * units.get(row[unit + "_uom_code"], 0) for name in names]

    sign = -1 if re.search("Coordinate Frame|CF", row["method_name"]) else 1
    shift = scaled(["tx", "ty", "tz"], "translation")
    rotation = [sign * r for r in scaled(["rx", "ry", "rz"], "rotation")]
    values = shift + rotation + scaled(["scale_difference"], "scale_difference")
    if "Badekas" in row["method_name"]:
        pivot = scaled(["px", "py", "pz"], "pivot")
        return pinned(values, pivot, [p + t for p, t in zip(pivot, shift, strict=True)])
    if "full matrix" in row["method_name"]:
        image = list(centre)
        for angle, (i, j) in zip(rotation, [(1, 2), (2, 0), (0, 1)], strict=True):
            image[i], image[j] = (
                cos(angle) * image[i] - sin(angle) * image[j],
                sin(angle) * image[i] + cos(angle) * image[j],
            )
        return pinned(
            values, centre, [t + (1 + values[6]) * c for t, c in zip(shift, image, strict=True)]
        )
    return values


def read_shifts(db: sqlite3.Connection, datums: dict[str, Datum]) -> dict[str, list[Shift]]:
    """Each datum's shifts to any other that need no grid."""
    units = dict(
        db.execute(
            "SELECT code, conv_factor FROM unit_of_measure WHERE auth_name = 'EPSG'"
        ).fetchall()
    )
    datum_of = {key(row): key(row, "datum_") for row in db.execute("SELECT * FROM geodetic_crs")}
    superseded = {
        key(row, "superseded_")
        for row in db.execute(
            "SELECT * FROM supersession WHERE same_source_target_crs "
            "AND replacement_table_name LIKE 'helmert%'"
        )
    }
    shifts = defaultdict(list)
    for table, methods in [
        ("helmert_transformation", "1"),
        ("other_transformation", "method_code IN (9601, 9619)"),
    ]:
        for row in db.execute(
            f"SELECT t.*, west_lon, south_lat, east_lon, north_lat FROM {table} t "
            f"JOIN usage u ON object_table_name = '{table}' "
            "AND object_auth_name = t.auth_name AND object_code = t.code "
            "JOIN extent e ON e.auth_name = extent_auth_name AND e.code = extent_code "
            f"WHERE NOT t.deprecated AND {methods} ORDER BY 1, 2"
        ):
            source, target = (datum_of.get(key(row, end)) for end in ("source_crs_", "target_crs_"))
            if (
                source not in datums
                or target not in datums
                or row["auth_name"] not in ("EPSG", "ESRI", "PROJ")
            ):
                continue
            west, south, east, north = tuple(row)[-4:]
            east += 360 * (east < west)
            middle = ((west + east) / 2, (south + north) / 2)
            centre, values = geocentric(datums[source], *middle), [0.0] * 7
            if table == "helmert_transformation":
                values = helmert(row, units, centre)
            elif row["method_code"] == 9601:
                # What the prime meridians do not account for is a turn about the axis.
                turn = angle(row["param1_value"], row["param1_uom_code"], units)
                values[5] = radians(
                    round(turn - datums[source].meridian + datums[target].meridian, 6)
                )
            else:
                up, across = (
                    angle(row[f"param{n}_value"], row[f"param{n}_uom_code"], units) for n in (1, 2)
                )
                values = pinned(
                    values, centre, geocentric(datums[target], middle[0] + across, middle[1] + up)
                )
            unstated = 0 if row["method_code"] == 9601 else 999
            accuracy = unstated if row["accuracy"] is None else row["accuracy"]
            shift = Shift(
                (key(row),),
                target,
                values,
                accuracy,
                (west, south, east, north),
                key(row) in superseded,
                derived=table != "helmert_transformation"
                or bool(re.search(RESTATED, row["method_name"])),
            )
            for start, way in [
                (source, shift),
                (target, replace(shift, target=source, values=[-v for v in values])),
            ]:
                # Like PROJ, take Esri's shifts only for Esri's datums.
                # Those of spheres are not meant in space.
                if (row["auth_name"] != "ESRI" or start.startswith("ESRI")) and datums[start].rf:
                    shifts[start].append(way)
    return shifts


def to_wgs84(datum: str, shifts: dict[str, list[Shift]]) -> list[Shift]:
    """The shortest chains of shifts that end on WGS 84, in the order that PROJ prefers."""
    chains = shifts[datum]
    for _ in range(3):
        found = [chain for chain in chains if chain.target == WGS84]
        if found:
            found.sort(key=lambda shift: (shift.superseded, shift.accuracy, shift.size()))
            first: dict[tuple[float, ...], Shift] = {}
            return [shift for shift in found if first.setdefault(shift.area, shift) is shift]
        chains = [
            longer
            for chain in chains
            for step in shifts[chain.target]
            if (longer := chain.then(step))
        ]
    return []


def method_of(crs: CRS) -> int:
    """EPSG's code of the projection's method, or 0 if it has none."""
    code = crs.coordinate_operation.method_code if crs.coordinate_operation else ""
    return int(code) if code.isdigit() else 0


def definition(crs: CRS) -> str | None:
    """A PROJ string without the datum and without zeros, or None if PROJ has none that is true."""
    if crs.is_geographic:
        return "+proj=longlat" + " +units=grad" * (crs.axis_info[0].unit_name == "grad")
    method = method_of(crs)
    try:
        words = crs.to_proj4().split()
    except CRSError:
        return None
    needless = (
        r"\+(datum|ellps|a|b|rf|R|pm|towgs84|type|axis)=.*|\+(no_defs|wktext|units=m|[xy]_0=0)"
    )
    words = [word for word in words if not re.fullmatch(needless, word)]
    axes = "".join(axis.direction[0] for axis in crs.axis_info[:2])
    words += [f"+axis={axes}u"] * (axes not in ("en", "ne", "nn", "ss"))
    if crs.ellipsoid and (
        method == SPHERICAL_EQUIDISTANT_CYLINDRICAL or "+nadgrids=@null" in words
    ):
        words.append(f"+R={crs.ellipsoid.semi_major_metre:.15g}")
    return None if method in MISSTATED else " ".join(words)


def systems(db: sqlite3.Connection, datums: dict[str, Datum]) -> Iterator[tuple[str, ...]]:
    """The systems that proj-core lacks or misstates. One that equals another there names that."""
    common: dict[tuple[str, str], str] = {}
    for row in db.execute(
        "SELECT auth_name, code, name, deprecated FROM crs_view "
        "WHERE auth_name IN ('EPSG', 'ESRI') AND type IN ('projected', 'geographic 2D') "
        "ORDER BY auth_name, deprecated, code"
    ):
        crs = CRS(key(row))
        identity = crs.datum and crs.datum.to_json_dict().get("id")
        datum = f"{identity['authority']}:{identity['code']}" if identity else ""
        if datum not in datums or not (text := definition(crs)):
            continue
        is_plain = (
            not datums[datum].meridian
            and not re.search("axis|grad", text)
            and len(crs.axis_info) == 2
        )
        if (
            row["auth_name"] == "EPSG"
            and not row["deprecated"]
            and is_plain
            and (crs.is_geographic or method_of(crs) in IN_PROJ_CORE)
        ):
            common.setdefault((datum, text), key(row))
        elif (datum, text) in common:
            yield key(row), common[datum, text]
        else:
            yield key(row), row["name"], datum, text


def cell(value: str | float) -> str:
    return value if isinstance(value, str) else f"{value + 0.0:.12g}"


def write(name: str, columns: str, rows: Iterable[Iterable[str | float]], versions: str) -> None:
    lines = [f"# Written by scripts/crs-tables.py from {versions}. See README.md.", "# " + columns]
    lines += ["\t".join(map(cell, row)) for row in rows]
    (OUTPUT / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


def main() -> None:
    warnings.simplefilter("ignore")
    if sys.argv[1:]:
        # PROJ would fall back on its own database without a word.
        if not (Path(sys.argv[1]) / "proj.db").is_file():
            sys.exit(__doc__)
        pyproj.datadir.set_data_dir(sys.argv[1])
    db = sqlite3.connect(Path(pyproj.datadir.get_data_dir()) / "proj.db")
    db.row_factory = sqlite3.Row
    versions = "PROJ {PROJ}, EPSG {EPSG} and {ESRI}".format_map(
        {
            name.split(".")[0]: value
            for name, value in db.execute("SELECT * FROM metadata WHERE key LIKE '%.VERSION'")
        }
    )
    datums = read_datums(db)
    shifts = read_shifts(db, datums)

    def names(datum: Datum) -> str:
        plain = (
            re.sub("[^a-z0-9+]", "", name.removeprefix("D_").removesuffix(" ensemble").lower())
            for name in datum.names
        )
        return " ".join(dict.fromkeys(plain))

    def parameters(shift: Shift) -> str:
        factors = [1] * 3 + [degrees(3600)] * 3 + [1e6]
        text = ",".join(
            f"{round(v * factor, 6) + 0.0:.12g}"
            for v, factor in zip(shift.values, factors, strict=True)
        )
        return text.removesuffix(",0,0,0,0")

    write(
        "datums.tsv",
        "code, semi-major axis, inverse flattening, prime meridian, names",
        ([code, d.a, d.rf, d.meridian, names(d)] for code, d in datums.items()),
        versions,
    )
    write(
        "shifts.tsv",
        "datum, operations, accuracy, west, south, east, north, parameters as in +towgs84",
        (
            [code, s.source(), s.accuracy, *s.area, parameters(s)]
            for code in datums
            if code != WGS84
            for s in to_wgs84(code, shifts)
        ),
        versions,
    )
    write(
        "systems.tsv",
        "code, then the code of an equal system, or a name, a datum and a PROJ string",
        systems(db, datums),
        versions,
    )


if __name__ == "__main__":
    main()
