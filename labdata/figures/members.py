"""Figures of the members' deformation."""

from collections.abc import Sequence
from typing import Unpack

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from labdata.errors import InputError
from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.marks import caveat
from labdata.figures.staged import (
    Shown,
    chosen_stages,
    draw_theory,
    number,
    pick,
    specimen_size,
    theory_for,
)
from labdata.figures.style import (
    BLUE,
    INK,
    ORANGE,
    TRACE,
    cross_hairs,
    nothing_to_draw,
    round_magnification,
)
from labdata.result import Result
from labdata.result.doubts import IN_DOUBT, marked
from labdata.result.schema import ResultData
from labdata.units.display import Kind
from reduction.directions import DIRECTION_NAMES

_PARTS = {
    "joint": (BLUE, ""),
    "column": (ORANGE, "////"),
    "beam": ("#7FCEB9", "...."),
    "remainder": ("white", ""),
}


def moment_rotation(
    result: Result, ax: Axes | None = None, *, name: str | None = None, **options: Unpack[Look]
) -> Axes:
    """Moment at the joint's face against a frame's rotation; the force, if no moment is known."""
    canvas = ResultCanvas(result, ax, **options)
    name, frame = pick({each["name"]: each for each in canvas.data["rotations"]}, name, "rotation")
    kind: Kind = "moment" if frame["moment_series"] else "force"
    x, load = canvas.curve(frame["series"], frame["moment_series"] or "force")
    y = load * canvas.display.scale(kind)
    cross_hairs(canvas.ax)
    canvas.ax.plot(
        x, y, color=BLUE, linewidth=0.8, marker="o" if len(x) < 200 else None, markersize=2.5
    )
    labels = canvas.display.label("Rotation", "rotation"), canvas.display.label(kind.title(), kind)
    return canvas.finish(*labels, name)


def drift_split(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """The shares of drift at each run's peak. The remainder is what no gauge explains."""
    canvas = ResultCanvas(result, ax, **options)
    stages = [each for each in canvas.data["stages"] if each["peak"] and each["drift_shares"]]
    if not stages:
        raise InputError("this result has no split of drift; it needs rotations with a length")
    runs, above, below = (
        [each["run"] or 0 for each in stages],
        np.zeros(len(stages)),
        np.zeros(len(stages)),
    )
    for part, (colour, hatch) in _PARTS.items():
        shares = 100 * np.array([(each["drift_shares"] or {})[part] or 0.0 for each in stages])
        if shares.any():
            canvas.bars(
                runs,
                shares,
                bottom=np.where(shares > 0, above, below),
                facecolor=colour,
                hatch=hatch,
                edgecolor=INK,
                linewidth=0.4,
                label="Unexplained" if part == "remainder" else part.title(),
            )
        above, below = above + np.maximum(shares, 0), below + np.minimum(shares, 0)
    canvas.ax.locator_params(axis="x", integer=True)
    if len(runs) <= 12:
        canvas.ax.set_xticks(runs)
    return canvas.finish("Run", "Share of drift (%)", caveat(canvas.marks, "stages"))


def deflected_shapes(
    result: Result,
    ax: Axes | None = None,
    *,
    direction: int = 1,
    runs: Sequence[int] | None = None,
    **options: Unpack[Look],
) -> Axes:
    """The members' axes at the peaks of runs, less the rig's movement and magnified."""
    canvas = ResultCanvas(result, ax, **options)
    ax, data, scale = canvas.ax, canvas.data, canvas.display.scale("length")
    gauges = sorted(data["deflections"], key=lambda each: each["position"])
    if not gauges:
        raise InputError("this result has no deflections")
    stages = _elastic_stages(data, direction, runs)
    extent = max(abs(each["position"]) for each in gauges)
    # Both directions share a magnification, so that they can be compared.
    either = [each.place for way in (1, -1) for each in _elastic_stages(data, way, runs)]
    greatest = max((abs(each["deflection"][i] or 0) for each in gauges for i in either), default=0)
    times = round_magnification(0.5 * extent / greatest) if greatest else 1.0
    numbered = "beam" if any(each["member"] == "beam" for each in gauges) else "column"
    for index, run, look in stages:
        for member in ("beam", "column"):
            points = [
                (each["position"], shift * times)
                for each in gauges
                if each["member"] == member and (shift := each["deflection"][index]) is not None
            ]
            if member == "beam":
                points.append((0, 0))  # the column holds its root level
            along, moved = np.reshape(sorted(points), (-1, 2)).T * scale
            (line,) = ax.plot(*((along, moved) if member == "beam" else (moved, along)), **look)
            if member == numbered:
                number(canvas, line, run)
            else:
                line.set_label("")
    for member in ("beam", "column"):
        for run, along, moved in theory_for(data, "deflection", member, direction):
            x, y = (along, moved * times) if member == "beam" else (moved * times, along)
            if member == numbered:
                draw_theory(canvas, x * scale, y * scale, run)
            else:
                ax.plot(x * scale, y * scale, ":", color=INK, linewidth=1.2)
    for member, axis in (("beam", ax.hlines), ("column", ax.vlines)):
        reach = [0, *(each["position"] * scale for each in gauges if each["member"] == member)]
        axis(0, min(reach), max(reach), color=TRACE, linewidth=2, zorder=1)
    width, height = specimen_size(data, "column", "depth"), specimen_size(data, "beam", "depth")
    if width and height:
        corner = (-width / 2 * scale, -height / 2 * scale)
        ax.add_patch(Rectangle(corner, width * scale, height * scale, fill=False, edgecolor=TRACE))
    if not greatest or not stages:
        nothing_to_draw(ax, "No readings this way")
    ax.margins(0.08)
    ax.set_aspect("equal", adjustable="datalim")
    labels = (
        canvas.display.label(name, "length") for name in ("From column axis", "Above beam axis")
    )
    subject = f"deflection × {times:g}, {DIRECTION_NAMES[direction]} runs"
    words = [IN_DOUBT] if canvas.marks.in_doubt("stages") else []
    return canvas.finish(next(labels), next(labels), marked(subject, words))


def _elastic_stages(data: ResultData, direction: int, runs: Sequence[int] | None) -> list[Shown]:
    """Renton drew the elastic runs, where the members' own bending shows."""
    elastic = [
        run["run"]
        for run in data["runs"]
        if run["direction"] == direction and (run["ductility"] or 0) <= 1.2
    ]
    return chosen_stages(data, direction, runs or elastic[:3], 3)
