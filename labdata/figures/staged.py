"""Choosing the stages, and looking up the strains, that the gauge figures show."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from labdata.errors import InputError, suggestion
from labdata.figures.canvas import ResultCanvas
from labdata.figures.events import strains_in_doubt
from labdata.figures.marks import once
from labdata.figures.style import INK, run_look
from labdata.result.doubts import IN_DOUBT, marked
from labdata.result.parts import described
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import FirstYield, GaugeData
from reduction.arrays import Floats
from reduction.directions import DIRECTION_NAMES

T = TypeVar("T")
NO_FACE = "unstated"

ELECTRIC = {
    "linestyle": "none",
    "markerfacecolor": "none",
    "markersize": 7,
    "markeredgewidth": 0.6,
    "label": None,
}
"""How an electric gauge is drawn beside DEMEC readings."""


UNKNOWN_WAY = 0
"""Stands for the direction of stages that could not be tied to one."""


class Shown(NamedTuple):
    """A stage that a figure shows."""

    place: int
    """In the result's `stages`."""
    run: int | None
    look: dict[str, Any]


def chosen_stages(
    data: ResultData,
    direction: int,
    runs: Sequence[int] | None,
    most: int,
    gauges: Sequence[GaugeData] = (),
) -> list[Shown]:
    """The peaks of runs in one direction.

    Without a choice of `runs`: those of the peak load, of the first yield in the test and among
    the `gauges`, and others spread over the test to make up `most`. A sheet that is not tied to
    the log has no runs, so for DEMEC gauges its stages serve.
    """
    stages = list(enumerate(data["stages"]))
    by_hand = any(each["kind"] == "demec" for each in gauges)
    tied = any(stage["sample"] is not None and stage["typed"] for _, stage in stages)
    if direction == UNKNOWN_WAY or (by_hand and not tied):
        loose = [
            i
            for i, stage in stages[1:]
            if by_hand
            and stage["typed"]
            and stage["sample"] is None
            and (stage["direction"] or UNKNOWN_WAY) == direction
        ]
        loaded = [i for i in loose if data["stages"][i]["force"]]
        yielded = [each["stage"] for each in _first_yields(data, gauges)]
        needed = {i for i in loose if data["stages"][i]["stage"] in yielded}
        needed |= set(sorted(loaded, key=lambda i: -abs(data["stages"][i]["force"] or 0))[:1])
        return [
            Shown(i, None, {"label": f"Stage {data['stages'][i]['stage']}", **run_look(i)})
            for i in _spread(loose, needed, most)
        ]
    peaks = {
        s["run"]: i for i, s in stages if s["run"] and s["peak"] and s["direction"] == direction
    }
    if runs:
        numbers = [run for run in peaks if run in runs]
    else:
        own = [run for run in data["runs"] if run["run"] in peaks]
        needed = {run["run"] for run in sorted(own, key=lambda r: -abs(r["peak_force"]))[:1]}
        needed |= {each["run"] or 0 for each in _first_yields(data, gauges)} & set(peaks)
        leading = [r["run"] for r in own if r["share_of_peak_force"] > 0.3 or r["run"] in needed]
        numbers = _spread(leading, needed, most)
    return [Shown(peaks[run], run, {"label": f"Run {run}", **run_look(run)}) for run in numbers]


def _first_yields(data: ResultData, gauges: Sequence[GaugeData]) -> list[FirstYield]:
    steel = {each["on"] for each in gauges}
    return data["yields"][:1] + [each for each in data["yields"] if each["on"] in steel][:1]


def _spread(numbers: list[int], needed: set[int], most: int) -> list[int]:
    """The `needed` and the first; then, up to `most`, whichever is farthest from those."""
    kept = needed | set(numbers[:1])
    while len(kept) < min(most, len(numbers)):
        kept.add(max(reversed(numbers), key=lambda n: min(abs(n - each) for each in kept)))
    return sorted(kept)


def known_way(data: ResultData, direction: int, gauges: Sequence[GaugeData]) -> int:
    """The default direction gives way to the unknown one, where no stage has any."""
    directed = any(chosen_stages(data, way, None, 1, gauges) for way in (1, -1))
    return UNKNOWN_WAY if direction == 1 and not directed else direction


def number(canvas: ResultCanvas, line: Line2D, run: int | None, *, at_ends: bool = True) -> None:
    """Write a run's number on its curve. A stage without a run stays in the legend."""
    if run is not None and not np.size(line.get_xdata()):
        line.set_label("_nolegend_")
    elif run is not None:
        canvas.labels.on_curve(
            line, str(run), at_ends=at_ends, color=line.get_color(), fontweight="bold"
        )


def draw_theory(canvas: ResultCanvas, x: ArrayLike, y: ArrayLike, run: int) -> None:
    (line,) = canvas.ax.plot(x, y, ":", color=INK, linewidth=1.2, label=f"Theory, run {run}")
    canvas.labels.on_curve(line, str(run))
    canvas.key(once(canvas.ax, "Theory") or "", ":", linewidth=1.2)


def strain_table(
    data: ResultData, key: Literal["strain", "raw", "corrected", "bow"] = "strain"
) -> dict[str, Floats]:
    """Each gauge's values at every stage, with NaN where it has none."""
    table = {gauge["name"]: np.full(len(data["stages"]), np.nan) for gauge in data["gauges"]}
    for row in data["strains"]:
        if row[key] is not None:
            table[row["gauge"]][row["stage_index"]] = row[key]
    return table


def range_tables(data: ResultData) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """As `strain_table`, the least and greatest corrected strain that the leg's shape allows."""
    low, high = strain_table(data, "corrected"), strain_table(data, "corrected")
    for row in data["strains"]:
        if ends := row["corrected_range"]:
            low[row["gauge"]][row["stage_index"]], high[row["gauge"]][row["stage_index"]] = ends
    return low, high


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
        if gauge["hoop"] is not None and gauge["member"] == "hoop":
            found.setdefault(gauge["face"] or NO_FACE, []).append(gauge)
    return found


def pick(choices: dict[str, T], wanted: str | None, what: str) -> tuple[str, T]:
    """The one asked for, or the first."""
    if not choices:
        raise InputError(f"this result has no gauged {what}")
    if wanted is not None and wanted not in choices:
        raise InputError(f"there is no {what} {wanted!r}; {suggestion(wanted, choices)}")
    name = wanted or next(iter(choices))
    return name, choices[name]


def legs_of(face: str) -> str:
    return "hoop legs" if face == NO_FACE else f"{face} legs"


def heading(
    canvas: ResultCanvas,
    subject: str,
    gauges: Sequence[GaugeData],
    direction: int | None = None,
    stages: Sequence[Shown] | None = None,
) -> str:
    """A strain figure's subject and direction, and whether the strains it shows are in doubt."""
    if direction is not None:
        way = f"{DIRECTION_NAMES[direction]} runs" if direction else "direction unknown"
        subject = f"{subject}, {way}"
    places = None if stages is None else [each.place for each in stages]
    doubted = strains_in_doubt(canvas.data, canvas.marks, gauges, places)
    return marked(subject, [IN_DOUBT] if doubted else [])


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
