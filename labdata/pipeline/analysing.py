"""The analysis of force and displacement, with the description's settings and checks."""

from dataclasses import replace

import numpy as np

from labdata.description import Description
from labdata.description.schema import DescribedAnalysis
from labdata.errors import InputError
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.channels.slipping import without_slips
from labdata.pipeline.notes import Notes
from labdata.result.schema.models import TheoryData
from labdata.units.parsing import factor, kind_of, split_quantity
from reduction import Analysis, analyse
from reduction.directions import DIRECTION_NAMES
from reduction.slips import Slip, find_slips

_MOST_DRIFT = 0.25


def with_theory(settings: DescribedAnalysis, theory: TheoryData | None) -> DescribedAnalysis:
    """Theory supplies what the description leaves out, but does not choose the yield method."""
    filled: dict[str, object] = {"yield_method": settings.method}
    if theory:
        filled["theoretical_load"] = settings.theoretical_load or theory["ultimate_force"]
        filled["theoretical_stiffness"] = (
            settings.theoretical_stiffness or theory["cracked_stiffness"]
        )
        if settings.method == "given":
            filled["yield_displacement"] = (
                settings.yield_displacement or theory["yield_displacement"]
            )
    return settings.model_copy(update=filled)


def in_length(measured: Measurements, description: Description, notes: Notes) -> Measurements:
    """A drift becomes a displacement where the geometry is known."""
    length, displacement = description.drift_length, measured.displacement
    if length and displacement.kind == "strain":
        notes.assume(f"The drift {displacement.name!r} was multiplied by {length:.5g} mm.")
        displacement = replace(
            displacement, values=displacement.values * length, kind="length", unit="mm"
        )
    return replace(measured, displacement=displacement)


def checked_analysis(
    measured: Measurements, description: Description, settings: DescribedAnalysis, notes: Notes
) -> tuple[Analysis, Measurements, list[Slip]]:
    """The analysis, the signals as it took them, and the slips that were found in them."""
    analysis = _analysed(measured, description, settings)
    slips = find_slips(measured.displacement.values, measured.force.values, analysis)
    if mended := without_slips(measured, slips, description, notes):
        measured, analysis = mended, _analysed(mended, description, settings)
    else:
        slips = [slip._replace(certain=False) for slip in slips]
    settled = "channels.force.zero" if description.channels.force_is_zeroed else None
    notes.doubt(*(each for each in analysis.doubts if each.settled_by != settled))
    notes.warn(*analysis.warnings)
    notes.note(*analysis.notes)
    reach, length = (
        max(abs(run.peak_displacement) for run in analysis.runs),
        description.drift_length,
    )
    in_mm = measured.displacement.kind == "length"
    if in_mm and length and not _MOST_DRIFT / 500 < reach / length < _MOST_DRIFT:
        notes.warn(
            f"The greatest drift is {100 * reach / length:.3g}%, which is implausible. Check the "
            "displacement's unit."
        )
    return analysis, _as_analysed(measured, analysis), slips


def _analysed(
    measured: Measurements, description: Description, settings: DescribedAnalysis
) -> Analysis:
    displacement = measured.displacement
    in_mm, in_kn = displacement.kind == "length", measured.force.kind == "force"
    for name, comparable in (
        ("yield_displacement", in_mm),
        ("theoretical_load", in_kn),
        ("theoretical_stiffness", in_mm and in_kn),
    ):
        if getattr(settings, name) and not comparable:
            raise InputError(
                f"analysis.{name} cannot be compared with channels in {measured.force.unit} and "
                f"{displacement.unit} units; give the channels' units"
            )
    pins = {sign: getattr(description.directions, name) for sign, name in DIRECTION_NAMES.items()}
    ultimates, yields = (
        {
            sign: _in_units(value, measured, description, f"{DIRECTION_NAMES[sign]}.{key}")
            for sign, pin in pins.items()
            if (value := getattr(pin, key))
        }
        for key in ("ultimate", "yield_displacement")
    )
    analysis = analyse(
        displacement.values,
        measured.force.values,
        ultimate_ratio=settings.ultimate_ratio,
        yield_method=settings.method,
        yield_displacement=settings.yield_displacement,
        find_zero=all(each.zero is None for each in description.channels.displacement or []),
        ductility_from=settings.ductility_from,
        force_sign=settings.force_sign,
        exclude_runs=settings.exclude_runs,
        pinned_ultimate=ultimates,
        pinned_yield=yields,
    )
    for sign in (ultimates | yields).keys() - {each.sign for each in analysis.directions}:
        name = DIRECTION_NAMES[sign]
        raise InputError(f"directions.{name}: the test has no {name} envelope; take the pin out")
    return analysis


def _in_units(
    value: str | float, measured: Measurements, description: Description, key: str
) -> float:
    """A pinned displacement, as a magnitude in the unit of the record."""
    number, unit = split_quantity(value) if isinstance(value, str) else (value, "")
    displacement = measured.displacement
    kind, length = kind_of(unit, "length") if unit else None, description.drift_length
    if kind == displacement.kind or (kind is None and displacement.kind == "strain"):
        return abs(number) * (factor(unit, displacement.unit) if unit else 1.0)
    if kind == "strain" and displacement.kind == "length" and length:
        return abs(number) * factor(unit, "rad") * length
    # The number is not repeated, since it may be meant in another unit.
    wanted = f'with a unit, as in "2 {displacement.unit}"' if displacement.kind else "bare"
    raise InputError(
        f"directions.{key}: {value!r} cannot be compared with a displacement in "
        f"{displacement.unit} units; write the number {wanted}"
    )


def _as_analysed(measured: Measurements, analysis: Analysis) -> Measurements:
    """Force and displacement with the sign, the zero and the gaps that the analysis gave them."""
    force = measured.force.values * analysis.force_sign
    displacement = measured.displacement.values - analysis.displacement_zero
    force[analysis.strays] = displacement[analysis.strays] = np.nan
    return replace(
        measured,
        force=measured.force.with_values(force),
        displacement=measured.displacement.with_values(displacement),
    )
