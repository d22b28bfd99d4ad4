"""The four-point joint shear envelope of Teraoka and Fujii. N, mm, MPa and radians.

Equation numbers are those of Kim and LaFave (2009), section 6.7.2.

References
----------
Teraoka, M. and Fujii, S. (2000). Seismic damage and performance evaluation of R/C beam-column
joints. Second US-Japan Workshop on Performance-Based Engineering for Reinforced Concrete Building
Structures.
"""

from math import isnan

from reduction.models import aij_1999
from reduction.models.elementwise import Values, if_two, maximum, sqrt
from reduction.models.interface import Model, Point, Prediction
from reduction.specimen import Specimen

__all__ = ["cracking_stress", "peak_stress", "shear_modulus"]

# Strain, and stress over that at C: Eqs. 6.33, 6.34 and 6.36 to 6.38.
_CRACKED_POINTS = {"B": (0.004, 0.85), "C": (0.01, 1.0), "D": (0.02, 0.80)}


def cracking_stress(concrete_strength: Values, axial_stress: Values) -> Values:
    """The shear stress at point A; zero if tension alone cracks the concrete.

    Parameters
    ----------
    concrete_strength, axial_stress : float or array
        f'c, and the column's axial stress, positive in compression [MPa].

    Returns
    -------
    float or array
        vj(A) [MPa].

    References
    ----------
    Teraoka and Fujii (2000), as quoted in Kim and LaFave (2009), Eq. 6.31.
    """
    tensile = 0.4 * sqrt(concrete_strength)
    return sqrt(maximum(0.0, tensile**2 + tensile * axial_stress))


def shear_modulus(concrete_strength: Values, poisson_ratio: Values = 0.2) -> Values:
    """The concrete's shear modulus, taking Ec as 4700 √f'c.

    Parameters
    ----------
    concrete_strength : float or array
        f'c [MPa].
    poisson_ratio : float or array
        ν [-].

    Returns
    -------
    float or array
        G [MPa].

    References
    ----------
    The G of Kim and LaFave (2009), Eq. 6.32, with Ec from their Eq. 4.4.
    """
    return 4700 * sqrt(concrete_strength) / (2 * (1 + poisson_ratio))


def peak_stress(kind: str, concrete_strength: Values, transverse_beams: Values = 0) -> Values:
    """The shear stress at point C.

    Parameters
    ----------
    kind : str
        'interior', 'exterior' or 'knee'.
    concrete_strength : float or array
        f'c [MPa].
    transverse_beams : int or array
        0, 1 or 2.

    Returns
    -------
    float or array
        vj(C) [MPa], on the joint area of AIJ 1999.

    References
    ----------
    Teraoka and Fujii (2000), as quoted in Kim and LaFave (2009), Eq. 6.35.
    """
    restraint = if_two(transverse_beams, 1.15, 1.0)
    return aij_1999.SHAPE[kind] * restraint * aij_1999.standard_strength(concrete_strength)


def predict(specimen: Specimen) -> Prediction:
    """On the joint area of AIJ 1999."""
    column, concrete = specimen.column, specimen.concrete_strength
    width, depth, assumptions = aij_1999.joint_size(specimen)
    area, warnings = width * depth, []
    strength = area * peak_stress(specimen.joint, concrete, specimen.transverse_beams)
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
