"""Watching a solve."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Progress(NamedTuple):
    """The state of a running solve."""

    #: The best cost so far, if there is a plan. Under a budget it is what is covered, or a radius.
    best: float | None
    #: No plan is better than this.
    bound: float
    nodes: int
    seconds: float

    def __str__(self) -> str:
        best = "no plan yet" if self.best is None else f"best {self.best:.7g}"
        return f"{self.seconds:.1f} s  {best}  bound {self.bound:.7g}  nodes {self.nodes}"


Watcher = bool | Callable[[Progress], object]
Listener = Callable[[float | None, float, int, float], object]


@contextmanager
def listening(watcher: Watcher) -> Iterator[Listener | None]:
    """What the compiled part calls. `True` keeps one line up to date on standard error."""
    if callable(watcher):
        yield lambda *state: watcher(Progress(*state))
    elif watcher:
        try:
            yield lambda *state: _show(f"\r{Progress(*state)!s:72}")
        finally:
            _show("\n")
    else:
        yield None


def _show(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)
