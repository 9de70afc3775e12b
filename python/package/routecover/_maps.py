"""A plan on matplotlib's axes, and on folium's tiles."""

from __future__ import annotations

import html
import importlib
import json
import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from ._results import warn

if TYPE_CHECKING:
    from folium import Map
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

    from ._plan import Plan

#: A layer of more shapes than this is drawn thinner.
CROWD = 300
#: A browser is slow with more markers than this.
MOST_MARKERS = 5000


@dataclass(frozen=True)
class Look:
    """How the features of one role are drawn. Sizes are in pixels."""

    caption: str
    colour: str
    line: float = 1
    dot: float = 4
    fill: float = 0.2
    #: Whether the view is made to hold it.
    is_framed: bool = True


#: From the bottom up, in the colours of the command's maps.
LOOKS = {
    "zone": Look("Zone to avoid", "#a21caf", is_framed=False),
    "reach": Look("Reach of a chosen site", "#1670c8", line=0.7, fill=0.1),
    "area": Look("Area to cover", "#d9a400", fill=0.3),
    "route": Look("Route", "#1e293b", line=2),
    "point": Look("Point to cover", "#1e293b"),
    "hole": Look("Hole", "#e3242b", dot=7, fill=0.6),
    "gap": Look("Gap", "#e3242b", line=5, dot=7),
    "other": Look("Candidate site", "#7c8ba1", dot=5, is_framed=False),
    "site": Look("Chosen site", "#1670c8", dot=10),
}
BACKGROUNDS = ["#bfae96", "#8fbc94", "#c9a3bd", "#7fb8bd"]

#: A role, its look, and its features as a GeoDataFrame.
Layer = tuple[str, Look, Any]


