"""What `verify` and `explain` return."""

import html
import json
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any


class Hint(UserWarning):
    """Something was assumed, looks wrong or had no effect, such as swapped coordinates."""


def warn(hints: Iterable[str], depth: int) -> None:
    """Pass hints on, as warnings of the caller so many frames up."""
    for hint in hints:
        warnings.warn(hint, Hint, stacklevel=depth + 2)


def framed(page: str) -> str:
    """A page inside a notebook, whose styles and scripts it cannot touch."""
    size = 'style="width: 100%; height: 560px; border: 1px solid #ccc"'
    return f'<iframe sandbox="allow-scripts" {size} srcdoc="{html.escape(page)}"></iframe>'


@dataclass(frozen=True)
class Verdict:
    """What an accepted certificate proves.

    `status` is "optimal" or "infeasible" for a full proof, and "feasible" where the plan is valid
    but the proved bound leaves room. `statement` says it in words.
    """

    statement: str
    status: str
    case: str
    cost: float | None
    lower_bound: float | None
    covered: float | None = None
    covered_bound: float | None = None
    radius: float | None = None
    radius_bound: float | None = None

    def __str__(self) -> str:
        return self.statement


def verdict(text: str) -> Verdict:
    known = Verdict.__dataclass_fields__
    return Verdict(**{key: value for key, value in json.loads(text).items() if key in known})


@dataclass(frozen=True)
class Explanation:
    """Which easy case holds and why. Print it, or let a notebook show it with its picture.

    `tests` has each case's verdict and witness. `html` and `svg` are `None` for an input that
    cannot be drawn.
    """

    case: str
    tests: dict[str, Any] = field(repr=False)
    text: str = field(repr=False)
    html: str | None = field(repr=False)
    svg: str | None = field(repr=False)

    def __str__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return framed(self.html) if self.html else f"<pre>{html.escape(self.text)}</pre>"
