"""Ultimate point, yield point and ductility of an envelope."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reduction.envelope import Envelope
from reduction.rules import RULES

_INITIAL_STIFFNESS_LOAD = 0.2  # of the peak: under the cracking load, over the noise


@dataclass(frozen=True)
class Ultimate:
    """Where the envelope falls to a share of its peak, or its end if it is not `reached`."""

    displacement: float
    force: float
    reached: bool
    pinned: bool = False


@dataclass(frozen=True)
class YieldPoint:
    """The corner of a method's bilinear idealisation; `note` says if a fallback was used."""

    displacement: float
    force: float
    note: str | None = None
    pinned: bool = False


def ultimate_point(
    envelope: Envelope, share: float = 0.8, near_peak: float = RULES.near_peak
) -> Ultimate:
    """The first fall to `share` of the peak load, once the load has come near that peak."""
    _, peak = _peak(envelope)
    arrived = envelope.x_rising_to(max(1 - near_peak, (1 + share) / 2) * peak)
    assert arrived is not None
    displacement = envelope.x_falling_to(share * peak, after=arrived)
    if displacement is None:
        return Ultimate(float(envelope.x[-1]), float(envelope.y[-1]), reached=False)
    return Ultimate(displacement, share * peak, reached=True)


def park(envelope: Envelope, ultimate: Ultimate) -> YieldPoint:
    """The secant through 75% of the peak load, extended to the peak load."""
    _, peak = _peak(envelope)
    return YieldPoint(peak / _secant(envelope, 0.75), peak)


def equal_energy(envelope: Envelope, ultimate: Ultimate) -> YieldPoint:
    """The elastic-plastic line at the peak load that has the envelope's area up to the peak."""
    peak_x, peak = _peak(envelope)
    return YieldPoint(2 * (peak * peak_x - envelope.area_to(peak_x)) / peak, peak)


def eeep(envelope: Envelope, ultimate: Ultimate) -> YieldPoint:
    """The equivalent energy elastic-plastic curve of ASTM E2126."""
    stiffness, area = _secant(envelope, 0.4), envelope.area_to(ultimate.displacement)
    root = ultimate.displacement**2 - 2 * area / stiffness
    if root < 0:
        force = 0.85 * _peak(envelope)[1]
        note = "no such curve has the envelope's area, so 85% of the peak load is used"
        return YieldPoint(force / stiffness, force, note)
    # The standard's K (u - √root), in a form that does not cancel to zero for a rigid start.
    force = 2 * area / (ultimate.displacement + root**0.5)
    return YieldPoint(force / stiffness, force)


def general_yield(envelope: Envelope, ultimate: Ultimate) -> YieldPoint:
    """The secant through the envelope below where the initial slope reaches the peak load."""
    peak_x, peak = _peak(envelope)
    elastic = peak / _secant(envelope, _INITIAL_STIFFNESS_LOAD)
    if elastic > peak_x * (1 + 1e-9):
        return YieldPoint(peak_x, peak, "the envelope stiffens, so the peak is used")
    if (carried := envelope.y_at(elastic)) <= 0:
        return YieldPoint(peak_x, peak, "the envelope loses all its load, so the peak is used")
    return YieldPoint(elastic * peak / carried, peak)


def farthest_point(envelope: Envelope, ultimate: Ultimate) -> YieldPoint:
    """The point farthest above the chord from the origin to the peak."""
    peak_x, peak = _peak(envelope)
    x, y = envelope.x[: envelope.peak + 1], envelope.y[: envelope.peak + 1]
    height = y / peak - x / peak_x
    if height.max() < 1e-9:
        return YieldPoint(peak_x, peak, "the envelope has no knee, so the peak is used")
    index = int(np.argmax(height))
    return YieldPoint(float(x[index]), float(y[index]))


YIELD_METHODS: dict[str, Callable[[Envelope, Ultimate], YieldPoint]] = {
    method.__name__: method for method in (park, equal_energy, eeep, general_yield, farthest_point)
}


def _peak(envelope: Envelope) -> tuple[float, float]:
    return float(envelope.x[envelope.peak]), float(envelope.y[envelope.peak])


def _secant(envelope: Envelope, share: float) -> float:
    load = share * _peak(envelope)[1]
    displacement = envelope.x_rising_to(load)
    assert displacement, "an envelope starts at the origin and reaches its own peak"
    return load / displacement
