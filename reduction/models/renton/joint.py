"""Hoops and cracks in the joint (Renton 1972, 8.1 to 8.3 and B.1.8). N, mm, MPa and radians.

`hoop_force` is the yield force of all legs of all sets, and `column` is the column's section.
"""

from math import nan

from reduction.models.elementwise import Values, atan2, maximum, minimum, sqrt, where
from reduction.models.renton.elastic import PSI
from reduction.section import Section

__all__ = [
    "concrete_shear",
    "crack_angle",
    "detailed_concrete_shear",
    "effective_hoop_shear",
    "hoop_ratios",
    "hoop_shear_at_45_degrees",
    "modified_moment",
    "steel_ratio",
]


def crack_angle(shear_stress: Values, axial_stress: Values) -> Values:
    """The angle of the joint's cracks to the column's axis, by tan 2α = 2v / f.

    Parameters
    ----------
    shear_stress, axial_stress : float or array
        v, and f, positive in compression [MPa].

    Returns
    -------
    float or array
        α [rad].

    References
    ----------
    Renton (1972), section 8.2.
    """
    return atan2(2 * shear_stress, axial_stress) / 2


def effective_hoop_shear(hoop_force: Values, effective_share: Values = 0.75) -> Values:
    """The joint shear that the hoops carry across a crack from corner to corner.

    Parameters
    ----------
    hoop_force : float or array
        The yield force of all legs of all sets [N].
    effective_share : float or array
        The share of the hoops that counts [-].

    Returns
    -------
    float or array
        Vs [N].

    References
    ----------
    Renton (1972), section 8.3.
    """
    return effective_share * hoop_force


def hoop_shear_at_45_degrees(hoop_force: Values, column: Section, between_bars: Values) -> Values:
    """The shear that hoops, spread evenly between the beam's bars, carry across a 45° crack.

    Parameters
    ----------
    hoop_force : float or array
        The yield force of all legs of all sets [N].
    column : Section
        The column's section [mm, MPa].
    between_bars : float or array
        The distance between the beam's top and bottom bars [mm].

    Returns
    -------
    float or array
        Av fy d / s [N].

    References
    ----------
    Renton (1972), section B.1.8.
    """
    return hoop_force * max(column.layers).depth / between_bars


def concrete_shear(column: Section, axial_load: Values) -> Values:
    """The concrete's share by methods A and D; none in great tension.

    Parameters
    ----------
    column : Section
        The column's section [mm, MPa].
    axial_load : float or array
        Positive in compression [N].

    Returns
    -------
    float or array
        3.5 b d √(f'c (1 + 0.002 N/Ag)), worked in psi [N].

    References
    ----------
    Renton (1972), section B.1.8.
    """
    factor = maximum(0.0, 1 + 0.002 * axial_load / (column.width * column.depth) / PSI)
    stress = 3.5 * sqrt(column.concrete_strength / PSI * factor) * PSI
    return stress * column.width * max(column.layers).depth


def modified_moment(column: Section, axial_load: Values, moment: Values) -> Values:
    """The column's moment, reduced for its axial load.

    Parameters
    ----------
    column : Section
        The column's section [mm, MPa].
    axial_load : float or array
        Positive in compression [N].
    moment : float or array
        Mu [N mm].

    Returns
    -------
    float or array
        M' = Mu - N (4t - d) / 8 [N mm].

    References
    ----------
    Renton (1972), section B.1.8.
    """
    return moment - axial_load * (4 * column.depth - max(column.layers).depth) / 8


def steel_ratio(section: Section) -> float:
    """The area of all the bars over b d.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].

    Returns
    -------
    float
        p [-].

    References
    ----------
    Renton (1972), section B.1.1.
    """
    return sum(layer.area for layer in section.layers) / (section.width * max(section.layers).depth)


def detailed_concrete_shear(
    column: Section, axial_load: Values, joint_shear: Values, moment: Values
) -> Values:
    """The concrete's share by methods B and E, which is at most that by method A.

    Parameters
    ----------
    column : Section
        The column's section [mm, MPa].
    axial_load, joint_shear : float or array
        N, positive in compression, and Vu [N].
    moment : float or array
        Mu [N mm].

    Returns
    -------
    float or array
        b d (1.9 √f'c + 2500 p Vu d / M'), worked in psi [N].

    References
    ----------
    Renton (1972), section B.1.8.
    """
    limit, depth = concrete_shear(column, axial_load), max(column.layers).depth
    modified = modified_moment(column, axial_load, moment)
    steel = 2500 * steel_ratio(column) * joint_shear * depth / where(modified > 0, modified, nan)
    stress = 1.9 * sqrt(column.concrete_strength / PSI) + steel
    return where(modified <= 0, limit, minimum(limit, stress * PSI * column.width * depth))


def hoop_ratios(
    hoop_force: float,
    column: Section,
    between_bars: float,
    axial_load: float,
    joint_shear: float,
    moment: float,
) -> dict[str, float | None]:
    """One joint's hoops over those required by methods A to F.

    Parameters
    ----------
    hoop_force : float
        The yield force of all legs of all sets [N].
    column : Section
        The column's section [mm, MPa].
    between_bars : float
        The distance between the beam's top and bottom bars [mm].
    axial_load, joint_shear : float
        N, positive in compression, and Vu [N].
    moment : float
        The column's, at the beam's face [N mm].

    Returns
    -------
    dict
        Each method's ratio [-]; None where it requires no hoops.

    References
    ----------
    Renton (1972), Table 8.4.
    """
    concrete = (
        concrete_shear(column, axial_load),
        detailed_concrete_shear(column, axial_load, joint_shear, moment),
        0.0,
    )
    inclined = hoop_shear_at_45_degrees(hoop_force, column, between_bars)
    return {
        method: provided / (joint_shear - share) if joint_shear > share else None
        for methods, provided in (("ABC", inclined), ("DEF", hoop_force))
        for method, share in zip(methods, concrete, strict=True)
    }
