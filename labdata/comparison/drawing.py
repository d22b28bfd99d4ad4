"""Drawing a comparison's figures."""

from collections.abc import Sequence
from functools import partial
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from labdata.comparison.assembly import Comparison
from labdata.comparison.charts import Chart
from labdata.comparison.curves import PEAK, ULTIMATE
from labdata.comparison.specimens import Compared
from labdata.figures.canvas import Canvas
from labdata.figures.marks import outline
from labdata.figures.sheets import draw_figure
from labdata.figures.style import cross_hairs, dashed_look
from labdata.result.doubts import IN_DOUBT, LOWER_BOUND, marked
from labdata.units.display import UNKNOWN
from reduction.arrays import Floats

_MOST_IN_A_PANEL = 6
_LONGEST_LABEL = 70
_BACKGROUND = "#DADADA"


def draw(chart: Chart, members: Sequence[Compared], comparison: Comparison) -> dict[str, bytes]:
    """Many specimens are shared among like panels, each with the rest in grey behind."""
    count = ceil(len(members) / _MOST_IN_A_PANEL)
    paired = count > 2
    count += paired and count % 2
    shares = [[members[i] for i in share] for share in np.array_split(range(len(members)), count)]
    narrow = paired or comparison.options.width == "column"
    return draw_figure(
        [partial(_panel, chart, members, share, comparison) for share in shares],
        _title(chart, members),
        comparison.options,
        across=2 if paired else 1,
        height=4.4 if count == 1 and not narrow else 3.6,
        names=" ".join(each.label for each in members),
    )


def caption(chart: Chart, members: Sequence[Compared]) -> str:
    made = " Includes synthetic data." if any(each.data["synthetic"] for each in members) else ""
    return f"{_title(chart, members)}. {chart.caption}{made}"


def _title(chart: Chart, members: Sequence[Compared]) -> str:
    unsure = UNKNOWN in chart.units(members[0]) and len(members) > 1
    return chart.title + (" (the unknown units may differ between specimens)" if unsure else "")


def _panel(
    chart: Chart,
    members: Sequence[Compared],
    share: Sequence[Compared],
    comparison: Comparison,
    ax: Axes,
) -> None:
    display, options = comparison.display(members[0]), comparison.options
    canvas = Canvas(ax, display, options.style, synthetic=all(m.data["synthetic"] for m in members))
    scale = np.array([display.scale(chart.x.kind), display.scale(chart.y.kind)])
    order, named, outlined = list(comparison.summaries), set(), []
    for specimen in members:
        curve = chart.drawn[specimen]
        line = np.array([point[:2] for point in curve if not point.mark]) * scale
        marks = [(point.mark, scale * point[:2], point.remarks) for point in curve if point.mark]
        if specimen not in share:
            ax.plot(*line.T, color=_BACKGROUND, linewidth=0.6, zorder=1)
            continue
        # A specimen looks the same in every figure.
        place = order.index(specimen)
        look = dashed_look(place, linewidth=1.2)
        every: list[int] | int = [] if marks else ceil(len(line) / 25)
        label = marked(_shortened(specimen.label), [IN_DOUBT] if chart.in_doubt(specimen) else [])
        ax.plot(*line.T, label=label, markevery=every, **look)
        for name, at, remarks in marks:
            _mark(canvas, name, at, look, bound=LOWER_BOUND in remarks)
            named.add(name)
            outlined.append((at, remarks))
    for name, face in ((PEAK, "#777777"), (ULTIMATE, "white")):
        if name in named:
            canvas.key(name, "o", color="#777777", markerfacecolor=face, markersize=5)
    for at, remarks in outlined:  # last, so that the legend lists the specimens first
        outline(ax, at[0], at[1], remarks)
    _frame(ax, chart, signed=PEAK in named)
    canvas.finish(display.label(*chart.x), display.label(*chart.y))


def _mark(canvas: Canvas, name: str, at: Floats, look: dict[str, Any], *, bound: bool) -> None:
    colour = look["color"]
    face = "white" if name == ULTIMATE else colour
    (mark,) = canvas.ax.plot(*at, look["marker"], color=colour, markerfacecolor=face, markersize=5)
    mark.set(zorder=3, clip_on=False, in_layout=False)  # point A lies almost on the axis
    if name not in (PEAK, ULTIMATE):
        text = f"{name} (≥)" if bound else name
        canvas.labels.beside(at[0], at[1], text, fontsize=7, color=colour)


def _frame(ax: Axes, chart: Chart, *, signed: bool) -> None:
    ax.margins(0.04, 0.07)
    if signed:
        cross_hairs(ax)
        return
    ax.set_xlim(left=min(0.0, ax.dataLim.xmin))
    if chart.y.name == "Hoop":
        ax.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    else:
        ax.set_ylim(bottom=min(0.0, ax.dataLim.ymin))


def _shortened(label: str) -> str:
    """Its end tells namesakes apart and says 'synthetic', so the cut is in the middle."""
    half = _LONGEST_LABEL // 2
    return label if len(label) <= _LONGEST_LABEL else f"{label[:half]}…{label[-half:]}"
