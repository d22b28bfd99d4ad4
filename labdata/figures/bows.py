"""The hoop legs as they bowed."""

from collections.abc import Callable, Sequence
from typing import Unpack

import numpy as np
from matplotlib.axes import Axes

from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.staged import (
    chosen_stages,
    heading,
    hoop_faces,
    known_way,
    legs_of,
    number,
    pick,
    position_of,
    strain_table,
)
from labdata.figures.style import TRACE, nothing_to_draw, round_magnification
from labdata.result import Result
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import GaugeData
from reduction.arrays import Floats

# The deflection over that at mid-leg, at a share of the span.
_SHAPES: dict[str, Callable[[Floats], Floats]] = {
    "arc": lambda z: 4 * z * (1 - z),
    "pinned": lambda z: 3.2 * (z - 2 * z**3 + z**4),
    "fixed": lambda z: 16 * z**2 * (1 - z) ** 2,
}
_POINTS = 25
_HEIGHT = 1.6  # of all the legs together, over their span


def bowed_faces(data: ResultData) -> dict[str, list[GaugeData]]:
    """By face, a gauge for each leg whose bow and span are known: the one nearest its middle."""
    bowed = {row["gauge"] for row in data["strains"] if row["bow"]}
    found = {}
    for face, gauges in hoop_faces(data).items():
        known = [each for each in gauges if each["name"] in bowed and each["span"]]
        known.sort(key=lambda each: (each["hoop"], -abs(position_of(each))))
        if known:
            found[face] = list({each["hoop"]: each for each in known}.values())
    return found


def bowed_legs(
    result: Result,
    ax: Axes | None = None,
    *,
    face: str | None = None,
    direction: int = 1,
    runs: Sequence[int] | None = None,
    **options: Unpack[Look],
) -> Axes:
    """The legs of one face in plan, one above another, with their outward bow magnified upwards.

    A leg whose shape is not known is drawn as a dashed arc.
    """
    canvas = ResultCanvas(result, ax, **options)
    ax, data, scale = canvas.ax, canvas.data, canvas.display.scale("length")
    face, gauges = pick(bowed_faces(data), face, "hoop face with a known bow")
    direction = known_way(data, direction, gauges)
    table = strain_table(data, "bow")
    bows = np.array([table[each["name"]] for each in gauges])
    spans = np.array([each["span"] for each in gauges], dtype=float)
    pitch = spans.max() * min(0.4, _HEIGHT / len(gauges))
    times = round_magnification(0.95 * pitch / np.nanmax(np.abs(bows)))
    levels, z = pitch * np.arange(len(gauges)), np.linspace(0, 1, _POINTS)
    for span, level in zip(spans * scale, levels * scale, strict=True):
        ax.plot([-span / 2, span / 2], [level] * 2, color=TRACE, linewidth=1)
    stages = chosen_stages(data, direction, runs, 3, gauges)
    for count, (index, run, look) in enumerate(reversed(stages)):
        read = np.flatnonzero(~np.isnan(bows[:, index]))
        # Each run is numbered on a leg of its own, among those that bowed most.
        most_bowed = read[np.argsort(-np.abs(bows[read, index]))]
        for leg in read:
            shape = gauges[leg]["shape"]
            moved = levels[leg] + times * bows[leg, index] * _SHAPES[shape or "arc"](z)
            look.update(linewidth=0.8, linestyle="-" if shape else "--", markevery=[_POINTS // 2])
            (line,) = ax.plot((z - 0.5) * spans[leg] * scale, moved * scale, **look)
            if leg == most_bowed[count % len(read)]:
                number(canvas, line, run, at_ends=False)
            else:
                line.set_label("_nolegend_")
    if not stages:
        nothing_to_draw(ax, "No readings this way")
    canvas.key("Unloaded", "-", color=TRACE)
    if not all(each["shape"] for each in gauges):
        canvas.key("Shape not known", "--", linewidth=0.8)
    ax.update_datalim([(0, (levels[-1] + 0.6 * pitch) * scale)])
    ax.set_yticks(levels * scale, [str(each["hoop"]) for each in gauges])
    ax.set_aspect("equal", adjustable="datalim")
    along = canvas.display.label("Distance from middle of leg", "length")
    subject = f"{legs_of(face)}, bow × {times:g}"
    above = heading(canvas, subject, gauges, direction, stages)
    canvas.finish(along, "Hoop", above).grid(visible=False)
    return ax
