"""Cracking, yield, peak and ultimate in each direction and their mean, as papers tabulate them."""

from statistics import fmean
from typing import NamedTuple

import numpy as np

from labdata.result.doubts import Marks, joint_sides
from labdata.result.parts import Lacking, unit_drift
from labdata.result.quantities import DUCTILITY, Subject
from labdata.result.rows import ductility_ultimate, loaded_directions
from labdata.result.schema import ResultData
from reduction.directions import DIRECTION_NAMES

LANDMARKS = ("cracking", "yield", "peak", "ultimate")
NOT_REACHED, INDISTINCT = "not reached", "indistinct"


class Landmark(NamedTuple):
    """Magnitudes, in the result's units."""

    force: float
    displacement: float
    drift: float | None
    marks: list[str]


class Landmarks(NamedTuple):
    direction: str
    """positive, negative or mean."""
    points: dict[str, Landmark]
    """Cracking is the joint's point A, and is left out if there is none."""
    ductility: float
    ductility_marks: list[str]


def landmarks(data: ResultData, method: str) -> list[Landmarks]:
    """A row for each loaded direction and, if there are two, one for their mean."""
    rows = [_of_direction(data, name, method) for name, _ in loaded_directions(data)]
    if len(rows) < 2:
        return rows
    first, second = rows
    points = {
        name: _mean(at, second.points[name])
        for name, at in first.points.items()
        if name in second.points
    }
    marks = list(dict.fromkeys(first.ductility_marks + second.ductility_marks))
    return [*rows, Landmarks("mean", points, fmean(row.ductility for row in rows), marks)]


def _of_direction(data: ResultData, name: str, method: str) -> Landmarks:
    subject, marks, key = Subject(data, method, name), Marks(data), f"directions.{name}"
    direction, basis = subject.direction, data["provenance"]["settings"]["ductility_from"]
    try:
        length = unit_drift(data)
    except Lacking:
        length = None

    def at(displacement: float, words: list[str], force: float | None = None) -> Landmark:
        """The force is the envelope's, unless it is given."""
        x, y = np.abs([direction["envelope"]["displacement"], direction["envelope"]["force"]])
        reach = abs(displacement)
        carried = float(np.interp(reach, x, y)) if force is None else abs(force)
        return Landmark(carried, reach, reach / length if length else None, words)

    points = {}
    for side_key, side in joint_sides(data).items():
        first = side["key_points"]["A"]
        if DIRECTION_NAMES[side["direction"]] == name and first and first["displacement"]:
            words = marks.words(f"{side_key}.key_points.A.stress")
            points["cracking"] = at(
                first["displacement"], [*words, INDISTINCT] if first["indistinct"] else words
            )
    peak, end = direction["peak"], ductility_ultimate(data, direction)
    short = [] if end["reached"] else [NOT_REACHED]
    points |= {
        "yield": at(
            direction["yield"][method]["displacement"], marks.words(f"{key}.yield.{method}")
        ),
        "peak": at(peak["displacement"], marks.words(f"{key}.peak"), peak["force"]),
        "ultimate": at(end["displacement"], short + marks.words(f"{key}.{basis}"), end["force"]),
    }
    return Landmarks(name, points, DUCTILITY.find(subject), DUCTILITY.marks(subject))


def _mean(first: Landmark, second: Landmark) -> Landmark:
    """It has the marks of both."""
    drift = (
        None if first.drift is None or second.drift is None else (first.drift + second.drift) / 2
    )
    force, displacement = (
        (first.force + second.force) / 2,
        (first.displacement + second.displacement) / 2,
    )
    return Landmark(force, displacement, drift, list(dict.fromkeys(first.marks + second.marks)))
