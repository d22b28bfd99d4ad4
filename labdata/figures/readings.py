"""Strains of transverse steel as they were read, and with bowing removed."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.lines import Line2D

from labdata.figures.canvas import ResultCanvas
from labdata.figures.marks import once
from labdata.figures.staged import (
    ELECTRIC,
    Shown,
    chosen_stages,
    mark_yield,
    number,
    range_tables,
    strain_table,
)
from labdata.figures.style import INK, nothing_to_draw
from labdata.result.schema.gauges import GaugeData
from reduction.arrays import Floats

_RAW = {"linestyle": "--", "linewidth": 0.6, "markersize": 2.5}


def compare_readings(
    canvas: ResultCanvas,
    groups: Sequence[Sequence[GaugeData]],
    along: Literal["hoop", "position"],
    direction: int,
    runs: Sequence[int] | None,
    *,
    upright: bool,
) -> list[Shown]:
    """Raw DEMEC dashed, corrected DEMEC solid, and electric gauges as open marks.

    A band spans the corrected strains where they depend on a shape that is not known.
    The gauges of each group are joined, in their order. Gives the stages that were drawn.
    """
    ax, data = canvas.ax, canvas.data
    scale = 1.0 if along == "hoop" else canvas.display.scale("length")
    raw, corrected = strain_table(data, "raw"), strain_table(data, "corrected")
    ranges = range_tables(data)
    gauges = [each for group in groups for each in group]
    kinds = {each["kind"] for each in gauges}

    def draw(
        chosen: list[GaugeData], table: dict[str, Floats], index: int, look: dict[str, Any]
    ) -> Line2D:
        values = np.array([table[each["name"]][index] for each in chosen], dtype=float)
        places = np.array([(each[along] or 0) * scale for each in chosen])[~np.isnan(values)]
        values = values[~np.isnan(values)]
        return ax.plot(*((values, places) if upright else (places, values)), **look)[0]

    stages = chosen_stages(data, direction, runs, 3, gauges)
    for index, run, look in stages:
        for count, group in enumerate(groups):
            demec = [each for each in group if each["kind"] == "demec"]
            electric = [each for each in group if each["kind"] == "electric"]
            plain = look | {"label": None}
            curve = draw(demec if "demec" in kinds else electric, corrected, index, plain)
            if "demec" in kinds:
                as_read = draw(demec, raw, index, plain | _RAW)
                curve = curve if np.size(curve.get_xdata()) else as_read
                draw(electric, raw, index, look | ELECTRIC)
                places = np.array([(each[along] or 0) * scale for each in demec])
                low, high = (np.array([t[each["name"]][index] for each in demec]) for t in ranges)
                draw_range(canvas, places, low, high, look["color"], upright=upright)
            curve.set_label("_nolegend_" if count else look["label"])
            number(canvas, curve, run)
    if not stages:
        nothing_to_draw(ax, "No readings this way")
    elif "demec" in kinds:
        canvas.key("As read", "--", linewidth=0.6)
        if any(np.isfinite(corrected[g["name"]]).any() for g in gauges if g["kind"] == "demec"):
            canvas.key("Corrected", "-")
        if "electric" in kinds:
            canvas.key("Electric", "o", markerfacecolor="none", markersize=6)
    (ax.set_ymargin if upright else ax.set_xmargin)(0.08)  # room for numbers at the curves' ends
    mark_yield(canvas, gauges, upright=upright)
    (ax.axvline if upright else ax.axhline)(0, color=INK, linewidth=0.5)
    return stages


def draw_range(
    canvas: ResultCanvas, places: Floats, low: Floats, high: Floats, colour: str, *, upright: bool
) -> None:
    """A band along the places, with a bar at each so that a lone station shows its range too."""
    ax, known = canvas.ax, ~np.isnan(low)
    if (wide := high > low).any():
        band, bars = (ax.fill_betweenx, ax.hlines) if upright else (ax.fill_between, ax.vlines)
        label = once(ax, "Range over leg shapes")
        band(places[known], low[known], high[known], color=colour, alpha=0.3, lw=0, label=label)
        bars(places[wide], low[wide], high[wide], color=colour, linewidth=0.6)
