"""Sketches of the joint with its gauges on it."""

from collections.abc import Callable, Sequence
from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from labdata.errors import InputError
from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.outline import CONCRETE, END_FACES, Elevation, Point, can_sketch
from labdata.figures.staged import hoop_faces, legs_of, pick
from labdata.figures.style import BLUE, GREEN, RED, TRACE, wrapped
from labdata.result import Result
from labdata.result.parts import described
from labdata.result.schema.gauges import GaugeData

_KINDS: dict[str, tuple[str, dict[str, Any]]] = {
    "demec": ("o", {"color": BLUE, "markersize": 3, "label": "DEMEC"}),
    "electric": ("s", {"color": RED, "markersize": 5.5, "fillstyle": "none", "label": "Electric"}),
}
_MOST_NAMED = 80  # places; more would hide each other


def specimen_sketch(
    result: Result, ax: Axes | None = None, *, face: str | None = None, **options: Unpack[Look]
) -> Axes:
    """The joint in elevation, to scale, with its steel, its diagonals and the bars' gauges by name.

    With `face`, that face of the joint alone, with the gauges of its hoop legs by name. Hoops are
    numbered from the bottom. Gauges without a position are left out, unless they are on a hoop.
    """
    canvas = ResultCanvas(result, ax, **options)
    if not can_sketch(canvas.data):
        raise InputError("a sketch needs specimen.joint, and the depths of the column and the beam")
    joint = Elevation(canvas.data)
    across, heading = _elevation(canvas, joint) if face is None else _face(canvas, joint, face)
    canvas.ax.set_aspect("equal", adjustable="datalim")
    canvas.ax.margins(0.03)
    labels = (canvas.display.label(name, "length") for name in (across, "Above beam axis"))
    canvas.finish(next(labels), next(labels), heading).grid(visible=False)
    return canvas.ax


def _elevation(canvas: ResultCanvas, joint: Elevation) -> tuple[str, str]:
    _concrete(canvas, joint.outline())
    for points, weight in joint.steel():
        _draw(canvas, points, "-", color=TRACE, linewidth=weight)
    _number_hoops(canvas, joint, joint.half_depth)
    panel = described(canvas.data)["panel"]
    for way in (1, -1) if panel["width"] and panel["height"] else ():
        corners = [(end * panel["width"] / 2, end * way * panel["height"] / 2) for end in (-1, 1)]
        label = "Diagonal" if way > 0 else None
        _draw(canvas, corners, "--", color=GREEN, linewidth=0.8, label=label)
    _gauges(canvas, [g for g in canvas.data["gauges"] if g["member"] != "hoop"], joint.place)
    return "From column axis", ""


def _face(canvas: ResultCanvas, joint: Elevation, face: str) -> tuple[str, str]:
    face, gauges = pick(hoop_faces(canvas.data), face, "hoop face")
    leg, y = joint.half_leg(face), joint.half_height
    x = joint.half_width if face in END_FACES else joint.half_depth
    _concrete(canvas, [(-x, -y), (x, -y), (x, y), (-x, y)])
    for way in (1, -1):
        _draw(canvas, [(way * leg, -y), (way * leg, y)], "-", color=TRACE, linewidth=2)
    for level in map(joint.hoop_level, range(1, joint.hoops + 1)):
        _draw(canvas, [(-leg, level), (leg, level)], "-", color=TRACE, linewidth=0.8)
    _number_hoops(canvas, joint, x)
    _gauges(canvas, gauges, lambda g: (g["position"] or 0.0, joint.hoop_level(g["hoop"] or 0)))
    return "From middle of leg", legs_of(face)


def _concrete(canvas: ResultCanvas, points: Sequence[Point]) -> None:
    canvas.ax.add_patch(Polygon(np.array(points) * canvas.display.scale("length"), **CONCRETE))


def _draw(canvas: ResultCanvas, points: Sequence[Point], form: str, **look: Any) -> None:
    if points:
        canvas.ax.plot(*(np.array(points).T * canvas.display.scale("length")), form, **look)


def _number_hoops(canvas: ResultCanvas, joint: Elevation, edge: float) -> None:
    scale = canvas.display.scale("length")
    for number in range(1, joint.hoops + 1):
        at = (-edge * scale, joint.hoop_level(number) * scale)
        canvas.ax.annotate(
            str(number), at, (-3, 0), textcoords="offset points", ha="right", va="center", size=7
        )


def _gauges(
    canvas: ResultCanvas, gauges: Sequence[GaugeData], place: Callable[[GaugeData], Point | None]
) -> None:
    placed = [(at, each) for each in gauges if (at := place(each))]
    for kind, (form, look) in _KINDS.items():
        _draw(canvas, [at for at, each in placed if each["kind"] == kind], form, **look)
    names: dict[Point, list[str]] = {}
    for at, each in placed:
        names.setdefault(at, []).append(each["name"])
    scale = canvas.display.scale("length")
    # The longest names have the fewest places to go, so they choose first.
    longest_first = sorted(names.items(), key=lambda each: -len("".join(each[1])))
    for (x, y), here in longest_first if len(names) <= _MOST_NAMED else ():
        canvas.labels.beside(x * scale, y * scale, wrapped(", ".join(here), 18), fontsize=7)
