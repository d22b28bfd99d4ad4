"""Joint shear strength by AIJ 1999, as in Kim and LaFave (2009), section 2.1.2. N, mm and MPa."""

from math import isnan

from reduction.models.aci_352r_02 import NEEDS, overhangs
from reduction.models.interface import Detail, Model, Prediction
from reduction.specimen import Specimen

SHAPE = {"interior": 1.0, "exterior": 0.7, "knee": 0.4}
_HOOK_REACH = 0.75  # of the column's depth, where it is not known


def standard_strength(concrete_strength: float) -> float:
    """Fj, Eq. 2.5."""
    return 0.8 * concrete_strength**0.7


def joint_width(
    beam_width: float, column_width: float, column_depth: float, eccentricity: float = 0.0
) -> float:
    """bb + ba1 + ba2. Any part of the beam outside the column is left out."""
    return beam_width + sum(
        min(column_depth / 4, overhang / 2, overhang)
        for overhang in overhangs(beam_width, column_width, eccentricity)
    )


def shear_strength(
    kind: str, transverse_beams: int, concrete_strength: float, joint_area: float
) -> float:
    """Eq. 2.4."""
    restraint = 1.0 if transverse_beams == 2 else 0.85
    return SHAPE[kind] * restraint * standard_strength(concrete_strength) * joint_area


def joint_size(specimen: Specimen) -> tuple[float, float, list[str]]:
    """The effective width and depth, and what was assumed for them."""
    column, beam = specimen.column, specimen.beam
    width = joint_width(beam.width, column.width, column.depth, specimen.eccentricity)
    depth = column.depth if specimen.joint == "interior" else beam.anchorage
    if not isnan(depth):
        return width, depth, []
    assumed = f"The hooked bars are taken to reach {_HOOK_REACH:g} of the column's depth."
    return width, _HOOK_REACH * column.depth, [assumed]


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
    )


MODELS: tuple[Model, ...] = (
    Model("aij_1999", "AIJ 1999", "AIJ 1999, as in Kim and LaFave (2009), Eq. 2.4", NEEDS, predict),
)
