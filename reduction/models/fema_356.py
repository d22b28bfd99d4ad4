"""The joint shear envelope of FEMA 356. N, mm, MPa and radians.

Equation and table numbers are those of Kim and LaFave (2009), section 6.7.1.

References
----------
FEMA (2000). Prestandard and Commentary for the Seismic Rehabilitation of Buildings. FEMA 356.
"""

from math import isnan
from typing import NamedTuple

import numpy as np

from reduction.models import aci_318_05
from reduction.models.elementwise import Values, if_two, sqrt, where
from reduction.models.interface import Detail, Model, NotApplicable, Point, Prediction
from reduction.specimen import Specimen

__all__ = ["deformation", "shear_strength", "strength_factor"]

# Table 6.21, by joint and whether it has two transverse beams: for ρ" below 0.003, then from it.
_STRENGTH_FACTORS = {
    ("interior", True): (1.00, 1.67),
    ("interior", False): (0.83, 1.25),
    ("exterior", True): (0.67, 1.25),
    ("exterior", False): (0.50, 1.00),
    ("knee", True): (0.33, 0.67),
    ("knee", False): (0.33, 0.67),
}
# Table 6.22, by whether the joint is interior and its hoops conform. A row for each axial ratio
# holds a, then b for each demand ratio.
_AXIAL_RATIOS, _DEMAND_RATIOS = (0.1, 0.4), (1.2, 1.5)
_STRAINS = {
    (True, True): ((0.015, 0.030, 0.030), (0.015, 0.025, 0.020)),
    (True, False): ((0.005, 0.020, 0.015), (0.005, 0.015, 0.015)),
    (False, True): ((0.010, 0.020, 0.015), (0.010, 0.020, 0.015)),
    (False, False): ((0.005, 0.010, 0.010), (0.0, 0.0, 0.0)),
}
_RESIDUAL_SHARE = 0.2


class Deformation(NamedTuple):
    """The plastic strains at which the strength drops (a) and is lost (b), and the share left."""

    a: float
    b: float
    c: float


def hoop_ratio(specimen: Specimen) -> float:
    """ρ": the area of all legs along the loading, over the column's width times the lever arm."""
    hoops = specimen.hoops
    return hoops.sets * hoops.set_area / (specimen.column.width * specimen.beam.lever_arm)


def strength_factor(kind: str, transverse_beams: Values, ratio: Values) -> Values:
    """The multiple of √f'c.

    Parameters
    ----------
    kind : str
        'interior', 'exterior' or 'knee'.
    transverse_beams : int or array
        0, 1 or 2.
    ratio : float or array
        ρ", the area of the hoops' legs over the column's width times the beam's lever arm [-].

    Returns
    -------
    float or array
        γ [√MPa].

    References
    ----------
    FEMA 356 (2000), as quoted in Kim and LaFave (2009), Table 6.21.
    """
    confined, unconfined = (
        where(ratio >= 0.003, heavy, light)
        for light, heavy in (_STRENGTH_FACTORS[kind, True], _STRENGTH_FACTORS[kind, False])
    )
    return if_two(transverse_beams, confined, unconfined)


def joint_area(specimen: Specimen) -> float:
    """As in ACI 318-05: the width is centred on the beam and stays within the column."""
    column = specimen.column
    width = aci_318_05.joint_width(
        specimen.beam.width, column.width, column.depth, specimen.eccentricity
    )
    return width * column.depth


def shear_strength(
    factor: Values, concrete_strength: Values, area: Values, *, lightweight: bool = False
) -> Values:
    """The nominal joint shear strength.

    Parameters
    ----------
    factor : float or array
        From `strength_factor` [√MPa].
    concrete_strength : float or array
        f'c [MPa].
    area : float or array
        Aj [mm²].
    lightweight : bool
        Whether the concrete is lightweight, which gives λ = 0.75.

    Returns
    -------
    float or array
        Vn [N].

    References
    ----------
    FEMA 356 (2000), as quoted in Kim and LaFave (2009), Eq. 6.30.
    """
    return (0.75 if lightweight else 1.0) * factor * sqrt(concrete_strength) * area


