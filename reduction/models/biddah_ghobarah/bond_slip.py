"""The bond-slip spring of one beam's bars in tension, section 4."""

from math import isnan, nan, pi
from typing import NamedTuple

from reduction.models.elementwise import Values, maximum, minimum, sqrt, where
from reduction.specimen import Bars

__all__ = [
    "elastic_slip",
    "initial_stiffness",
    "pinching_factor",
    "pull_out_moment",
    "pull_out_stiffness",
    "slip_length",
    "slip_spring",
    "stress_ratio_at",
    "yield_length",
    "yielded_slip",
]

ULTIMATE_RATIO = 1.25
"""fult / fy of bars whose ultimate strength is not known."""
HARDENING = 0.02
"""ζ = Esh / Es, which the paper leaves open."""


class SpringPoint(NamedTuple):
    rotation: float
    moment: float


Curve = tuple[SpringPoint, ...]
ORIGIN = SpringPoint(0.0, 0.0)


class Anchorage(NamedTuple):
    """Lmax and Lymax: the longest lengths over which a bar can slip, and yield."""

    slip_limit: float
    yield_limit: float


def slip_length(diameter: Values, strength: Values, modulus: Values) -> Values:
    """The length over which an elastic bar slips.

    Parameters
    ----------
    diameter : float or array
        The bar's diameter [mm].
    strength, modulus : float or array
        f'c and Es [MPa].

    Returns
    -------
    float or array
        Ls [mm].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 10.
    """
    return modulus * diameter / (2400 * sqrt(strength))


def elastic_slip(stress: Values, diameter: Values, strength: Values) -> Values:
    """A bar's slip before it yields.

    Parameters
    ----------
    stress, strength : float or array
        The bar's fs, and f'c [MPa].
    diameter : float or array
        The bar's diameter [mm].

    Returns
    -------
    float or array
        Δs [mm].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 11.
    """
    return stress * diameter / (4800 * sqrt(strength))


def yield_length(stress_ratio: Values) -> Values:
    """The length over which a bar has yielded.

    Parameters
    ----------
    stress_ratio : float or array
        χ = fs / fy, at least 1 [-].

    Returns
    -------
    float or array
        Ly [mm].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 12.
    """
    return minimum(2000 * stress_ratio - 2000, 500 * stress_ratio - 425)


def stress_ratio_at(length: Values) -> Values:
    """The stress at which a bar has yielded over a length.

    Parameters
    ----------
    length : float or array
        Ly [mm].

    Returns
    -------
    float or array
        χ = fs / fy [-].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 12, inverted.
    """
    return maximum(1 + length / 2000, (length + 425) / 500)


def yielded_slip(
    elastic: Values, yielded: Values, stress_ratio: Values, yield_strain: Values, hardening: Values
) -> Values:
    """A bar's slip after it yields.

    Parameters
    ----------
    elastic, yielded : float or array
        Ls and Ly [mm].
    stress_ratio, yield_strain, hardening : float or array
        χ = fs / fy, fy / Es, and Esh / Es [-].

    Returns
    -------
    float or array
        Δs [mm].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 13.
    """
    return (elastic + 2 * yielded + (stress_ratio - 1) * yielded / hardening) * yield_strain / 2


def initial_stiffness(count: Values, diameter: Values, arm: Values, strength: Values) -> Values:
    """The spring's stiffness before yield.

    Parameters
    ----------
    count : int or array
        The number of bars in tension.
    diameter, arm : float or array
        The bars' diameter, and d - d' [mm].
    strength : float or array
        f'c [MPa].

    Returns
    -------
    float or array
        K1 [N mm/rad].

    References
    ----------
    Biddah and Ghobarah (undated), the second form of Eq. 14.
    """
    return 1200 * pi * count * diameter * arm**2 * sqrt(strength)


def pull_out_moment(yield_moment: Values, length: Values, slip_limit: Values) -> Values:
    """The moment at which bars pull out before they yield.

    Parameters
    ----------
    yield_moment : float or array
        n As fy (d - d') [N mm].
    length, slip_limit : float or array
        Ls and Lmax [mm].

    Returns
    -------
    float or array
        M1 [N mm].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 19.
    """
    return yield_moment * (slip_limit / length)


def pull_out_stiffness(area: Values, modulus: Values, arm: Values, slip_limit: Values) -> Values:
    """The spring's stiffness where bars pull out before they yield.

    Parameters
    ----------
    area : float or array
        n As [mm²].
    modulus : float or array
        Es [MPa].
    arm, slip_limit : float or array
        d - d', and Lmax [mm].

    Returns
    -------
    float or array
        K1 [N mm/rad].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 20.
    """
    return 2 * area * modulus * arm**2 / slip_limit


def slip_spring(
    bars: Bars,
    arm: float,
    strength: float,
    modulus: float,
    anchorage: Anchorage,
    hardening: float = HARDENING,
) -> Curve:
    """The spring of one layer of bars: yield and then slip, or pull-out before yield.

    Parameters
    ----------
    bars : Bars
        The bars in tension [mm, MPa].
    arm : float
        d - d' [mm].
    strength, modulus : float
        f'c and Es [MPa].
    anchorage : Anchorage
        Lmax and Lymax [mm].
    hardening : float
        ζ = Esh / Es [-].

    Returns
    -------
    Curve
        Points of rotation [rad] and moment [N mm].

    References
    ----------
    Biddah and Ghobarah (undated), Eqs. 14 to 20.
    """
    length, moment = slip_length(bars.diameter, strength, modulus), bars.yield_force * arm
    if length >= anchorage.slip_limit:
        moment = pull_out_moment(moment, length, anchorage.slip_limit)
        stiffness = pull_out_stiffness(bars.area, modulus, arm, anchorage.slip_limit)
        return ORIGIN, SpringPoint(moment / stiffness, moment)
    stiffness = initial_stiffness(bars.count, bars.diameter, arm, strength)
    elastic = ORIGIN, SpringPoint(moment / stiffness, moment)
    ultimate = bars.ultimate_strength / bars.yield_strength
    ratio = min(
        stress_ratio_at(min(anchorage.yield_limit, anchorage.slip_limit - length)),
        ULTIMATE_RATIO if isnan(ultimate) else ultimate,
    )
    if ratio <= 1:
        return elastic
    slip = yielded_slip(
        length, yield_length(ratio), ratio, bars.yield_strength / modulus, hardening
    )
    return *elastic, SpringPoint(slip / arm, ratio * moment)


def pinching_factor(
    length: Values, slip_limit: Values, column_depth: Values, *, interior: bool
) -> Values:
    """The pinching of the spring's loops; 1 is none.

    Parameters
    ----------
    length, slip_limit, column_depth : float or array
        Ls, Lmax and hc [mm].
    interior : bool
        Whether the joint is interior.

    Returns
    -------
    float or array
        α* [-].

    References
    ----------
    Biddah and Ghobarah (undated), Eqs. 21 and 22.
    """
    loss = 0.5 if interior else 0.25
    reach = where(slip_limit > column_depth, slip_limit - column_depth, nan)
    falling = where(length <= column_depth, 1.0, 1 - loss * (length - column_depth) / reach)
    return where(length >= slip_limit, 1 - loss, falling)
