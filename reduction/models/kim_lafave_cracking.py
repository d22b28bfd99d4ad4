"""First diagonal cracking of a joint (Kim and LaFave 2009, section 4.2). N, mm and MPa.

Normal stresses are positive in tension.
"""

from reduction import joint_shear
from reduction.models.elementwise import Values, maximum, sqrt, unless
from reduction.models.interface import NotApplicable
from reduction.specimen import FRAME, Specimen

__all__ = ["cracking_strain", "cracking_stress", "tensile_strength"]


def tensile_strength(concrete_strength: Values) -> Values:
    """The concrete's tensile strength.

    Parameters
    ----------
    concrete_strength : float or array
        f'c [MPa].

    Returns
    -------
    float or array
        ft [MPa].

    References
    ----------
    Kim and LaFave (2009), Eq. 4.3.
    """
    return 0.33 * sqrt(concrete_strength)


def cracking_stress(
    concrete_strength: Values, column_stress: Values, beam_stress: Values = 0.0
) -> Values:
    """The shear stress at which the principal tension reaches the tensile strength.

    Parameters
    ----------
    concrete_strength : float or array
        f'c [MPa].
    column_stress, beam_stress : float or array
        The members' axial stresses, positive in tension [MPa].

    Returns
    -------
    float or array
        vj(A) [MPa].

    References
    ----------
    Kim and LaFave (2009), Eq. 4.1.
    """
    tension = tensile_strength(concrete_strength)
    cracked = maximum(column_stress, beam_stress) >= tension
    tension = unless(cracked, tension, "axial tension alone cracks the joint")
    return sqrt((tension - beam_stress) * (tension - column_stress))


def cracking_strain(
    concrete_strength: Values, column_stress: Values, beam_stress: Values = 0.0
) -> Values:
    """The shear strain at cracking, each strain being its stress over Ec.

    Parameters
    ----------
    concrete_strength : float or array
        f'c [MPa].
    column_stress, beam_stress : float or array
        The members' axial stresses, positive in tension [MPa].

    Returns
    -------
    float or array
        γ(A) [rad].

    References
    ----------
    Kim and LaFave (2009), Eqs. 4.2 and 4.4.
    """
    modulus = 4700 * sqrt(concrete_strength)
    return 2 * cracking_stress(concrete_strength, column_stress, beam_stress) / modulus


def axial_stresses(specimen: Specimen) -> tuple[float, float]:
    """In the column and in the beam, when the joint cracks. A knee joint is closing."""
    needs = (*FRAME, "beam.top_bars.centroid") if specimen.joint == "knee" else ("axial_load",)
    if lacking := specimen.lacking(*needs):
        raise NotApplicable(f"it needs {', '.join(lacking)}")
    if specimen.joint == "knee":
        return _closing_knee_stresses(specimen)
    return -specimen.axial_load / (specimen.column.width * specimen.column.depth), 0.0


def _closing_knee_stresses(specimen: Specimen) -> tuple[float, float]:
    """All three stresses grow with the column shear, in which Eq. 4.1 is therefore quadratic."""
    column, beam = specimen.column, specimen.beam
    chord = joint_shear.knee_lower_chord(
        beam.depth, beam.top_bars.centroid, beam.lever_arm, closing=True
    )
    force = joint_shear.knee_joint_shear(
        1.0, column.height, beam.length, column.depth, beam.lever_arm, chord
    )
    shear = force / specimen.joint_area
    in_column = column.height / beam.length / (column.width * column.depth)
    in_beam = 1 / (beam.width * beam.depth)
    if shear <= sqrt(in_column * in_beam):
        raise NotApplicable("compression grows too fast for the closing joint to crack")
    root = sqrt((in_column - in_beam) ** 2 + 4 * shear**2)
    column_shear = 2 * tensile_strength(specimen.concrete_strength) / (root - in_column - in_beam)
    return -column_shear * in_column, -column_shear * in_beam
