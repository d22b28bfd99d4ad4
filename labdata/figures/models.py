"""Figures of the published models beside the test."""

from typing import Unpack

import numpy as np
from matplotlib.axes import Axes

from labdata.errors import InputError
from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.style import BLUE, INK, RED, TRACE, dashed_look, wrapped
from labdata.result import Result
from labdata.result.doubts import marked, ratio_marks
from labdata.result.peers import standings_of
from labdata.result.schema import ResultData
from labdata.result.schema.joint import height, point_c
from labdata.result.schema.models import ModelCurve


def with_curves(data: ResultData) -> dict[str, ModelCurve]:
    """By the model's title."""
    return {
        m["title"]: m["curve"] for m in data["models"].values() if m["curve"] and m["shear_stress"]
    }


def with_strengths(data: ResultData) -> dict[str, float]:
    return {m["title"]: m["shear_strength"] for m in data["models"].values() if m["shear_strength"]}


def _test_label(data: ResultData, name: str, *quantities: str) -> str:
    """The name, with the marks of the measured peak in these quantities."""
    words = dict.fromkeys(word for each in quantities for word in ratio_marks(data, "C", each))
    return f"{name} ({', '.join(words)})" if words else name


def model_curves(
    result: Result, ax: Axes | None = None, *, numbered: bool = False, **options: Unpack[Look]
) -> Axes:
    """Every model's stress-strain curve over the measured envelope, on the test's joint area.

    `numbered` curves are counted from 1, in the result's order, and left out of the legend.
    """
    canvas = ResultCanvas(result, ax, **options)
    ax, joint, scale = canvas.ax, canvas.data["joint"], canvas.display.scale("stress")
    if not (models := with_curves(canvas.data)):
        raise InputError("no model gives a curve for this result; see the reason of each")
    reach = 1.15 * max(curve["strain"][-1] for curve in models.values())
    if joint and joint["envelope"] and joint["ordinate"] == "stress":
        envelope = joint["envelope"]
        ax.plot(
            envelope["strain"],
            np.array(envelope["stress"]) * scale,
            color=INK,
            linewidth=2.4,
            label=_test_label(canvas.data, "Test", "stress", "strain"),
        )
        reach = max(reach, 1.15 * (point_c(joint)["strain"] or 0))
    elif joint and joint["ordinate"] == "stress":
        ax.axhline(
            height(point_c(joint), "stress") * scale,
            color=INK,
            linewidth=2,
            label=_test_label(canvas.data, "Test peak", "stress"),
        )
    for index, (title, curve) in enumerate(models.items()):
        stress = np.array(curve["stress"]) * scale
        look = dashed_look(index, markevery=sorted({int(stress.argmax()), len(stress) - 1}))
        (line,) = ax.plot(curve["strain"], stress, label=title, **look)
        if numbered:
            canvas.labels.on_curve(line, str(index + 1), color=look["color"], fontweight="bold")
    ax.set_xlim(0, reach)
    ax.set_ylim(bottom=0)
    labels = (
        canvas.display.label("Joint shear strain", "strain"),
        canvas.display.label("Joint shear stress", "stress"),
    )
    return canvas.finish(*labels)


def model_strengths(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """Every model's joint shear strength, as a force, against the measured peak."""
    canvas = ResultCanvas(result, ax, **options)
    ax, measured, scale = canvas.ax, canvas.data["comparison"], canvas.display.scale("joint_force")
    if not (models := with_strengths(canvas.data)):
        raise InputError("no model gives a strength for this result; see the reason of each")
    ax.barh(
        range(len(models)),
        [each * scale for each in models.values()],
        color=BLUE,
        alpha=0.6,
    )
    if measured:
        label = _test_label(canvas.data, "Test", "stress")
        ax.axvline(measured["shear_force"] * scale, color=RED, linewidth=1.6, label=label)
    # Long names would leave the bars no room in a journal column.
    narrow = ax.figure.bbox.width < 5 * ax.figure.dpi
    titles = [wrapped(each, 24 if narrow else 60) for each in models]
    ax.set_yticks(range(len(models)), titles, fontsize=7 if narrow else 8, linespacing=0.95)
    ax.set_ylim(len(models) - 0.4, -0.6)
    return canvas.finish(canvas.display.label("Joint shear", "joint_force"), "")


def peers(
    result: Result, ax: Axes | None = None, *, quantity: str = "stress", **options: Unpack[Look]
) -> Axes:
    """The test's ratio to Kim and LaFave's model, in 'stress' or 'strain', among their tests'."""
    canvas = ResultCanvas(result, ax, **options)
    found = {each.quantity: each for each in standings_of(canvas.data)}
    if quantity not in found:
        raise InputError(f"this result has no ratio of {quantity} to Kim and LaFave's model")
    ax, standing = canvas.ax, found[quantity]
    step = 0.05 if quantity == "stress" else 0.2
    # The published ratios have two decimals, so none lies on an edge.
    edges = np.arange(standing.peers[0] // step * step - 0.005, standing.peers[-1] + step, step)
    label = f"{len(standing.peers)} {standing.kind}"
    ax.hist(standing.peers, edges.tolist(), color=TRACE, edgecolor="white", label=label)
    label = f"This test, {marked(f'{standing.ratio:.2f}', standing.marks)}"
    ax.axvline(standing.ratio, color=RED, linewidth=1.8, label=label)
    ax.locator_params(axis="y", integer=True)
    return canvas.finish(f"Test / model, {quantity} at C", "Tests")
