"""Figures of the joint's shear response."""

from typing import Literal, Unpack

import numpy as np
from matplotlib.axes import Axes

from labdata.errors import InputError
from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.marks import outline, second_opinion
from labdata.figures.style import BLUE, INK, ORANGE, TRACE, cross_hairs
from labdata.result import Result
from labdata.result.doubts import IN_DOUBT, STRONGER, Marks, joint_sides, marked
from labdata.result.schema import ResultData
from labdata.result.schema.joint import JointData, JointSide, Ordinate, height, height_range
from labdata.result.schema.models import ModelPoint
from labdata.units.display import Kind

# For each ordinate: its series in the record, its name and its kind.
_ORDINATES: dict[Ordinate, tuple[str, str, Kind]] = {
    "stress": ("joint_stress", "Joint shear stress", "stress"),
    "shear_force": ("joint_shear_force", "Joint shear force", "joint_force"),
    "force": ("force", "Force", "force"),
}
Along = Literal["strain", "displacement"]
_LABEL_OFFSETS = {"A": (8, -9), "B": (6, -11), "C": (0, 7), "D": (5, 6)}


def joint_loops(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """Joint stress against strain, with both envelopes; against displacement without a strain."""
    canvas = ResultCanvas(result, ax, **options)
    ax, data, display = canvas.ax, canvas.data, canvas.display
    ordinate = _joint(data)["ordinate"]
    series, name, kind = _ORDINATES[ordinate]
    strained = "joint_strain" in result.record
    along: Along = "strain" if strained else "displacement"
    x_scale, y_scale = display.scale(along), display.scale(kind)
    x, y = canvas.curve("joint_strain" if strained else along, series)
    cross_hairs(ax)
    ax.plot(x * x_scale, y * y_scale, color=TRACE, linewidth=0.5, label="Record")
    for index, (key, direction) in enumerate(joint_sides(data).items()):
        sign, envelope = direction["direction"], direction["envelope"]
        if envelope:
            x, y = sign * np.array([envelope["strain"], envelope[ordinate]])
            ax.plot(x, y * y_scale, color=BLUE, linewidth=1.5, label=None if index else "Envelope")
        points = _placed(direction, along, ordinate, sign * x_scale, sign * y_scale)
        _mark(ax, points, None if index else "Key points", named=not strained and not index)
        _qualify(ax, canvas.marks, key, direction, points, sign * y_scale, strained=strained)
    x_name = "Joint shear strain" if strained else "Displacement"
    return canvas.finish(
        display.label(x_name, along),
        display.label(name, kind),
        _heading(canvas.marks, joint_sides(data)),
    )


def key_points(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """Points A to D of the stronger direction with their ranges, beside Kim and LaFave's model.

    Without a measured strain, the measured stresses are level lines across the model.
    """
    canvas = ResultCanvas(result, ax, **options)
    ax, data, display = canvas.ax, canvas.data, canvas.display
    joint = _joint(data)
    ordinate = joint["ordinate"]
    _, name, kind = _ORDINATES[ordinate]
    scale = display.scale(kind)
    if ordinate == "stress" and (model := data["models"]["kim_lafave"]["key_points"]):
        _model(ax, model, scale)
    if envelope := joint["envelope"]:
        y = np.array(envelope[ordinate]) * scale
        ax.plot(envelope["strain"], y, color=BLUE, linewidth=1.5, label="Test envelope")
    points = _placed(joint, "strain", ordinate, 1.0, scale)
    for letter, (x, y) in points.items():
        if (point := joint["key_points"][letter]) and point["strain_range"]:
            ax.plot(point["strain_range"], [y, y], color=INK, linewidth=0.8)
            ax.plot([x, x], np.array(height_range(point)) * scale, color=INK, linewidth=0.8)
    _mark(ax, points, "Test, with range", named=True)
    _qualify(ax, canvas.marks, STRONGER, joint, points, scale, strained=True)
    for letter, point in joint["key_points"].items():
        if point and letter not in points:
            level = height(point, ordinate) * scale
            ax.axhline(level, color=BLUE, linewidth=0.8, linestyle=":")
            place = 0.99 if letter in "AC" else 0.5 + 0.3 * (letter == "D")
            ax.text(
                place,
                level,
                marked(f"test {letter}", canvas.marks.words(f"joint.key_points.{letter}.stress")),
                transform=ax.get_yaxis_transform(),
                ha="right",
                va="bottom",
                color=BLUE,
                fontsize=8,
            )
    ax.margins(y=0.1)
    ax.set_xlim(left=0)
    ax.set_ylim(bottom=0)
    labels = display.label("Joint shear strain", "strain"), display.label(name, kind)
    return canvas.finish(*labels, _heading(canvas.marks, {STRONGER: joint}))


def _joint(data: ResultData) -> JointData:
    if not data["joint"]:
        raise InputError("the joint was not reduced; see what the result says is switched off")
    return data["joint"]


def _placed(
    direction: JointSide, along: Along, ordinate: Ordinate, x_scale: float, y_scale: float
) -> dict[str, tuple[float, float]]:
    return {
        name: (x * x_scale, height(point, ordinate) * y_scale)
        for name, point in direction["key_points"].items()
        if point and (x := point[along]) is not None
    }


def _mark(ax: Axes, points: dict[str, tuple[float, float]], label: str | None, named: bool) -> None:
    if points:
        ax.plot(*zip(*points.values(), strict=True), "o", color=INK, markersize=4, label=label)
    for name, (x, y) in points.items() if named else ():
        offset = np.sign(y) * np.array(_LABEL_OFFSETS[name])
        ax.annotate(
            name,
            (x, y),
            offset + np.array([0, 3 * np.sign(y)]),
            textcoords="offset points",
            ha="center",
            va="center",
            fontweight="bold",
        )


def _qualify(
    ax: Axes,
    marks: Marks,
    key: str,
    direction: JointSide,
    points: dict[str, tuple[float, float]],
    y_scale: float,
    *,
    strained: bool,
) -> None:
    """Outline the marked points, and draw the second opinions. `y_scale` carries the sign."""
    sign = np.sign(y_scale)
    reach = sign * max((abs(x) for x, _ in points.values()), default=ax.dataLim.xmax)
    for name in direction["key_points"]:
        point = f"{key}.key_points.{name}"
        if name in points:
            outline(ax, *points[name], marks.words(point if strained else f"{point}.stress"))
        if (other := marks.other_value(point)) is not None:
            # Short, beside its own point; across them all for a point that was not found.
            middle = points[name][0] if name in points else None
            ends = (0, reach) if middle is None else (middle - 0.08 * reach, middle + 0.08 * reach)
            second_opinion(ax, ends, [other * y_scale] * 2)
            _query(ax, name, ends[1], other * y_scale, sign)
        strain = marks.other_value(f"{point}.strain")
        if strained and strain is not None and name in points:
            height = points[name][1]
            second_opinion(ax, [sign * strain] * 2, [0.8 * height, 1.05 * height])
            _query(ax, name, sign * strain, 0.8 * height, sign)


def _query(ax: Axes, name: str, x: float, y: float, sign: float) -> None:
    side = "left" if sign > 0 else "right"
    ax.annotate(
        f"{name}?", (x, y), (2 * sign, 0), textcoords="offset points", ha=side, va="center", size=8
    )


def _heading(marks: Marks, sides: dict[str, JointSide]) -> str:
    """What no outline can show: a lower bound, or a doubt about a point that is not drawn."""
    remarks = []
    for key, side in sides.items():
        way = "+" if side["direction"] > 0 else "−"
        doubted = marks.in_doubt(f"{key}.lower_bound")
        if side["lower_bound"] or doubted:
            remarks.append(f"C({way}) {'may be' if doubted else 'is'} a lower bound")
        remarks += [
            marked(f"no {name}({way})", [IN_DOUBT])
            for name, point in side["key_points"].items()
            if not point and marks.in_doubt(f"{key}.key_points.{name}")
        ]
    return ",  ".join(remarks)


def _model(ax: Axes, points: dict[str, ModelPoint], scale: float) -> None:
    strain = [0.0, *(point["strain"] for point in points.values())]
    stress = np.array([0.0, *(point["stress"] for point in points.values())]) * scale
    low, high = (
        np.array([(0.0, 0.0), *(point["stress_band"] for point in points.values())]).T * scale
    )
    ax.fill_between(
        strain, low, high, color=ORANGE, alpha=0.18, linewidth=0, label="Model scatter, ±1σ"
    )
    for point, level in zip(points.values(), stress[1:], strict=True):
        ax.plot(point["strain_band"], [level] * 2, color=ORANGE, linewidth=0.7)
    ax.plot(
        strain,
        stress,
        "--s",
        color=ORANGE,
        markersize=4,
        markevery=slice(1, None),
        label="Kim and LaFave (2009)",
    )
