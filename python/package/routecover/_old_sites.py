"""The sites of an earlier plan, as the file that the option `keep` names."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ._input import is_frame, is_path
from ._plan import Plan


@contextmanager
def as_file(keywords: Mapping[str, Any]) -> Iterator[Mapping[str, Any]]:
    """The keywords, with a plan or a frame to keep written to a file for as long as it lasts."""
    old = keywords.get("keep")
    if old is None or is_path(old):
        yield keywords
        return
    with TemporaryDirectory() as folder:
        path = Path(folder, "keep.geojson")
        if isinstance(old, Plan):
            old.save(path)
        elif is_frame(old):
            in_degrees = old.crs is not None and not keywords.get("planar")
            text = old.to_json(to_wgs84=in_degrees, default=str)
            path.write_text(text, encoding="utf-8")
        else:
            kinds = "a Plan, a GeoDataFrame or a path"
            raise TypeError(f"keep must be {kinds}, not this {type(old).__name__}")
        yield {**keywords, "keep": path}
