"""Yield, ultimate strength and ductility of a section (Renton 1972, B.1.2, B.2.2, B.2.5, B.2.6).

N, mm and MPa; compression is positive. The block of 0.85 f'c reaches 0.85 of the way to the
neutral axis, whatever the concrete's strength.
"""

from collections.abc import Callable
from math import copysign

from reduction.models.interface import NotApplicable
from reduction.section import Layer, Section, Strength, flexural_strength

__all__ = [
    "balanced_axis",
    "balanced_load",
    "first_yield",
    "rotational_ductility",
    "ultimate_curvature",
    "ultimate_strength",
    "yield_curvature",
]

_BLOCK_FACTOR = 0.85
_CRUSHING_STRAIN = 0.003

_BarStress = Callable[[Layer, float], float]


def balanced_axis(section: Section) -> float:
    """The neutral axis when the deepest bars yield as the concrete crushes.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].

    Returns
    -------
    float
        Its depth [mm].

    References
    ----------
    Renton (1972), section B.1.2.
    """
    bars = max(section.layers)
    yield_strain = bars.yield_strength / section.steel_modulus
    return bars.depth * _CRUSHING_STRAIN / (_CRUSHING_STRAIN + yield_strain)


def balanced_load(section: Section) -> float:
    """The axial load above which the concrete crushes before the bars yield in tension.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].

    Returns
    -------
    float
        The load [N].

    References
    ----------
    Renton (1972), section B.1.2.
    """
    return _resultants(section, _at_first_yield(section), balanced_axis(section))[0]


def first_yield(section: Section, axial_load: float = 0.0) -> Strength:
    """The state with the deepest bars at yield, the others elastic, and a rectangular block.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].
    axial_load : float
        Positive in compression [N].

    Returns
    -------
    Strength
        The moment [N mm], and the depths of the neutral axis and the block [mm].

    References
    ----------
    Renton (1972), Eq. B.1.
    """
    if axial_load > balanced_load(section):
        raise NotApplicable("the concrete crushes before the bars yield")
    return _balance(section, _at_first_yield(section), axial_load, balanced_axis(section))


def ultimate_strength(section: Section, axial_load: float = 0.0) -> Strength:
    """The state with every bar at yield, in compression above the neutral axis and tension below.

    Bars at the neutral axis take what equilibrium leaves. Above the balanced load, and in a section
    with more than his two rows of bars, not all can yield: the strength is then by strain
    compatibility instead.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].
    axial_load : float
        Positive in compression [N].

    Returns
    -------
    Strength
        The moment [N mm], and the depths of the neutral axis and the block [mm].

    References
    ----------
    Renton (1972), section B.2.5.
    """
    if has_inner_bars(section) or axial_load > balanced_load(section):
        if axial_load <= -sum(layer.area * layer.yield_strength for layer in section.layers):
            raise NotApplicable("the axial tension alone yields the bars")
        if axial_load >= _squash_load(section):
            raise NotApplicable("the axial load alone crushes the section")
        return flexural_strength(section, axial_load)
    return _balance(
        section,
        lambda layer, axis: copysign(layer.yield_strength, axis - layer.depth),
        axial_load,
        section.depth,
    )


def yield_curvature(section: Section, axial_load: float = 0.0) -> float:
    """The curvature at first yield.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].
    axial_load : float
        Positive in compression [N].

    Returns
    -------
    float
        φy = fy / (Es (d - c)) [1/mm].

    References
    ----------
    Renton (1972), section B.2.6.
    """
    bars, axis = max(section.layers), first_yield(section, axial_load).neutral_axis
    return bars.yield_strength / section.steel_modulus / (bars.depth - axis)


def ultimate_curvature(
    section: Section, axial_load: float = 0.0, confined_strain: float = 0.01
) -> float:
    """The curvature at which the confined concrete fails.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].
    axial_load : float
        Positive in compression [N].
    confined_strain : float
        The strain that it can reach [-].

    Returns
    -------
    float
        φu [1/mm].

    References
    ----------
    Renton (1972), section B.2.6.
    """
    return confined_strain / ultimate_strength(section, axial_load).neutral_axis


def rotational_ductility(section: Section, axial_load: float = 0.0) -> float:
    """The ultimate curvature over that at first yield.

    Parameters
    ----------
    section : Section
        One section [mm, MPa].
    axial_load : float
        Positive in compression [N].

    Returns
    -------
    float
        φu / φy [-].

    References
    ----------
    Renton (1972), section B.2.6.
    """
    return ultimate_curvature(section, axial_load) / yield_curvature(section, axial_load)


def has_inner_bars(section: Section) -> bool:
    """Whether any bars lie between the two outermost rows."""
    return len({layer.depth for layer in section.layers}) > 2


def _squash_load(section: Section) -> float:
    reached = 0.999 * _CRUSHING_STRAIN * section.steel_modulus  # the axis is never infinitely deep
    bars = sum(layer.area * min(layer.yield_strength, reached) for layer in section.layers)
    return 0.85 * section.concrete_strength * section.width * section.depth + bars


def _at_first_yield(section: Section) -> _BarStress:
    deepest = max(section.layers)

    def stress(layer: Layer, axis: float) -> float:
        elastic = deepest.yield_strength * (axis - layer.depth) / (deepest.depth - axis)
        return min(layer.yield_strength, max(-layer.yield_strength, elastic))

    return stress


def _resultants(section: Section, stress: _BarStress, axis: float) -> tuple[float, float, float]:
    block = _BLOCK_FACTOR * max(0.0, axis)
    force = 0.85 * section.concrete_strength * section.width * block
    moment = force * (section.depth - block) / 2
    for layer in section.layers:
        push = layer.area * stress(layer, axis)
        force, moment = force + push, moment + push * (section.depth / 2 - layer.depth)
    return force, moment, block


def _balance(section: Section, stress: _BarStress, axial_load: float, deepest: float) -> Strength:
    low, high = -1e3 * section.depth, deepest
    if axial_load <= _resultants(section, stress, low)[0]:
        raise NotApplicable("the axial tension alone yields the bars")
    for _ in range(55):
        axis = (low + high) / 2
        below = _resultants(section, stress, axis)[0] < axial_load
        low, high = (axis, high) if below else (low, axis)
    force, moment, block = _resultants(section, stress, axis)
    return Strength(moment + (axial_load - force) * (section.depth / 2 - axis), axis, block)
