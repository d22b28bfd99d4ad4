"""The stress-strain curve of concrete confined by ties. N, mm and MPa; compression is positive.

Equation numbers are those of Kim and LaFave (2009), section 6.7.3.

References
----------
Sheikh, S. A. and Uzumeri, S. M. (1982). Analytical model for concrete confinement in tied
columns. Journal of the Structural Division, ASCE, 108(ST12).
"""

from dataclasses import dataclass
from typing import Generic

from reduction.models.elementwise import Values, maximum, sqrt, where

__all__ = ["Core", "falling_slope", "plateau_end", "plateau_start", "strength_gain", "stress"]


@dataclass(frozen=True)
class Core(Generic[Values]):
    """A square core with bars spread evenly round it.

    Parameters
    ----------
    concrete_strength, tie_strength : float or array
        f'c, and the ties' yield strength [MPa].
    concrete_area : float or array
        Of the column, less its bars [mm²].
    side, bar_spacing, tie_spacing : float or array
        B, between the ties' centres; C; and s [mm].
    bar_count, tie_ratio : float or array
        n, and ρs, the volume of the ties over that of the core [-].

    References
    ----------
    Sheikh and Uzumeri (1982), as in Kim and LaFave (2009), section 6.7.3.
    """

    concrete_strength: Values
    concrete_area: Values
    side: Values
    bar_count: Values
    bar_spacing: Values
    tie_spacing: Values
    tie_ratio: Values
    tie_strength: Values


def strength_gain(core: Core[Values]) -> Values:
    """The gain from confinement. Where the arches between bars or ties meet, there is none.

    Parameters
    ----------
    core : Core
        Its sizes [mm] and strengths [MPa]. Each may be an array.

    Returns
    -------
    float or array
        Ks [-].

    References
    ----------
    Sheikh and Uzumeri (1982), as quoted in Kim and LaFave (2009), the second Eq. 6.46.
    """
    in_plan = maximum(0.0, 1 - core.bar_count * core.bar_spacing**2 / (5.5 * core.side**2))
    in_height = maximum(0.0, 1 - core.tie_spacing / (2 * core.side)) ** 2
    plain_kilonewtons = 0.85 * core.concrete_strength * core.concrete_area / 1000
    pressure = core.tie_ratio * core.tie_strength
    return 1 + core.side**2 / (140 * plain_kilonewtons) * in_plan * in_height * sqrt(pressure)


def plateau_start(core: Core[Values]) -> Values:
    """The strain at which the stress reaches its peak.

    Parameters
    ----------
    core : Core
        Its sizes [mm] and strengths [MPa]. Each may be an array.

    Returns
    -------
    float or array
        εs1 [-].

    References
    ----------
    Sheikh and Uzumeri (1982), as quoted in Kim and LaFave (2009), Eq. 6.47.
    """
    return 80e-6 * strength_gain(core) * core.concrete_strength


def plateau_end(core: Core[Values]) -> Values:
    """The strain at which the stress starts to fall, which is at least εs1.

    Parameters
    ----------
    core : Core
        Its sizes [mm] and strengths [MPa]. Each may be an array.

    Returns
    -------
    float or array
        εs2 [-].

    References
    ----------
    Sheikh and Uzumeri (1982), as quoted in Kim and LaFave (2009), Eq. 6.50.
    """
    spacing = 1 - 5.0 * (core.tie_spacing / core.side) ** 2
    pressure = core.tie_ratio * core.tie_strength / sqrt(core.concrete_strength)
    return maximum(plateau_start(core), 0.0022 * (1 + 248 / core.bar_spacing * spacing * pressure))


def falling_slope(core: Core[Values]) -> Values:
    """The share of the peak stress that is lost per unit strain.

    Parameters
    ----------
    core : Core
        Its sizes [mm] and strengths [MPa]. Each may be an array.

    Returns
    -------
    float or array
        Z [-].

    References
    ----------
    Sheikh and Uzumeri (1982), as quoted in Kim and LaFave (2009), Eq. 6.52.
    """
    return 0.5 / (0.75 * core.tie_ratio * sqrt(core.side / core.tie_spacing))


def stress(core: Core[Values], strain: Values) -> Values:
    """The stress in the core, before any softening by transverse strain.

    Parameters
    ----------
    core : Core
        Its sizes [mm] and strengths [MPa]. Each may be an array.
    strain : float or array
        Positive in compression [-].

    Returns
    -------
    float or array
        fc [MPa].

    References
    ----------
    Sheikh and Uzumeri (1982), as quoted in Kim and LaFave (2009), Eqs. 6.48, 6.49, 6.51, 6.53 and
    6.54.
    """
    peak, reached = strength_gain(core) * core.concrete_strength, strain / plateau_start(core)
    falling = maximum(0.3, 1 - falling_slope(core) * maximum(0.0, strain - plateau_end(core)))
    return peak * where(reached < 1, 2 * reached - reached**2, falling)
