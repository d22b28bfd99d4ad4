"""The joint to scale: as it is being described, and with the strains of one stage on it."""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from labdata.description import Description
from labdata.figures.outline import Elevation, Point, can_sketch
from labdata.result.headline import display_of
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import GaugeData, StrainData
from labdata.units.display import STANDARD_UNITS, Display
from labdata.workbench.plots.parts import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    Figure,
    Trace,
    axis,
    figure,
    plain,
    trace,
)

_COLOURS = [[0, "#2166ac"], [0.5, "#f7f7f7"], [1, "#b2182b"]]


def drawing(description: Description, gauges: Sequence[GaugeData]) -> Figure | None:
    """None until the joint's type and depths are given."""
    data = cast(ResultData, {"description": description.model_dump(), "gauges": gauges})
    if not can_sketch(data):
        return None
    joint, display = Elevation(data), Display(STANDARD_UNITS, description.report.units)
    traces, panel = _elevation(joint), description.panel
    if panel.width and panel.height:
        x, y, look = panel.width / 2, panel.height / 2, {"color": GREEN, "dash": "dash"}
        traces += [_through([(-x, -up), (x, up)], name="diagonal", line=look) for up in (y, -y)]
    placed = [(at, each["name"]) for each in gauges if (at := joint.place(each))]
    traces.append(
        _through(
            [at for at, _ in placed],
            "markers",
            hoverinfo="text",
            text=[plain(name) for _, name in placed],
            marker={"color": BLUE, "size": 6},
        )
    )
    deep, high = (
        display.text(2 * half, "length") for half in (joint.half_depth, joint.half_height)
    )
    notes = [
        {"text": deep, "x": 0, "y": -joint.tall, "yanchor": "top"},
        {"text": high, "x": joint.long, "y": 0, "xanchor": "left", "textangle": -90},
    ]
    return _to_scale(traces, annotations=[each | {"showarrow": False} for each in notes])


def strains_on_specimen(data: ResultData, stage: int) -> Figure | None:
    if not can_sketch(data):
        return None
    joint, rows = Elevation(data), _at(data, stage)
    placed: dict[Point, list[tuple[GaugeData, StrainData]]] = {}
    for gauge, row in rows:
        if (at := joint.place(gauge)) and row["strain"] is not None:
            placed.setdefault(at, []).append((gauge, row))
    # Gauges that hide each other in elevation are shown by the most strained.
    worst = [max(here, key=lambda each: abs(each[1]["strain"] or 0)) for here in placed.values()]
    limit = max(filter(None, (each["yield_strain"] for each in data["gauges"])), default=None)
    limit = limit or max((abs(each["strain"] or 0) for each in data["strains"]), default=1)
    marker = {
        "size": 15,
        "color": [row["strain"] for _, row in worst],
        "symbol": ["square" if _yielded(*each) else "circle" for each in worst],
        "colorscale": _COLOURS,
        "cmin": -limit,
        "cmax": limit,
        "colorbar": {
            "title": {"text": "µε"},
            "thickness": 12,
            "len": 0.7,
            "exponentformat": "none",
        },
        "line": {"color": INK, "width": 1},
    }
    texts = ["<br>".join(_reading(*each) for each in here) for here in placed.values()]
    dots = _through(
        list(placed), "markers", name="gauges", hoverinfo="text", text=texts, marker=marker
    )
    return _to_scale([*_elevation(joint), dots], synthetic=data["synthetic"])


def strain_bars(data: ResultData, stage: int) -> Figure:
    """Every gauge, on one scale for all stages, with a tick at its yield strain."""
    rows = _at(data, stage)
    places = np.arange(len(rows))
    yields = [gauge["yield_strain"] for gauge, _ in rows]
    known = [0.0, *filter(None, [*yields, *map(_used_or_read, data["strains"])])]
    bars = {
        "type": "bar",
        "name": "strains",
        "orientation": "h",
        "x": [_used_or_read(row) for _, row in rows],
        "y": places,
        "hoverinfo": "text",
        "hovertext": [_reading(*each) for each in rows],
        "marker": {"color": [_colour(*each) for each in rows]},
    }
    tick = {"symbol": "line-ns", "size": 12, "line": {"color": INK, "width": 1.5}}
    names = [plain(gauge["name"]) + _lack(row) for gauge, row in rows]
    return figure(
        [bars, trace(np.array(yields, dtype=float), places, "markers", marker=tick)],
        synthetic=data["synthetic"],
        xaxis=axis(
            display_of(data).label("Strain", "microstrain") + ", with a tick at yield",
            (1.05 * min(known), 1.05 * max(known)),
            side="top",
        ),
        yaxis=axis("", (len(rows) - 0.5, -0.5), tickvals=places, ticktext=names, fixedrange=True),
        height=max(300, 17 * len(rows) + 70),
    )


def _at(data: ResultData, stage: int) -> list[tuple[GaugeData, StrainData]]:
    rows = {each["gauge"]: each for each in data["strains"] if each["stage_index"] == stage}
    return [(each, rows[each["name"]]) for each in data["gauges"] if each["name"] in rows]


def _used_or_read(row: StrainData) -> float | None:
    return row["raw"] if row["strain"] is None else row["strain"]


def _lack(row: StrainData) -> str:
    if row["strain"] is not None:
        return ""
    return " (none)" if row["raw"] is None else " (as read; not used)"


def _colour(gauge: GaugeData, row: StrainData) -> str:
    return GREY if row["strain"] is None else ORANGE if _yielded(gauge, row) else BLUE


def _yielded(gauge: GaugeData, row: StrainData) -> bool:
    return abs(row["strain"] or 0) >= (gauge["yield_strain"] or np.inf)


def _reading(gauge: GaugeData, row: StrainData) -> str:
    value = "none" if row["strain"] is None else f"{row['strain']:.0f} µε"
    return plain(f"{gauge['name']}: {value}" + (f" ({row['flag']})" if row["flag"] else ""))


def _elevation(joint: Elevation) -> list[Trace]:
    outline = joint.outline()
    look = {"fillcolor": "#f2f2f2", "line": {"color": INK, "width": 1}}
    return [
        _through([*outline, outline[0]], "lines", name="outline", fill="toself", **look),
        *(_through(bar, line={"color": "#80868b", "width": 1.3 * w}) for bar, w in joint.steel()),
    ]


def _through(points: Sequence[Point], mode: str = "lines", **look: Any) -> Trace:
    return trace([x for x, _ in points], [y for _, y in points], mode, **look)


def _to_scale(traces: list[Trace], **more: Any) -> Figure:
    return figure(
        traces,
        xaxis={"visible": False},
        yaxis={"visible": False, "scaleanchor": "x"},
        margin={"l": 6, "r": 22, "t": 6, "b": 22},
        **more,
    )
