"""Figures of degradation, energy and damping. A record without cycles is shown run by run."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.marks import caveat
from labdata.figures.style import BLUE, ORANGE, RED, nothing_to_draw
from labdata.result import Result
from labdata.result.schema import ResultData
from labdata.result.schema.cyclic import CycleData, RunData

_TOTAL = "cumulative energy"


def stiffness(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """Secant stiffness against amplitude."""
    canvas = ResultCanvas(result, ax, **options)
    ax, data, display = canvas.ax, canvas.data, canvas.display
    key = "secant_stiffness" if data["cycles"] else "stiffness"
    _by_amplitude(ax, data, key, display.scale("displacement"), display.scale("stiffness"))
    ax.set_ylim(bottom=0)
    name = key.replace("_", " ").capitalize()
    return canvas.finish(
        display.label("Amplitude", "displacement"),
        display.label(name, "stiffness"),
        _caveat(canvas),
    )


def strength(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """The peak force of each repeat over the first at its level, against amplitude."""
    canvas = ResultCanvas(result, ax, **options)
    ax, data, display = canvas.ax, canvas.data, canvas.display
    amplitudes = {level["level"]: level["amplitude"] for level in data["levels"]}
    repeats = [
        (run["direction"], repeat > 2, amplitudes[level] * display.scale("displacement"), ratio)
        for run in data["runs"]
        if (level := run["level"])
        and (repeat := run["repeat"] or 0) > 1
        and (ratio := run["strength_ratio"])
    ]
    for sign, marker, colour, label in ((1, "^", BLUE, "Positive"), (-1, "v", RED, "Negative")):
        for later in (False, True):
            if points := [each[2:] for each in repeats if each[:2] == (sign, later)]:
                ax.plot(
                    *np.transpose(points),
                    marker,
                    color=colour,
                    markersize=4.5,
                    markerfacecolor="none" if later else colour,
                    label=f"{label}, {'later' if later else 'second'}",
                )
    if not repeats:
        nothing_to_draw(ax, "No amplitude was repeated")
    ax.set_xlim(left=0)
    ax.margins(y=0.1)
    return canvas.finish(
        display.label("Amplitude", "displacement"), "Strength ratio", _caveat(canvas)
    )


def energy(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """The energy of each cycle, with the running total on a second scale."""
    canvas = ResultCanvas(result, ax, **options)
    ax, data, display = canvas.ax, canvas.data, canvas.display
    key, scale = "cycle" if data["cycles"] else "run", display.scale("energy")
    rows: Sequence[CycleData | RunData] = data["cycles"] or data["runs"]
    numbers, each = range(1, len(rows) + 1), [row["energy"] * scale for row in rows]
    totals = [row["cumulative_energy"] * scale for row in data["cycles"]] or list(accumulate(each))
    finished = len(rows) - (not rows[-1]["complete"])
    if finished:
        canvas.bars(numbers[:finished], each[:finished], facecolor=BLUE, label=f"Each {key}")
    if finished < len(rows):
        canvas.bars(numbers[-1:], each[-1:], facecolor="none", edgecolor=BLUE, label="Unfinished")
    ax.plot([], [], color=ORANGE, label="Cumulative")
    # Several tests on one axes share the second scale too.
    twins = [each for each in ax.get_shared_x_axes().get_siblings(ax) if each.get_label() == _TOTAL]
    total = next(
        (each for each in twins if each.get_position().bounds == ax.get_position().bounds), None
    )
    if total is None:
        total = ax.twinx()
        total.set_label(_TOTAL)
    canvas.leave_alone(total)
    total.plot(numbers, totals, color=ORANGE)
    total.set_ylabel(display.label("Cumulative", "energy"), parse_math=False)
    total.ticklabel_format(axis="y", style="plain")
    canvas.apply_style(total)
    total.spines["right"].set_visible(True)
    # The two scales share their zero.
    low, high = ax.get_ylim()
    top = 1.05 * total.dataLim.ymax
    if top > 0 < high:
        total.set_ylim(top * low / high, top)
    ax.xaxis.set_major_locator(MaxNLocator(nbins=6, integer=True))
    heading = caveat(canvas.marks, f"{key}s", "total_energy")
    return canvas.finish(key.title(), display.label("Energy", "energy"), heading, tag_inside=True)


def damping(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """Equivalent viscous damping against amplitude."""
    canvas = ResultCanvas(result, ax, **options)
    ax, data, display = canvas.ax, canvas.data, canvas.display
    if not _by_amplitude(ax, data, "damping", display.scale("displacement"), 100.0):
        nothing_to_draw(ax, "No cycle was completed")
    ax.set_ylim(bottom=min(0.0, ax.get_ylim()[0]))
    return canvas.finish(
        display.label("Amplitude", "displacement"), "Damping ratio (%)", _caveat(canvas)
    )


def _caveat(canvas: ResultCanvas) -> str:
    return caveat(canvas.marks, "cycles", "levels")


def _by_amplitude(ax: Axes, data: ResultData, key: str, x_scale: float, y_scale: float) -> bool:
    """Draw first loadings as a line and the rest as points. False if there is nothing to draw."""
    trailing = {level["level"] for level in data["levels"] if level["trailing"]}
    spans: Sequence[Mapping[str, Any]] = data["cycles"] or data["runs"]
    rows = [row for row in spans if row.get(key) is not None]
    looks: dict[bool, dict[str, Any]] = {
        True: {"color": BLUE, "label": "First at its level", "linewidth": 1},
        False: {
            "color": RED,
            "label": "Others",
            "linewidth": 0,
            "markerfacecolor": "none",
        },
    }
    for leading, look in looks.items():
        chosen = [r for r in rows if (r["repeat"] == 1 and r["level"] not in trailing) == leading]
        if chosen:
            x = [
                (row.get("amplitude") or abs(row["peak_displacement"])) * x_scale for row in chosen
            ]
            ax.plot(
                x,
                [row[key] * y_scale for row in chosen],
                "o-",
                markersize=3.5,
                **look,
            )
    ax.update_datalim([(0, 0)])  # so that the margins are a share of the whole scale
    ax.set_xlim(left=0)
    return bool(rows)
