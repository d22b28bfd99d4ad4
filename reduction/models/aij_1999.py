"""Joint shear strength by AIJ 1999, as in Kim and LaFave (2009), section 2.1.2. N, mm and MPa."""

from math import isnan

from reduction.models.aci_352r_02 import NEEDS, hoop_warnings, overhangs
from reduction.models.elementwise import Values, if_two, minimum
from reduction.models.interface import Detail, Model, Prediction
from reduction.specimen import Specimen

__all__ = ["joint_width", "shear_strength", "standard_strength"]

SHAPE = {"interior": 1.0, "exterior": 0.7, "knee": 0.4}
_HOOK_REACH = 0.75  # of the column's depth, where it is not known


def standard_strength(concrete_strength: Values) -> Values:
    """The standard value of the joint's shear strength.

    Parameters
    ----------
    concrete_strength : float or array
        f'c [MPa].

    Returns
    -------
    float or array
        Fj [MPa].

    References
    ----------
    AIJ (1999), as quoted in Kim and LaFave (2009), Eq. 2.5.
    """
    return 0.8 * concrete_strength**0.7


def joint_width(
    beam_width: Values, column_width: Values, column_depth: Values, eccentricity: Values = 0.0
) -> Values:
    """The effective joint width. Any part of the beam outside the column is left out.

    Parameters
    ----------
    beam_width, column_width, column_depth, eccentricity : float or array
        bb, bc, hc, and the offset of the beam's axis from the column's [mm].

    Returns
    -------
    float or array
        bj = bb + ba1 + ba2 [mm].

    References
    ----------
    AIJ (1999), as quoted in Kim and LaFave (2009), section 2.1.2.
    """
    left, right = (
        minimum(column_depth / 4, minimum(overhang / 2, overhang))
        for overhang in overhangs(beam_width, column_width, eccentricity)
    )
    return beam_width + (left + right)


def shear_strength(
    kind: str, transverse_beams: Values, concrete_strength: Values, joint_area: Values
) -> Values:
    """The nominal joint shear strength.

    Parameters
    ----------
    kind : str
        'interior', 'exterior' or 'knee'.
    transverse_beams : int or array
        0, 1 or 2.
    concrete_strength : float or array
        f'c [MPa].
    joint_area : float or array
        bj Dj [mm²].

    Returns
    -------
    float or array
        Vj [N].

    References
    ----------
    AIJ (1999), as quoted in Kim and LaFave (2009), Eq. 2.4.
    """
    restraint = if_two(transverse_beams, 1.0, 0.85)
    return SHAPE[kind] * restraint * standard_strength(concrete_strength) * joint_area


def joint_size(specimen: Specimen) -> tuple[float, float, list[str]]:
    """The effective width and depth, and what was assumed for them."""
    column, beam = specimen.column, specimen.beam
    width = joint_width(beam.width, column.width, column.depth, specimen.eccentricity)
    depth = column.depth if specimen.joint == "interior" else beam.anchorage
    assumed = []
    if min(overhangs(beam.width, column.width, specimen.eccentricity)) < 0:
        assumed.append("The part of the beam outside the column is left out of the joint's width.")
    if isnan(depth):
        depth = _HOOK_REACH * column.depth
        assumed.append(f"The hooked bars are taken to reach {_HOOK_REACH:g} of the column's depth.")
    return width, depth, assumed


def predict(specimen: Specimen) -> Prediction:
    """Nominal strength."""
    width, depth, assumptions = joint_size(specimen)
    return Prediction(
        shear_strength(
            specimen.joint, specimen.transverse_beams, specimen.concrete_strength, width * depth
        ),
        width * depth,
        details={
            "joint_width": Detail("Effective joint width", width, "length"),
            "joint_depth": Detail("Effective joint depth", depth, "length"),
        },
        assumptions=assumptions,
        warnings=hoop_warnings(specimen),
    )


MODELS: tuple[Model, ...] = (
    Model("aij_1999", "AIJ 1999", "AIJ 1999, as in Kim and LaFave (2009), Eq. 2.4", NEEDS, predict),
)
