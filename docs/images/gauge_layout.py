"""The drawing of the gauge layout and the sign conventions."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Polygon, Rectangle

from labdata.figures.style import BLUE, GREEN, INK, RED, TRACE

Point = tuple[float, float]
CONCRETE = {"facecolor": "#F0F0F0", "edgecolor": INK, "linewidth": 0.8}


def gauge_layout() -> Figure:
    figure = Figure(figsize=(9.6, 5.6), layout="constrained")
    axes = figure.subplot_mosaic("ab;ac", width_ratios=[1.5, 1], height_ratios=[1.35, 1])
    for ax, (draw, title) in zip(
        axes.values(),
        (
            (_specimen, "Specimen, under a positive load"),
            (_panel, "Panel, in positive shear"),
            (_leg, "Hoop leg, in plan"),
        ),
        strict=True,
    ):
        draw(ax)
        ax.set_title(title, fontweight="bold", fontsize=10)
        ax.set_aspect("equal", adjustable="datalim")
        ax.set_axis_off()
    return figure


def _specimen(ax: Axes) -> None:
    x, y, long, tall, bar = 1.1, 1.2, 5.0, 4.6, 0.95
    quarter = np.array([(x, tall), (x, y), (long, y)])
    half = np.vstack([quarter, quarter[::-1] * (1, -1)])
    ax.add_patch(Polygon(np.vstack([half, -half]), **CONCRETE))
    for way in (1, -1):
        ax.plot([-long, long], [way * bar] * 2, color=TRACE, linewidth=1.6)
        ax.plot([way * 0.9] * 2, [-tall, tall], color=TRACE, linewidth=1.6)
        ax.plot(way * long, 0, "o", color=INK, markerfacecolor="white", zorder=3)
        ax.plot(0, way * tall, "o", color=INK, markerfacecolor="white", zorder=3)
        _arrow(ax, (way * (long + 0.3), -way * 0.7), (way * (long + 0.3), way * 0.7), RED)
        _text(ax, (way * (long + 0.35), way * 1.05), "$V_b$", RED)
    for number, level in enumerate((-0.55, 0, 0.55), start=1):
        ax.plot([-0.9, 0.9], [level] * 2, color=TRACE, linewidth=1)
        _text(ax, (-1.9, level), f"hoop {number}", size=8)
    ax.plot([-0.7, 0.7], [0.8, -0.8], color=BLUE)
    ax.plot([-0.7, 0.7], [-0.8, 0.8], color=GREEN)
    _arrow(ax, (0.15, tall + 0.25), (2.2, tall + 0.25), RED)
    _text(ax, (2.35, tall + 0.25), "force $V_c$ and\ndisplacement, +", RED, ha="left")
    _arrow(ax, (-0.15, -tall - 0.25), (-2.2, -tall - 0.25), RED)
    _text(ax, (-2.6, -tall - 0.25), "$V_c$", RED)
    _arrow(ax, (0, tall + 1.3), (0, tall + 0.15), RED)
    _text(ax, (-0.15, tall + 0.9), "axial load $N$, +", RED, ha="right")
    _dimension(ax, (0, -tall), (0, tall), (-6.1, 0), "$H$")
    _dimension(ax, (0, -tall), (long, -tall), (0, -0.8), "$L$")
    ax.plot([long] * 2, [-tall, -y - 0.15], color=TRACE, linewidth=0.5)
    _dimension(ax, (-x, 3), (x, 3), (0, 0), "$h_c$")
    _dimension(ax, (4, -y), (4, y), (0, 0), "$h_b$")
    _dimension(ax, (2.6, -bar), (2.6, bar), (0, 0), "$jd$")


def _panel(ax: Axes) -> None:
    b, h, lean = 2.0, 2.3, 0.42
    ax.add_patch(Rectangle((0, 0), b, h, **CONCRETE))
    ax.add_patch(Polygon([(0, 0), (b, 0), (b - lean, h), (-lean, h)], fill=False, linestyle="--"))
    ax.plot([0, b], [h, 0], "o-", color=BLUE, markersize=4)
    ax.plot([0, b], [0, h], "o-", color=GREEN, markersize=4)
    _text(ax, (b + 0.15, 0.2), "diagonal 1 lengthens:\n$δ_1 > 0$", BLUE, ha="left")
    _text(ax, (b + 0.15, h - 0.2), "diagonal 2 shortens:\n$δ_2 < 0$", GREEN, ha="left")
    _text(ax, (b + 0.15, h / 2), r"$γ = \dfrac{(δ_1 - δ_2)\sqrt{b^2 + h^2}}{2\,b\,h}$", ha="left")
    ax.add_patch(Arc((0, 0), 3.4, 3.4, theta1=90, theta2=90 + np.degrees(np.arctan(lean / h))))
    _text(ax, (-0.17, 1.9), "$γ$")
    _arrow(ax, (1.5, h + 0.2), (0.3, h + 0.2), RED)
    _text(ax, (1.85, h + 0.25), "$V_{jh}$", RED)
    _dimension(ax, (0, 0), (b, 0), (0, -0.35), "$b$")
    _dimension(ax, (0, 0), (0, h), (-0.75, 0), "$h$")
    ax.update_datalim([(-1, -0.5), (4.4, h + 0.4)])


def _leg(ax: Axes) -> None:
    half, bow, stud = 2.4, 0.55, 0.75
    along = np.linspace(-half, half)
    ax.plot([-half, half], [0, 0], "--", color=TRACE, linewidth=1)
    ax.plot(along, bow * (1 - (along / half) ** 2), color=INK, linewidth=3)
    ax.plot([-half, half], [-0.2, -0.2], "o", color=TRACE, markersize=11)
    feet, tips = [], []
    for x in (-1.0, 1.0):
        outward = np.array([2 * bow * x / half**2, 1])
        feet.append(np.array([x, bow * (1 - (x / half) ** 2)]))
        tips.append(feet[-1] + stud * outward / np.hypot(*outward))
        ax.plot(*np.transpose([feet[-1], tips[-1]]), "-o", color=BLUE, markevery=[1], markersize=4)
    _dimension(ax, tuple(tips[0]), tuple(tips[1]), (0, 0.25), "DEMEC gauge")
    _dimension(ax, tuple(feet[1]), tuple(tips[1]), (0.3, -0.06), "")
    _text(ax, (1.55, 0.85), "stud, $r$", BLUE, ha="left")
    _dimension(ax, (0, 0), (0, bow), (0, 0), "")
    _text(ax, (0.12, 0.22), "bow $Δ$", ha="left")
    _dimension(ax, (-half, -0.2), (half, -0.2), (0, -0.4), "span $s$")
    _text(ax, (0, -1.05), "An outward bow over-reads the strain by $8\\,r\\,Δ\\,/\\,s^2$")
    ax.update_datalim([(-2.7, -1.25), (2.7, 1.6)])


def _text(ax: Axes, at: Point, text: str, colour: str = INK, **look: Any) -> None:
    ax.text(*at, text, color=colour, **{"ha": "center", "va": "center", **look})


def _arrow(ax: Axes, start: Point, end: Point, colour: str, form: str = "-|>") -> None:
    look = {"arrowstyle": form, "color": colour, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=look | {"linewidth": 0.7 if colour == INK else 1.6})
    ax.update_datalim([start, end])


def _dimension(ax: Axes, start: Point, end: Point, offset: Point, label: str) -> None:
    ends = np.array([start, end])
    moved = ends + offset
    for pair in zip(ends, moved, strict=True):
        ax.plot(*np.transpose(pair), color=TRACE, linewidth=0.5)
    _arrow(ax, tuple(moved[0]), tuple(moved[1]), INK, "<->")
    behind = {"facecolor": "white" if any(offset) else CONCRETE["facecolor"], "linewidth": 0}
    _text(ax, tuple(moved.mean(axis=0)), label, bbox=behind | {"pad": 1.5})
