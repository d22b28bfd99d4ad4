"""Elastic theory of a rectangular section (Renton 1972, B.2.1 to B.2.4 and B.2.7). N, mm and MPa.

`ratio` is the modular ratio n. Moments are about mid-depth, and compression is positive.
"""

from math import inf
from typing import Generic, NamedTuple

from reduction.models.elementwise import Values, maximum, minimum, sqrt
from reduction.models.interface import NotApplicable
from reduction.section import Section

__all__ = [
    "concrete_modulus",
    "cracked_inertia",
    "cracked_stresses",
    "cracking_moment",
    "modular_ratio",
    "moment_per_bar_stress",
    "uncracked_section",
]

PSI = 0.006894757293168361
"""In MPa."""
_POUNDS_PER_CUBIC_FOOT = 144.0


class Transformed(NamedTuple, Generic[Values]):
    """A section in terms of concrete. `inertia` is about the `centroid`."""

    area: Values
    centroid: Values
    inertia: Values


class Stresses(NamedTuple):
    """The concrete's stress at the face in compression, and its fall per unit depth."""

    top: float
    gradient: float

    def at(self, depth: float) -> float:
        """A bar at this depth has n times this stress."""
        return self.top - self.gradient * depth

    @property
    def neutral_axis(self) -> float:
        """kd, which may lie outside the section."""
        if self.gradient > 0:
            return self.top / self.gradient
        return inf if self.top > 0 else -inf


def concrete_modulus(concrete_strength: Values) -> Values:
    """The modulus of concrete of 144 lb/ft³: 33 w^1.5 √f'c in psi.

    Parameters
    ----------
    concrete_strength : float or array
        f'c [MPa].

    Returns
    -------
    float or array
        Ec [MPa].

    References
    ----------
    Renton (1972), section B.2.3.
    """
    return 33 * sqrt(_POUNDS_PER_CUBIC_FOOT**3 * concrete_strength / PSI) * PSI


def modular_ratio(section: Section) -> float:
    """The steel's modulus over the concrete's.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].

    Returns
    -------
    float
        n [-].

    References
    ----------
    Renton (1972), section B.2.1.1.
    """
    return section.steel_modulus / concrete_modulus(section.concrete_strength)


def uncracked_section(
    section: Section, ratio: Values, *, displaced: bool = True
) -> Transformed[Values]:
    """The uncracked section in terms of concrete.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].
    ratio : float or array
        The modular ratio n [-].
    displaced : bool
        Whether the concrete displaced by the bars is deducted, so that they count n - 1 times.

    Returns
    -------
    Transformed
        Its area [mm²], its centroid's depth [mm] and its second moment of area [mm⁴].

    References
    ----------
    Renton (1972), sections B.2.1.2 and B.2.4.
    """
    factor = ratio - 1 if displaced else ratio
    area, first, second = _area_moments(section, factor, 0.0, section.depth)
    return Transformed(area, section.depth / 2 - first / area, second - first**2 / area)


def cracking_moment(
    section: Section,
    ratio: Values,
    tensile_strength: Values,
    axial_load: Values = 0.0,
    *,
    displaced: bool = True,
) -> Values:
    """The moment that cracks a section; zero if axial tension alone does.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].
    ratio : float or array
        The modular ratio n [-].
    tensile_strength : float or array
        The modulus of rupture [MPa].
    axial_load : float or array
        Positive in compression [N].
    displaced : bool
        As for `uncracked_section`. Renton deducts this concrete in the column, not in the beam.

    Returns
    -------
    float or array
        (ft + N/An) I / y, about mid-depth [N mm].

    References
    ----------
    Renton (1972), section B.2.1.
    """
    area, centroid, inertia = uncracked_section(section, ratio, displaced=displaced)
    moment = (tensile_strength + axial_load / area) * inertia / (section.depth - centroid)
    return maximum(0.0, moment + axial_load * (section.depth / 2 - centroid))


def cracked_stresses(
    section: Section, ratio: float, moment: float, axial_load: float = 0.0
) -> Stresses:
    """The stresses in one section whose concrete carries no tension, found by iteration.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].
    ratio : float
        The modular ratio n [-].
    moment : float
        About mid-depth [N mm].
    axial_load : float
        Positive in compression [N].

    Returns
    -------
    Stresses
        The stress at the face in compression [MPa], and its fall with depth [MPa/mm].

    References
    ----------
    Renton (1972), Eqs. B.2 to B.4, here for any layers of bars.
    """
    depth = section.depth
    upper, lower = 0.0, depth
    for _ in range(100):  # Newton's method: solve with the last zone of compression, and renew it
        area, first, second = _area_moments(section, ratio, upper, lower)
        determinant = area * second - first**2
        if determinant == 0:
            raise NotApplicable("the cracked section has no stiffness, its bars being at one depth")
        gradient = (area * moment - first * axial_load) / determinant
        top = (second * axial_load - first * moment) / determinant + gradient * depth / 2
        uniform = depth if top >= 0 else 0.0
        axis = min(depth, max(0.0, top / gradient)) if gradient else uniform
        zone = (axis, depth) if gradient < 0 else (0.0, axis)
        if abs(zone[0] - upper) + abs(zone[1] - lower) < 1e-9 * depth:
            return Stresses(top, gradient)
        upper, lower = zone
    raise NotApplicable("the cracked section's neutral axis did not converge")


def cracked_inertia(section: Section, ratio: Values, neutral_axis: Values) -> Values:
    """The second moment of area of the concrete in compression and n - 1 times the bars.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].
    ratio : float or array
        The modular ratio n [-].
    neutral_axis : float or array
        kd [mm].

    Returns
    -------
    float or array
        I [mm⁴], about mid-depth as Renton takes it, and not about the neutral axis.

    References
    ----------
    Renton (1972), sections B.2.3 and B.2.4.
    """
    compressed = minimum(section.depth, maximum(0.0, neutral_axis))
    return _area_moments(section, ratio - 1, 0.0, compressed)[2]


def moment_per_bar_stress(section: Section, ratio: float) -> float:
    """The moment in one cracked beam per unit stress in its deepest bars.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].
    ratio : float
        The modular ratio n [-].

    Returns
    -------
    float
        M / fs [mm³].

    References
    ----------
    Renton (1972), section B.2.7.1.
    """
    return -1 / (ratio * cracked_stresses(section, ratio, 1.0).at(max(section.layers).depth))


def _area_moments(
    section: Section, factor: Values, upper: float, lower: Values
) -> tuple[Values, Values, Values]:
    """Area and its two moments about mid-depth, of the bars and the concrete between two depths."""
    middle = section.depth / 2
    area, first, second = (
        section.width * ((middle - upper) ** (n + 1) - (middle - lower) ** (n + 1)) / (n + 1)
        + factor * sum(layer.area * (middle - layer.depth) ** n for layer in section.layers)
        for n in range(3)
    )
    return area, first, second
