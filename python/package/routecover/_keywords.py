"""Keywords, and the flags that they stand for."""

from collections.abc import Iterable, Mapping
from typing import Literal, TypedDict

from . import _native

#: Text with a unit, such as "2.5km", or a number of metres (of coordinate units in a plane).
Length = str | float
Texts = str | Iterable[str]
Ids = str | int | Iterable[str | int]


class Keywords(TypedDict, total=False):
    """The command's flags, with `_` for `-`. `routecover solve --help` says what each does.

    A flag that may be repeated takes a list, and one without a value takes `True`.
    """

    radius: Length | None
    allow_gaps: bool
    time_limit: float | None

    cost: float | None
    where: Texts | None
    routes_where: Texts | None
    require: Ids | None
    exclude: Ids | None
    candidates: str | int | None
    candidate_radius: Length | None
    reach: Literal["radius", "polygon"]
    cover: Literal["routes", "points"]

    backup: int | None
    budget: float | None
    least_radius: bool
    curve: bool

    wind: Texts | None
    airspeed: str | None
    glide_ratio: float | None
    margin: Length | None
    altitude: Length | None
    altitude_column: str | None
    elevation: Length | None
    elevation_column: str | None
    launch_elevation: Length | None
    height_unit: str | None

    earth: Literal["wgs84", "sphere"]
    crs: str | int | None
    routes_crs: str | int | None
    sites_crs: str | int | None
    planar: bool
    edges: Literal["geodesic", "straight"]

    id_column: str | None
    radius_column: str | None
    cost_column: str | None
    weight_column: str | None
    required_column: str | None
    x_column: str | None
    y_column: str | None
    route_column: str | None
    waypoints: bool
    skip_invalid: bool
    routes_layer: str | None
    sites_layer: str | None
    encoding: str | None
    decimal: Literal["point", "comma"]

    engine: Literal["auto", "search", "highs"]
    fixing: Literal["auto", "full", "reduced-cost", "none"]
    no_structure: bool
    gap: float
    threads: int | None
    upper_bound: float | None


def each(value: object) -> list[object]:
    """The items of a collection, or else the one value."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def to_flags(keywords: Mapping[str, object]) -> list[str]:
    """The command's arguments for these keywords."""
    known, flags = set(_native.flags()), []
    for keyword, value in keywords.items():
        name = keyword.replace("_", "-")
        if name not in known:
            raise TypeError(f"unexpected keyword {keyword!r}; see help(routecover.Keywords)")
        if value is True:
            flags.append(f"--{name}")
        elif value is not None and value is not False:
            flags.extend(f"--{name}={item}" for item in each(value))
    return flags
