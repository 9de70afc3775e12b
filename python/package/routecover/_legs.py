"""The table of where to go from each stretch, as a frame."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame

_FIGURES = ["distance", "farthest_at", "bearing", "arrival_height"]
_NEXT_FIGURES = [f"next_{name}" for name in _FIGURES]
_COLUMNS = [
    *["route", "part", "first_leg", "last_leg", "wind", "from", "to", "status"],
    *["site", *_FIGURES, "next_site", *_NEXT_FIGURES, "start", "end"],
]


def frame(rows: list[dict[str, Any]]) -> DataFrame:
    """It has every column even without rows, and a missing figure is NaN."""
    try:
        from pandas import DataFrame
    except ImportError as error:
        advice = 'install it with `pip install pandas`, or use plan.to_dict(details=True)["legs"]'
        raise ImportError(f"this needs pandas; {advice}") from error
    figures = dict.fromkeys(["from", "to", *_FIGURES, *_NEXT_FIGURES], float)
    return DataFrame(rows, columns=_COLUMNS).astype(figures)
