"""The package's functions."""

from __future__ import annotations

import json
import operator
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _input, _native
from ._keywords import Keywords, each, to_flags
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
        sites: The same, or a list of frames and paths. Without it, the points of `routes` are the
            sites. Columns such as `id`, `radius_km` and `cost` are found by their names.
        progress: `True` to show a line of progress, or a function that takes a `Progress`.
        **keywords: The command's flags, such as `radius="2.5km"`, `time_limit=60`,
            `allow_gaps=True`, `backup=1`, `budget=20` or `wind=["270/20kt"]`. See `Keywords`.

    Other threads run meanwhile. Ctrl-C returns the best plan so far.

    Raises:
        ValueError: For bad input, with the command's message.
    """
    problem = _read(routes, sites, keywords)
    with listening(progress) as listener:
        return Plan(problem, problem.solve(listener), [routes, *_input.sources(sites)])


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
    with listening(progress) as listener:
        return Plan(problem, problem.solve(listener), [None])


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
    flags = {"time_limit": 60, "threads": 1, **keywords}
    if example is not None:
        problem = _native.Problem(_input.Example(example), [], to_flags(flags))
    else:
        problem = (_read_matrix if _input.is_matrix(routes) else _read)(routes, sites, flags)
    text, findings, pictures = problem.explain()
    found, (html, svg) = json.loads(findings), pictures or (None, None)
    return Explanation(found["case"], found["tests"], text, html, svg)


def examples() -> dict[str, str]:
    """The names of the examples that `explain` has built in, each with what it shows."""
    return dict(_native.examples())


def _read(routes: Any, sites: Any, keywords: Mapping[str, object]) -> _native.Problem:
    flags, is_planar = to_flags(keywords), bool(keywords.get("planar"))
    main = _input.given(routes, "routes", is_planar=is_planar)
    others = [_input.given(data, "sites", is_planar=is_planar) for data in _input.sources(sites)]
    problem = _native.Problem(main, others, flags)
    warn(problem.hints(), 2)
    return problem


def _read_matrix(matrix: Any, costs: Any, keywords: Mapping[str, Any]) -> _native.Problem:
    keywords = dict(keywords)
    for name in ("require", "exclude"):
        if keywords.get(name) is not None:
            columns: list[Any] = each(keywords[name])
            keywords[name] = [operator.index(column) + 1 for column in columns]
    return _native.Problem(_input.matrix(matrix, costs), [], to_flags(keywords))
