"""A specimen's row of the comparison, in the units of its result."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from math import sqrt
from typing import Any

from labdata.comparison import quantities
from labdata.comparison.specimens import Compared, Lacking
from labdata.result.doubts import LOWER_BOUND, Marks, ratio_marks
from labdata.result.rows import Data, Row, ductility_ultimate, loaded_directions

DIRECTIONS = ("positive", "negative")


@dataclass(frozen=True)
class Summary:
    """`reasons` has an entry for each of `values` that is None, and `marks` for each marked."""

    values: Row = field(default_factory=dict)
    reasons: dict[str, str] = field(default_factory=dict)
    marks: dict[str, list[str]] = field(default_factory=dict)

    def marked(self, word: str) -> list[str]:
        """The keys of the values that have this mark."""
        return [key for key, words in self.marks.items() if word in words]


def summarise(specimen: Compared, yield_method: str) -> Summary:
    data, summary = specimen.data, Summary()
    finders = _whole_test(data) | _joint(data)
    for name in DIRECTIONS:
        own = _one_direction(specimen, name, yield_method)
        finders |= {f"{key}_{name}": find for key, find in own.items()}
    for key, find in finders.items():
        try:
            summary.values[key] = find()
        except Lacking as lack:
            summary.values[key], summary.reasons[key] = None, str(lack)
    for key, words in _marks(data, yield_method).items():
        if words and summary.values[key] is not None:
            summary.marks[key] = words
    return summary


def _marks(data: Data, method: str) -> dict[str, list[str]]:
    marks, loaded = Marks(data), dict(loaded_directions(data))
    keys = {key: key for key in ("cycles", "total_energy", "failure_mode")}
    keys |= {"joint_lower_bound": "joint.lower_bound", "hoop_strain": "strains"}
    for name in loaded:
        parts = {
            "peak_force": "peak",
            "yield_displacement": f"yield.{method}",
            "ultimate_displacement": "ultimate",
            "ultimate_drift": "ultimate",
            "ultimate_any_cycle_displacement": "ultimate_any_cycle",
            "ductility": f"ductility.{method}",
        }
        keys |= {f"{key}_{name}": f"directions.{name}.{part}" for key, part in parts.items()}
    if loaded:
        stronger = max(loaded, key=lambda name: abs(loaded[name]["peak"]["force"]))
        peak = f"directions.{stronger}.peak"
        keys |= {"peak_force": peak, "share_of_theoretical_load": peak}
    found = {value: marks.words(key) for value, key in keys.items()}
    for name, direction in loaded.items():
        if not ductility_ultimate(data, direction)["reached"]:
            found[f"ductility_{name}"].insert(0, LOWER_BOUND)
    for value in ("joint_stress", "normalised_stress", "kim_lafave_ratio"):
        found[value] = ratio_marks(data, "C", "stress")
    return found | {"joint_strain": ratio_marks(data, "C", "strain")}


Finders = dict[str, Callable[[], Any]]


def _whole_test(data: Data) -> Finders:
    """The first five are the columns of Renton (1972, Table 8.2)."""
    peak, theory = partial(quantities.peak_force, data), partial(quantities.theory, data)
    return {
        "concrete_strength": lambda: quantities.concrete_strength(data),
        "theoretical_yield_force": lambda: theory()["yield_force"],
        "peak_force": peak,
        "theoretical_ultimate_force": lambda: theory()["ultimate_force"],
        "share_of_theoretical_load": lambda: peak() / theory()["ultimate_force"],
        "cycles": lambda: len(data["cycles"]),
        "total_energy": lambda: data["total_energy"],
        "ductility_from": lambda: data["provenance"]["settings"]["ductility_from"],
    }


def _one_direction(specimen: Compared, name: str, method: str) -> Finders:
    def of(key: str) -> Any:
        loaded = _known(specimen.data["directions"][name], "it was not loaded this way")
        return _known(loaded[key], "the result was saved without it; reduce the test again")

    return {
        "peak_force": lambda: of("peak")["force"],
        "yield_displacement": lambda: of("yield")[method]["displacement"],
        "ultimate_displacement": lambda: of("ultimate")["displacement"],
        "ultimate_drift": lambda: of("ultimate")["displacement"] / specimen.unit_drift(),
        "ultimate_reached": lambda: of("ultimate")["reached"],
        "ultimate_any_cycle_displacement": lambda: of("ultimate_any_cycle")["displacement"],
        "ductility": lambda: of("ductility")[method],
    }


def _joint(data: Data) -> Finders:
    def at_peak(key: str) -> Any:
        joint = quantities.stressed_joint(data)
        reason = joint["reasons"].get("C", "the joint's strain was not measured")
        return _known(joint["key_points"]["C"][key], reason)

    def over_model() -> float:
        stress, model = at_peak("stress"), data["models"]["kim_lafave"]
        return float(stress / _known(model["key_points"], model["reason"])["C"]["stress"])

    return {
        "joint_stress": lambda: at_peak("stress"),
        "normalised_stress": lambda: at_peak("stress") / sqrt(quantities.concrete_strength(data)),
        "joint_strain": lambda: at_peak("strain"),
        "kim_lafave_ratio": over_model,
        "joint_lower_bound": lambda: quantities.stressed_joint(data)["lower_bound"],
        "hoop_strain": lambda: max(
            strain for each in quantities.hoop_readings(data) for _, strain in each.strains
        ),
        "failure_mode": lambda: _known(
            (data["failure_mode"] or {}).get("mode"), "no mode was described or proposed"
        ),
    }


def _known(value: Any, reason: str) -> Any:
    if value is None:
        raise Lacking(reason)
    return value
