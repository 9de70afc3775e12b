"""Keywords, and the values that they give the library's options."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Protocol, TypedDict

#: Text with a unit, such as "2.5km", or a number of metres (of coordinate units in a plane).
Length = str | float
Texts = str | Iterable[str]
Files = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
#: One value for each site: a pandas Series, which is aligned by index, or an array or a list.
Each = Iterable[str | float]
Ids = str | int | Iterable[str | int]


class Shape(Protocol):
    """A Shapely geometry."""

    @property
    def wkb(self) -> bytes: ...


class Keywords(TypedDict, total=False):
    """The command's flags, with `_` for `-`. `routecover solve --help` says what each does.

    A flag that may be repeated takes a list, and one without a value takes `True`. `radius`,
    `cost` and `elevation` also take one value for each site.
    """

    radius: Length | Each | None
    allow_gaps: bool
    time_limit: float | None

    cost: float | Each | None
    where: Texts | None
    routes_where: Texts | None
    require: Ids | None
    exclude: Ids | None
    candidates: str | int | None
    candidate_radius: Length | None
    reach: Literal["radius", "polygon"]
    cover: Literal["routes", "points", "areas"]
    buffer: Length | None
    avoid: str | os.PathLike[str] | Shape | Iterable[Any] | None
    avoid_where: Texts | None
    avoid_layer: Texts | None
    avoid_crs: str | int | None

    background: str | os.PathLike[str] | Shape | Iterable[Any] | None

    backup: int | None
    budget: float | None
    least_radius: bool
    curve: bool
    share: float | None
    keep: Any
    importance: bool

    wind: Texts | None
    airspeed: str | None
    glide_ratio: float | None
    margin: Length | None
    terrain: Files | None
    clearance: Length | None
    terrain_crs: str | int | None
    terrain_unit: str | None
    altitude: Length | None
    altitude_column: str | None
    elevation: Length | Each | None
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
    buffer_column: str | None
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


def is_collection(value: object) -> bool:
    """Whether it holds values, as a list does and text does not."""
    is_text = isinstance(value, str)
    return isinstance(value, Iterable) and not is_text and getattr(value, "ndim", 1) > 0


def each(value: Any) -> list[Any]:
    """The items of a collection, or else the one value."""
    return list(value) if is_collection(value) else [value]


def to_options(keywords: Mapping[str, object]) -> list[tuple[str, list[str]]]:
    """The options that are given, each with its values as text."""
    for keyword in keywords:
        if keyword not in Keywords.__annotations__:
            raise TypeError(f"unexpected keyword {keyword!r}; see help(routecover.Keywords)")
    return [
        (keyword, [str(item) for item in each(value)])
        for keyword, value in keywords.items()
        if value is not None and value is not False
    ]
