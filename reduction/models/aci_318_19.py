"""Joint shear strength of special moment frames by ACI 318-19. N, mm and MPa.

References
----------
ACI Committee 318 (2019). Building Code Requirements for Structural Concrete (ACI 318-19).
"""

from math import isnan

from reduction.models.aci_352r_02 import hoop_warnings
from reduction.models.elementwise import Values, absolute, minimum, sqrt, where
from reduction.models.interface import Detail, Model, NotApplicable, Prediction
from reduction.specimen import Specimen

__all__ = ["effective_width", "shear_strength", "strength_factor"]

_MPA_PER_PSI = 0.006894757293168
# Table 18.8.4.3, by whether the column and the beam are continuous: not confined, then confined.
_STRENGTH_FACTORS = {
    (True, True): (15, 20),
    (True, False): (12, 15),
    (False, True): (12, 15),
    (False, False): (8, 12),
}


def strength_factor(*, column_continuous: bool, beam_continuous: bool, confined: bool) -> float:
    """The multiple of √f'c, converted from the code's √psi.

    Parameters
    ----------
    column_continuous, beam_continuous, confined : bool
        Whether each member continues past the joint, and whether transverse beams confine it.

    Returns
    -------
    float
        The factor [√MPa].

    References
    ----------
    ACI Committee 318 (2019), Table 18.8.4.3; seen only as the 2025 edition has it.
    """
    return _STRENGTH_FACTORS[column_continuous, beam_continuous][confined] * sqrt(_MPA_PER_PSI)


def effective_width(
    beam_width: Values, column_width: Values, column_depth: Values, eccentricity: Values = 0.0
) -> Values:
    """The effective joint width.

    Parameters
    ----------
    beam_width, column_width, column_depth, eccentricity : float or array
        bb, bc, hc, and the offset of the beam's axis from the column's [mm].

    Returns
    -------
    float or array
        bj [mm].

    References
    ----------
    ACI Committee 318 (2019), section 15.4.2.4; seen only as the 2025 edition has it.
    """
    within = minimum(beam_width + column_depth, column_width - 2 * absolute(eccentricity))
    return where(beam_width > column_width, column_width, within)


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
    ACI Committee 318 (2019), Table 18.8.4.3; seen only as the 2025 edition has it.
    """
    return factor * (0.75 if lightweight else 1.0) * sqrt(concrete_strength) * area


def predict(specimen: Specimen) -> Prediction:
    """The nominal strength, with the measured f'c and no strength reduction factor."""
    column, beam = specimen.column, specimen.beam
    if abs(specimen.eccentricity) >= column.width / 2:
        raise NotApplicable("the beam's axis lies outside the column")
    width = effective_width(beam.width, column.width, column.depth, specimen.eccentricity)
    confined = specimen.confining_transverse_beams == 2
    factor = strength_factor(
        column_continuous=specimen.joint != "knee",
        beam_continuous=specimen.joint == "interior",
        confined=confined,
    )
    assumptions = ["The concrete is of normal weight."]
    if specimen.joint != "interior":
        assumptions.append("No stub makes a member that ends at the joint count as continuous.")
    if confined:
        unknown = "width, length" if isnan(specimen.transverse_beam_width) else "length"
        assumptions.append(f"The transverse beams have the {unknown} and bars that 15.2.8 asks.")
    warnings = hoop_warnings(specimen)
    centred = column.width - 2 * abs(specimen.eccentricity)
    if specimen.eccentricity and beam.width > centred:
        warnings.append(
            "The beam is eccentric and overhangs the column. The code's joint width jumps from "
            f"{centred / column.width:.0%} to the whole of the column's as the beam becomes the "
            "wider, whatever its eccentricity. Treat this strength with care."
        )
    if specimen.axial_load < 0:
        warnings.append("The column is in tension, of which this strength takes no account.")
    area = width * column.depth
    return Prediction(
        shear_strength(factor, specimen.concrete_strength, area),
        area,
        details={
            "strength_factor": Detail("Strength factor (√MPa)", factor),
            "effective_width": Detail("Effective joint width", width, "length"),
        },
        assumptions=assumptions,
        warnings=warnings,
    )


MODELS: tuple[Model, ...] = (
    Model(
        "aci_318_19",
        "ACI 318-19",
        "ACI Committee 318 (2019), Table 18.8.4.3 and 15.4.2.4",
        ("joint", "concrete_strength", "column.width", "column.depth", "beam.width"),
        predict,
    ),
)
