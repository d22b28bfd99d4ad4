"""Joint shear strength by ACI 318-05, as in Kim and LaFave (2009), section 2.1.1. N, mm and MPa."""

from reduction.models import aci_352r_02
from reduction.models.elementwise import Values, minimum
from reduction.models.interface import Detail, Model, NotApplicable, Prediction
from reduction.specimen import Specimen

__all__ = ["joint_width"]


def joint_width(
    beam_width: Values, column_width: Values, column_depth: Values, eccentricity: Values = 0.0
) -> Values:
    """The effective joint width. Any part of the beam outside the column reduces it.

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
    ACI 318-05, as quoted in Kim and LaFave (2009), Eq. 2.3.
    """
    nearer = minimum(*aci_352r_02.overhangs(beam_width, column_width, eccentricity))
    return beam_width + minimum(column_depth, 2 * nearer)


def predict(specimen: Specimen) -> Prediction:
    """Nominal strength. The factors are those of a continuous column, even for a knee joint."""
    column = specimen.column
    factor = aci_352r_02.strength_factor(*aci_352r_02.confined_faces(specimen))
    width = joint_width(specimen.beam.width, column.width, column.depth, specimen.eccentricity)
    if width <= 0:
        raise NotApplicable("the beam's axis lies outside the column")
    return Prediction(
        aci_352r_02.shear_strength(factor, specimen.concrete_strength, width * column.depth),
        width * column.depth,
        details={
            "factor": Detail("Joint shear strength factor, on √f'c in MPa", factor),
            "joint_width": Detail("Effective joint width", width, "length"),
        },
        assumptions=aci_352r_02.confinement_assumptions(specimen),
        warnings=aci_352r_02.hoop_warnings(specimen),
    )


MODELS: tuple[Model, ...] = (
    Model(
        "aci_318_05",
        "ACI 318-05",
        "ACI 318-05, as in Kim and LaFave (2009), Eqs. 2.1 and 2.3",
        aci_352r_02.NEEDS,
        predict,
    ),
)
