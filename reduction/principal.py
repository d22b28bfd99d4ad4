"""The principal stresses of a joint under shear and the column's axial load."""

from math import hypot


def principal_stresses(shear_stress: float, axial_stress: float) -> tuple[float, float]:
    """The principal tension and compression, both positive, by Mohr's circle.

    Parameters
    ----------
    shear_stress
        The joint's horizontal shear stress [MPa].
    axial_stress
        The column's axial load over its section, with compression positive [MPa].
    """
    radius = hypot(axial_stress / 2, shear_stress)
    return radius - axial_stress / 2, radius + axial_stress / 2
