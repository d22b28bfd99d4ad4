"""Deformation of the joint panel from its diagonal gauges. Extension is positive."""

from math import hypot
from typing import TypeVar

import numpy as np

from reduction.arrays import Floats
from reduction.noise import roughness
from reduction.omissions import Omissions
from reduction.scanning import extremes, first_outside, span

Extension = TypeVar("Extension", float, Floats)

_STILL = 0.003  # of the gauge's range


def shear_strain(first: Extension, second: Extension, width: float, height: float) -> Extension:
    """Shear strain [rad] of a rectangle from its diagonals: (δ1 - δ2) √(b² + h²) / (2 b h).

    Swelling lengthens both diagonals alike, and cancels.
    """
    return (first - second) * hypot(width, height) / (2 * width * height)


def swelling(first: Extension, second: Extension, width: float, height: float) -> Extension:
    """Mean strain of the two diagonals, which pure shear leaves at zero: (δ1 + δ2) / (2 d)."""
    return (first + second) / (2 * hypot(width, height))


def last_live_sample(gauge: Floats, limits: tuple[float, float] | None = None) -> int:
    """The last sample before a gauge goes blank, or still at the value on which it ends.

    -1 if it never moves. A gauge that ends at rest with the specimen is still too, so the caller
    decides whether loading went on. `limits` are its `extremes`, if those are known.
    """
    if len(gauge) < 3:
        return -1
    values, gaps = gauge, np.empty(0, dtype=np.intp)
    if not np.isfinite(limits := limits or extremes(gauge)).all():
        gaps = np.flatnonzero(~np.isfinite(gauge))
        values = np.delete(gauge, gaps)
    if len(values) < 3:
        return -1
    tail = values[-max(3, len(values) // 200) :]
    rest, noise = float(np.median(tail)), roughness(tail)
    # The range leaves out the resting value, which may be far off the scale.
    if not len(gaps) and limits[0] < rest - 8 * noise and limits[1] > rest + 8 * noise:
        moved = limits[1] - limits[0]
    elif len(moving := values[(values > rest + 8 * noise) | (values < rest - 8 * noise)]):
        moved = span(moving)
    else:
        return -1
    band = _STILL * moved
    if 8 * noise > band:
        band = max(8 * min(noise, roughness(values)), band)
    still = first_outside(values[::-1], rest, band)
    if still is None:
        return -1
    last = len(values) - 1 - (still if still >= 10 else 0)
    return int(Omissions(gaps).original(np.array(last)))
