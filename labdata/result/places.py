"""Where the numbers of a result lie on its curves, and so where each doubt does."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from labdata.result.doubts import covers, joint_sides
from labdata.result.rows import any_cycle_differs, loaded_directions
from labdata.result.schema import DoubtData, ResultData
from labdata.result.schema.joint import height
from reduction.directions import DIRECTION_NAMES

_MENTION = re.compile(
    r"\b(run|sample)s? (\d+(?:(?:, | and | to |–)\d+)*)(?![.,]?\d)", re.IGNORECASE
)


class Spot(NamedTuple):
    """A point with its signs, in the result's units."""

    key: str
    label: str
    curve: Literal["loops", "joint"]
    x: float
    y: float
    sample: int | None


def spots(data: ResultData) -> Iterator[Spot]:
    method = data["provenance"]["settings"]["yield_method"]
    for way, direction in loaded_directions(data):
        end, repeat = direction["ultimate"], direction["ultimate_any_cycle"]
        points = [
            (f"yield.{method}", "Yield", direction["yield"][method]),
            ("peak", "Peak", direction["peak"]),
            ("ultimate", "Ultimate" if end["reached"] else "End", end),
        ]
        if repeat and repeat["reached"] and any_cycle_differs(direction):
            points.append(("ultimate_any_cycle", "Any cycle", repeat))
        for part, label, point in points:
            x, key = point["displacement"], f"directions.{way}.{part}"
            yield Spot(key, label, "loops", x, point["force"], _first_reaching(data, x))
    for key, side in joint_sides(data).items():
        assert data["joint"]
        sign, direction_ = side["direction"], data["directions"][DIRECTION_NAMES[side["direction"]]]
        for name, at in side["key_points"].items():
            about = f"{key}.key_points.{name}"
            if at and at["strain"] is not None:
                y = sign * height(at, data["joint"]["ordinate"])
                yield Spot(about, name, "joint", sign * at["strain"], y, at["sample"])
            elif at and at["displacement"] and direction_:
                curve = np.abs([direction_["envelope"][each] for each in ("displacement", "force")])
                y = sign * float(np.interp(at["displacement"], curve[0], curve[1]))
                yield Spot(about, name, "loops", sign * at["displacement"], y, at["sample"])


def spots_of(data: ResultData, doubts: Sequence[DoubtData]) -> list[Spot]:
    return [spot for spot in spots(data) if any(_is_about(each["about"], spot) for each in doubts)]


def named_in(doubts: Sequence[DoubtData], noun: Literal["run", "sample"]) -> list[tuple[int, int]]:
    """The first and last of each range of them that the reasons name."""
    reasons = " ".join(dict.fromkeys(each["reason"] for each in doubts))
    return [
        (int(first), int(last or first))
        for word, listed in _MENTION.findall(reasons)
        if word.lower() == noun
        for first, last in re.findall(r"(\d+)(?:(?: to |–)(\d+))?", listed)
    ]


def stretches_of(data: ResultData, doubts: Sequence[DoubtData]) -> list[tuple[int, int]]:
    """The runs and samples that the reasons name; or else every other one of what was counted."""
    found, runs = named_in(doubts, "sample"), {each["run"]: each for each in data["runs"]}
    found += [
        (runs[first]["start_sample"], runs[last]["end_sample"])
        for first, last in named_in(doubts, "run")
        if first in runs and last in runs
    ]
    for counted in ("levels", "cycles", "runs"):
        if not found and any(each["about"] == counted for each in doubts):
            found = [(each["start_sample"], each["end_sample"]) for each in data[counted][::2]]
    return found


def runs_around(data: ResultData, samples: Sequence[int]) -> tuple[int, int] | None:
    """The first and last sample of the runs that hold these, and of one more run each side."""
    runs = data["runs"]
    if not (samples and runs):
        return None
    starts = [each["start_sample"] for each in runs]
    first, last = (bisect_right(starts, each) for each in (min(samples), max(samples)))
    start = starts[first - 2] if first > 1 else 0
    return start, runs[min(last, len(runs) - 1)]["end_sample"]


def _is_about(about: str, spot: Spot) -> bool:
    if ".ductility" in about:
        about = about.partition(".ductility")[0]
        return covers(f"{about}.yield", spot.key) or spot.key == f"{about}.ultimate"
    if about.endswith(".lower_bound"):
        return spot.key == about.replace("lower_bound", "key_points.C")
    return covers(about, spot.key) or covers(spot.key, about)


def _first_reaching(data: ResultData, displacement: float) -> int | None:
    runs = (each for each in data["runs"] if not each["excluded"])
    reaching = (
        each for each in runs if displacement and each["peak_displacement"] / displacement >= 1
    )
    return next((each["peak_sample"] for each in reaching), None)
