"""What `solve` returns."""

from __future__ import annotations

import html
import json
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from . import _legs, _maps, _native
from ._input import FilePath, is_frame
from ._results import Verdict, framed, verdict, warn

if TYPE_CHECKING:
    from folium import Map
    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes
    from pandas import DataFrame

T = TypeVar("T")


class _Key(Generic[T]):
    """A key of the result's JSON, as an attribute. It is `None` for another question's key."""

    def __init__(self, doc: str, key: str | None = None) -> None:
        self.__doc__ = doc
        self._key = key

    def __set_name__(self, owner: type, name: str) -> None:
        self._key = self._key or name

    @overload
    def __get__(self, plan: None, owner: type) -> _Key[T]: ...
    @overload
    def __get__(self, plan: Plan, owner: type) -> T: ...
    def __get__(self, plan: Plan | None, owner: type) -> Any:
        return self if plan is None else plan._result.get(self._key or "")


class Plan:
    """The chosen sites, and what is proved about them. A notebook shows its map."""

    status = _Key[str]('"optimal", "infeasible", or "feasible" if a limit or Ctrl-C came first.')
    cost = _Key[float | None]("What the chosen sites cost.")
    lower_bound = _Key[float | None]("No cover costs less.")
    case = _Key[str]('The easy case that applied, or "general".')
    ids = _Key[list[str]]("The chosen sites' ids.", "sites")
    uncovered_length = _Key[float]("The length of the gaps, in metres or coordinate units.")
    uncovered_area = _Key[float]("The area of the holes, in square metres or coordinate units.")
    covered = _Key[float | None]("The length or weight that a budget or a share covers.")
    covered_bound = _Key[float | None]("No plan within the budget covers more.")
    covered_share = _Key[float | None]("The share of everything that is covered.")
    radius = _Key[float | None]("The least radius at which the budget covers everything.")
    radius_bound = _Key[float | None]("At no smaller radius does it.")
    curve = _Key[list[dict[str, Any]] | None]("What each budget covers, with `curve=True`.")
    importance = _Key[list[dict[str, Any]] | None]("Each site's role, with `importance=True`.")
    kept = _Key[list[str] | None]("With `keep`, the ids of the chosen sites that are old ones.")
    added = _Key[list[str] | None]("With `keep`, the ids of the other chosen sites.")
    dropped = _Key[list[str] | None]("With `keep`, the old ids of the sites not chosen again.")

    def __init__(self, problem: _native.Problem, plan: _native.Plan, inputs: list[Any]) -> None:
        """`inputs` are the routes as they were given, and then the sites."""
        self._problem = problem
        self._plan = plan
        # Copies, so that a later edit of a frame does not change the plan.
        self._inputs = [data.copy() if is_frame(data) else None for data in inputs]

    @cached_property
    def _result(self) -> dict[str, Any]:
        return self.to_dict()

    @property
    def notes(self) -> list[str]:
        """How the input was understood: its columns, units and coordinate systems."""
        return self._problem.notes()

    @property
    def sites(self) -> Any:
        """The chosen rows of the sites' frame, with their index, columns and CRS.

        Sites from anywhere else, such as a file or `candidates`, come as a GeoDataFrame indexed by
        id. For a matrix this is the list of the chosen columns, counted from 0.
        """
        if self._problem.is_matrix():
            return [int(number) - 1 for number in self.ids]
        frames = self._inputs[1:] or self._inputs
        origins = self._problem.origins(self.ids)
        if len(frames) == 1 and frames[0] is not None and None not in origins:
            return frames[0].iloc[sorted({origin[1] for origin in origins if origin})]
        return self._features("site", frames[0]).set_axis(self.ids)

    @property
    def gaps(self) -> GeoDataFrame:
        """The stretches or points that are left uncovered, in the routes' CRS."""
        return self._features("gap", self._inputs[0])

    @property
    def holes(self) -> GeoDataFrame:
        """The parts of the areas and buffers that are left uncovered, largest first.

        They are polygons in the routes' CRS. The column `area` is measured as `uncovered_area` is.
        """
        holes = self._features("hole", self._inputs[0])
        return holes if len(holes) else holes.assign(area=0.0)

    @property
    def reaches(self) -> GeoDataFrame:
        """What each chosen site reaches, in each wind, as polygons in the routes' CRS."""
        return self._features("reach", self._inputs[0])

    @property
    def legs(self) -> DataFrame:
        """Where to go from each stretch of each route, with the columns of the JSON's `legs`.

        Lengths are in metres or coordinate units. `save("plan.legs.csv")` writes them in km.
        """
        rows = self._result["legs"]
        return _legs.frame(self.to_dict(details=True)["legs"] if rows is None else rows)

    @property
    def certificate(self) -> bytes:
        """The proof, as the JSON that `routecover.verify` takes."""
        return self._plan.certificate()

    def verify(self) -> Verdict:
        """Check the proof with code that the solver does not share, or raise `Rejected`."""
        return verdict(self._plan.verify())

    def save(self, path: FilePath, *, rally_altitude: str | float | None = None) -> None:
        """Write a map, a table or waypoints, by the name's ending, as the command's `-o` does.

        If no site is chosen, waypoints and rally points are not written, and a `Hint` says so.
        """
        warn(self._plan.save(path, None if rally_altitude is None else str(rally_altitude)), 1)

    def save_certificate(self, path: FilePath) -> None:
        """Write the proof to a file. A `Hint` says if it proves less than the solver found."""
        if shortfall := self._plan.save_certificate(path):
            warn([shortfall], 1)

    def plot(self, ax: Axes | None = None, *, legend: bool = True) -> Axes:
        """Draw the plan with matplotlib, in the routes' CRS, on new axes or over those given."""
        return _maps.plot(self, ax, legend)

    def explore(
        self,
        m: Map | None = None,
        *,
        tiles: Any = "OpenStreetMap",
        legend: bool = True,
        **options: Any,
    ) -> Map:
        """Draw the plan with folium, on a new tiled map or over the one given.

        `tiles` and the `options`, such as `attr`, are those of a new `folium.Map`. Coordinates
        without a CRS get no tiles.
        """
        return _maps.explore(self, m, tiles, legend, options)

    def to_dict(self, *, details: bool = False) -> dict[str, Any]:
        """All that the command prints with `--json`."""
        return dict(json.loads(self._plan.render("json", details)))

    def __str__(self) -> str:
        return self._plan.render("txt", False).rstrip()

    def __repr__(self) -> str:
        return f"<Plan: {self.status}, cost {self.cost}, {len(self.ids)} sites>"

    def _repr_html_(self) -> str:
        try:
            return framed(self._plan.render("html", False))
        except ValueError:  # A matrix has no map.
            return f"<pre>{html.escape(str(self))}</pre>"

    @cached_property
    def _drawn(self) -> list[dict[str, Any]]:
        return list(json.loads(self._plan.render("geojson", False))["features"])

    def _features(self, role: str, like: Any, among: list[Any] | None = None) -> GeoDataFrame:
        try:
            from geopandas import GeoDataFrame
        except ImportError as error:
            advice = "install it with `pip install geopandas`, or use plan.ids and plan.to_dict()"
            raise ImportError(f"this needs GeoPandas; {advice}") from error
        features = [f for f in among or self._drawn if f["properties"]["routecover_role"] == role]
        crs = None if like is None else like.crs
        own = "EPSG:4326" if self._problem.is_on_earth() else crs
        if features:
            frame = GeoDataFrame.from_features(features, crs=own)
            del frame["routecover_role"]
        else:
            frame = GeoDataFrame(geometry=[], crs=own)
        if role != "site":
            frame.columns = frame.columns.str.removeprefix("routecover_")
        return frame if crs is None else frame.to_crs(crs)
