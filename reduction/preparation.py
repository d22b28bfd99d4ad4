"""From two raw arrays to a pair that can be reduced, with an account of what was done."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reduction.arrays import Floats, Indices
from reduction.errors import ReductionError
from reduction.noise import estimate_noise, widest_noise
from reduction.omissions import Omissions
from reduction.scanning import span
from reduction.screening import relative_sign, stray_samples

_SPARSE_STEP = 0.05  # of the amplitude
_HABITUAL = 3  # times


@dataclass(frozen=True, eq=False)
class Pair:
    """The valid samples of a deformation `x` and a load `y`, which agree in sign."""

    x: Floats
    y: Floats
    range_x: float
    range_y: float
    noise_x: float
    noise_y: float
    gaps: Indices
    strays: Indices
    sign: int
    """-1 if the two were wired with opposite signs, and the load was reversed."""


def prepare(deformation: ArrayLike, load: ArrayLike, sign: int | None = None) -> Pair:
    """Leave out gaps and lone strays, and find the channels' relative `sign` unless it is given."""
    x, y = np.asarray(deformation, dtype=float), np.asarray(load, dtype=float)
    if x.ndim != 1 or x.shape != y.shape:
        raise ReductionError(
            f"displacement and force must be two series of one length, not {x.shape} and {y.shape}"
        )
    present = np.isfinite(x)
    present &= np.isfinite(y)
    gaps = np.flatnonzero(~present)
    if (count := len(x) - len(gaps)) < 3:
        raise ReductionError(
            f"the record has no loading: only {count} samples hold both a force and a displacement"
        )
    # A column of a table is copied once, since every later pass is then several times faster.
    x, y = (each[present] if len(gaps) else np.ascontiguousarray(each) for each in (x, y))
    strays = gaps[:0]
    # An enormous stray hides smaller ones until it is gone.
    for _ in range(3):
        found = np.union1d(stray_samples(x), _stray_loads(x, y))
        if not len(found):
            break
        strays = np.union1d(strays, Omissions(gaps, strays).original(found))
        x, y = np.delete(x, found), np.delete(y, found)
    sign = sign or relative_sign(x, y)
    y = y if sign > 0 else -y
    return Pair(x, y, span(x), span(y), *estimate_noise(x, y), gaps, strays, sign)


def _stray_loads(x: Floats, y: Floats) -> Indices:
    """In a sparse log of pinched loops, the load leaps at every reversal. Those are its peaks."""
    found = stray_samples(y)
    near = np.diff(x.take(found[:, None] + np.arange(-2, 3), mode="clip"))
    turns = near[:, 0] * near[:, -1] < 0
    turns &= np.abs(near[:, ::3]).min(axis=1) > _SPARSE_STEP * np.abs(x[found])
    return found[~turns] if turns.sum() >= max(_HABITUAL, len(found) / 2) else found


def silent_channel(pair: Pair) -> int | None:
    """0 if the deformation holds nothing but noise, 1 if the load does, else None."""
    widest = widest_noise(len(pair.x))
    if pair.range_y <= widest * pair.noise_y:
        return 1
    return 0 if pair.range_x <= widest * pair.noise_x else None


def stretches(samples: Indices) -> list[tuple[int, int]]:
    """The first and last index of each unbroken stretch of sorted indices."""
    if not len(samples):
        return []
    breaks = np.flatnonzero(np.diff(samples) > 1)
    firsts, lasts = samples[np.append(0, breaks + 1)], samples[np.append(breaks, -1)]
    return list(zip(firsts.tolist(), lasts.tolist(), strict=True))


def sample_list(samples: Indices, most: int = 5) -> str:
    """Sorted indices as a short text of ranges, such as '3, 10–14 and 2 more places'."""
    found = stretches(samples)
    shown = [f"{first}–{last}" if last > first else f"{first}" for first, last in found[:most]]
    rest = len(found) - most
    return ", ".join(shown) + (f" and {rest} more places" if rest > 0 else "")
