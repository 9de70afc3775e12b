"""The package's functions."""

from __future__ import annotations

import json
import math
import operator
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _input, _native, _old_sites, _per_site
from ._audit import Audit
from ._keywords import Keywords, each, to_options
from ._plan import Plan
from ._progress import Watcher, listening
from ._results import Explanation, Verdict, verdict, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    routes: Any, sites: Any = None, *, progress: Watcher = False, **keywords: Unpack[Keywords]
) -> Plan:
    """Find the cheapest sites that cover every point of every route.

    Args:
        routes: A GeoDataFrame or GeoSeries in any CRS, Shapely geometries, or the path of any file
            that the command reads. Bare geometries need `crs="EPSG:4326"` or `planar=True`.
            With `cover="areas"` its polygons are covered, and with `buffer="300m"` everything
            within that distance too.
        sites: The same, or a list of frames and paths. Without it, the points of `routes` are the
            sites. Columns such as `id`, `radius_km` and `cost` are found by their names.
        progress: `True` to show a line of progress, or a function that takes a `Progress`.
        **keywords: The command's flags, such as `radius="2.5km"`, `time_limit=60`,
            `allow_gaps=True`, `backup=1`, `budget=20` or `wind=["270/20kt"]`. See `Keywords`.
            `radius`, `cost` and `elevation` may be a Series or an array, to give each site its own.
            `avoid` takes zones in any form that `sites` takes. `keep` takes an earlier `Plan`, a
            frame of sites, or a path. `background` takes layers for the maps, as `sites` does.

    Other threads run meanwhile. Ctrl-C returns the best plan so far.

    Raises:
        ValueError: For bad input.
    """
    with _old_sites.as_file(keywords) as with_a_path:
        problem = _read(routes, sites, with_a_path)
        return _solve(problem, progress, [routes, *_input.sources(sites)])


def solve_matrix(
    matrix: Any,
    costs: Iterable[float] | None = None,
    *,
    progress: Watcher = False,
    **keywords: Unpack[Keywords],
) -> Plan:
    """Find the cheapest columns of a 0/1 matrix that have a one in every row.

    `matrix` is a SciPy sparse matrix, a NumPy array or a list of rows. Without `costs` each column
    costs 1. `require`, `exclude` and `plan.sites` count columns from 0, while `plan.ids` and
    messages count from 1, as the command does. The rest is as for `solve`.
    """
    problem = _read_matrix(matrix, costs, keywords)
    return _solve(problem, progress, [None])


def audit(routes: Any, sites: Any = None, **keywords: Unpack[Keywords]) -> Audit:
    """Measure how well the sites cover when all of them are open. Nothing is chosen.

    Give what `solve` or `solve_matrix` takes. With `backup=1`, a gap is what fewer than two sites
    reach.

    Raises:
        ValueError: For bad input, and for a keyword that says how to choose, such as `budget`.
    """
    read = _read_matrix if _input.is_matrix(routes) else _read
    problem = read(routes, sites, keywords, is_audit=True)
    found = problem.solve(None)
    warn(found.hints(), 1)
    inputs = [None] if problem.is_matrix() else [routes, *_input.sources(sites)]
    return Audit(problem, found, inputs)


def verify(
    routes: Any,
    sites: Any = None,
    *,
    certificate: _input.FilePath | bytes,
    **keywords: Unpack[Keywords],
) -> Verdict:
    """Check a certificate against its input, without trusting whoever solved it.

    Give what was given to `solve`, or the matrix and costs that were given to `solve_matrix`.
    `certificate` is a path, or a plan's `certificate`.

    Raises:
        Rejected: If the certificate does not prove its claim for this input.
        ValueError: If the input or the certificate cannot be read.
    """
    keywords.pop("keep", None)  # It only chooses among the plans that a certificate may hold.
    problem = (_read_matrix if _input.is_matrix(routes) else _read)(routes, sites, keywords)
    if isinstance(certificate, bytes):
        return verdict(problem.verify_bytes(certificate))
    return verdict(problem.verify_file(certificate))


def explain(
    routes: Any = None,
    sites: Any = None,
    *,
    example: str | None = None,
    **keywords: Unpack[Keywords],
) -> Explanation:
    """Show which easy case holds and why, and how the answer follows.

    Give what `solve` or `solve_matrix` takes, or the name of one of the `examples()`. The search
    for the answer stops after 60 seconds, unless `time_limit` says otherwise.
    """
    if (routes is None) == (example is None):
        raise TypeError("give either routes or an example")
    if keywords.get("time_limit", 0) is None:
        keywords["time_limit"] = math.inf
    if example is not None:
        problem = _open(_input.Example(example), [], keywords, is_audit=False)
    else:
        problem = (_read_matrix if _input.is_matrix(routes) else _read)(routes, sites, keywords)
    if keywords.get("curve"):
        warn(["curve=True has no effect: an explanation is of the cheapest cover alone"], 1)
    text, findings, pictures = problem.explain()
    found = json.loads(findings)
    html, svg = pictures or (None, None)
    return Explanation(found["case"], found["tests"], text, html, svg)


def examples() -> dict[str, str]:
    """The names of the examples that `explain` has built in, each with what it shows."""
    return dict(_native.examples())


def _solve(problem: _native.Problem, progress: Watcher, inputs: list[Any]) -> Plan:
    with listening(progress) as listener:
        plan = problem.solve(listener)
    warn(plan.hints(), 2)
    return Plan(problem, plan, inputs)


def _read(
    routes: Any, sites: Any, keywords: Mapping[str, Any], *, is_audit: bool = False
) -> _native.Problem:
    is_planar = bool(keywords.get("planar"))
    sources = _input.sources(sites)
    main = _input.given(routes, "routes", is_planar=is_planar)
    others = [_input.given(data, "sites", is_planar=is_planar) for data in sources]
    keywords = _per_site.as_columns(keywords, sources or [routes], others or [main])
    return _problem(main, others, keywords, is_audit)


def _read_matrix(
    matrix: Any, costs: Any, keywords: Mapping[str, Any], *, is_audit: bool = False
) -> _native.Problem:
    keywords = dict(keywords)
    if costs is None and _per_site.is_per_site(keywords.get("cost")):
        costs = keywords.pop("cost")
    for name in ("require", "exclude"):
        if keywords.get(name) is not None:
            keywords[name] = [operator.index(column) + 1 for column in each(keywords[name])]
    return _problem(_input.matrix(matrix, costs), [], keywords, is_audit)


def _problem(
    main: _input.Given, sites: list[_input.Given], keywords: Mapping[str, object], is_audit: bool
) -> _native.Problem:
    problem = _open(main, sites, keywords, is_audit)
    warn(problem.hints(), 3)
    return problem


def _open(
    main: _input.Given, sites: list[_input.Given], keywords: Mapping[str, object], is_audit: bool
) -> _native.Problem:
    is_planar = bool(keywords.get("planar"))
    sources = _input.sources(keywords.get("avoid"))
    zones = [_input.given(data, "avoid", is_planar=is_planar) for data in sources]
    layers = _input.sources(keywords.get("background"))
    backgrounds = [
        _input.given(data, f"Background {k}" if layers[1:] else "Background", is_planar=is_planar)
        for k, data in enumerate(layers, 1)
    ]
    options = to_options({**keywords, "avoid": None, "background": None})
    return _native.Problem(main, sites, zones, backgrounds, options, is_audit)
