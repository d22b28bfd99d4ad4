"""Applying a channel's calibration to its readings."""

import numpy as np

from labdata.description.channels import Calibration
from labdata.errors import InputError
from labdata.units.parsing import factor, kind_of, split_quantity
from reduction import calibration as formulas
from reduction.arrays import Floats

_ACTIVE_ARMS = {"quarter": 1, "half": 2, "full": 4}


def calibrated(readings: Floats, unit: str, calibration: Calibration | None) -> tuple[Floats, str]:
    """The calibrated values and their unit. `unit` is the readings', and may be empty."""
    if calibration is None:
        return readings, unit
    readings = readings / (calibration.gain or 1.0)
    if calibration.excitation:
        if not unit or kind_of(unit) != "voltage":
            raise InputError("an excitation goes with readings in V or mV; give their unit")
        readings, unit = readings * factor(unit, "mV") / calibration.excitation, "mV/V"

    if calibration.factor:
        scale, quotient = split_quantity(calibration.factor)
        result, _, per = (part.strip() for part in quotient.partition("/"))
        if result.lower() in ("µm", "μm", "um") and per == "m":
            result, per = quotient, ""
        per = per.strip("()")
        counted = per.lower() in ("", "div", "division", "count", "bit")
        return scale * (readings if counted or not unit else _in(per, readings, unit)), result
    if calibration.polynomial:
        return formulas.polynomial(readings, calibration.polynomial), calibration.gives or ""
    if calibration.points:
        return formulas.tabulated(readings, calibration.points), calibration.gives or ""
    output = _in("mV/V", readings, unit)
    if calibration.capacity and calibration.output:
        capacity, result = split_quantity(calibration.capacity)
        return output * capacity / calibration.output, result
    arms = _ACTIVE_ARMS[calibration.bridge or ""]
    with np.errstate(divide="ignore"):
        return formulas.bridge_strain(
            output / 1000, calibration.gauge_factor or 0.0, arms
        ), "strain"


def _in(wanted: str, readings: Floats, unit: str) -> Floats:
    if unit.casefold() == wanted.casefold():
        return readings
    if not unit:
        raise InputError(f"the calibration is per {wanted}; give the readings' unit")
    if kind_of(wanted) != kind_of(unit) or kind_of(unit) is None:
        fix = (
            "give the excitation" if kind_of(unit) == "voltage" else "give both in one kind of unit"
        )
        raise InputError(f"the calibration is per {wanted}, but the readings are in {unit}; {fix}")
    return readings * factor(unit, wanted)
