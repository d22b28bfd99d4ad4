"""The softened truss of section 3: x is horizontal, and θ is the struts' angle to it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from reduction.models.elementwise import Values, maximum, sqrt
from reduction.models.interface import NotApplicable
from reduction.models.search import root, summit

__all__ = [
    "crack_spacing",
    "cracked_tension",
    "cracking_stress",
    "required_tie_area",
    "residual",
    "softened_compression",
    "tension_limit",
    "trace",
]

RESIDUAL = 1e-6
"""Greatest error of equilibrium, over f'c, and of compatibility, over ε1."""
BAR_STRAIN_LIMIT = 0.03
_STEP = 1.3
_EDGE = 1e-12


class Steel(NamedTuple):
    ratio: float
    yield_strength: float


@dataclass(frozen=True)
class Panel:
    """`axial_stress` is vertical, positive in compression, and held as the shear grows."""

    concrete_strength: float
    axial_stress: float
    horizontal: Steel
    vertical: Steel
    crack_spacings: tuple[float, float] | None = None
    """Smx and Smy; None where the ties meet Eq. 4, and the cracks are 300 mm apart."""
    steel_modulus: float = 200_000.0
    peak_strain: float = 0.002
    aggregate_size: float = 20.0
    tension_factor: float = 0.7
    """α1 α2 of Eq. 2: deformed bars under cyclic load."""

    @property
    def concrete_modulus(self) -> float:
        return 2 * self.concrete_strength / self.peak_strain

    def smeared_stress(self, steel: Steel, strain: float) -> float:
        limit = steel.yield_strength
        return steel.ratio * max(-limit, min(limit, self.steel_modulus * strain))


class State(NamedTuple):
    """Average strains and stresses. `strain_2` and `stress_2` are positive in compression."""

    strain_1: float
    strain_2: float
    strain_x: float
    strain_y: float
    shear_strain: float
    stress_1: float
    stress_2: float
    shear_stress: float
    sine_squared: float


class Response(NamedTuple):
    """`cracking` is None if axial tension alone cracks the panel."""

    states: tuple[State, ...]
    cracking: State | None
    yielding: State | None
    peak: State
    failure: State
    crushes: bool


def cracking_stress(strength: Values) -> Values:
    """The tension at which the concrete cracks.

    Parameters
    ----------
    strength : float or array
        f'c [MPa].

    Returns
    -------
    float or array
        fcr [MPa].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 2.
    """
    return 0.33 * sqrt(strength)


def cracked_tension(strength: Values, strain_1: Values, factor: Values) -> Values:
    """The average tension in cracked concrete.

    Parameters
    ----------
    strength : float or array
        f'c [MPa].
    strain_1, factor : float or array
        The principal tensile strain ε1, and α1 α2, for the bond and the loading [-].

    Returns
    -------
    float or array
        fc1 [MPa].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 2, with its root taken to cover 500 ε1.
    """
    return factor * cracking_stress(strength) / (1 + sqrt(500 * strain_1))


def tension_limit(
    strength: Values, tangent: Values, width: Values, aggregate_size: Values
) -> Values:
    """The most average tension that can pass a crack.

    Parameters
    ----------
    strength : float or array
        f'c [MPa].
    tangent : float or array
        tan θ [-].
    width, aggregate_size : float or array
        The crack's width, and the size of the largest aggregate [mm].

    Returns
    -------
    float or array
        fc1 [MPa].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 3.
    """
    return 0.18 * sqrt(strength) * tangent / (0.3 + 24 * width / (aggregate_size + 16))


def required_tie_area(
    strength: Values, yield_strength: Values, width: Values, spacing: Values
) -> Values:
    """The area of ties with which the cracks are 300 mm apart.

    Parameters
    ----------
    strength, yield_strength : float or array
        f'c, and the ties' fy [MPa].
    width, spacing : float or array
        The joint's width, and the ties' spacing [mm].

    Returns
    -------
    float or array
        Atie [mm²].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 4.
    """
    return 0.06 * sqrt(strength) / yield_strength * width * spacing


