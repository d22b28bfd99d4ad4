"""Joint shear strength by NZS 3101:1995, as in Kim and LaFave (2009), 2.1.3. N, mm and MPa."""

from math import nan

from reduction.models import aci_352r_02
from reduction.models.elementwise import Values, minimum, where
from reduction.models.interface import Detail, Model, NotApplicable, Prediction
from reduction.specimen import BEAM_BARS, Specimen

__all__ = ["axial_factor", "joint_width", "shear_stress"]


def axial_factor(kind: str, axial_ratio: Values, bar_ratio: Values) -> Values:
    """The factor for the column's axial load.

    Parameters
    ----------
    kind : str
        'interior', 'exterior' or 'knee'.
    axial_ratio : float or array
        Cj N / (f'c Ag), positive in compression [-].
    bar_ratio : float or array
        β, the beam's compression steel over its tension steel [-]. An interior joint ignores it.

    Returns
    -------
    float or array
        α [-].

    References
    ----------
    NZS 3101:1995, as quoted in Kim and LaFave (2009), Eqs. 2.8-1 and 2.8-2.
    """
    return 1.4 - 1.6 * axial_ratio if kind == "interior" else bar_ratio * (0.7 - axial_ratio)


def shear_stress(
    concrete_strength: Values, factor: Values, hoop_force: Values, bar_force: Values
) -> Values:
    """The joint's shear stress: at most 0.2 f'c, which also holds where α is not positive.

    Parameters
    ----------
    concrete_strength : float or array
        f'c [MPa].
    factor : float or array
        α, from `axial_factor` [-].
    hoop_force, bar_force : float or array
        The yield forces of the hoops, and of the greater of the top and bottom bars [N].

    Returns
    -------
    float or array
        vj [MPa].

    References
    ----------
    NZS 3101:1995, as quoted in Kim and LaFave (2009), Eq. 2.7.
    """
    share = hoop_force / (6 * where(factor > 0, factor, nan) * bar_force)
    return where(factor <= 0, 0.2, minimum(share, 0.2)) * concrete_strength


def joint_width(beam_width: Values, column_width: Values, column_depth: Values) -> Values:
    """The effective joint width.

    Parameters
    ----------
    beam_width, column_width, column_depth : float or array
        bb, bc and hc [mm].

    Returns
    -------
    float or array
        bj [mm].

    References
    ----------
    NZS 3101:1995, as quoted in Kim and LaFave (2009), section 2.1.3.
    """
    return minimum(column_width, beam_width + 0.5 * column_depth)


def predict(specimen: Specimen, axial_share: float = 1.0) -> Prediction:
    """Eq. 2.6. `axial_share` is Cj, which is 1 for a joint loaded in one direction."""
    if specimen.hoops.absent:
        raise NotApplicable("its strength is in proportion to the hoops, and the joint has none")
    column, beam, strength = specimen.column, specimen.beam, specimen.concrete_strength
    lesser, greater = sorted(
        (beam.top_bars, beam.bottom_bars), key=lambda bars: (bars.area, bars.yield_force)
    )
    axial_ratio = axial_share * specimen.axial_load / (strength * column.width * column.depth)
    factor = axial_factor(specimen.joint, axial_ratio, lesser.area / greater.area)
    stress = shear_stress(strength, factor, specimen.hoops.yield_force, greater.yield_force)
    width = joint_width(beam.width, column.width, column.depth)
    warnings = []
    if factor <= 0:
        warnings.append("The axial load is beyond the reach of Eq. 2.8, so 0.2 f'c is used.")
    if specimen.eccentricity:
        warnings.append("The beam's eccentricity is not allowed for.")
    return Prediction(
        stress * width * column.depth,
        width * column.depth,
        details={
            "axial_factor": Detail("Factor for axial load", factor),
            "joint_width": Detail("Effective joint width", width, "length"),
        },
        warnings=warnings,
    )


MODELS: tuple[Model, ...] = (
    Model(
        "nzs_3101_1995",
        "NZS 3101:1995",
        "NZS 3101:1995, as in Kim and LaFave (2009), Eqs. 2.6 to 2.8",
        (
            *aci_352r_02.NEEDS,
            *BEAM_BARS,
            "axial_load",
            *(f"hoops.{name}" for name in ("sets", "legs", "diameter", "yield_strength")),
        ),
        predict,
    ),
)
