"""The single numbers that sum up a test, for the headline, comparisons and the database."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import inf, sqrt
from typing import Any, Literal, TypeVar

from labdata.result import parts
from labdata.result.doubts import LOWER_BOUND, Marks, ratio_marks
from labdata.result.parts import Lacking
from labdata.result.rows import ductility_ultimate, loaded_directions
from labdata.result.schema import ResultData
from labdata.result.schema.cyclic import CyclicData, DirectionData, UltimateData
from labdata.result.schema.joint import KeyPointData, point_c
from labdata.result.schema.keys import keys_of
from labdata.units.display import Kind

T = TypeVar("T")

_FORCE, _LENGTH = (0.01, 100_000), (0.001, 3000)
_SAVED_WITHOUT = "the result was saved without it; reduce the test again"


@dataclass(frozen=True)
class Subject:
    """A result, with the yield method and the direction that its quantities are taken in."""

    data: ResultData
    method: str
    way: str | None = None
    """'positive' or 'negative'; by default the stronger."""

    @property
    def name(self) -> str:
        loaded = dict(loaded_directions(self.data))
        return self.way or max(
            loaded, key=lambda name: abs(loaded[name]["peak"]["force"]), default=""
        )

    @property
    def direction(self) -> DirectionData:
        lack = "it was not loaded this way" if self.way else "neither direction has an envelope"
        return _known(self.data["directions"].get(self.name), lack)


@dataclass(frozen=True)
class Quantity:
    """A number, a truth value or a word. `find` raises `Lacking` if the test does not have it."""

    key: str
    label: str
    kind: Kind | None
    meaning: str
    find: Callable[[Subject], Any]
    source: str = ""
    """The dotted key whose doubts and pins it has, with {way} and {method} to be filled in."""
    bound: Callable[[Subject], bool] | Literal["joint"] | None = None
    """Whether it is a lower bound; 'joint' if it is so where the joint did not give way."""
    compared: Literal["table", "json", "no"] = "table"
    column: str | None = None
    """Its column in the database: '' for one named by its key, None if it is not kept."""
    limits: tuple[float, float] | Literal["flag", "choice"] = (-inf, inf)
    """What the database accepts."""

    def words(self, subject: Subject) -> list[str]:
        """Whether it is pinned, in doubt or confirmed."""
        key = self.source.format(way=f"directions.{subject.name}", method=subject.method)
        return Marks(subject.data).words(key) if key else []

    def marks(self, subject: Subject) -> list[str]:
        """Those, and whether it is a lower bound."""
        if self.bound == "joint":
            return ratio_marks(subject.data, "C", self.source.rpartition(".")[2])
        bound = callable(self.bound) and self.bound(subject)
        return [LOWER_BOUND, *self.words(subject)] if bound else self.words(subject)


def _known(value: T | None, reason: str) -> T:
    if value is None:
        raise Lacking(reason)
    return value


def _any_cycle(subject: Subject) -> UltimateData:
    return _known(subject.direction["ultimate_any_cycle"], _SAVED_WITHOUT)


PEAK_FORCE = Quantity(
    "peak_force", "Peak force", "force", "Greatest applied force, in the stronger direction",
    lambda s: s.direction["peak"]["force"], "{way}.peak", column="", limits=_FORCE,
)  # fmt: skip
YIELD = Quantity(
    "yield_displacement", "Yield displacement", "displacement", "In that direction",
    lambda s: s.direction["yield"][s.method]["displacement"], "{way}.yield.{method}",
    column="", limits=_LENGTH,
)  # fmt: skip
ULTIMATE = Quantity(
    "ultimate_displacement", "Ultimate displacement", "displacement", "In that direction",
    lambda s: s.direction["ultimate"]["displacement"], "{way}.ultimate", column="", limits=_LENGTH,
)  # fmt: skip
ANY_CYCLE = Quantity(
    "ultimate_any_cycle_displacement", "Ultimate in any cycle", "displacement",
    "Counting repeated cycles too", lambda s: _any_cycle(s)["displacement"],
    "{way}.ultimate_any_cycle", column="", limits=_LENGTH,
)  # fmt: skip
DUCTILITY = Quantity(
    "ductility", "Ductility", None, "Ultimate over yield displacement",
    lambda s: s.direction["ductility"][s.method], "{way}.ductility.{method}",
    lambda s: not ductility_ultimate(s.data, s.direction)["reached"], column="", limits=(0.1, 1000),
)  # fmt: skip

_AT_PEAK = Quantity(
    "peak_displacement", "Peak displacement", "displacement", "At peak_force",
    lambda s: s.direction["peak"]["displacement"], "{way}.peak", None, "no", "", _LENGTH,
)  # fmt: skip


def _as_drift(name: str, displacement: Quantity) -> Quantity:
    return Quantity(
        f"{name}_drift",
        f"{name.title()} drift",
        "percent",
        "The displacement there, as a drift ratio",
        lambda s: displacement.find(s) / parts.unit_drift(s.data),
        displacement.source,
    )


YIELD_DRIFT, PEAK_DRIFT = _as_drift("yield", YIELD), _as_drift("peak", _AT_PEAK)
ULTIMATE_DRIFT = _as_drift("ultimate", ULTIMATE)

# fmt: off
OF_A_DIRECTION = [
    PEAK_FORCE,
    _AT_PEAK,
    PEAK_DRIFT,
    YIELD,
    YIELD_DRIFT,
    ULTIMATE,
    ULTIMATE_DRIFT,
    Quantity("ultimate_reached", "Reached", None, "If not, the ductility is a lower bound",
             lambda s: s.direction["ultimate"]["reached"],
             compared="json", column="", limits="flag"),
    ANY_CYCLE,
    Quantity("ultimate_any_cycle_reached", "Reached in any cycle", None,
             "If not, a ductility from it is a lower bound", lambda s: _any_cycle(s)["reached"],
             compared="no", column="", limits="flag"),
    DUCTILITY,
]
# fmt: on


def _total(name: str, subject: Subject) -> object:
    unchecked = subject.data["doubts"] is None
    return _known(dict(subject.data)[name], _SAVED_WITHOUT if unchecked else "no cycle gives it")


TOTALS = [
    Quantity(name, key.label, key.kind, key.meaning, partial(_total, name), name, column="")
    for name, key in keys_of(CyclicData).items()
    if key.label
]
"""The numbers that the result itself holds for the whole test."""

_PEAK = replace(PEAK_FORCE, find=lambda s: abs(PEAK_FORCE.find(s)), column=None)
# The first five are the columns of Renton (1972, Table 8.2).
# fmt: off
OF_THE_TEST = [
    Quantity("concrete_strength", "f′c", "stress", "Cylinder strength",
             lambda s: parts.concrete_strength(s.data)),
    Quantity("theoretical_yield_force", "Yield in theory", "force", "Of the weaker member",
             lambda s: parts.theory(s.data)["yield_force"]),
    _PEAK,
    Quantity("theoretical_ultimate_force", "Ultimate in theory", "force", "Of the weaker member",
             lambda s: parts.theory(s.data)["ultimate_force"]),
    Quantity("share_of_theoretical_load", "Peak over ultimate", "percent", "Test over theory",
             lambda s: _PEAK.find(s) / parts.theory(s.data)["ultimate_force"], "{way}.peak"),
    Quantity("cycles", "Cycles", None, "How many there are",
             lambda s: len(s.data["cycles"]), "cycles"),
    *TOTALS,
    Quantity("ductility_from", "Ductility from", None,
             "ultimate, as if left out, or ultimate_any_cycle",
             lambda s: s.data["provenance"]["settings"]["ductility_from"],
             compared="json", column="", limits="choice"),
]
# fmt: on


def _at(point: str, part: Literal["stress", "strain", "shear_force"], subject: Subject) -> float:
    joint = parts.joint(subject.data)
    reason = joint["reasons"].get(point, f"the joint's {part.replace('_', ' ')} was not measured")
    found: KeyPointData = _known(joint["key_points"][point], reason)
    return _known(found[part], reason)


def _of_point(point: str, part: Literal["stress", "strain"]) -> Quantity:
    stress, peak, column = part == "stress", point == "C", f"{part}_{point.lower()}"
    return Quantity(
        f"joint_{part}" if peak else column,
        ("Peak stress" if stress else "Strain at peak") if peak else f"{part.title()} at {point}",
        part,
        f"Joint shear {part} at {point}{', on hc (bb + bc) / 2' if stress else ''}",
        partial(_at, point, part),
        f"joint.key_points.{point}.{part}",
        "joint" if peak else None,
        "table" if peak else "no",
        column,
        (0.01, 100) if stress else (1e-7, 0.3),
    )


def _over_model(subject: Subject) -> float:
    stress, model = _at("C", "stress", subject), subject.data["models"]["kim_lafave"]
    points = _known(model["key_points"], model["reason"] or "")
    return stress / _known(points["C"]["stress"], "the joint's area is not known")


def _failure_mode(subject: Subject) -> str:
    found = subject.data["failure_mode"]
    return _known(found["mode"] if found else None, "no mode was described or proposed")


def _normalised(subject: Subject) -> float:
    stress, peak = _at("C", "stress", subject), point_c(parts.joint(subject.data))
    return peak.get("normalised_stress") or stress / sqrt(parts.concrete_strength(subject.data))


_AT_C = "joint.key_points.C.stress"
NORMALISED = Quantity(
    "normalised_stress",
    "Over √f′c",
    "root_stress",
    "Of the stress at C",
    _normalised,
    _AT_C,
    "joint",
)
FAILURE_MODE = Quantity("failure_mode", "Mode", None, "J, BJ or B", _failure_mode, "failure_mode")
# fmt: off
OF_THE_JOINT = [
    Quantity("shear_force", "Joint shear", "joint_force", "Greatest horizontal joint shear",
             partial(_at, "C", "shear_force"), _AT_C, "joint", "no", "", _FORCE),
    *(_of_point(point, part) for point in "AB" for part in ("stress", "strain")),
    _of_point("C", "stress"),
    NORMALISED,
    _of_point("C", "strain"),
    *(_of_point("D", part) for part in ("stress", "strain")),
    Quantity("kim_lafave_ratio", "Over Kim and LaFave", None, "Of the stress at C",
             _over_model, _AT_C, "joint"),
    Quantity("peak_reached", "Peak reached", None,
             "If not, the joint's values at C are lower bounds",
             lambda s: _known(s.data["comparison"], "its shear is not known")["peak_reached"],
             compared="no", column="", limits="flag"),
    Quantity("joint_lower_bound", "Lower bound", None,
             "Whether the joint did not give way, so C is a lower bound",
             lambda s: parts.joint(s.data)["lower_bound"], "joint.lower_bound",
             column="", limits="flag"),
    Quantity("hoop_strain", "Peak hoop strain", "microstrain", "The greatest that was read",
             lambda s: max(v for each in parts.hoop_readings(s.data) for _, v in each.strains),
             "strains"),
    FAILURE_MODE,
]
# fmt: on
