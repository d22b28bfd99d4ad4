"""A reinforced concrete membrane in shear, by the modified compression field theory.

mm, MPa and radians; tension is positive. The angle runs from the x axis to the principal
compression. Equation numbers are those of Kim and LaFave (2009), section 6.7.4.

References
----------
Vecchio, F. J. and Collins, M. P. (1986). The modified compression-field theory for reinforced
concrete elements subjected to shear. ACI Journal, 83(2).
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from reduction.models.elementwise import Values, absolute, maximum, minimum, sqrt, where
from reduction.models.search import root

__all__ = [
    "compressive_stress",
    "crack_spacing",
    "interlock_strength",
    "solve",
    "stiffening_stress",
    "tension_across_crack",
]

RESIDUAL = 1e-6
"""The stress [MPa] by which a state may be out of equilibrium in either direction."""

_EDGE = 1e-10  # keeps sin²θ off 0 and 1, where the crack check divides by zero


class Steel(NamedTuple):
    """The bars in one direction, and the spacing of the cracks that would cross them squarely."""

    ratio: float
    yield_strength: float
    crack_spacing: float


@dataclass(frozen=True)
class Membrane:
    """`normal_stress` acts along y and is held as the shear grows; none acts along x."""

    concrete_strength: float
    x: Steel
    y: Steel
    normal_stress: float = 0.0
    steel_modulus: float = 200_000.0
    aggregate_size: float = 19.0
    peak_strain: float = 0.002
    """The size of a cylinder's strain at its strength."""

    @property
    def concrete_modulus(self) -> float:
        """The initial slope of the parabola of Eq. 6.71."""
        return 2 * self.concrete_strength / self.peak_strain

    @property
    def cracking_stress(self) -> float:
        """As Vecchio and Collins take it."""
        return 0.33 * math.sqrt(self.concrete_strength)

    @property
    def cracking_strain(self) -> float:
        return self.cracking_stress / self.concrete_modulus


class State(NamedTuple):
    """Average strains and stresses. 1 and 2 are the concrete's principal directions."""

    strain_1: float
    strain_2: float
    angle: float
    strain_x: float
    strain_y: float
    shear_strain: float
    stress_1: float
    stress_2: float
    shear_stress: float
    crack_width: float
    residual: float
    """The larger of the stresses out of balance along x and y."""


def crack_spacing(sine: Values, cosine: Values, spacing_x: Values, spacing_y: Values) -> Values:
    """The spacing of inclined cracks.

    Parameters
    ----------
    sine, cosine : float or array
        Of the cracks' angle θ to the x axis [-].
    spacing_x, spacing_y : float or array
        Of the cracks that would cross the x and the y bars squarely [mm].

    Returns
    -------
    float or array
        sθ [mm].

    References
    ----------
    Vecchio and Collins (1986), as quoted in Kim and LaFave (2009), Eq. 6.57.
    """
    return 1 / (sine / spacing_x + cosine / spacing_y)


def stiffening_stress(cracking_stress: Values, strain_1: Values) -> Values:
    """The average tension in the concrete between cracks.

    Parameters
    ----------
    cracking_stress : float or array
        fcr [MPa].
    strain_1 : float or array
        The principal tensile strain ε1 [-].

    Returns
    -------
    float or array
        fc1 [MPa].

    References
    ----------
    Vecchio and Collins (1986), as quoted in Kim and LaFave (2009), Eq. 6.60.
    """
    return cracking_stress / (1 + sqrt(200 * strain_1))


def interlock_strength(concrete_strength: Values, width: Values, aggregate_size: Values) -> Values:
    """The most shear that a crack can carry.

    Parameters
    ----------
    concrete_strength : float or array
        f'c [MPa].
    width, aggregate_size : float or array
        The crack's width, and the size of the largest aggregate [mm].

    Returns
    -------
    float or array
        vci,max [MPa].

    References
    ----------
    Vecchio and Collins (1986), as quoted in Kim and LaFave (2009), Eq. 6.63.
    """
    return sqrt(concrete_strength) / (0.31 + 24 * width / (aggregate_size + 16))


def tension_across_crack(
    reserve_x: Values, reserve_y: Values, tangent: Values, limit: Values
) -> Values:
    """The most average tension that can pass a crack.

    Shear on the crack passes load from the weaker bars to the stronger, until those yield too.

    Parameters
    ----------
    reserve_x, reserve_y : float or array
        ρ (fy - fs) of the bars in each direction [MPa].
    tangent : float or array
        tan θ [-].
    limit : float or array
        From `interlock_strength` [MPa].

    Returns
    -------
    float or array
        fc1 [MPa].

    References
    ----------
    Vecchio and Collins (1986), as quoted in Kim and LaFave (2009), Eqs. 6.62, 6.78 and 6.79
    together. They give Eq. 6.66 until the stronger bars yield.
    """
    lever = where(reserve_y < reserve_x, tangent, 1 / tangent)
    to_yield_both = absolute(reserve_x - reserve_y) / (tangent + 1 / tangent)
    best_pressure = maximum(0.0, 1 - 1 / (1.64 * lever))  # Eq. 6.65, as a share of the limit
    shear = minimum(to_yield_both / limit, 1 - 0.82 * (1 - best_pressure) ** 2)
    pressure = maximum(0.0, 1 - sqrt((1 - shear) / 0.82))  # Eq. 6.62, inverted
    return minimum(reserve_x, reserve_y) + limit * (shear * lever - pressure)


