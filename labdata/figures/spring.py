"""An exported spring over the loops that it stands for."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from labdata.description.schema import Report
from labdata.figures.canvas import Canvas
from labdata.figures.marks import outline
from labdata.figures.sheets import draw_figure
from labdata.figures.style import BLUE, INK, PALE, TRACE, cross_hairs, thinned
from labdata.result.headline import title
from labdata.units.display import Display
from reduction.pinching4 import Replay, Vertex


def draw_overlay(
    replay: Replay,
    key_points: Sequence[Mapping[str, Vertex]],
    summary: Mapping[str, Any],
    display: Display,
    options: Report,
) -> dict[str, bytes]:
    """Loops and cumulative energy of the test and the spring, as `draw_figure` gives them."""
    scale, measured = display.scale("moment"), replay.loops
    bounds = [name for name, bound in summary["lower_bound"].items() if bound]
    caveat = f"; the strength is a lower bound ({' and '.join(bounds)})" if bounds else ""

    def loops(ax: Axes) -> None:
        canvas = Canvas(ax, display, options.style, synthetic=summary["synthetic"])
        cross_hairs(ax)
        x, y = thinned(measured.x, measured.y)
        ax.plot(x, y * scale, color=PALE, linewidth=1.4, label="Test")
        ax.plot(replay.x, replay.y * scale, color=BLUE, linewidth=0.4, label="Spring")
        x, y = np.vstack([[*key_points[0].values()], np.negative([*key_points[1].values()])]).T
        look: dict[str, Any] = {"markerfacecolor": "white", "markersize": 4, "markeredgewidth": 0.8}
        ax.plot(x, y * scale, "o", color=INK, label="Key points", **look)
        for sign, points, marks in zip((1, -1), key_points, summary["marks"].values(), strict=True):
            for name, (rotation, moment) in points.items():
                outline(ax, sign * rotation, sign * moment * scale, marks.get(name, []))
        ax.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 4, 5, 10]))
        canvas.finish(
            "Joint shear strain (rad)",
            display.label("Joint moment", "moment"),
            f"Force error: {replay.force_error:.1%} of peak{caveat}",
        )

    def energy(ax: Axes) -> None:
        canvas = Canvas(ax, display, options.style, synthetic=summary["synthetic"])
        ax.plot(np.append(0, measured.work) * scale, color=TRACE, linewidth=2.0, label="Test")
        ax.plot(np.append(0, replay.work) * scale, "--", color=BLUE, lw=1.0, label="Spring")
        ax.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True))
        ax.set_xlim(left=0)
        canvas.finish(
            "Reversal",
            f"Cumulative energy ({display.unit('moment')}·rad)",
            ""
            if replay.energy_error is None
            else f"Energy error: {replay.energy_error:+.1%}".replace("-", "−"),
        )

    return draw_figure(
        [loops, energy],
        title(summary["name"], summary["synthetic"]),
        options,
        across=2,
        height=3.0 if options.width == "column" else 3.6,
    )
