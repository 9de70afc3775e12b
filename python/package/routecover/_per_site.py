"""Keywords that give each site its own value. Each becomes a column of the sites' tables."""

from collections.abc import Mapping
from typing import Any

from ._input import Given, Table, cells, is_frame
from ._keywords import is_collection

#: Each has a keyword that names its column, such as `radius_column`.
KEYWORDS = ("radius", "cost", "elevation")


def is_per_site(value: Any) -> bool:
    """Whether it has a value for each site. A list of one value has it for all."""
    return is_collection(value) and not (isinstance(value, list | tuple) and len(value) == 1)


def as_columns(
    keywords: Mapping[str, Any], sources: list[Any], inputs: list[Given]
) -> dict[str, Any]:
    """Add the columns to the `inputs`, which are the `sources` as tables, and name them instead."""
    keywords = dict(keywords)
    for name in KEYWORDS:
        if not is_per_site(keywords.get(name)):
            continue
        column_keyword = f"{name}_column"
        if keywords.get(column_keyword) is not None:
            raise ValueError(f"{column_keyword}= cannot be used with {name}=")
        tables = [table for table in inputs if isinstance(table, Table)]
        if len(tables) < len(inputs):
            raise ValueError(
                f"{name}= gives each site its own only where the sites are frames or geometries; "
                f"for a file, name its column with {column_keyword}="
            )
        # The reader knows a column of this name for the keyword's, and notes call it so.
        column = f"{name}="
        values = _split(name, keywords.pop(name), sources, tables)
        if name == "elevation":
            _check_unit(values, keywords.get("height_unit"))
        for table, own in zip(tables, values, strict=True):
            table.columns = [other for other in table.columns if other[0] != column]
            table.columns.append((column, own))
        keywords[column_keyword] = column
    return keywords


def _check_unit(elevations: list[list[object]], height_unit: str | None) -> None:
    """Refuse bare numbers beside heights in another unit, as for one elevation."""
    has_numbers = any(isinstance(value, int | float) for own in elevations for value in own)
    if has_numbers and height_unit not in (None, "m"):
        raise ValueError(
            'height_unit= is for the files alone, so elevation= needs its own unit, as in "500ft"'
        )


def _split(name: str, values: Any, sources: list[Any], tables: list[Table]) -> list[list[object]]:
    """The values of each table's rows."""
    sizes = [len(table.geometries) for table in tables]
    if hasattr(values, "iloc") and values.ndim == 1:
        pairs = zip(sources, sizes, strict=True)
        indexes = [data.index if is_frame(data) else range(size) for data, size in pairs]
        labels = [label for index in indexes for label in index]
        items = cells(_aligned(name, values, labels))
    elif isinstance(values, Mapping | set | frozenset) or getattr(values, "ndim", 1) != 1:
        raise ValueError(f"{name}= must be one value, a Series, or an array of one dimension")
    else:
        items = list(values.tolist() if hasattr(values, "tolist") else values)
    if len(items) != sum(sizes):
        raise ValueError(f"{name}= has {len(items)} values for {sum(sizes)} rows of sites")
    rest = iter(items)
    return [[next(rest) for _ in range(size)] for size in sizes]


def _aligned(name: str, series: Any, labels: list[object]) -> Any:
    """The series in the order of the sites' labels."""
    if series.index.tolist() == labels:
        return series
    if not series.index.is_unique or len(set(labels)) < len(labels):
        raise ValueError(f"{name}= cannot be aligned with the sites, as an index repeats a label")
    for label in labels:
        if label not in series.index:
            raise ValueError(f"{name}= has no value for the site at index {label!r}")
    return series.reindex(labels)
