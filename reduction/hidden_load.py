"""The load that a limit hides at the tip of a run, as its unloading shows it.

Drawn back to the tip, an unloading branch meets the load that was really there. Curvature, holds
and lag move that point too, but alike at all tips, so those below the top are the measure.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reduction.arrays import Floats, median
from reduction.findings import MATERIAL_LOAD, disagree
from reduction.reversals import turning_points
from reduction.scanning import dot
from reduction.tops import NEAR

_RUN = 0.05  # of the displacement's range
_LEAST_FALL, _FITTED = 0.05, 0.25  # of the load at the tip


class Tip(NamedTuple):
    x: float
    on_top: bool
    excess: float
    """How far above the load that was read the unloading starts, as a share of that load."""


def unloaded_tips(x: Floats, load: Floats, level: float, band: float, blur: float) -> list[Tip]:
    """The tips above half of a positive top. `band` is its depth, and `blur` the noise of `x`."""
    turns, tips = turning_points(x, _RUN * float(np.ptp(x))).tolist(), []
    for start, turn, end in zip(turns, turns[1:], turns[2:], strict=False):
        if x[turn] < x[start]:
            continue
        there = start + np.flatnonzero(x[start:end] >= x[turn] - blur)
        on_top = bool(load[there].max() > level - band / 2)
        if on_top and np.count_nonzero(load[start:end] > level - band / 2) < 2:
            continue  # one sample there may as well be a stray of the displacement
        read, tip = level if on_top else float(load[there[0]]), median(x[there])
        back = slice(there[-1] + 1, end + 1)
        if read > level / 2 and (start_load := _drawn_back(x[back] - tip, load[back], read, band)):
            tips.append(Tip(tip, on_top, start_load / read - 1))
    return tips


def hidden_share(tips: list[Tip]) -> float:
    """How much more the tips on the top hide than any below it, allowing for their scatter."""
    hidden, usual = _excesses(tips)
    if not len(hidden) or not len(usual):
        return 0.0
    scatter = (usual.max() - median(usual)) / 2 if len(usual) > 1 else MATERIAL_LOAD
    return float(hidden.max() - usual.max() - scatter)


def hides_nothing(tips: list[Tip]) -> bool:
    """Whether there are tips on the top, and they unload just as those below it do."""
    hidden, usual = _excesses(tips)
    return bool(len(hidden) and len(usual) and abs(hidden.max() - median(usual)) < 2 * NEAR)


def places_on_top(tips: list[Tip]) -> int:
    """At how many different displacements a run turned on the top."""
    places = sorted(tip.x for tip in tips if tip.on_top)
    return len(places) - sum(not disagree(*pair) for pair in pairwise(places))


def _excesses(tips: list[Tip]) -> tuple[Floats, Floats]:
    """Those on the top, and those below it."""
    excess, on_top = np.array([t.excess for t in tips]), np.array([t.on_top for t in tips], bool)
    return excess[on_top], excess[~on_top]


def _drawn_back(x: Floats, load: Floats, read: float, band: float) -> float | None:
    """The load at x = 0, on the line of the first part of an unloading."""
    first = int((fallen := load < read - band).argmax())
    if not fallen[first] or first + 1 == len(load):
        return None
    count = max(2, int((load[first:] < load[first] - _FITTED * read).argmax()))
    x, load = x[first : first + count], load[first : first + count]
    if load[-1] < 0 or load[0] - load[-1] < _LEAST_FALL * read or x[-1] >= x[0]:
        return None
    # On a steep line it is the displacement that scatters.
    spread = load - load.mean()
    compliance = dot(spread, x) / dot(spread, spread)
    return float(load.mean() - x.mean() / compliance) if compliance > 0 else None
