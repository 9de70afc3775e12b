"""What is installed."""

import doctest
import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import typing
from collections.abc import Iterable
from pathlib import Path

import nbclient
import nbformat

import routecover

PYTHON = Path(__file__).resolve().parents[1]


def run(*arguments, **keywords):
    # On Windows a pipe would otherwise have the system's code page.
    keywords |= {"env": {**os.environ, "PYTHONUTF8": "1"}, "encoding": "utf-8"}
    return subprocess.run(arguments, capture_output=True, check=True, **keywords).stdout


def test_the_keywords_are_the_declared_options():
    keywords = typing.get_type_hints(routecover.Keywords)
    options = {name: more for name, *more in routecover._native.options()}
    arguments = {"sites", "details", "rally_altitude"}  # Of `solve`, `to_dict` and `save`.
    assert set(keywords) == set(options) - arguments
    for name, kind in keywords.items():
        is_switch, is_repeated, choices = options[name]
        is_literal = typing.get_origin(kind) is typing.Literal
        takes_several = Iterable in map(typing.get_origin, typing.get_args(kind))
        assert (kind is bool) == is_switch, name
        assert list(typing.get_args(kind) if is_literal else []) == choices, name
        assert takes_several == (is_repeated or name in routecover._per_site.KEYWORDS), name


def test_the_command_is_installed(data):
    command = Path(sysconfig.get_path("scripts"), "routecover")
    said = run(command, "solve", "corridors.geojson", "--sites", "airfields.csv", cwd=data)
    assert said.startswith("Optimal")


def test_the_notice_is_installed():
    [notice] = [file for file in importlib.metadata.files("routecover") if file.name == "NOTICE"]
    assert "epsg.org/terms-of-use" in notice.read_text(encoding="utf-8")


def test_the_licences_are_copies_of_the_projects():
    # A clone on Windows would turn links into stubs.
    for name in ["LICENSE-APACHE", "LICENSE-MIT", "NOTICE"]:
        assert (PYTHON / name).read_bytes() == (PYTHON.parent / name).read_bytes()


def test_nothing_else_is_needed(data):
    script = """
import sys
sys.modules.update(dict.fromkeys(["geopandas", "numpy", "pandas", "scipy", "shapely"]))
import routecover
plan = routecover.solve("corridors.geojson", "airfields.csv")
print(plan.cost, routecover.solve_matrix([[1, 1]]).cost)
try:
    plan.sites
except ImportError as error:
    print(error)
"""
    assert run(sys.executable, "-c", script, cwd=data).startswith("54.0 1.0\nthis needs GeoPandas")


def test_the_stubs_match_the_compiled_part(tmp_path):
    assert "Success" in run(
        sys.executable, "-m", "mypy.stubtest", "routecover._native", cwd=tmp_path
    )


def test_the_docstring_runs():
    assert doctest.testmod(routecover) == (0, 3)


def test_the_snippets_of_the_manual_run(tmp_path):
    shutil.copytree(PYTHON.parent / "examples", tmp_path / "examples")
    for page in ["README.md", "python/README.md"]:
        text = (PYTHON.parent / page).read_text(encoding="utf-8")
        code = "".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL))
        assert "optimal" in run(sys.executable, "-c", code, cwd=tmp_path)


def test_the_example_shows_that_samples_leave_gaps(tmp_path):
    said = run(sys.executable, PYTHON / "examples" / "sampled_or_exact.py", tmp_path)
    sampled, exact = re.findall(r"leaves (\d+) gaps", said)
    assert int(sampled) > int(exact) == 0
    assert "<svg" in (tmp_path / "sampled.svg").read_text(encoding="utf-8")


def test_the_notebook_runs_and_shows_its_maps():
    notebook = nbformat.read(PYTHON / "examples" / "tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=PYTHON / "examples")
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    pages = [data.get("text/html", "") for data in shown]
    assert sum("image/png" in data for data in shown) == 2
    assert sum("leaflet" in page for page in pages) == 1
    assert sum("data-layer" in page for page in pages) == 1