def compressive_stress(
    concrete_strength: Values, strain_1: Values, strain_2: Values, peak_strain: Values
) -> Values:
    """The principal compression, by the softened parabola.

    Parameters
    ----------
    concrete_strength : float or array
        f'c [MPa].
    strain_1, strain_2, peak_strain : float or array
        ε1; ε2, which is negative; and the size of a cylinder's strain at its strength [-].

    Returns
    -------
    float or array
        fc2, which is negative [MPa].

    References
    ----------
    Vecchio and Collins (1986), as quoted in Kim and LaFave (2009), Eqs. 6.70 and 6.71.
    """
    strength = concrete_strength / maximum(1.0, 0.8 + 0.34 * strain_1 / peak_strain)
    reached = -strain_2 / peak_strain
    return -strength * (2 * reached - reached**2)


def carries_normal_stress(membrane: Membrane, strain_1: float) -> bool:
    """Whether this strain exceeds what a tension along y causes by itself."""
    return _ties(membrane, strain_1, 0.0, _EDGE)[1] > RESIDUAL


def crushing_margin(membrane: Membrane, strain_1: float) -> float:
    """The softened strength less the compression that equilibrium asks for at the peak strain."""
    return _balance(membrane, strain_1, -membrane.peak_strain)[0]


def solve(membrane: Membrane, strain_1: float) -> State:
    """The state of one membrane in equilibrium, found by iteration.

    Parameters
    ----------
    membrane : Membrane
        One membrane, of floats [mm, MPa].
    strain_1 : float
        ε1 [-]: one that `carries_normal_stress`, with no negative `crushing_margin`.

    Returns
    -------
    State
        Its average strains [-] and stresses [MPa].

    References
    ----------
    Vecchio and Collins (1986), as quoted in Kim and LaFave (2009), section 6.7.4, steps 2 to 17.
    """
    strain_2 = root(
        lambda strain: _balance(membrane, strain_1, strain)[0],
        -membrane.peak_strain,
        0.0,
        RESIDUAL / 10,
    )
    share = _balance(membrane, strain_1, strain_2)[1]
    tie_x, tie_y, stress_1 = _ties(membrane, strain_1, strain_2, share)
    stress_2 = compressive_stress(
        membrane.concrete_strength, strain_1, strain_2, membrane.peak_strain
    )
    sine, cosine, spread = math.sqrt(share), math.sqrt(1 - share), stress_1 - stress_2
    spacing = crack_spacing(sine, cosine, membrane.x.crack_spacing, membrane.y.crack_spacing)
    return State(
        strain_1,
        strain_2,
        math.asin(sine),
        strain_x=strain_2 + (strain_1 - strain_2) * share,
        strain_y=strain_1 - (strain_1 - strain_2) * share,
        shear_strain=2 * (strain_1 - strain_2) * sine * cosine,
        stress_1=stress_1,
        stress_2=stress_2,
        shear_stress=spread * sine * cosine,
        crack_width=strain_1 * spacing if strain_1 > membrane.cracking_strain else 0.0,
        residual=max(abs(tie_x - spread * (1 - share)), abs(tie_y - spread * share)),
    )


def _ties(
    membrane: Membrane, strain_1: float, strain_2: float, share: float
) -> tuple[float, float, float]:
    """What the diagonal compression must balance along x and y, then fc1. `share` is sin²θ.

    In equilibrium the first two are (fc1 - fc2) cos²θ and (fc1 - fc2) sin²θ.
    """
    x, y, modulus = membrane.x, membrane.y, membrane.steel_modulus
    turned = (strain_1 - strain_2) * share
    steel_x = max(-x.yield_strength, min(x.yield_strength, modulus * (strain_2 + turned)))
    steel_y = max(-y.yield_strength, min(y.yield_strength, modulus * (strain_1 - turned)))
    if strain_1 <= membrane.cracking_strain:
        tension = membrane.concrete_modulus * strain_1
    else:
        sine, cosine = math.sqrt(share), math.sqrt(1 - share)
        width = strain_1 * crack_spacing(sine, cosine, x.crack_spacing, y.crack_spacing)
        passed = tension_across_crack(
            x.ratio * (x.yield_strength - steel_x),
            y.ratio * (y.yield_strength - steel_y),
            sine / cosine,
            interlock_strength(membrane.concrete_strength, width, membrane.aggregate_size),
        )
        tension = min(passed, stiffening_stress(membrane.cracking_stress, strain_1))
    tie_x = tension + x.ratio * steel_x
    return tie_x, tension + y.ratio * steel_y - membrane.normal_stress, tension


def _balance(membrane: Membrane, strain_1: float, strain_2: float) -> tuple[float, float]:
    """The compression to spare, and sin²θ, at the angle that divides it rightly between x and y."""

    def misdirected(share: float) -> float:
        tie_x, tie_y, _ = _ties(membrane, strain_1, strain_2, share)
        return tie_x * share - tie_y * (1 - share)

    # Without x bars, cracks along y that carry no shear always balance. That root is the answer
    # only if there is no inclined one.
    steepest = 1 - (_EDGE if membrane.x.ratio else 1e-4)
    if membrane.x.ratio or misdirected(steepest) > 0:
        share = root(misdirected, _EDGE, steepest, RESIDUAL / 100)
    else:
        share = 1 - _EDGE
    tie_x, tie_y, tension = _ties(membrane, strain_1, strain_2, share)
    pushed = compressive_stress(
        membrane.concrete_strength, strain_1, strain_2, membrane.peak_strain
    )
    return tension - pushed - tie_x - tie_y, share
