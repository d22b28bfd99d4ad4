"""Figures of the loading history and the load-displacement loops."""

from collections.abc import Mapping, Sequence
from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from labdata.errors import InputError, suggestion
from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.marks import caveat, once, outline, second_opinion
from labdata.figures.style import BLUE, GREEN, INK, RED, TRACE, cross_hairs, thinned
from labdata.result import Result
from labdata.result.doubts import IN_DOUBT, Marks, marked
from labdata.result.rows import any_cycle_differs, ductility_ultimate, loaded_directions
from labdata.result.schema import ResultData
from labdata.result.schema.cyclic import CycleData, DirectionData, LoadPoint, RunData
from labdata.result.series import known_series, own_names
from labdata.units.display import Display, Kind, rounded

_DIGITS_AN_INCH = 11
_KINDS: dict[str, Kind] = {"mm": "length", "kN": "joint_force", "MPa": "stress"}
_MOST_SHADED = 150  # cycles; more would merge into grey


def history(
    result: Result,
    ax: Axes | None = None,
    *,
    quantity: str = "displacement",
    **options: Unpack[Look],
) -> Axes:
    """Any series of the record through the test, with the cycles marked.

    `quantity` is its name, such as 'force' or 'joint_strain', or that of a gauge or channel.
    """
    canvas = ResultCanvas(result, ax, **options)
    ax, data, display = canvas.ax, canvas.data, canvas.display
    record, overlaid = result.record, ax.has_data() or bool(options.get("label"))
    scale, y_label = _series(result, quantity, display)
    timed = "time" in record and record["time"].attrs["units"] == "s"
    clock = record["time"].to_numpy() if timed else np.arange(record.sizes["sample"], dtype=float)
    runs, cycles = data["runs"], data["cycles"]
    x, y = thinned(clock, record[quantity].to_numpy(), runs)
    ax.plot(x, y * scale, color=BLUE, linewidth=0.7)
    if quantity == "displacement":
        peaks = [run["peak_displacement"] * scale for run in runs]
        at = clock[[run["peak_sample"] for run in runs]]
        ax.plot(at, peaks, "o", color=RED, markersize=2.5, label="Peak of a run")
    if 0 < len(cycles) <= _MOST_SHADED and not overlaid:
        spans = clock[[[cycle["start_sample"], cycle["end_sample"]] for cycle in cycles[::2]]]
        shades = PolyCollection(
            [[(a, 0), (b, 0), (b, 1), (a, 1)] for a, b in spans],
            transform=ax.get_xaxis_transform(),
            facecolor="#00000012",
            label="Odd cycles" if quantity == "displacement" else None,
        )
        ax.add_collection(shades, autolim=False)
    # A long wait before or after the test would squeeze it into a corner.
    first = clock[min(run["start_sample"] for run in runs)]
    last = clock[max(run["end_sample"] for run in runs)]
    if last > first and not overlaid:
        ax.set_xlim(first - 0.02 * (last - first), last + 0.02 * (last - first))
    if quantity == "displacement" and not overlaid:
        _number(ax, clock, cycles or runs, "Cycle" if cycles else "Run")
    ax.axhline(0, color=INK, linewidth=0.5)
    heading = caveat(canvas.marks, "runs", "cycles") if quantity == "displacement" else ""
    canvas.finish("Time (s)" if timed else "Sample", y_label, heading)
    if legend := ax.get_legend():
        legend.set_loc("upper left")
        legend.set_bbox_to_anchor(None)
    return ax


def _series(result: Result, name: str, display: Display) -> tuple[float, str]:
    """What a series is multiplied by, and its label."""
    record = result.record
    if name not in record:
        raise InputError(f"there is no series {name!r}; {suggestion(name, map(str, record))}")
    stored = own_names(result.view, record.drop_vars(name)).get(name, name)
    if known := known_series(result.view).get(stored):
        return display.scale(known.kind), display.label(*known)
    unit = record[name].attrs.get("units", "")
    kind = _KINDS.get(unit)
    label = str(record[name].attrs.get("long_name", name))
    return display.scale(kind), display.label(
        label, kind
    ) if kind or not unit else f"{label} ({unit})"


def _number(ax: Axes, clock: np.ndarray, spans: Sequence[CycleData | RunData], noun: str) -> None:
    """Number as many cycles along the top as there is room for."""
    digits = _DIGITS_AN_INCH * ax.figure.bbox.width / ax.figure.dpi
    room = float(np.ptp(ax.get_xlim())) * (len(str(len(spans))) + 1.5) / digits
    places: dict[float, str] = {}
    latest = np.inf
    for number, span in sorted(enumerate(spans, 1), key=lambda each: -each[1]["start_sample"]):
        middle = float(clock[[span["start_sample"], span["end_sample"]]].mean())
        if latest - middle >= room:
            places[middle], latest = str(number), middle
    top = ax.secondary_xaxis("top")
    top.set_xticks(list(places), list(places.values()), fontsize=8)
    top.set_xlabel(noun)
    ax.margins(y=0.25)


