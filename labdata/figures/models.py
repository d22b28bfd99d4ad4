"""Figures of the published models beside the test."""

import numpy as np
from matplotlib.axes import Axes

from labdata.errors import InputError
from labdata.figures.style import BLUE, INK, RED, TRACE, ResultCanvas, series_look
from labdata.result import Result
from labdata.result.doubts import marked, ratio_marks
from labdata.result.peers import standings_of
from labdata.result.rows import Data, Row


def with_curves(data: Data) -> list[Row]:
    return [each for each in data["models"].values() if each["curve"] and each["shear_stress"]]


def with_strengths(data: Data) -> list[Row]:
    return [each for each in data["models"].values() if each["shear_strength"]]


def _test_label(data: Data, name: str, *quantities: str) -> str:
    """The name, with the marks of the measured peak in these quantities."""
    words = dict.fromkeys(word for each in quantities for word in ratio_marks(data, "C", each))
    return f"{name} ({', '.join(words)})" if words else name


def model_curves(
    result: Result, ax: Axes | None = None, *, units: str = "si", style: str = "colour"
) -> Axes:
    """Every model's stress-strain curve over the measured envelope, on the test's joint area."""
    canvas = ResultCanvas(result, ax, units, style)
    ax, joint, scale = canvas.ax, canvas.data["joint"], canvas.display.scale("stress")
    if not (models := with_curves(canvas.data)):
        raise InputError("no model gives a curve for this result; see the reason of each")
    reach = 1.15 * max(model["curve"]["strain"][-1] for model in models)
    if joint and joint["envelope"] and joint["ordinate"] == "stress":
        envelope = joint["envelope"]
        ax.plot(
            envelope["strain"],
            np.array(envelope["stress"]) * scale,
            color=INK,
            linewidth=2.4,
            label=_test_label(canvas.data, "Test", "stress", "strain"),
        )
        reach = max(reach, 1.15 * (joint["key_points"]["C"]["strain"] or 0))
    elif joint and joint["ordinate"] == "stress":
        ax.axhline(
            joint["key_points"]["C"]["stress"] * scale,
            color=INK,
            linewidth=2,
            label=_test_label(canvas.data, "Test peak", "stress"),
        )
    for index, model in enumerate(models):
        stress = np.array(model["curve"]["stress"]) * scale
        marked = sorted({int(stress.argmax()), len(stress) - 1})
        look = series_look(index)
        look.update(linestyle=("-", "--", ":")[index % 3], markevery=marked)
        ax.plot(model["curve"]["strain"], stress, label=model["title"], **look)
    ax.set_xlim(0, reach)
    ax.set_ylim(bottom=0)
    labels = (
        canvas.display.label("Joint shear strain", "strain"),
        canvas.display.label("Joint shear stress", "stress"),
    )
    return canvas.finish(*labels)


def model_strengths(
    result: Result, ax: Axes | None = None, *, units: str = "si", style: str = "colour"
) -> Axes:
    """Every model's joint shear strength, as a force, against the measured peak."""
    canvas = ResultCanvas(result, ax, units, style)
    ax, measured, scale = canvas.ax, canvas.data["comparison"], canvas.display.scale("joint_force")
    if not (models := with_strengths(canvas.data)):
        raise InputError("no model gives a strength for this result; see the reason of each")
    ax.barh(
        range(len(models)),
        [each["shear_strength"] * scale for each in models],
        color=BLUE,
        alpha=0.6,
    )
    if measured:
        label = _test_label(canvas.data, "Test", "stress")
        ax.axvline(measured["shear_force"] * scale, color=RED, linewidth=1.6, label=label)
    # Long names would leave the bars no room in a journal column.
    narrow = ax.figure.bbox.width < 5 * ax.figure.dpi
    names = [each["title"] for each in models]
    ax.set_yticks(range(len(models)), names, fontsize=6 if narrow else 7.5)
    ax.set_ylim(len(models) - 0.4, -0.6)
    return canvas.finish(canvas.display.label("Joint shear", "joint_force"), "")


def peers(
    result: Result,
    ax: Axes | None = None,
    *,
    quantity: str = "stress",
    units: str = "si",
    style: str = "colour",
) -> Axes:
    """The test's ratio to Kim and LaFave's model, in 'stress' or 'strain', among their tests'."""
    canvas = ResultCanvas(result, ax, units, style)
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
