"""FEMA 356 and the modified strut model against Kim and LaFave (2009), sections 6.7 and 6.8."""

from collections.abc import Iterator
from math import sqrt

from labdata.validation.check import Check, published
from reduction.models import fema_356
from reduction.models.parra_montesinos_wight import modified_initial_ratio, modified_ratio_slope
from reduction.specimen import Beam, Column, Hoops, Specimen

_SOURCE = "Kim and LaFave 2009"
_SIDE, _CONCRETE = 400.0, 30.0
# In this joint ρ" is 0.0022 and 0.0044, and the spacings lie either side of a third of the column.
_LIGHT, _HEAVY = Hoops(2, 2, 10.0, 150.0), Hoops(4, 2, 10.0, 80.0)


def checks() -> Iterator[Check]:
    data = published("curve_models")
    yield from _strength_factors(**data["strength_factors"])
    yield from _deformations(**data["deformations"])
    yield from _strain_ratio_factors(**data["strain_ratio_factors"])


def _specimen(joint: str, hoops: Hoops, transverse_beams: int = 0, axial: float = 0.0) -> Specimen:
    load = axial * _CONCRETE * _SIDE**2
    beam = Beam(width=300.0, lever_arm=360.0)
    return Specimen(joint, _CONCRETE, load, Column(_SIDE, _SIDE), beam, hoops, transverse_beams)


def _strength_factors(rows: list[dict], tolerance: float) -> Iterator[Check]:
    for row in rows:
        joint, beams = row["joint"], row["transverse_beams"]
        for name, hoops, words in (("light", _LIGHT, "<"), ("heavy", _HEAVY, "≥")):
            strength = fema_356.predict(_specimen(joint, hoops, beams)).shear_strength or 0.0
            yield Check(
                f"{_SOURCE}, Table 6.21",
                f'FEMA 356 γ (√MPa): {joint}, {beams} transverse beams, ρ" {words} 0.003',
                row[name],
                strength / (sqrt(_CONCRETE) * _SIDE**2),
                tolerance,
                model="fema_356",
            )


def _deformations(rows: list[dict], tolerance: float) -> Iterator[Check]:
    for row in rows:
        hoops, words = (_HEAVY, "conforming") if row["conforming"] else (_LIGHT, "nonconforming")
        specimen = _specimen(row["joint"], hoops, axial=row["axial"])
        found = fema_356.deformation(specimen, row["demand"])
        case = f"{row['joint']}, {words}, axial ratio {row['axial']}, V/Vn {row['demand']}"
        for name, value in (("a", found.a), ("b", found.b)):
            quantity = f"FEMA 356 {name} (rad): {case}"
            yield Check(
                f"{_SOURCE}, Table 6.22", quantity, row[name], value, tolerance, model="fema_356"
            )


def _strain_ratio_factors(rows: list[dict], tolerance: float) -> Iterator[Check]:
    indices = 0.054, 0.32  # any will do: they cancel
    for name, equation, symbol, ratio in (
        ("initial", "6.84", "Ktc,i", modified_initial_ratio),
        ("slope", "6.85", "Ktc,s", modified_ratio_slope),
    ):
        for row in rows:
            joint, beams = row["joint"], row["transverse_beams"]
            yield Check(
                f"{_SOURCE}, Eq. {equation}",
                f"Factor on {symbol}: {joint}, {beams} transverse beams",
                row[name],
                ratio(joint, *indices, beams) / ratio("interior", *indices),
                tolerance,
                model="parra_montesinos_wight_modified",
            )
