"""Draws the glossary's picture. Its curves are sketches, not data."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle
from PIL import Image

from labdata.figures.style import BLUE, GREEN, INK, RED, TRACE

PICTURE = Path(__file__).with_suffix(".png")
CONCRETE = {"facecolor": "#F0F0F0", "edgecolor": INK, "linewidth": 0.8}
Point = tuple[float, float]


def glossary() -> Figure:
    figure = Figure(figsize=(8.4, 9.2), layout="constrained")
    axes = figure.subplot_mosaic("aa;bc;de", height_ratios=[0.9, 1.1, 1])
    panels = {
        "Run, cycle and level": _loading,
        "Envelope, yield and ultimate": _envelope,
        "Key points A to D": _key_points,
        "A DEMEC gauge on a hoop": _demec,
        "Failure modes": _modes,
    }
    for ax, (title, draw) in zip(axes.values(), panels.items(), strict=True):
        ax.set(xticks=[], yticks=[])
        ax.spines[["top", "right"]].set_visible(False)
        ax.set_title(title, fontweight="bold", loc="left")
        draw(ax)
    return figure


def _loading(ax: Axes) -> None:
    peaks = np.outer(np.repeat([1.0, 1.8, 2.6], 2), [1, -1]).ravel()
    time = np.linspace(0, len(peaks), 1201)[:-1]
    force = peaks[time.astype(int)] * np.sin(np.pi * (time % 1))
    ax.axhline(0, color=INK, linewidth=0.5)
    ax.plot(time, force, color=TRACE)
    for first, last, name, colour, height in (
        (0, 1, "A run", RED, 1.4),
        (4, 6, "A cycle: two runs", BLUE, 2.2),
        (8, 12, "A level: cycles of one amplitude", GREEN, 3.0),
    ):
        within = (first <= time) & (time <= last)
        ax.plot(time[within], force[within], color=colour, linewidth=2.5)
        _arrow(ax, (first, height), (last, height), colour, "<->")
        _text(ax, ((first + last) / 2, height + 0.45), name, colour)
    ax.set(xlabel="Time", ylabel="Force", xlim=(-0.3, 12.3), ylim=(-2.9, 3.9))


def _envelope(ax: Axes) -> None:
    x, y = [0, 0.8, 2.1, 3.2, 4.3, 5.5, 7, 9, 10], [0, 4, 7.5, 9, 9.7, 10, 9.4, 8, 7.2]
    for tip in (3.2, 5.5, 7.8, 10):
        loop = np.array([(0, 0.12), (0.4, 0.35), (1, 1), (0.8, 0.4), (0.55, 0)])
        ax.plot(*(loop * (tip, np.interp(tip, x, y))).T, color=TRACE, linewidth=0.7)
    ax.plot(x, y, color=BLUE, linewidth=2.5)
    ax.plot([0, 2.8, 5.5], [0, 10, 10], "--", color=INK, linewidth=0.8)
    for place, name, where in (
        ((2.8, 10), "Yield", (2.3, 10.8)),
        ((5.5, 10), "Peak", (5.5, 10.8)),
        ((9, 8), "Ultimate:\n80% of peak", (9.9, 9.6)),
    ):
        ax.plot(*place, "o", color=RED)
        _text(ax, where, name, RED)
    _text(ax, (4.9, 8.7), "Envelope", BLUE, bbox={"color": "white", "pad": 0})
    _text(ax, (8.3, 1.3), "Loops", "dimgrey")
    ax.set(xlabel="Displacement", ylabel="Force", xlim=(0, 11.8), ylim=(0, 11.6))


def _key_points(ax: Axes) -> None:
    points = {
        "A: the joint cracks": ((0.5, 4.2), (3.7, 4.1)),
        "B: hoops or beam bars yield": ((2.6, 8.5), (6.6, 7.6)),
        "C: peak": ((5.5, 10), (5.5, 10.8)),
        "D: 90% of C": ((9.3, 9), (9.7, 10)),
    }
    line = [(0, 0), *(place for place, _ in points.values()), (11, 8.5)]
    ax.plot(*np.transpose(line), color=BLUE, linewidth=2.5)
    for name, (place, where) in points.items():
        ax.plot(*place, "o", color=RED)
        _text(ax, where, name, RED)
    ax.set(xlabel="Joint shear strain", ylabel="Joint shear stress", xlim=(0, 11.8), ylim=(0, 11.6))


def _demec(ax: Axes) -> None:
    ax.add_patch(Rectangle((0, 0), 10, 3, **CONCRETE))
    ax.plot([0.3, 9.7], [1.5, 1.5], color=TRACE, linewidth=6)
    ax.add_patch(Rectangle((2, 4.3), 6, 0.6, color=BLUE))
    for x in (2.6, 7.4):
        ax.add_patch(Rectangle((x - 0.35, 1.7), 0.7, 1.3, facecolor="white", edgecolor=TRACE))
        ax.plot([x, x], [1.7, 3.2], color=RED, linewidth=4, solid_capstyle="butt")
        ax.add_patch(Polygon([(x - 0.25, 4.3), (x + 0.25, 4.3), (x, 3.2)], color=BLUE))
    ax.plot(5, 5.5, "o", markersize=30, color=BLUE, markerfacecolor="white", markeredgewidth=2)
    ax.plot([5, 5.35], [5.5, 5.85], color=INK, linewidth=1)
    _arrow(ax, (2.8, 3.25), (7.2, 3.25), INK, "<->")
    _text(ax, (5, 3.7), "Gauge length")
    _text(ax, (5, 6.8), "The dial is read by hand at each stage", BLUE)
    _text(ax, (1.3, 2.4), "Stud", RED)
    _text(ax, (5, 0.7), "Hoop leg, inside the concrete", "dimgrey")
    ax.set(xlim=(-0.2, 10.2), ylim=(-0.4, 7.4), aspect="equal")
    ax.set_axis_off()


def _modes(ax: Axes) -> None:
    quarter = np.array([(0.5, 2), (0.5, 0.5), (1.55, 0.5)])
    half = np.vstack([quarter, quarter[::-1] * (1, -1)])
    modes = {"J": "The joint\nfails first", "BJ": "Beams yield,\nthen the joint\nfails"}
    for index, (mode, words) in enumerate({**modes, "B": "Only the\nbeams fail"}.items()):
        x = 1.6 + 3.4 * index
        ax.add_patch(Polygon(np.vstack([half, -half]) + np.array([x, 4.4]), **CONCRETE))
        for way in (1, -1):
            if "J" in mode:
                ax.plot([x - 0.4, x + 0.4], [4.4 - 0.4 * way, 4.4 + 0.4 * way], color=RED)
            if "B" in mode:
                ax.vlines(x + way * np.array([0.65, 0.85, 1.05]), 3.95, 4.85, color=BLUE)
        _text(ax, (x, 6.9), mode, fontweight="bold")
        _text(ax, (x, 2), words, va="top")
    ax.set(xlim=(-0.2, 10.2), ylim=(-0.4, 7.4), aspect="equal")
    ax.set_axis_off()


def _arrow(ax: Axes, start: Point, end: Point, colour: str, style: str) -> None:
    look = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=look)


def _text(ax: Axes, place: Point, words: str, colour: str = INK, **look: Any) -> None:
    ax.text(*place, words, color=colour, **{"ha": "center", "va": "center", **look})


if __name__ == "__main__":
    glossary().savefig(PICTURE, dpi=130)
    Image.open(PICTURE).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(PICTURE)
