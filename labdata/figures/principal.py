"""The joint's principal stresses against its strain."""

from typing import Unpack

import numpy as np
from matplotlib.axes import Axes

from labdata.errors import InputError
from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.marks import caveat, outline
from labdata.figures.style import BLUE, INK, RED
from labdata.result import Result
from labdata.result.doubts import joint_sides
from labdata.result.schema import ResultData
from labdata.result.schema.joint import point_c


def has_principal_stresses(data: ResultData) -> bool:
    peak = point_c(data["joint"]) if data["joint"] else None
    return bool(
        peak and peak.get("principal_tension") and data["joint"] and data["joint"]["envelope"]
    )


def principal_stresses(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """Principal tension and compression against joint strain, through the key points.

    The small marks are the peaks of the runs. Tension is drawn upwards, and compression downwards.
    """
    canvas = ResultCanvas(result, ax, **options)
    ax, data, scale = canvas.ax, canvas.data, canvas.display.scale("stress")
    if not has_principal_stresses(data):
        raise InputError(
            "principal stresses need the joint's stress and strain, and its axial load"
        )
    points = sorted(
        (
            side["direction"] * strain,
            point["principal_tension"],
            point["principal_compression"],
            name,
            key,
        )
        for key, side in joint_sides(data).items()
        for name, point in side["key_points"].items()
        if point and (strain := point["strain"]) and point["principal_tension"] is not None
    )
    peaks = [
        (run["joint_strain"], run["principal_tension"], run["principal_compression"])
        for run in data["runs"]
        if not run["excluded"]
    ]
    runs, corners = np.array(peaks, float).T, np.array([each[:3] for each in points], float).T
    for row, way, name, colour, form in (
        (1, 1, "Tension", BLUE, "o-"),
        (2, -1, "Compression", RED, "s--"),
    ):
        ax.plot(runs[0], way * scale * runs[row], ".", color=colour, markersize=2.5)
        for side in (corners[:, corners[0] < 0], corners[:, corners[0] > 0]):
            drawn = ax.plot(
                side[0], way * scale * side[row], form, color=colour, markersize=4, linewidth=1.2
            )
        drawn[0].set_label(name)
    canvas.key("Peak of a run", ".", markersize=2.5)
    for (*_, name, key), x, y in zip(points, corners[0], scale * corners[1], strict=True):
        canvas.labels.beside(x, y, name)
        outline(ax, x, y, canvas.marks.words(f"{key}.key_points.{name}"))
    ax.axhline(0, color=INK, linewidth=0.5)
    ax.margins(y=0.14)
    ax.locator_params(axis="x", nbins=6, steps=[1, 2, 4, 5, 10])
    labels = (
        canvas.display.label("Joint shear strain", "strain"),
        canvas.display.label("Principal stress", "stress"),
    )
    return canvas.finish(*labels, caveat(canvas.marks, "joint.envelope"))
