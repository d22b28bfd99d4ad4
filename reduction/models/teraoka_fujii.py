"""The four-point joint shear envelope of Teraoka and Fujii. N, mm, MPa and radians.

Equation numbers are those of Kim and LaFave (2009), section 6.7.2.

References
----------
Teraoka, M. and Fujii, S. (2000). Seismic damage and performance evaluation of R/C beam-column
joints. Second US-Japan Workshop on Performance-Based Engineering for Reinforced Concrete Building
Structures.
"""

from math import isnan, sqrt

from reduction.models import aij_1999
from reduction.models.interface import Model, Point, Prediction
from reduction.specimen import Specimen

# Strain, and stress over that at C: Eqs. 6.33, 6.34 and 6.36 to 6.38.
_CRACKED_POINTS = {"B": (0.004, 0.85), "C": (0.01, 1.0), "D": (0.02, 0.80)}


def cracking_stress(concrete_strength: float, axial_stress: float) -> float:
    """Eq. 6.31, with compression positive; zero if tension alone cracks the concrete."""
    tensile = 0.4 * sqrt(concrete_strength)
    return sqrt(max(0.0, tensile**2 + tensile * axial_stress))


def shear_modulus(concrete_strength: float, poisson_ratio: float = 0.2) -> float:
    """G of Eq. 6.32, from ACI 318's modulus of 4700 √f'c."""
    return 4700 * sqrt(concrete_strength) / (2 * (1 + poisson_ratio))


def peak_stress(kind: str, concrete_strength: float, transverse_beams: int = 0) -> float:
    """At point C, Eq. 6.35."""
    restraint = 1.15 if transverse_beams == 2 else 1.0
    return aij_1999.SHAPE[kind] * restraint * aij_1999.standard_strength(concrete_strength)


def predict(specimen: Specimen) -> Prediction:
    """On the joint area of AIJ 1999."""
    column, concrete = specimen.column, specimen.concrete_strength
    width, depth, assumptions = aij_1999.joint_size(specimen)
    area, warnings = width * depth, []
    strength = area * peak_stress(specimen.joint, concrete, specimen.confining_transverse_beams)
    points = {
        name: Point(strain, share * strength) for name, (strain, share) in _CRACKED_POINTS.items()
    }
    if isnan(specimen.axial_load):
        warnings.append("Point A is left out: it needs the axial load.")
    else:
        cracking = cracking_stress(concrete, specimen.axial_load / (column.width * column.depth))
        if cracking == 0:
            warnings.append("Point A is left out: the axial tension alone cracks the joint.")
        elif cracking * area >= points["B"].force:
            warnings.append("Point A is left out: the cracking stress exceeds the stress at B.")
        else:
            points = {"A": Point(cracking / shear_modulus(concrete), cracking * area)} | points
    curve = (Point(0.0, 0.0), *points.values())
    return Prediction(strength, area, points, curve, assumptions=assumptions, warnings=warnings)


MODELS: tuple[Model, ...] = (
    Model(
        "teraoka_fujii",
        "Teraoka and Fujii",
        "Teraoka and Fujii 2000, as in Kim and LaFave 2009, Eqs. 6.31 to 6.38",
        ("joint", "concrete_strength", "column.width", "column.depth", "beam.width"),
        predict,
    ),
)
