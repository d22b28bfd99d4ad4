"""Choosing the stages, and looking up the strains, that the gauge figures show."""

from collections.abc import Sequence
from typing import Any, Literal, TypeVar

import numpy as np

from labdata.errors import InputError, suggestion
from labdata.figures.canvas import ResultCanvas
from labdata.figures.style import INK, series_look
from labdata.result.parts import described
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import GaugeData
from reduction.arrays import Floats
from reduction.directions import DIRECTION_NAMES

T = TypeVar("T")

ELECTRIC = {"linestyle": "none", "markerfacecolor": "none", "markersize": 7, "label": None}
"""How an electric gauge is drawn beside DEMEC readings."""


def chosen_stages(
    data: ResultData,
    direction: int,
    runs: Sequence[int] | None,
    most: int,
    *,
    by_hand: bool = False,
) -> dict[int, dict[str, Any]]:
    """By stage index, the label and look of each run's peak in one direction.

    Without a choice of `runs`, a few are spread over the test. A sheet that is not tied to the
    log has no runs, so for readings taken `by_hand` its stages serve.
    """
    stages = list(enumerate(data["stages"]))
    untied = by_hand and not any(
        stage["sample"] is not None and stage["typed"] for _, stage in stages
    )
    if untied:
        found = {
            i: f"Stage {s['stage']}"
            for i, s in stages[1:]
            if s["typed"] and (s["direction"] or 1) == direction
        }
    else:
        wanted = [(i, s) for i, s in stages if s["peak"] and s["direction"] == direction]
        leading = {run["run"] for run in data["runs"] if run["share_of_peak_force"] > 0.3}
        found = {i: f"Run {s['run']}" for i, s in wanted if s["run"] in (runs or leading)}
    indices = list(found)
    if (untied or not runs) and len(indices) > most:
        indices = [indices[round(each)] for each in np.linspace(0, len(indices) - 1, most)]
    return {index: {"label": found[index], **series_look(i)} for i, index in enumerate(indices)}


def strain_table(
    data: ResultData, key: Literal["strain", "raw", "corrected"] = "strain"
) -> dict[str, Floats]:
    """Each gauge's values at every stage, with NaN where it has none."""
    table = {gauge["name"]: np.full(len(data["stages"]), np.nan) for gauge in data["gauges"]}
    for row in data["strains"]:
        if row[key] is not None:
            table[row["gauge"]][row["stage_index"]] = row[key]
    return table


def position_of(gauge: GaugeData) -> float:
    """Along its bar or leg; the middle if it is not given."""
    return gauge["position"] or 0.0


def bars(data: ResultData, member: str) -> dict[str, list[GaugeData]]:
    """The gauges that have a position on each bar of a member, in order along it."""
    found: dict[str, list[GaugeData]] = {}
    for gauge in data["gauges"]:
        if gauge["member"] == member and gauge["position"] is not None:
            found.setdefault(gauge["on"], []).append(gauge)
    return {on: sorted(gauges, key=position_of) for on, gauges in found.items()}


def hoop_faces(data: ResultData) -> dict[str, list[GaugeData]]:
    """The gauges on numbered hoops, by face."""
    found: dict[str, list[GaugeData]] = {}
    for gauge in data["gauges"]:
        if gauge["hoop"] is not None:
            found.setdefault(gauge["face"] or "unstated", []).append(gauge)
    return found


def pick(choices: dict[str, T], wanted: str | None, what: str) -> tuple[str, T]:
    """The one asked for, or the first."""
    if not choices:
        raise InputError(f"this result has no gauged {what}")
    if wanted is not None and wanted not in choices:
        raise InputError(f"there is no {what} {wanted!r}; {suggestion(wanted, choices)}")
    name = wanted or next(iter(choices))
    return name, choices[name]


def heading(subject: str, direction: int) -> str:
    return f"{subject}, {DIRECTION_NAMES[direction]} runs"


def mark_yield(canvas: ResultCanvas, gauges: Sequence[GaugeData], *, upright: bool) -> None:
    """Lines at the yield strain in tension, and in compression if the data come near it."""
    ax, limit = (
        canvas.ax,
        next((each["yield_strain"] for each in gauges if each["yield_strain"]), None),
    )
    if limit:
        line, lowest = (ax.axvline, ax.dataLim.xmin) if upright else (ax.axhline, ax.dataLim.ymin)
        line(limit, color=INK, linewidth=0.8, linestyle="-.", label="Yield")
        if lowest < -0.7 * limit:
            line(-limit, color=INK, linewidth=0.8, linestyle="-.")


def theory_for(
    data: ResultData, kind: str, on: str, direction: int
) -> list[tuple[int, Floats, Floats]]:
    """The run, positions and values of the theoretical line for a bar or member, if it has one."""
    return [
        (stage["run"] or 0, np.array(line["position"]), np.array(line["value"]))
        for line in (data["theory"]["lines"] if data["theory"] else [])
        if (line["kind"], line["on"]) == (kind, on)
        and (stage := data["stages"][line["stage_index"]])["direction"] == direction
    ]


def specimen_size(data: ResultData, member: str, key: str) -> float | None:
    size: float | None = described(data)["specimen"][member][key]
    return size