def crack_spacing(sine: Values, cosine: Values, spacings: tuple[Values, Values] | None) -> Values:
    """The spacing of inclined cracks.

    Parameters
    ----------
    sine, cosine : float or array
        Of the cracks' angle θ to the x axis [-].
    spacings : tuple or None
        Smx and Smy [mm], which may be arrays; None where the ties meet Eq. 4.

    Returns
    -------
    float or array
        Smθ [mm].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 5.
    """
    if spacings is None:
        return 300.0 + 0 * (sine + cosine)  # in the shape of the angles
    return 1 / (sine / spacings[0] + cosine / spacings[1])


def softened_compression(
    strength: Values, strain_1: Values, strain_2: Values, peak: Values
) -> Values:
    """The principal compression, by the softened parabola.

    Parameters
    ----------
    strength : float or array
        f'c [MPa].
    strain_1, strain_2, peak : float or array
        The sizes of ε1, ε2 and a cylinder's strain at its strength [-].

    Returns
    -------
    float or array
        The size of fc2 [MPa].

    References
    ----------
    Vecchio and Collins (1986), as quoted in Kim and LaFave (2009), Eqs. 6.70 and 6.71.
    """
    share = strain_2 / peak
    return strength / maximum(1.0, 0.8 + 0.34 * strain_1 / peak) * share * (2 - share)


def solve(panel: Panel, strain_1: float, *, cracked: bool = True) -> State:
    """The state in equilibrium at a principal tensile strain short of crushing."""
    strain_2 = root(
        lambda trial: _balance(panel, strain_1, trial, cracked)[0], 0.0, panel.peak_strain, 1e-8
    )
    return _balance(panel, strain_1, strain_2, cracked)[1]


def residual(panel: Panel, state: State) -> float:
    """A state's worst error in the equations of equilibrium and compatibility.

    Parameters
    ----------
    panel : Panel
        One panel, of floats [mm, MPa].
    state : State
        One of its states.

    Returns
    -------
    float
        The error in stress over f'c, or in strain over ε1 [-].

    References
    ----------
    Biddah and Ghobarah (undated), section 3.
    """
    concrete_x = state.stress_1 * state.sine_squared - state.stress_2 * (1 - state.sine_squared)
    concrete_y = state.stress_1 - state.stress_2 - concrete_x
    along_x = concrete_x + panel.smeared_stress(panel.horizontal, state.strain_x)
    along_y = concrete_y + panel.smeared_stress(panel.vertical, state.strain_y) + panel.axial_stress
    diameter = math.sqrt((state.strain_x - state.strain_y) ** 2 + state.shear_strain**2)
    return max(
        max(abs(along_x), abs(along_y)) / panel.concrete_strength,
        abs(diameter - state.strain_1 - state.strain_2) / state.strain_1,
    )