def conforms(specimen: Specimen) -> bool:
    """Whether there are hoops, no further apart than a third of the column's depth."""
    return not specimen.hoops.absent and specimen.hoops.spacing <= specimen.column.depth / 3


def deformation(specimen: Specimen, demand_ratio: float = 1.0) -> Deformation:
    """The plastic strains, linear between the table's rows.

    Parameters
    ----------
    specimen : Specimen
        One specimen, of floats [N, mm, MPa].
    demand_ratio : float
        V / Vn [-].

    Returns
    -------
    Deformation
        a and b [rad], and c [-].

    References
    ----------
    FEMA 356 (2000), as quoted in Kim and LaFave (2009), Table 6.22.
    """
    column = specimen.column
    axial_ratio = specimen.axial_load / (column.width * column.depth * specimen.concrete_strength)
    rows = _STRAINS[specimen.joint == "interior", conforms(specimen)]
    a, *b = (np.interp(axial_ratio, _AXIAL_RATIOS, pair) for pair in zip(*rows, strict=True))
    return Deformation(float(a), float(np.interp(demand_ratio, _DEMAND_RATIOS, b)), _RESIDUAL_SHARE)


def predict(specimen: Specimen) -> Prediction:
    """Rigid up to the strength, since FEMA 356 gives no strain there. C ends the plateau."""
    area, ratio = joint_area(specimen), hoop_ratio(specimen)
    if area <= 0:
        raise NotApplicable("the beam's axis lies outside the column")
    factor = strength_factor(specimen.joint, specimen.confining_transverse_beams, ratio)
    strength = shear_strength(factor, specimen.concrete_strength, area)
    details = {
        "strength_factor": Detail("Strength factor, γ (√MPa)", factor),
        "hoop_ratio": Detail('Hoop ratio, ρ"', ratio),
    }
    assumptions = ["The concrete is of normal weight."]
    if specimen.transverse_beams > specimen.confining_transverse_beams:
        assumptions.append(
            "Transverse beams under 3/4 of the column's side are not counted. That rule is from "
            "ACI 318, and Table 6.21 does not state it."
        )
    if isnan(specimen.axial_load):
        warning = "Without the axial load there is a strength but no curve."
        return Prediction(
            strength, area, details=details, assumptions=assumptions, warnings=[warning]
        )
    a, b, c = deformation(specimen)
    details["a"] = Detail("Plastic strain at the drop in strength, a", a, "strain")
    details["b"] = Detail("Plastic strain at the loss of strength, b", b, "strain")
    assumptions.append("The shear on the joint is at most 1.2 times its strength.")
    assumptions.append("Its strains are plastic, so a test's strain at C is taken less that at B.")
    curve, key_points, warnings = [Point(0.0, 0.0), Point(0.0, strength)], {}, []
    if a > 0:
        key_points["C"] = Point(a, strength)
        curve += [Point(a, strength), Point(a, c * strength), Point(b, c * strength)]
    else:
        warnings.append("With these hoops and this axial load, no plastic strain is allowed.")
    return Prediction(strength, area, key_points, curve, details, assumptions, warnings)


MODELS: tuple[Model, ...] = (
    Model(
        "fema_356",
        "FEMA 356",
        "FEMA 356 (2000), as in Kim and LaFave 2009, Eq. 6.30 and Tables 6.21 and 6.22",
        (
            "joint",
            "concrete_strength",
            "column.width",
            "column.depth",
            "beam.width",
            "beam.lever_arm",
            *(f"hoops.{name}" for name in ("sets", "legs", "diameter", "spacing")),
        ),
        predict,
        plastic_strain=True,
    ),
)