def loops(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """Force against displacement, with the envelopes and the chosen yield construction."""
    canvas = ResultCanvas(result, ax, **options)
    ax, data, display = canvas.ax, canvas.data, canvas.display
    scale = np.array([display.scale("displacement"), display.scale("force")])
    x, y = canvas.curve("displacement", "force")
    cross_hairs(ax)
    ax.plot(x * scale[0], y * scale[1], color=TRACE, linewidth=0.5, label="Record")
    method = data["provenance"]["settings"]["yield_method"]
    for _, direction in loaded_directions(data):
        _direction(ax, data, direction, method, scale)
    for name, direction in loaded_directions(data):
        _marks(ax, canvas.marks, f"directions.{name}", direction, method, scale)
    if theory := data["theory"]:
        for sign in (-1 if name == "negative" else 1 for name, _ in loaded_directions(data)):
            knee = theory["ultimate_force"] / theory["cracked_stiffness"]
            along = np.array([0, knee, max(knee, (sign * x).max())]) * sign * scale[0]
            load = np.array([0, 1, 1]) * theory["ultimate_force"] * sign * scale[1]
            ax.plot(along, load, ":", color=INK, linewidth=1.2, label=once(ax, "Theory"))
    labels = display.label("Displacement", "displacement"), display.label("Force", "force")
    return canvas.finish(*labels, _ductility_note(data, canvas.marks, method))


def _direction(
    ax: Axes, data: ResultData, direction: DirectionData, method: str, scale: np.ndarray
) -> None:
    def draw(points: Sequence[Mapping[str, Any]], form: str, label: str, **look: Any) -> None:
        x, y = (np.hstack([point[key] for point in points]) for key in ("displacement", "force"))
        ax.plot(x * scale[0], y * scale[1], form, label=once(ax, label), **look)

    at_yield, ultimate = direction["yield"][method], direction["ultimate"]
    origin = {"displacement": 0.0, "force": 0.0}
    end = {**ductility_ultimate(data, direction), "force": at_yield["force"]}
    draw([direction["envelope"]], "-", "Envelope", color=BLUE, linewidth=1.8)
    draw([origin, at_yield, end], "--", f"Idealised ({method})", color=RED, linewidth=1.1)
    draw([at_yield], "o", "Yield", color=RED, markersize=5)
    draw([direction["peak"]], "^", "Peak", color=INK, markersize=6)
    if ultimate["reached"]:
        draw([ultimate], "s", "Ultimate", color=GREEN, markersize=6)
    else:
        draw([ultimate], "s", "Last point", color=GREEN, markersize=8, markerfacecolor="none")
    if any_cycle_differs(direction) and (repeat := direction["ultimate_any_cycle"]):
        draw([repeat], "X", "In any cycle", color=GREEN, ms=7)


def _marks(
    ax: Axes, marks: Marks, key: str, direction: DirectionData, method: str, scale: np.ndarray
) -> None:
    points: dict[str, LoadPoint] = {"peak": direction["peak"], "ultimate": direction["ultimate"]}
    points[f"yield.{method}"] = direction["yield"][method]
    if any_cycle_differs(direction) and (repeat := direction["ultimate_any_cycle"]):
        points["ultimate_any_cycle"] = repeat
    for part, point in points.items():
        x, y = scale * (point["displacement"], point["force"])
        outline(ax, x, y, marks.words(f"{key}.{part}"))
    reach, height = scale * (direction["envelope"]["displacement"][-1], direction["peak"]["force"])
    if (force := marks.other_value(f"{key}.peak")) is not None:
        second_opinion(ax, [0, reach], [force * scale[1]] * 2)
    for part in ("yield", "ultimate", "ultimate_any_cycle"):
        if (displacement := marks.other_value(f"{key}.{part}")) is not None:
            second_opinion(ax, [displacement * scale[0]] * 2, [0, height])


def _ductility_note(data: ResultData, marks: Marks, method: str) -> str:
    signs = {"positive": "+", "negative": "−"}
    values = [
        marked(
            f"μ({signs[name]}) {'=' if ductility_ultimate(data, each)['reached'] else '≥'} "
            + rounded(each["ductility"][method]),
            [IN_DOUBT] if marks.in_doubt(f"directions.{name}.ductility.{method}") else [],
        )
        for name, each in loaded_directions(data)
    ]
    if data["provenance"]["settings"]["ductility_from"] != "ultimate":
        values.append("in any cycle")
    return ",  ".join(values)
