"""Figures of strain in the longitudinal bars."""

from collections.abc import Sequence
from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.outline import outline_alongside, shade_joint
from labdata.figures.readings import draw_range
from labdata.figures.staged import (
    ELECTRIC,
    bars,
    chosen_stages,
    draw_theory,
    heading,
    known_way,
    mark_yield,
    number,
    pick,
    position_of,
    range_tables,
    strain_table,
    theory_for,
)
from labdata.figures.style import BLUE, INK, RED, nothing_to_draw, wrapped
from labdata.result import Result
from labdata.result.thinning import kept_samples

Theory = Sequence[tuple[ArrayLike, ArrayLike]]


def beam_bar_strain(
    result: Result,
    ax: Axes | None = None,
    *,
    bar: str | None = None,
    direction: int = 1,
    runs: Sequence[int] | None = None,
    theory: Theory = (),
    **options: Unpack[Look],
) -> Axes:
    """Strain along a beam bar at the peaks of runs in one direction.

    `bar` is its gauges' ``on``. `theory` are lines to draw in place of Renton's, each as
    positions [mm] and microstrain.
    """
    return _along(ResultCanvas(result, ax, **options), "beam", bar, direction, runs, theory)


def column_bar_strain(
    result: Result,
    ax: Axes | None = None,
    *,
    bar: str | None = None,
    direction: int = 1,
    runs: Sequence[int] | None = None,
    theory: Theory = (),
    **options: Unpack[Look],
) -> Axes:
    """As `beam_bar_strain`, for a column bar, which is drawn upright."""
    return _along(ResultCanvas(result, ax, **options), "column", bar, direction, runs, theory)


def _along(
    canvas: ResultCanvas,
    member: str,
    bar: str | None,
    direction: int,
    runs: Sequence[int] | None,
    theory: Theory,
) -> Axes:
    ax, data, scale = canvas.ax, canvas.data, canvas.display.scale("length")
    name, gauges = pick(bars(data, member), bar, f"{member} bar")
    upright, strains = member == "column", strain_table(data)

    def draw(positions: ArrayLike, values: ArrayLike, **look: Any) -> Line2D:
        x, y = np.asarray(positions, dtype=float) * scale, np.asarray(values, dtype=float)
        x, y = x[~np.isnan(y)], y[~np.isnan(y)]
        return ax.plot(*((y, x) if upright else (x, y)), **look)[0]

    kinds = {
        kind: [each for each in gauges if each["kind"] == kind] for kind in ("demec", "electric")
    }
    joined, loose = (
        (kinds["demec"], kinds["electric"]) if kinds["demec"] else (kinds["electric"], [])
    )
    direction = known_way(data, direction, gauges)
    stages = chosen_stages(data, direction, runs, 4, gauges)
    for index, run, look in stages:
        for chosen, change in ((loose, ELECTRIC), (joined, {})):
            values = [strains[each["name"]][index] for each in chosen]
            curve = draw([position_of(each) for each in chosen], values, **(look | change))
        number(canvas, curve, run)
    if loose and stages:
        canvas.key("Electric", "o", markerfacecolor="none", markersize=6)
    if not stages:
        nothing_to_draw(ax, "No readings this way")
    for count, line in enumerate(theory):
        draw(*line, color=INK, linestyle=":", label=None if count else "Theory")
    for run, at, strain in [] if theory else theory_for(data, "strain", name, direction):
        x, y = (strain, at * scale) if upright else (at * scale, strain)
        draw_theory(canvas, x, y, run)
    mark_yield(canvas, gauges, upright=upright)
    (ax.axvline if upright else ax.axhline)(0, color=INK, linewidth=0.5)
    shade_joint(canvas, upright=upright)
    (ax.set_ymargin if upright else ax.set_xmargin)(0.08)  # room for numbers at the curves' ends
    outline_alongside(canvas, gauges, member)
    origin = "Height above beam axis" if upright else "Distance from column axis"
    labels = canvas.display.label(origin, "length"), canvas.display.label("Strain", "microstrain")
    return canvas.finish(
        *(labels[::-1] if upright else labels), heading(canvas, name, gauges, direction, stages)
    )


def bar_history(
    result: Result, ax: Axes | None = None, *, gauge: str | None = None, **options: Unpack[Look]
) -> Axes:
    """One gauge's strain through the test: its whole record, or else stage by stage."""
    canvas = ResultCanvas(result, ax, **options)
    ax, data = canvas.ax, canvas.data
    name, found = pick({each["name"]: each for each in data["gauges"]}, gauge, "gauge")
    strain = strain_table(data, "strain" if found["usable"] else "raw")[name]
    if found["series"]:
        # Each run takes one unit of the axis, however long it lasted.
        edges = [run["start_sample"] for run in data["runs"]] + [data["runs"][-1]["end_sample"]]
        series = result.record[found["series"]].to_numpy()
        kept = kept_samples(series, series, data["runs"])
        along = np.interp(kept, edges, np.arange(len(edges)) + 0.5)
        ax.plot(along, series[kept], color=BLUE, linewidth=1)
        ax.locator_params(axis="x", integer=True)
    else:
        known = np.flatnonzero(~np.isnan(strain))
        form = "o-" if found["usable"] else "o--"
        ax.plot(known, strain[known], form, color=RED, linewidth=1, markersize=3)
        low, high = (each[name][known] for each in range_tables(data))
        draw_range(canvas, known.astype(float), low, high, RED, upright=False)
        shown = known[:: max(1, len(known) // 6)]
        labels = [wrapped(str(data["stages"][i]["stage"]), 8) for i in shown]
        ax.set_xticks(shown, labels, parse_math=False)
    mark_yield(canvas, [found], upright=False)
    ax.axhline(0, color=INK, linewidth=0.5)
    subject = f"{found['on']}, {name}" if name != found["on"] else name
    return canvas.finish(
        "Run" if found["series"] else "Stage",
        canvas.display.label("Strain", "microstrain"),
        heading(canvas, subject, [found]),
    )
