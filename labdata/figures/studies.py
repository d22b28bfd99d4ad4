"""Figures of many tests: the scores of models, and a fitted equation."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from labdata.figures.canvas import Canvas
from labdata.figures.style import BLUE, INK, RED, TRACE, series_look, wrapped
from labdata.result.schema.keys import Row

_SYMBOL = re.compile(r"\b(A(?=sh)|[bh])(sh|[bc])\b")
_JOINTS = ("interior", "exterior", "knee", None)


def bias_and_scatter(canvas: Canvas, scores: Sequence[Row]) -> Axes:
    """Each score's θ, with its interval and a band of σ each way."""
    ax = canvas.ax
    for place, score in enumerate(scores):
        theta = score["theta"]
        if score["sigma"] is not None:
            band = [theta - score["sigma"], theta + score["sigma"]]
            ax.plot(band, [place] * 2, color="#C9C9C9", linewidth=6, solid_capstyle="butt")
            ax.plot(score["theta_interval"], [place] * 2, color=BLUE, linewidth=1.5)
        ax.plot(theta, place, "o", color=BLUE, markersize=4)
    canvas.key("θ, 90% interval", "-o", color=BLUE, markersize=4)
    canvas.key("θ ± σ", "-", color="#C9C9C9", linewidth=6, solid_capstyle="butt")
    ax.axvline(0, color=INK, linewidth=0.7)
    narrow = ax.figure.bbox.width < 5 * ax.figure.dpi
    names = (f"{s['label'][:1].upper()}{s['label'][1:]} ({s['count']})" for s in scores)
    labels = [wrapped(name, 28 if narrow else 70) for name in names]
    ax.set_yticks(range(len(scores)), labels, fontsize=7 if narrow else 8, linespacing=0.95)
    ax.set_ylim(len(scores) - 0.4, -0.6)
    if narrow:  # the names take half of its width
        ax.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    return canvas.finish("ln (test / model)", "")


def against_model(
    canvas: Canvas, tests: Sequence[Row], label: str, heading: str, scale: float = 1.0
) -> Axes:
    """Tests with a `test`, a `predicted` value, a `joint` and perhaps an `interval`."""
    ax = canvas.ax
    test, predicted = (
        np.array([each[key] for each in tests]) * scale for key in ("test", "predicted")
    )
    reach = 1.08 * max(test.max(), predicted.max())
    if "interval" in tests[0]:
        low, high = (np.array([each["interval"] for each in tests]) * scale).T
        ax.vlines(predicted, low, high, color="#DADADA", linewidth=1.5, label="90% interval")
    ax.plot([0, reach], [0, reach], color=INK, linewidth=0.7)
    _by_joint(ax, predicted, test, tests)
    ax.set(xlim=(0, reach), ylim=(0, reach))
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    return canvas.finish(f"Model {_in_words(label)}", f"Test {_in_words(label)}", heading)


def ratio_against(
    canvas: Canvas, tests: Sequence[Row], values: Sequence[float], label: str
) -> Axes:
    """The ratio of test to model against one parameter. A trend is a bias of the model."""
    ax = canvas.ax
    ratios = np.array([each["ratio"] for each in tests])
    _by_joint(ax, np.array(values), ratios, tests)
    ax.axhline(1, color=INK, linewidth=0.7)
    ax.margins(y=0.1)
    canvas.finish(label, "Test / model")
    # Set plainly, the ratio of Ash would read as that of fly ash.
    lowered = _SYMBOL.sub(r"\1$\\mathdefault{_{\2}}$", label)
    ax.xaxis.label.set(text=lowered, parse_math=lowered != label)
    return ax


def removal(canvas: Canvas, steps: Sequence[Row], chosen: int) -> Axes:
    """σ as each term is removed."""
    ax = canvas.ax
    sigmas = [step["mean_sigma"] for step in steps]
    ax.plot(sigmas, range(len(steps)), "-o", color=TRACE, markersize=4)
    ax.plot(sigmas[chosen - 1], chosen - 1, "s", color=RED, markersize=6, label="Chosen")
    gone = [
        f"Less {_in_words(next(t for t in before['terms'] if t not in after['terms']))}"
        for before, after in pairwise(steps)
    ]
    ax.set_yticks(range(len(steps)), ["All terms", *gone], parse_math=False)
    ax.set(xlim=(0, 1.1 * max(sigmas)), ylim=(len(steps) - 0.5, -0.5))
    return canvas.finish("Posterior mean of σ", "")


def _in_words(text: str) -> str:
    """The database's keys as a reader would say them, such as 'stress at C' for stress_c."""
    text = re.sub(r"\b(stress|strain)_([a-d])\b", lambda key: f"{key[1]} at {key[2].upper()}", text)
    return re.sub(r"\bash_", "Ash_", text).replace("_", " ")


def _by_joint(ax: Axes, x: np.ndarray, y: np.ndarray, tests: Sequence[Row]) -> None:
    typed = any(each["joint"] for each in tests)
    for index, joint in enumerate(_JOINTS):
        if (chosen := np.array([each["joint"] == joint for each in tests])).any():
            look = series_look(index if typed else 0)
            look |= {
                "linestyle": "",
                "fillstyle": "none",
                "markersize": 3.5,
                "markeredgewidth": 0.7,
            }
            label = (joint or "type unknown").capitalize() if typed else None
            ax.plot(x[chosen], y[chosen], label=label, **look)
