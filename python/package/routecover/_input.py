"""Data frames, geometries and matrices in the forms that the compiled part takes.

Nothing here imports GeoPandas, Shapely or SciPy before it is handed one of their objects.
"""

import os
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from . import _native

FilePath = str | os.PathLike[str]


@dataclass
class Table:
    name: str
    geometries: list[bytes | None]
    crs: str | None
    ids: list[str]
    columns: list[tuple[str, list[object]]]


@dataclass
class Matrix:
    rows: list[list[int]]
    costs: list[float]


@dataclass
class Example:
    example: str


Given = FilePath | Table | Matrix | Example


def is_frame(data: object) -> bool:
    """Whether it is a GeoDataFrame or a GeoSeries."""
    return hasattr(data, "to_crs") and hasattr(data, "iloc")


def is_path(data: object) -> bool:
    return isinstance(data, str | os.PathLike)


def sources(sites: Any) -> list[Any]:
    """The inputs that hold sites, or zones. A list of geometries is one input."""
    if sites is None:
        return []
    is_list = isinstance(sites, list | tuple) and len(sites) > 0
    return list(sites) if is_list and all(is_frame(s) or is_path(s) for s in sites) else [sites]


def given(data: Any, name: str, *, is_planar: bool) -> Given:
    """A path, a frame, a geometry or a list of geometries."""
    if is_path(data):
        return str(os.fspath(data))
    if is_frame(data):
        return _from_frame(data, name, is_planar)
    shapes = [data] if hasattr(data, "wkb") else data
    is_list = isinstance(shapes, list | tuple) or getattr(shapes, "ndim", 0) == 1
    if not is_list or not all(shape is None or hasattr(shape, "wkb") for shape in shapes):
        kinds = "a GeoDataFrame, Shapely geometries or a path"
        raise TypeError(f"{name} must be {kinds}, not this {type(data).__name__}")
    return Table(name, _binary(list(shapes)), None, [str(n) for n in range(len(shapes))], [])


def _from_frame(frame: Any, name: str, is_planar: bool) -> Table:
    crs = None if frame.crs is None else _definition(frame.crs)
    if frame.crs is not None and crs is None and not is_planar:
        crs = "EPSG:4326"
        frame = frame.to_crs(crs)
    columns = [
        (str(label), cells(column))
        for label, column in (frame.items() if frame.ndim == 2 else [])
        if str(column.dtype) != "geometry"
    ]
    ids = [str(label) for label in frame.index.tolist()]
    return Table(name, _binary(frame.geometry.to_numpy()), crs, ids, columns)


def _definition(crs: Any) -> str | None:
    """A spelling of the system that routecover reads, if there is one."""
    code = crs.to_authority(min_confidence=100)
    spellings = [":".join(code), crs.to_wkt()] if code else [crs.to_wkt()]
    return next(filter(_native.knows_crs, spellings), None)


def cells(column: Any) -> list[object]:
    """A Series's values, with `None` for those that are missing."""
    if not column.hasnans:
        return list(column.tolist())
    pairs = zip(column.tolist(), column.isna().tolist(), strict=True)
    return [None if is_missing else cell for cell, is_missing in pairs]


def _binary(shapes: Any) -> list[bytes | None]:
    import shapely

    return list(shapely.to_wkb(shapes, flavor="iso")) if len(shapes) else []


def is_matrix(data: object) -> bool:
    """Whether it is a SciPy or NumPy matrix, or a list of lists."""
    if isinstance(data, list | tuple):
        return len(data) > 0 and isinstance(data[0], list | tuple)
    return getattr(data, "ndim", 0) == 2 and not hasattr(data, "iloc")


def matrix(data: Any, costs: Any) -> Matrix:
    """A matrix of rows by sites. Each site costs 1 unless there are costs."""
    rows, values, width = _sparse(data) if hasattr(data, "tocsr") else _dense(data)
    if others := values - {0, 1}:
        raise ValueError(f"the matrix must hold only 0 and 1, but it holds {others.pop()!r}")
    prices = [1.0] * width if costs is None else [float(cost) for cost in costs]
    if len(prices) != width:
        raise ValueError(f"there are {len(prices)} costs for {width} columns")
    return Matrix(rows, prices)


def _sparse(data: Any) -> tuple[list[list[int]], set[object], int]:
    if data.ndim != 2:
        raise ValueError("the matrix must have two dimensions, rows by sites")
    data = data.tocsr(copy=True)
    data.sum_duplicates()
    data.eliminate_zeros()
    columns = data.indices.tolist()
    rows = [columns[start:end] for start, end in pairwise(data.indptr.tolist())]
    return rows, set(data.data.tolist()), data.shape[1]


def _dense(data: Any) -> tuple[list[list[int]], set[object], int]:
    if not hasattr(data, "ndim"):
        if not is_matrix(data) or len({len(row) for row in data}) > 1:
            raise ValueError("the matrix must be rows of equal length")
        rows = [[site for site, value in enumerate(row) if value] for row in data]
        return rows, {value for row in data for value in row}, len(data[0])
    import numpy

    array = numpy.asarray(data)
    if array.ndim != 2:
        raise ValueError("the matrix must have two dimensions, rows by sites")
    others = array[(array != 0) & (array != 1)][:1].tolist()
    return [row.nonzero()[0].tolist() for row in array], set(others), array.shape[1]
