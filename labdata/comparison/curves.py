"""One specimen's curve in each figure, in the units of its result. Each may raise Lacking."""

from collections.abc import Callable
from math import inf, sqrt
from typing import NamedTuple

from labdata.comparison.specimens import Compared
from labdata.result import parts
from labdata.result.doubts import LOWER_BOUND, Marks
from labdata.result.parts import Lacking
from labdata.result.schema import ResultData
from labdata.result.schema.cyclic import DirectionData
from labdata.result.schema.joint import height

PEAK, ULTIMATE = "Peak", "Ultimate"


class Plotted(NamedTuple):
    x: float
    y: float
    mark: str | None = None
    remarks: tuple[str, ...] = ()
    """Whether a marked point is in doubt, pinned, confirmed or a lower bound."""


Curve = list[Plotted]
"""The points without a mark are joined in order. The others stand on that line."""


def envelope(specimen: Compared) -> Curve:
    return _envelopes(specimen.data, lambda _: 1.0, 1.0)


def drift_envelope(specimen: Compared) -> Curve:
    return _envelopes(specimen.data, lambda _: parts.unit_drift(specimen.data), 1.0)


def theory_envelope(specimen: Compared) -> Curve:
    ultimate = parts.theory(specimen.data)["ultimate_force"]
    return _envelopes(specimen.data, lambda _: parts.unit_drift(specimen.data), ultimate)


def ductility_envelope(specimen: Compared, yield_method: str) -> Curve:
    return _envelopes(
        specimen.data,
        lambda direction: abs(direction["yield"][yield_method]["displacement"]),
        parts.peak_force(specimen.data),
    )


def _envelopes(data: ResultData, x_unit: Callable[[DirectionData], float], y_unit: float) -> Curve:
    """From the far negative end to the far positive end."""
    curve: Curve = []
    marks = Marks(data)
    for name, each in parts.directions(data).items():
        points = list(map(Plotted, each["envelope"]["displacement"], each["envelope"]["force"]))
        for mark, at in ((PEAK, each["peak"]), (ULTIMATE, each["ultimate"])):
            if mark == PEAK or each["ultimate"]["reached"]:
                words = tuple(marks.words(f"directions.{name}.{mark.lower()}"))
                points.append(Plotted(at["displacement"], at["force"], mark, words))
        unit = x_unit(each)
        points = [point._replace(x=point.x / unit, y=point.y / y_unit) for point in points]
        curve = points[::-1] + curve if name == "negative" else curve + points
    return curve


def joint_envelope(specimen: Compared) -> Curve:
    joint = parts.stressed_joint(specimen.data)
    if not joint["envelope"]:
        raise Lacking("the joint's strain was not measured")
    marks = Marks(specimen.data)
    curve = list(map(Plotted, joint["envelope"]["strain"], joint["envelope"]["stress"]))
    for name, point in joint["key_points"].items():
        if point and point["strain"] is not None:
            bound = [LOWER_BOUND] if name == "C" and joint["lower_bound"] else []
            words = (*bound, *marks.words(f"joint.key_points.{name}"))
            curve.append(Plotted(point["strain"], height(point, "stress"), name, words))
    return curve


def normalised_joint_envelope(specimen: Compared) -> Curve:
    curve, root = joint_envelope(specimen), sqrt(parts.concrete_strength(specimen.data))
    return [point._replace(y=point.y / root) for point in curve]


def stiffness(specimen: Compared) -> Curve:
    leading = {level["level"] for level in specimen.data["levels"] if not level["trailing"]}
    curve = [
        Plotted(cycle["amplitude"], cycle["secant_stiffness"])
        for cycle in specimen.data["cycles"]
        if cycle["level"] in leading
        and cycle["repeat"] == 1
        and cycle["complete"]
        and cycle["secant_stiffness"]
    ]
    if not curve:
        raise Lacking("no cycle was completed")
    return curve


def stiffness_ratio(specimen: Compared) -> Curve:
    curve = stiffness(specimen)
    return [point._replace(y=point.y / curve[0].y) for point in curve]


def energy(specimen: Compared) -> Curve:
    """Repeats and smaller cycles count with the level before them, so it ends at the total."""
    runs = specimen.data["runs"]
    leading = [level for level in specimen.data["levels"] if not level["trailing"]]
    if not leading:
        raise Lacking("no run was completed")
    ends = [*(level["start_sample"] for level in leading[1:]), inf]
    return [Plotted(0.0, 0.0)] + [
        Plotted(level["amplitude"], sum(run["energy"] for run in runs if run["start_sample"] < end))
        for level, end in zip(leading, ends, strict=True)
    ]


def hoop_strain(specimen: Compared) -> Curve:
    """At each stage that goes farther than all before it, the greatest strain read so far."""
    curve: Curve = []
    greatest = -inf
    for stage, strains in _tied_readings(specimen):
        greatest = max(greatest, *(strain for _, strain in strains))
        if (reach := abs(stage["displacement"] or 0.0)) > (curve[-1].x if curve else -inf):
            curve.append(Plotted(reach, greatest))
    return curve


def hoop_profile(specimen: Compared) -> Curve:
    """Each hoop's greatest strain, up to and at the reading under the greatest force."""
    readings = _tied_readings(specimen)
    peak = max(range(len(readings)), key=lambda index: abs(readings[index].stage["force"] or 0.0))
    greatest: dict[int, float] = {}
    for gauge, strain in (pair for each in readings[: peak + 1] for pair in each.strains):
        if (hoop := gauge["hoop"]) is not None:
            greatest[hoop] = max(strain, greatest.get(hoop, -inf))
    if not greatest:
        raise Lacking("the gauged hoops are not numbered")
    return [Plotted(strain, hoop) for hoop, strain in sorted(greatest.items())]


def _tied_readings(specimen: Compared) -> list[parts.HoopReadings]:
    """In the order of the test, which the stages of a sheet and of a logger need not be in."""
    readings = [
        each
        for each in parts.hoop_readings(specimen.data)
        if all(each.stage[key] is not None for key in ("sample", "force", "displacement"))
    ]
    if not readings:
        raise Lacking("the hoop readings are not tied to the record")
    return sorted(readings, key=lambda each: each.stage["sample"] or 0)
