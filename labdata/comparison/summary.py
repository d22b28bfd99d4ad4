"""A specimen's row of the comparison, in the units of its result."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from math import sqrt
from typing import Any

from labdata.comparison import quantities
from labdata.comparison.specimens import Lacking, Specimen
from labdata.report.rows import Data, Row

DIRECTIONS = ("positive", "negative")


@dataclass(frozen=True)
class Summary:
    """`reasons` has an entry for each of `values` that is None."""

    values: Row = field(default_factory=dict)
    reasons: dict[str, str] = field(default_factory=dict)


def summarise(specimen: Specimen, yield_method: str) -> Summary:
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
    return summary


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
    }


def _one_direction(specimen: Specimen, name: str, method: str) -> Finders:
    def of(key: str) -> Any:
        loaded = _known(specimen.data["directions"][name], "it was not loaded this way")
        return loaded[key]

    return {
        "peak_force": lambda: of("peak")["force"],
        "yield_displacement": lambda: of("yield")[method]["displacement"],
        "ultimate_displacement": lambda: of("ultimate")["displacement"],
        "ultimate_drift": lambda: of("ultimate")["displacement"] / specimen.unit_drift(),
        "ultimate_reached": lambda: of("ultimate")["reached"],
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

    def capped() -> bool:
        quantities.stressed_joint(data)
        return bool(data["comparison"]["lower_bound"])

    return {
        "joint_stress": lambda: at_peak("stress"),
        "normalised_stress": lambda: at_peak("stress") / sqrt(quantities.concrete_strength(data)),
        "joint_strain": lambda: at_peak("strain"),
        "kim_lafave_ratio": over_model,
        "joint_lower_bound": capped,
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