def trace(panel: Panel) -> Response:
    """One panel's states, from cracking until its struts crush or a bar's strain reaches 0.03.

    Parameters
    ----------
    panel : Panel
        One panel, of floats [mm, MPa].

    Returns
    -------
    Response
        Average strains [-] and stresses [MPa], found by iteration.

    References
    ----------
    Biddah and Ghobarah (undated), sections 3 and 3.1.
    """
    strain = cracking_stress(panel.concrete_strength) / panel.concrete_modulus
    if -panel.axial_stress >= panel.vertical.ratio * panel.vertical.yield_strength:
        raise NotApplicable("the axial tension alone yields the column's bars")
    if panel.crack_spacings and min(panel.crack_spacings) <= 0:
        raise NotApplicable("the column's bars lie at or beyond its mid-depth")
    # Under tension, the trace starts where the bars alone can carry it.
    stretched = -1.001 * panel.axial_stress / (panel.vertical.ratio * panel.steel_modulus)
    start = max(strain, stretched)
    if _crushing(panel, start) >= 0:
        raise NotApplicable("the axial load crushes the joint before it cracks")
    cracking = None
    if _balance(panel, strain, 0.0, False)[0] > 1e-6:
        cracking = solve(panel, strain, cracked=False)

    def stretch(state: State) -> float:
        return max(state.strain_x if panel.horizontal.ratio else 0.0, state.strain_y)

    def beyond_yield(state: State) -> float:
        pairs = ((panel.horizontal, state.strain_x), (panel.vertical, state.strain_y))
        modulus = panel.steel_modulus
        return max(at * modulus / bars.yield_strength for bars, at in pairs if bars.ratio) - 1

    states, crushes = [solve(panel, start)], False
    while not crushes and stretch(states[-1]) < BAR_STRAIN_LIMIT:
        last = states[-1].strain_1
        if last > 1:
            raise NotApplicable("its truss reaches neither of its failure criteria")
        crushes = _crushing(panel, _STEP * last) >= 0
        if crushes:
            end = root(lambda trial: _crushing(panel, trial), last, _STEP * last, 1e-8)
            states.append(_balance(panel, end, panel.peak_strain, True)[1])
        else:
            states.append(solve(panel, _STEP * last))
    if broken := _first(panel, states, lambda state: stretch(state) / BAR_STRAIN_LIMIT - 1):
        states[-1], crushes = broken, False
    yielding = _first(panel, states, beyond_yield)
    best = max(range(len(states)), key=lambda i: states[i].shear_stress)
    low, high = states[max(0, best - 1)], states[min(len(states) - 1, best + 1)]
    top = summit(lambda trial: solve(panel, trial).shear_stress, low.strain_1, high.strain_1, 10)
    failure = states[-1]
    states = sorted({*states, solve(panel, top), yielding or failure})
    peak = max(states, key=lambda state: state.shear_stress)
    states = [cracking, *states] if cracking else states
    if max(residual(panel, state) for state in states) > RESIDUAL:
        raise NotApplicable("its truss does not converge")
    return Response(tuple(states), cracking, yielding, peak, failure, crushes)


def _first(panel: Panel, states: list[State], excess: Callable[[State], float]) -> State | None:
    """The state at which `excess` first reaches zero."""
    for i, state in enumerate(states):
        if excess(state) >= 0:
            if i == 0:
                return state
            ends = states[i - 1].strain_1, state.strain_1
            return solve(panel, root(lambda trial: excess(solve(panel, trial)), *ends, 1e-4))
    return None


def _crushing(panel: Panel, strain_1: float) -> float:
    """Positive if equilibrium asks more of the struts than their softened strength."""
    return _balance(panel, strain_1, panel.peak_strain, True)[0]


def _balance(panel: Panel, strain_1: float, strain_2: float, cracked: bool) -> tuple[float, State]:
    """The vertical tension left over, over f'c, at the angle of horizontal equilibrium."""
    strength, diameter = panel.concrete_strength, strain_1 + strain_2
    push = softened_compression(strength, strain_1, strain_2, panel.peak_strain)
    stiffening = cracked_tension(strength, strain_1, panel.tension_factor)

    def tension(share: float) -> float:
        if not cracked:
            return panel.concrete_modulus * strain_1  # Eq. 1
        sine, cosine = math.sqrt(share), math.sqrt(1 - share)
        width = strain_1 * crack_spacing(sine, cosine, panel.crack_spacings)
        return min(stiffening, tension_limit(strength, sine / cosine, width, panel.aggregate_size))

    def horizontal(share: float) -> float:
        hoops = panel.smeared_stress(panel.horizontal, diameter * share - strain_2)
        return (hoops + tension(share) * share - push * (1 - share)) / strength

    share = root(horizontal, 0.0, 1 - _EDGE, 1e-11)
    pull, skew = tension(share), math.sqrt(share * (1 - share))
    state = State(
        strain_1,
        strain_2,
        diameter * share - strain_2,
        strain_1 - diameter * share,
        2 * diameter * skew,
        pull,
        push,
        (pull + push) * skew,
        share,
    )
    bars = panel.smeared_stress(panel.vertical, state.strain_y)
    return (bars + pull * (1 - share) - push * share + panel.axial_stress) / strength, state
