"""Deformation of the joint panel from its diagonal gauges. Extension is positive."""

from math import hypot
from typing import TypeVar

import numpy as np

from reduction.arrays import Floats
from reduction.noise import roughness
from reduction.omissions import Omissions
from reduction.scanning import first_outside, span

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


def last_live_sample(gauge: Floats) -> int:
    """The last sample before a gauge goes blank, or still at the value on which it ends.

    -1 if it never moves. A gauge that ends at rest with the specimen is still too, so the caller
    decides whether loading went on.
    """
    present = np.isfinite(gauge)
    values = gauge if present.all() else gauge[present]
    if len(values) < 3:
        return -1
    tail = values[-max(3, len(values) // 200) :]
    rest, noise = float(np.median(tail)), roughness(tail)
    # The range leaves out the resting value, which may be far off the scale.
    moving = values[(values > rest + 8 * noise) | (values < rest - 8 * noise)]
    if not len(moving):
        return -1
    band = max(8 * min(noise, roughness(values)), _STILL * span(moving))
    still = first_outside(values[::-1], rest, band)
    if still is None:
        return -1
    last = len(values) - 1 - (still if still >= 10 else 0)
    return int(Omissions(np.flatnonzero(~present)).original(np.array(last)))