def plot(plan: Plan, ax: Axes | None, legend: bool) -> Axes:
    _need("plot", "matplotlib", "geopandas")
    from matplotlib import pyplot

    layers = _layers(plan)
    if ax is None:
        _, ax = pyplot.subplots(figsize=(9, 6), layout="compressed")
        ax.locator_params(nbins=6)
    # Above all that GeoPandas draws by default, and below the legend.
    levels = [(2 + index / len(layers), layer) for index, layer in enumerate(layers)]
    for level, (_, look, frame) in levels:
        if look.is_framed:
            _draw(ax, frame, look, level)
    view = {"xlim": ax.get_xlim(), "ylim": ax.get_ylim()}
    for level, (_, look, frame) in levels:
        if not look.is_framed:
            _draw(ax, frame, look, level)
    ax.set(**view)
    crs = layers[0][2].crs
    is_in_degrees = crs is not None and crs.is_geographic and plan._problem.is_on_earth()
    latitude = min(abs(sum(view["ylim"]) / 2), 80) if is_in_degrees else 0
    ax.set_aspect(1 / math.cos(math.radians(latitude)))
    if legend:
        earlier, _ = ax.get_legend_handles_labels()
        own = [_sample(look, frame) for _, look, frame in reversed(layers)]
        ax.legend(handles=own + earlier, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax


def explore(plan: Plan, m: Map | None, tiles: Any, legend: bool, options: dict[str, Any]) -> Map:
    _need("explore", "folium", "geopandas")
    import folium

    layers = _layers(plan)
    if layers[0][2].crs is None:
        # Plain coordinates are nowhere on the Earth. Leaflet's plane has a pixel a unit at zoom 0.
        tiles, options = None, {"crs": "Simple", "min_zoom": -60, "minZoom": -60, **options}
    else:
        layers = [(role, look, frame.to_crs("EPSG:4326")) for role, look, frame in layers]
        options = {"control_scale": True, **options}
    if m is None:
        m = folium.Map(tiles=tiles, **options)
        boxes = [frame.total_bounds.tolist() for _, look, frame in layers if look.is_framed]
        west, south, east, north = zip(*boxes, strict=True)
        if "location" not in options:
            m.fit_bounds([[min(south), min(west)], [max(north), max(east)]], max_zoom=18)
    shown = []
    for role, look, frame in layers:
        count = int(frame.count_geometries()[frame.geom_type.str.endswith("Point")].sum())
        if count > MOST_MARKERS and not look.is_framed:
            warn(
                [f"{count} points are too many for a tiled map, so {look.caption!r} is left out"], 2
            )
            continue
        _overlay(role, look, frame, plan._problem.is_on_earth()).add_to(m)
        shown.append(_entry(look, frame))
    if legend:
        place = "position: fixed; z-index: 1000; top: 10px; right: 10px; padding: 6px 10px"
        style = f"{place}; border-radius: 5px; background: #fffe; font: 13px/1.6 sans-serif"
        box = folium.Element(f'<div style="{style}">{"<br>".join(reversed(shown))}</div>')
        page: Any = m.get_root()
        page.html.add_child(box, name="routecover_legend")
    return m


def _need(method: str, *packages: str) -> None:
    for package in packages:
        try:
            importlib.import_module(package)
        except ImportError as error:
            advice = f"install it with `pip install {package}`, or use plan.save('plan.html')"
            raise ImportError(f"plan.{method}() needs {package}; {advice}") from error


def _layers(plan: Plan) -> list[Layer]:
    """What there is to draw, from the bottom up, in the routes' CRS."""
    features = json.loads(plan._plan.surroundings())["features"] + plan._drawn
    layers: list[Layer] = []
    for role in ["background", *LOOKS]:
        frame = plan._features(role, plan._inputs[0], features)
        frame = frame[~frame.geometry.isna() & ~frame.geometry.is_empty]
        if frame.empty:
            continue
        if role == "background":
            for index, (_, own) in enumerate(frame.groupby("layer")):
                colour = BACKGROUNDS[index % len(BACKGROUNDS)]
                look = Look(own["name"].iloc[0], colour, line=0.8, dot=3.5, is_framed=False)
                layers.append((role, look, own))
            continue
        look = LOOKS[role]
        if max(len(frame), 0 if role == "route" else frame.count_geometries().sum()) > CROWD:
            look = replace(look, line=look.line / 3, dot=look.dot / 2, fill=look.fill / 2)
        layers.append((role, look, frame))
    return layers


def _kind(frame: Any) -> str:
    """The commonest kind of shape: "Point", "LineString" or "Polygon"."""
    kinds = frame.count_geometries().groupby(frame.geom_type.str.removeprefix("Multi")).sum()
    return str(kinds.idxmax())


def _style(look: Look, kind: str) -> dict[str, Any]:
    """As matplotlib takes it, in points."""
    from matplotlib.colors import to_rgba

    if kind == "Polygon":
        fill, rim = to_rgba(look.colour, look.fill), to_rgba(look.colour, 0.7)
        return {"facecolor": fill, "edgecolor": rim, "linewidth": 0.75 * min(look.line, 1)}
    if kind == "LineString":
        return {"color": look.colour, "linewidth": 0.75 * look.line}
    return {"color": look.colour, "markersize": 0.75 * look.dot}


def _draw(ax: Axes, frame: Any, look: Look, level: float) -> None:
    for kind, shapes in frame.geometry.groupby(frame.geom_type.str.removeprefix("Multi")):
        style = _style(look, kind)
        if kind == "Point":
            rim = 0.8 if look.dot > 6 else 0
            style.update(markersize=style["markersize"] ** 2, edgecolor="white", linewidth=rim)
        elif kind == "LineString":
            style.update(capstyle="round")  # Or a short gap would not show.
        shapes.plot(ax=ax, aspect=None, zorder=level, **style)


def _sample(look: Look, frame: Any) -> Artist:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    kind = _kind(frame)
    # Matplotlib would take what is between two dollar signs for a formula.
    style = {**_style(look, kind), "label": look.caption.replace("$", r"\$")}
    if kind == "Point":
        style.update(marker="o", linestyle="", markeredgewidth=0)
    return Patch(**style) if kind == "Polygon" else Line2D([], [], **style)


def _overlay(role: str, look: Look, frame: Any, is_metric: bool) -> Any:
    import folium

    def style(feature: dict[str, Any]) -> dict[str, Any]:
        kind = feature["geometry"]["type"]
        if kind.endswith("Point"):
            rim = 1.5 if look.dot > 6 else 0
            return {"color": "#fff", "weight": rim, "fillColor": look.colour, "fillOpacity": 1}
        return {"color": look.colour, "weight": look.line, "fillOpacity": look.fill}

    # These would be in the way of pointing at the rest.
    has_tips = role not in ("reach", "background")
    rows = frame.drop(columns=frame.geometry.name).to_dict("index").values()
    tips = frame[[frame.geometry.name]].assign(tip=[_tip(look, row, is_metric) for row in rows])
    return folium.GeoJson(
        json.loads(tips.to_json()),
        name=_escaped(look.caption),
        style_function=style,
        marker=folium.CircleMarker(radius=look.dot / 2 + 0.5, fill=True, interactive=has_tips),
        tooltip=folium.GeoJsonTooltip(["tip"], labels=False) if has_tips else None,
        interactive=has_tips,
        smooth_factor=0.3,
    )


def _tip(look: Look, row: dict[str, Any], is_metric: bool) -> str:
    """A chosen site keeps its file's columns, so its own have a prefix."""
    own = {key.removeprefix("routecover_"): v for key, v in row.items() if "routecover_" in key}
    row = own or row
    names = [row[key] for key in ("id", "name", "route") if isinstance(row.get(key), str)]
    lines = [": ".join([look.caption, *names[:1]])]
    for key, unit in {"cost": "", "radius": " m", "length": " m", "area": " m²"}.items():
        if isinstance(figure := row.get(key), float) and not math.isnan(figure):
            rounded = float(f"{figure:.6g}")
            lines.append(f"{key} {rounded:,.15g}{unit if is_metric else ''}")
    return "<br>".join(map(_escaped, lines))


def _entry(look: Look, frame: Any) -> str:
    fill = f"{look.colour}{round(255 * look.fill):02x}"
    sample = {
        "Point": f"{look.dot}px; aspect-ratio: 1; border-radius: 50%; background: {look.colour}",
        "LineString": f"18px; height: {max(look.line, 1)}px; background: {look.colour}",
        "Polygon": f"14px; height: 14px; border: 1px solid {look.colour}; background: {fill}",
    }[_kind(frame)]
    cell = "display: inline-grid; place-items: center; width: 24px; vertical-align: middle"
    return f'<span style="{cell}"><i style="width: {sample}"></i></span> {_escaped(look.caption)}'


def _escaped(text: str) -> str:
    """Leaflet shows text as HTML, and folium takes braces for a template."""
    return html.escape(text).replace("{", "&#123;").replace("}", "&#125;")
