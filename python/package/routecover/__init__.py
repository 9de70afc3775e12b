"""The cheapest sites that cover every point of every route, with a checkable proof.

>>> import routecover
>>> plan = routecover.solve_matrix([[1, 1, 0], [0, 1, 1]], [2, 3, 2])
>>> plan.status, plan.cost, plan.sites
('optimal', 3.0, [1])

`solve` takes GeoDataFrames, Shapely geometries and paths. Its keywords are the flags of the
`routecover` command, which is installed too.
"""

from . import _native
from ._audit import Audit
from ._calls import audit, examples, explain, solve, solve_matrix, verify
from ._keywords import Keywords
from ._native import Rejected
from ._plan import Plan
from ._progress import Progress
from ._results import Explanation, Hint, Verdict

__version__ = _native.VERSION

__all__ = [
    "Audit",
    "Explanation",
    "Hint",
    "Keywords",
    "Plan",
    "Progress",
    "Rejected",
    "Verdict",
    "audit",
    "examples",
    "explain",
    "solve",
    "solve_matrix",
    "verify",
]
